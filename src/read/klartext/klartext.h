/* The interpreter of Heidenhain's Klartext. Its parts are the files named below. */
#ifndef READ_KLARTEXT_KLARTEXT_H
#define READ_KLARTEXT_KLARTEXT_H

#include "read/core/actions.h"
#include "read/core/pass_through.h"
#include "read/core/phrase.h"
#include "read/flow/flow.h"

/* The four ways on to and off a contour. */
typedef enum { PATH_TANGENT_LINE, PATH_NORMAL_LINE, PATH_ARC, PATH_LINE_AND_ARC } approach_path;

typedef struct {
    approach_path path;
    pose from, to;
    double length, radius, angle;
    cutter_side side;
    feed_rate feed, feed_before; /* FEED_NONE for a rapid */
    location at;
} approach;

/* The last CYCL DEF that a call would run, or the one that is being defined. */
typedef struct {
    int number;
    span text; /* all its lines */
    location at;
    double values[6]; /* of an old cycle's numbered lines */
} cycle_definition;

typedef struct {
    core core;
    span text;     /* of the block being run */
    plane working; /* across the tool's axis */
    bool was_rapid;
    bool shortest_way;        /* M126 */
    bool calls_cycle;         /* M89 */
    double wound[AXIS_COUNT]; /* the whole turns that M94 has taken off each reading */
    double tool_feed;         /* for F AUTO */
    double oversize_length, oversize_radius;
    pose pole;
    plane pole_plane;
    approach entry;
    vec3 stock_corner;
    cycle_definition cycle, defining;
    int opened_cycle; /* by the last CYCL DEF */

    vec3 datum, datum_at_tilt, mirror;
    double rotation, scale, plane_angles[LINEAR_COUNT];
} klartext;

/* values.c */
axis_set klartext_take_axes(const klartext *self, phrase *words, pose *to);
bool klartext_has_pole(const klartext *self);
/* `sweep` is what IPA gave. */
bool klartext_take_polar(klartext *self, phrase *words, pose *to, double *sweep);
bool klartext_take_target(klartext *self, phrase *words, pose *to);
/* The value of a cycle's numbered line, whose name may be in any language; vacant without one. */
double klartext_take_last_value(phrase *words);
/* A Q parameter's value; unknown if it was never set. */
double klartext_parameter(const klartext *self, int number);

/* pass_through.c */
void klartext_pass_through(klartext *self, span text, const char *reason);
bool klartext_spell_value(const core *interpreter, variable which, double value, char out[SPELLING_SIZE]);
bool klartext_spell_modes(const core *interpreter, bool with_motion, char out[SPELLING_SIZE]);

/* m_functions.c. The words that belong to M functions are set aside first, so that no move takes them. */
void klartext_set_aside_arguments(phrase *words);
/* Why a block must go to the control unread for one of its M functions; else NULL. */
const char *klartext_unfollowed_function(const klartext *self, const phrase *words);
/* What acts before the block's move or `after` it. Without a move, all acts at once. */
bool klartext_run_m_codes(klartext *self, phrase *words, bool moves, bool after);
bool klartext_set_tcpm(klartext *self, phrase *words);

/* tools.c: feeds and tools. */
void klartext_take_feed(klartext *self, phrase *words, bool *rapid);

bool klartext_call_tool(klartext *self, phrase *words);
bool klartext_define_tool(klartext *self, phrase *words);
/* RL, RR or R0 in the block; else the side in force. */
cutter_side klartext_take_side(const klartext *self, phrase *words);
bool klartext_compensate(klartext *self, cutter_side side);
/* Negative where it is not known. */
double klartext_tool_radius(const klartext *self);

/* motion.c */
bool klartext_set_pole(klartext *self, phrase *words);
bool klartext_move(klartext *self, phrase *words, span kind);
bool klartext_corner(klartext *self, phrase *words);

/* approach.c */
bool klartext_approach(klartext *self, phrase *words);
bool klartext_depart(klartext *self, phrase *words);

/* frames.c. The first is false for a cycle that is no change of coordinates. */
bool klartext_frame_cycle(klartext *self, phrase *words, int number, int part);
bool klartext_set_frame(klartext *self);
/* Whether a rotation, a mirror or a scale is in force. */
bool klartext_reshapes(const klartext *self);
bool klartext_shift_datum(klartext *self, phrase *words);
bool klartext_plane(klartext *self, phrase *words);

/* canned_cycles.c */
void klartext_define_cycle(klartext *self, phrase *words, double typed);
/* A definition ends at the first block that is not one of its parameters. */
void klartext_end_definition(klartext *self);
bool klartext_is_canned_cycle(int number);
/* Gives the control the canned cycle that Tram has been keeping, for a block that is passed on and may call
 * it. */
void klartext_pass_through_cycle(klartext *self);
bool klartext_call_cycle(klartext *self);
/* Before CYCL CALL POS: takes a tool that stands below the cycle's surface up to its clearance. */
void klartext_lift_for_cycle(klartext *self, double height);

#endif
