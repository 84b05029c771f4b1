/* A tool's shape and sizes, from the user or from the program. */
#ifndef IR_TOOL_H
#define IR_TOOL_H

#include <stdbool.h>
#include <stdint.h>

#include "geom/vec2.h"

typedef enum {
    SHAPE_FLAT,
    SHAPE_BALL,
    SHAPE_BULL,
    SHAPE_TAPER,
    SHAPE_DRILL,
    SHAPE_FACE,
    SHAPE_SPOT,
    SHAPE_CHAMFER,
    SHAPE_V,
    SHAPE_T_SLOT,
    SHAPE_TURN,
    SHAPE_COUNT
} tool_shape;

/* In mm, where a tool does not give them: the length of its holder, and of an insert's edges. */
#define USUAL_HOLDER_LENGTH 200.0
#define USUAL_INSERT_EDGE 10.0

/* What a turning tool is. */
typedef enum { LATHE_INSERT, LATHE_BORING_BAR, LATHE_BLADE, LATHE_THREADING } lathe_form;

typedef enum { HAND_UNSTATED, HAND_RIGHT, HAND_LEFT } cutter_hand;

/* Who has given a size. A later one wins. */
typedef enum {
    SOURCE_NONE,
    SOURCE_COMMENT,
    SOURCE_PROGRAM,
    SOURCE_LIBRARY,
    SOURCE_JOB,
    SOURCE_FLAG
} tool_source;

/* The first rows of the table of keys. */
enum { KEY_SHAPE, KEY_DIAMETER, KEY_CORNER, TOOL_KEY_COUNT = 32 };

/* A cylinder or cone of a holder. */
typedef struct {
    float diameter, top_diameter, length;
} holder_step;

enum {
    HOLDER_MOST_STEPS = 6,
    LOADED_TOOL = -1, /* in place of a tool or register number: whichever tool is in the spindle */
    NAMED_TOOL = -2,  /* one that the program calls only by name */
    TOOL_NUMBER_MOST = 99999999,
    TOOL_NAME_SIZE = 40,
};

/* Millimetres and degrees; 0 where not given. */
typedef struct {
    int number;
    tool_shape shape;
    lathe_form form;
    cutter_hand hand;
    double diameter, corner, top, cut, flutes, helix, stickout, shank_diameter, holder_diameter;
    double lead, minor;   /* of an insert: the angles in plan of its main and minor edges to the feed */
    double pitch;         /* of a tap */
    double length;        /* from the spindle's gauge point to the tip */
    double length_x;      /* the same along a lathe's X, as a radius */
    double width;         /* of a blade */
    double height;        /* of a turning tool's tip off centre, toward +Y */
    double runout;        /* of an end mill, the total indicated; a face mill's first tooth stands so proud */
    double core, modulus; /* the share of the diameter that bends over the flutes, and E in GPa */
    double keeps_feed;    /* above 0, --correct feed leaves it alone */
    double point;         /* the included angle of a drill or a cone */
    double tip; /* of a turning tool: where its programmed point lies from the nose's centre, 1 to 9 */
    double tip_diameter;      /* of the flat at a cone's end */
    double allowance;         /* how deep it is meant to cut into the model */
    double leave_xy, leave_z; /* CAM's stock to leave on walls and floors; below 0 it cuts into the model */
    holder_step holder[HOLDER_MOST_STEPS]; /* from the tool up; those not used have no length */
    char name[TOOL_NAME_SIZE];
    int meant; /* of a loaded tool that the operator has put in: the number that the program gives it; else 0
                */
    uint8_t source;                  /* of this description: a tool_source */
    uint8_t sources[TOOL_KEY_COUNT]; /* of each key */
} tool;

/* False for one of which only the name is known. */
static inline bool tool_has_size(const tool *cutter)
{
    return cutter->diameter > 0 || cutter->shape == SHAPE_TURN;
}

/* Its end is a cone. */
static inline bool tool_is_pointed(const tool *cutter)
{
    return cutter->shape == SHAPE_DRILL || (cutter->shape >= SHAPE_SPOT && cutter->shape <= SHAPE_V);
}

static inline bool tool_is_drill(const tool *cutter)
{
    return cutter->shape == SHAPE_DRILL || cutter->shape == SHAPE_SPOT;
}

const char *shape_name(tool_shape shape);
/* As --tool takes it for a shape. */
const char *lathe_form_name(lathe_form form);
/* From the centre of a nose of radius 1 to its programmed point, along Z and X. */
vec2 tool_tip_direction(int tip);
/* LinuxCNC numbers those directions, 0 to 9, as seen with X downward. */
int tool_tip_of_linuxcnc(int orientation);

/* Whether a tool can have that number. */
bool tool_is_number(double number);

#endif
