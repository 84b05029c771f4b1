/* A seeded job: the part, stock, fixtures and tools that Tram is told of, and the truth that it is not. */
#ifndef CRASHES_CRASH_JOB_H
#define CRASHES_CRASH_JOB_H

#include <stdbool.h>
#include <stdint.h>

#include "crashes/crash_space.h"

typedef enum { MILL, LATHE, TRUNNION, MACHINE_KINDS } machine_kind;
typedef enum { LINUXCNC, GRBL, MACH3, FANUC, HAAS, SINUMERIK, HEIDENHAIN, APT } dialect;
typedef enum { END_MILL, DRILL, TURNING_TOOL, BORING_BAR, BLADE } tool_shape;

/* Tool numbers, which on a lathe are the turret's stations. */
enum { FACE_MILL = 1, SLOT_MILL, TWIST_DRILL };
enum { TURNER = 1, LATHE_DRILL, BORER, GROOVER };

enum { MOST_TOOLS = 4, MOST_OUTLINE = 20 };

/* A drill's point of 118 degrees is this long for each mm of radius. */
#define DRILL_POINT 0.60086
/* Where the trunnion's axes meet, in work coordinates. */
#define TABLE_CENTRE ((point){0, 0, -50})

typedef struct {
    tool_shape shape;
    double d; /* a blade's width, or a boring bar's shank */
    double corner, cut, stickout, holder_d;
    point length; /* from the tip to the spindle's or the turret's gauge point */
} job_tool;

/* Drilled into the top face. */
typedef struct {
    point mouth;
    tilt direction;
    double depth;
} hole;

/* A block with open slots and blind holes. */
typedef struct {
    box block, slots[2], fixtures[4];
    hole holes[2];
    int slot_count, fixture_count, hole_count;
    tilt side; /* faces the side that a trunnion slots */
} milled_part;

/* A stepped shaft with a groove and a stepped bore. X is a radius. */
typedef struct {
    double radius, steps[2], bores[2], groove, drilled; /* all but the first are Z positions */
    double chuck_radius, chuck_face;
    point outline[MOST_OUTLINE];
    int outline_count;
} turned_part;

/* Machine zero is home, and the rotary axes are at home at 0. */
typedef struct {
    point origins[2]; /* of G54 and G55 */
    point start, changer;
    tilt start_angles;
    bool dog_leg, changer_moves, home_cancels_length;
} true_machine;

typedef struct {
    machine_kind kind;
    dialect dialect;
    int number;
    uint64_t seed;
    job_tool tools[MOST_TOOLS + 1]; /* by number; tool 0 has no length */
    int tool_count;
    box stock; /* on a lathe, the half section */
    milled_part milled;
    turned_part turned;
    true_machine truth;
} crash_job;

crash_job crash_job_new(machine_kind kind, dialect language, int number);

/* Whether a tool call brings the tool's length with it. */
static inline bool calls_length(dialect language)
{
    return language == SINUMERIK || language == HEIDENHAIN || language == APT;
}

static inline bool is_fanuc_like(dialect language)
{
    return language == FANUC || language == HAAS;
}

#endif
