/* The interpreter of Sinumerik blocks. Its parts are the files named below. */
#ifndef READ_SINUMERIK_SINUMERIK_H
#define READ_SINUMERIK_SINUMERIK_H

#include "read/core/actions.h"
#include "read/core/pass_through.h"
#include "read/core/phrase.h"
#include "read/flow/flow.h"

enum { CALL_MOST_VALUES = 32 };

/* A cycle or a subprogram with its arguments; vacant where one is left out. */
typedef struct {
    char name[NAME_SIZE];
    double values[CALL_MOST_VALUES];
    uint32_t texts;                             /* a bit for each argument that is a text, and not empty */
    char given_as[CALL_MOST_VALUES][NAME_SIZE]; /* the caller's variable, where an argument is just that */
} routine_call;

/* The first four are G0 to G3. */
typedef enum {
    WAY_RAPID,
    WAY_LINE,
    WAY_CLOCKWISE,
    WAY_COUNTER,
    WAY_THROUGH,
    WAY_TANGENT,
    WAY_THREAD,
    WAY_TAP_IN,
    WAY_TAP_OUT
} motion_way;
typedef enum { X_RADIUS, X_DIAMETER, X_DIAMETER_IF_ABSOLUTE } x_meaning;

typedef struct {
    core core;
    span text; /* of the block being run */
    motion_way motion;
    bool incremental, at_surface;
    bool feeds_in_units; /* G700 or G710 */
    bool in_machine;     /* G500 */
    x_meaning x_means;
    bool has_said_x;
    uint64_t tuning;     /* the ledger's slots of the block's words that are yet to be carried */
    bool has_notes_only; /* no other control would miss those */
    bool is_subprogram;
    int selected, selected_edge;
    char selected_name[TOOL_NAME_SIZE];
    vec2 pole;
    double polar_radius, polar_angle;
    double rounding, corner_feed; /* RNDM, FRCM */
    bool has_polar_radius;
    double lead;
    bool is_in_thread; /* after G331, which has been sent as a whole tapped hole */

    transform frame, tilt;
    double added_shift[LINEAR_COUNT]; /* the part of the frame's that came from ATRANS or G59 */
    enum { MCALL_OFF, MCALL_ON, MCALL_ABSENT } modal;
    size_t modal_level; /* the calls that were open when it last ran; SIZE_MAX when it is not running */
    routine_call modal_call;
    routine_call arriving; /* for the PROC line of the subprogram just called */
    /* For each open call, the caller's variable behind each VAR parameter. */
    struct {
        size_t count;
        char inner[CALL_MOST_VALUES][NAME_SIZE], outer[CALL_MOST_VALUES][NAME_SIZE];
    } shared[VARIABLES_DEEPEST_CALL + 1];
} sinumerik;

/* variables.c */
void sinumerik_start_variables(core *interpreter);
bool sinumerik_count(core *interpreter, span name, double value);
/* Evaluates a block's terms from left to right, running its definitions and assignments as they come. */
bool sinumerik_gather(sinumerik *self, phrase *words, const block *line);
/* A PROC line takes the arguments; leaving gives back those of VAR parameters. */
bool sinumerik_take_arguments(sinumerik *self, span declaration);
void sinumerik_return(sinumerik *self);
bool sinumerik_spell_value(const core *interpreter, variable which, double value, char out[SPELLING_SIZE]);

/* tuning.c: the words that only tune the control. They are set aside first, and carried with the block's
 * move. */
bool sinumerik_set_aside(sinumerik *self, phrase *words, int index);
void sinumerik_carry(sinumerik *self, phrase *words, bool moves);

/* execute.c: G- and M-codes, tools, speeds and feeds, around the block's move. */
bool sinumerik_execute(sinumerik *self, phrase *words);
/* Follows the modes of a block that goes to the control unread. False if it sets one that matters more. */
bool sinumerik_follow_modes(sinumerik *self, phrase *words);

/* motion.c. `moved` says whether the block gave a position. */
place sinumerik_take_place(sinumerik *self, phrase *words);
bool sinumerik_move(sinumerik *self, phrase *words, bool *moved);
bool sinumerik_set_pole(sinumerik *self, phrase *words, int code);

/* frames.c: TRANS, ROT, SCALE, MIRROR, G58, G59, and CYCLE800. A reason comes back for what Tram cannot
 * follow. */
bool sinumerik_frame(sinumerik *self, phrase *words);
const char *sinumerik_swivel(sinumerik *self, const routine_call *call);

/* canned_cycles.c. The first gives NULL for a canned cycle that Tram can follow, and else why not. */
bool sinumerik_is_canned_cycle(const routine_call *call);
const char *sinumerik_check_cycle(const sinumerik *self, const routine_call *call);
/* Warns of the values that Tram leaves out. */
void sinumerik_report_cycle(const sinumerik *self, const routine_call *call);
bool sinumerik_drill(sinumerik *self, const routine_call *call);
bool sinumerik_drill_pattern(sinumerik *self, const routine_call *pattern);

/* calls.c */
call_result sinumerik_call_program(sinumerik *self, const routine_call *call, int repeats);
void sinumerik_run_modal_call(sinumerik *self);
/* M2, M17, M30 or RET. */
void sinumerik_end(sinumerik *self, bool returns);

static inline double call_value(const routine_call *call, int index)
{
    return value_is_vacant(call->values[index]) ? 0 : call->values[index];
}

#endif
