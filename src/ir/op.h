/* The toolpath IR: a stream of fixed-size operations in which no dialect shows.
 * ir/state.h says what each one does to the machine. */
#ifndef IR_OP_H
#define IR_OP_H

#include "base/source.h"
#include "geom/transform.h"
#include "ir/pose.h"
#include "ir/tool.h"

typedef enum {
    OP_RAPID,            /* move */
    OP_LINE,             /* move */
    OP_ARC,              /* move */
    OP_HOLE,             /* hole: one hole of a canned cycle */
    OP_DWELL,            /* seconds */
    OP_REFERENCE_RETURN, /* place: the axes go to reference point `number` (1 or 2) */
    OP_STORE_REFERENCE,  /* number: the present position becomes that reference point */
    OP_MACHINE_MOVE,     /* place, in machine coordinates */
    OP_WORK_OFFSET,      /* number, from 1 */
    OP_SET_OFFSET,       /* place: the origin of work offset `number`, in machine coordinates */
    OP_TOUCH_OFF,        /* place: work offset `number` changes so that the tool is at these coordinates */
    OP_SET_POSITION,     /* place: all work offsets shift so that the tool is at these coordinates */
    OP_CLEAR_POSITION,   /* place: undoes that shift, which this program made on these axes */
    OP_TILT,             /* tilt */
    OP_TCP, /* on: tool centre point control; X, Y and Z are the tip's place on the work, however the rotary
               axes turn */
    OP_CONTACT,       /* contact: of the cutter with the surface, at the end of the next move */
    OP_INPUT,         /* input: of a parametric correction, for the moves that follow */
    OP_TOOL_DATA,     /* tool */
    OP_STOCK,         /* stock */
    OP_TOOL_SELECT,   /* number and tool_name: the tool to make ready */
    OP_TOOL_CHANGE,   /* number and tool_name */
    OP_LENGTH,        /* length */
    OP_COMPENSATION,  /* compensation */
    OP_SPINDLE,       /* spindle */
    OP_ORIENT,        /* angle: the spindle stops so far from its fixed one */
    OP_COOLANT,       /* coolant */
    OP_PATH_MODE,     /* path */
    OP_STOP,          /* stop */
    OP_OPTIONAL_STOP, /* stop */
    OP_M_CODE,        /* carried: a function of the machine that Tram does not follow */
    OP_WORDS,         /* carried: words that only tune the control */
    OP_PASS_THROUGH,  /* pass_through */
    OP_COMMENT,       /* text */
    OP_MESSAGE,       /* text, for the operator */
    OP_SCOPE,         /* on: the corrections apply from here, or else they leave the path alone */
    OP_START,
    OP_END, /* end */
    OP_KIND_COUNT
} op_kind;

/* MAYBE is for what a parameter, the builder or the control's age decides. */
typedef enum { NEVER, MAYBE, ALWAYS } certainty;

/* What a program may state again, unchanged, after something that could have changed it unseen. */
enum {
    RESTATED_TOOL = 1,
    RESTATED_LENGTH = 2,
    RESTATED_OFFSET = 4,
    RESTATED_TURN = 8,
    RESTATED_SPEED = 16,
    RESTATED_CAP = 32,
    RESTATED_LIMIT = 64,
    RESTATED_COOLANT = 128,
    RESTATED_COMPENSATION = 256,
    RESTATED_PATH = 512,
    RESTATED_ALL = 1023,
};

/* Where something stands to the move of its own block. */
typedef enum { APART, AT_MOVE_START, AT_MOVE_END } block_part;

typedef enum {
    FEED_NONE,         /* a rapid */
    FEED_PER_MINUTE,   /* mm/min of the tip */
    FEED_PER_TURN,     /* mm for each turn of the spindle */
    FEED_INVERSE_TIME, /* 1 / (minutes for the move) */
    FEED_ANGULAR,      /* rad/min, where only rotary axes move */
    FEED_THREAD,       /* mm along the path for each turn, locked to the spindle's angle */
} feed_mode;

typedef struct {
    double rate;
    feed_mode mode;
} feed_rate;

typedef struct {
    pose to;
    feed_rate feed;
    /* Arcs only. The radius and the axes outside the plane change evenly with the angle. */
    vec2 centre;
    double sweep;
    plane flat;
} move;

typedef enum {
    HOLE_DRILL,      /* feed in, dwell, rapid out */
    HOLE_PECK,       /* out to the clearance after each peck */
    HOLE_CHIP_BREAK, /* back by the gap after each peck */
    HOLE_TAP,        /* in a floating holder; the spindle's direction gives the hand */
    HOLE_RIGID_TAP,
    HOLE_REAM,        /* feed in, dwell, feed out */
    HOLE_BORE_STOP,   /* feed in, dwell, stop the spindle, rapid out */
    HOLE_BORE_MANUAL, /* feed in, dwell, stop the spindle and the program */
    HOLE_BORE_SHIFT,  /* feed in, dwell, orient, step off the wall, rapid out */
    HOLE_BORE_BACK,   /* pass through off centre to the clearance, feed back to the bottom */
    HOLE_KIND_COUNT
} hole_kind;

/* What a cycle may ask beyond what ISO controls can do. All is 0 for a plain one. */
typedef struct {
    double first_step;             /* from the clearance, where it is not `step` */
    double reduction, least_step;  /* each later peck is less by this much, down to that */
    double factor;                 /* or less by this factor */
    double gap;                    /* left on coming back, or in breaking the chip */
    double break_gap, break_depth; /* for chip breaks between full retracts: how far back, and how often */
    double peck_dwell, top_dwell;  /* after each peck, and at the clearance between them */
    double out_feed;               /* in the feed's mode, in place of the rapid or the feed out */
    double first_feed;             /* a factor on the feed of the first peck */
    vec2 aside;                    /* the way off the wall, unit */
    double spindle_angle, lift;    /* for that step, and how far the bar rises with it */
    int breaks;                    /* chip breaks before each full retract */
    bool halves_last;              /* the last two pecks share what is left */
} hole_extras;

/* One hole of a canned cycle. Rapid to the hole at the present height, rapid to the clearance, work, and end
 * at `to`. */
typedef struct {
    pose to;
    feed_rate feed;
    double clearance, bottom; /* along the plane's normal */
    double step;              /* the depth of a peck, or the shift off the wall */
    double dwell;
    hole_kind kind;
    plane flat;
    bool levels_known; /* false where clearance and bottom count from an unknown height */
    bool feeds_to_top; /* a tap or reamer feeds on past the clearance, to the end */
    hole_extras extras;
} hole;

typedef struct {
    double value[AXIS_COUNT];
    axis_set axes;
    int number;
    feed_rate feed;
    bool at_tip;   /* a machine position is that of the tool's tip, and not of the spindle */
    bool is_added; /* a retract of Tram's own */
    /* For a reference return that its own control is given in the source's words, and not the post's. */
    const char *own_code; /* such as "G75 FP=1"; else NULL */
    axis_set numbered;    /* the axes that it names as Z1=0, and not as Z0 */
} place;

/* AS_FOUND is what the program has not set: Tram leaves it as the operator did. */
typedef enum { SPINDLE_AS_FOUND, SPINDLE_OFF, SPINDLE_CLOCKWISE, SPINDLE_COUNTER } spindle_turn;

typedef struct {
    spindle_turn turn;
    bool has_speed;
    double speed;   /* rev/min, held to any limit */
    double surface; /* mm/min at the tool; above 0 it governs in place of `speed` */
    double cap;     /* rev/min under a surface speed; 0 for none */
    double limit;   /* rev/min for every speed; 0 for none */
    bool runs_on;   /* it is not started here, but has run through a turret's index */
} spindle_state;

typedef struct {
    bool mist, flood;
} coolant_state;

/* A tool length offset (G43, G49). */
typedef enum { LENGTH_AS_FOUND, LENGTH_OFF, LENGTH_REGISTER, LENGTH_VALUE } length_kind;

typedef struct {
    length_kind kind;
    int number;
    double value;
    int edge;     /* above 0 for another cutting edge than the tool's first */
    bool turning; /* a lathe's offset, which moves X too */
} length_offset;

typedef enum { SIDE_NONE, SIDE_LEFT, SIDE_RIGHT } cutter_side;

/* Cutter compensation (G41/G42). While a side is set, moves give the contour and the tool runs beside it. */
typedef struct {
    cutter_side side;
    plane flat;
    int number;        /* the register that holds the radius */
    bool has_radius;   /* the program gave the radius itself */
    bool square_entry; /* the entry ends square to the next move, not to itself */
    bool wear_only;    /* the moves give the tool's centre, and the register holds only wear */
    int tip;           /* with a radius of its own: as in a tool */
    double radius;
} cutter_compensation;

typedef enum { PATH_BLEND, PATH_EXACT, PATH_EXACT_STOP } path_kind;

typedef struct {
    path_kind kind;
    double tolerance; /* of blending; 0 where the program gave none */
} path_mode;

enum { M_CODE_MOST_WORDS = 6, CARRIED_TEXT_SIZE = 160 };

/* Words that go to their own control as the source spells them. */
typedef struct {
    char text[CARRIED_TEXT_SIZE];
    const char *what; /* as in "M88 is …"; NULL if that is unknown, or for words that others do not miss */
    bool steers;      /* the path depends on them */
    const char *ending; /* for words that are the program's way to start TCP: those that end it */
    bool is_for_target; /* an M-code that need not be one of the source's control */
    axis_set loses;     /* the axes whose position is unknown afterwards */
    int number;         /* of an M-code */
    char letters[M_CODE_MOST_WORDS + 1]; /* of the words that go with it */
    double values[M_CODE_MOST_WORDS];
} carried_words;

/* A tilted working plane. Until the next one, positions and the tool's axis are given in it. */
typedef struct {
    transform frame;
    bool turns_tool;  /* the rotary axes move to set the tool along its Z */
    bool by_rotaries; /* it is wherever the rotary axes have put the work, which takes the machine's geometry
                         to tell */
    bool leans_negative; /* of two ways to turn the tool, the one with the tilting axis below zero is meant */
    bool keeps_tip;      /* the linear axes move too, so that the tip stays at its place on the work */
    bool loses_place;    /* the position is unknown afterwards, though nothing moves */
    bool names_side;     /* the source has said which of those two */
} tilted_plane;

typedef enum {
    PASS_THROUGH_HINT,  /* tunes the control, and can be left out */
    PASS_THROUGH_STILL, /* moves nothing */
    PASS_THROUGH_MOVES, /* may do anything */
    PASS_THROUGH_REST,  /* a line of the rest of a program whose flow only the machine knows */
} pass_through_effect;

/* A block that only its own control can resolve. */
typedef struct {
    span text; /* one line, UTF-8 */
    pass_through_effect effect;
    const char *dialect;
    const char *reason;   /* NULL for a line that only serves another */
    const char *obstacle; /* why not even that control can be given it; else NULL */
    bool in_inches, in_diameter, has_bracket_comments;
    bool continues;    /* the block of the line before */
    bool keeps_number; /* no new block number may be put before it */
    bool cuts;         /* by its known meaning, whatever its words look like */
    bool is_followed;  /* all that it does has come as implied operations */
} pass_through_block;

typedef struct {
    op_kind kind;
    /* These three are not for moves. */
    uint16_t restated; /* what must be written even where it seems unchanged */
    uint8_t part;      /* a block_part */
    bool is_implied;   /* a builder's code that is passed on does it, so it is followed and not written */
    location at;
    union {
        move move;
        hole hole;
        place place;
        spindle_state spindle;
        coolant_state coolant;
        length_offset length;
        cutter_compensation compensation;
        path_mode path;
        carried_words carried;
        struct {
            certainty halts_spindle, halts_coolant;
            bool is_pause; /* the control's own word for a stop that halts nothing */
        } stop;
        struct {
            bool returns;    /* to a caller, or to the program's top */
            bool is_written; /* it is among blocks that were passed on */
        } end;
        span text; /* UTF-8 */
        tilted_plane tilt;
        pass_through_block pass_through;
        tool tool;
        struct {
            vec3 least, greatest;
            bool is_only_size; /* its place is assumed */
        } stock;
        struct {
            size_t macro, slot;
            double value;
        } input;
        double seconds, angle;
        bool on;
        struct {
            int number;
            span tool_name;
            double coming_speed; /* the tool's first speed and length offset, where a pass has found them */
            int coming_register;
        };
        struct {
            union {
                vec3 normal, point;
            };
            bool is_point;
        } contact;
    };
} operation;

/* The line of the comment that marks a corrected program. It belongs to none, so it stands on one of its own.
 */
#define MARK_LINE UINT32_MAX

/* What the source and the output have in common. The source's reading and read-back share it. */
typedef struct {
    bool is_posted;   /* there is an output */
    bool is_own;      /* for the source's control, which will take what is in doubt as it took the source */
    bool keeps_words; /* and in its unit, so that words can go on as they stand */
    bool keeps_feeds; /* so F is left as it is typed where rotary axes turn */
    bool keeps_unit;  /* and no unit is stated that the source lacks */
} target_match;

/* What must be known of a program before its first operation is written. */
typedef struct {
    bool in_inches;       /* the first unit that it states or uses */
    bool lacks_unit;      /* it gives a length before any unit */
    bool is_subprogram;   /* it ends by returning, or only defines subroutines */
    bool needs_caller;    /* it moves before it loads a tool, has variables, or leaves a mode in force */
    bool states_unit;     /* somewhere, though it may lack one at first */
    int number;           /* 0 without one */
    const char *path;     /* of the file that it is named after */
    uint32_t first_block; /* comments above this line head the program */
} program_heading;

/* Whatever takes operations. An operation and its text last only for the call. */
typedef struct sink {
    void (*put)(struct sink *self, const operation *op);
} sink;

static inline void sink_put(sink *to, const operation *op)
{
    to->put(to, op);
}

static inline bool op_is_move(const operation *op)
{
    return op->kind <= OP_ARC;
}

/* Of a move or a hole. */
static inline const pose *op_end(const operation *op)
{
    return op->kind == OP_HOLE ? &op->hole.to : &op->move.to;
}

static inline bool op_has_place(const operation *op)
{
    return op->kind == OP_REFERENCE_RETURN || op->kind == OP_MACHINE_MOVE ||
           (op->kind >= OP_SET_OFFSET && op->kind <= OP_CLEAR_POSITION);
}

/* It may have done anything to the machine. */
static inline bool op_is_unforeseen(const operation *op)
{
    return op->kind == OP_PASS_THROUGH && op->pass_through.effect >= PASS_THROUGH_MOVES;
}

static inline bool op_is_stop(const operation *op)
{
    return op->kind == OP_STOP || op->kind == OP_OPTIONAL_STOP;
}

static inline bool op_is_carried(const operation *op)
{
    return op->kind == OP_M_CODE || op->kind == OP_WORDS;
}

/* A feed move or a hole. */
static inline bool op_cuts(const operation *op)
{
    return op->kind >= OP_LINE && op->kind <= OP_HOLE;
}

/* On the hole's axis, at one of the cycle's levels. */
static inline pose hole_at(const hole *cycle, double level)
{
    pose at = cycle->to;
    pose_set(&at, plane_normal(cycle->flat), level, cycle->levels_known);
    return at;
}

static inline bool hole_is_tap(const hole *cycle)
{
    return cycle->kind == HOLE_TAP || cycle->kind == HOLE_RIGID_TAP;
}

/* Copies only as much as a move needs, which is what nearly every operation is. */
static inline void op_copy(operation *to, const operation *from)
{
    if (op_is_move(from)) {
        to->kind = from->kind;
        to->at = from->at;
        to->move = from->move;
    } else {
        *to = *from;
    }
}

/* The height from which its pecks count. */
static inline double hole_surface(const hole *cycle)
{
    return cycle->clearance - (cycle->extras.first_step > 0 ? cycle->extras.first_step - cycle->step : 0);
}

/* The text that it borrows, which whoever keeps it must copy; NULL for a kind that has none. */
span *op_text(operation *op);

/* As `tram dump` spells them. */
const char *op_name(op_kind kind);
const char *hole_name(hole_kind kind);

#endif
