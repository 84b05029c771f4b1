/* The last stage of `tram check`. Takes the moves that the machine will run, with canned cycles expanded, and
 * gives each to the collision test and to the run time. The files of this folder share its state. */
#ifndef CHECK_MOTION_INSPECTION_H
#define CHECK_MOTION_INSPECTION_H

#include "check/motion/collisions.h"
#include "check/motion/machine_bodies.h"
#include "check/motion/tool_range.h"
#include "check/run_time.h"
#include "ir/pass.h"
#include "stock/cut_log.h"

/* What the program's length offsets say of where the tip is at a position of the machine. */
typedef enum { LENGTHS_UNSEEN, LENGTHS_NOT_USED, LENGTHS_BY_VALUE, LENGTHS_BY_REGISTER } length_practice;

/* Starts zeroed. */
typedef struct {
    sink in;
    const pass_context *context;
    const settings *set;
    const scene *scene;
    findings *found;
    diagnostics *diag;
    placement where;
    timing clock;
    stock material;
    cut_log cuts;
    uint64_t number; /* of moves so far */
    batch_leg current;
    pose reached; /* by the current leg */
    bool is_mounted, has_cutter, lacks_cutter, is_lost, has_fed, has_used_tool;
    bool may_dog_leg;     /* it is not known whether rapids do */
    bool follows_seams;   /* tool changes, reference returns and other moves with an unknown end */
    bool is_measured;     /* the current move counts toward the extents */
    bool doubts_stand_in; /* a rapid of the tool of unknown size has been warned of */
    double pitch;         /* that the mounted tool is tapping */

    tool_range range;     /* holds only while the program's own position is not known */
    tool_range stored[2]; /* by G28.1 and G30.1 */
    bool is_stored[2];
    length_practice lengths;
    double length_value;
    bool is_below_centre; /* a lathe's tool works at a negative X */
    location index_at; /* of a turret's index whose new tool is still to be tested; its line is 0 for none */
    tool indexed_from;
    location first_cut;     /* its line is 0 before there is one */
    axis_set assumed_level; /* rotary axes that the program had not given by then */

    body_check bodies;
    collision_batch legs;
} inspection;

/* NULL, with an error, if memory runs out. Free it either way. */
sink *inspection_start(inspection *self, const pass_context *context);
/* Judges what is left, and measures the stock. */
void inspection_finish(inspection *self);
void inspection_free(inspection *self);

/* How deep a tool may enter. The legs themselves lie up to a micron off a curve. */
static inline double inspection_allowance(const settings *set)
{
    return fmax(set->check.allowance, 2e-3) + 1e-5;
}

static inline bool inspection_is_lathe(const inspection *self)
{
    return self->where.machine->kind == KIND_LATHE;
}

/* The rotary axes that a move gives for the first time, from wherever they stand. Once a cut has been checked
 * with them at 0, they are taken to start there. */
static inline axis_set inspection_unsure_angles(const inspection *self, const operation *op)
{
    const bool is_settled = self->first_cut.line != 0 && self->first_cut.line != op->at.line;
    return self->where.chain.count == 0 || is_settled
               ? 0
               : op->move.to.known & ROTARY_AXES & ~self->where.has_angles;
}

/* Tests a move from the placement's position, which must be known, as `current` describes it. */
void inspection_trace(inspection *self, const operation *op);
/* Tests the tool where it stands. */
void inspection_stand(inspection *self, const pose *at);

/* unknown_ways.c: a move, in the coordinates in force, from wherever the tool may be. Moves the range on. */
void unknown_way_follow(inspection *self, const operation *op);
/* The same for a move of the machine's own axes, to a range and to the rotary angles in `place`. */
void unknown_way_go(inspection *self, const tool_range *to, const place *angles, const char *cause);
/* After a turret's index: warns, and gives false, unless the tool is clear all over a range. */
bool unknown_way_stand(inspection *self, const tool_range *range);

/* sweeps.c: what the tool or the machine can touch anywhere in a range, with the rotary axes at these angles.
 */
obstruction sweep_range(inspection *self, const tool_range *range, const axis_values *angles);
/* What the tool hits in one move from the placement's position. A cut may pass through the stock. */
obstruction sweep_move(inspection *self, const operation *op, bool has_dog_legs);

/* reference_returns.c: the range at the start of a program. */
void home_start(inspection *self);
/* Gives the axes that are away their ranges for the mounted tool. */
void home_settle(const inspection *self, tool_range *range);
/* Sends linear axes to the first reference point, or to another. */
void home_send(const inspection *self, tool_range *range, axis_set axes, bool is_first);
/* A reference return (G28, G30) or a move in machine coordinates (G53). */
void home_follow(inspection *self, const operation *op);

/* tool_changes.c: the first comes before the change is applied, and the second before the next motion. */
void tool_change_follow(inspection *self, const operation *op);
void tool_change_finish(inspection *self);

/* coverage.c: says what the check as a whole has not looked at, and where the model seems misplaced. */
void coverage_report(const inspection *self);
void coverage_note_tool(inspection *self);
bool coverage_holds_part(const blank *raw, vec3 least, vec3 greatest);

#endif
