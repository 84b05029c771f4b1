#include "stock/legs.h"

#include "ir/path.h"

enum { MOST_LEGS = 1000000 };

static const double tolerance = 8e-4;
/* How far up the tool a stray of its axis is measured. */
static const double lever = 50;
static const double largest_turn = 2 * DEGREE;

typedef struct {
    leg_taker *take;
    void *context;
    pose *reached; /* may be NULL */
} leg_outlet;

static tool_place place_at(const placement *where, const pose *from, const operation *op, double share)
{
    const pose at = path_pose(from, op, share);
    return placement_of(where, &at);
}

static void trace_evenly(const placement *where, const pose *from, const operation *op, const leg_outlet *out)
{
    double turn = path_turn(from, &op->move.to);
    double pieces =
        fmin(fmax(op->kind == OP_ARC ? path_chords(from, op, tolerance) : 1, ceil(turn / largest_turn)),
             MOST_LEGS);
    tool_place start = placement_of(where, from);
    for (double reached = 0; reached < 1;) {
        double next = pieces > 1 ? reached + (1 - reached) / pieces : 1;
        tool_place end = place_at(where, from, op, next);
        tool_place middle = turn > 0 ? place_at(where, from, op, (reached + next) / 2) : end;
        double stray = turn > 0
                           ? vec3_distance(middle.tip, vec3_between(start.tip, end.tip, 0.5)) +
                                 lever * vec3_distance(middle.axis, vec3_unit(vec3_add(start.axis, end.axis)))
                           : 0;
        if (stray > 1.01 * tolerance && pieces < MOST_LEGS) {
            pieces = ceil(pieces * fmin(1.1 * sqrt(stray / tolerance), 16));
            continue;
        }
        const leg part = leg_between(start, end);
        if (out->reached)
            *out->reached = path_pose(from, op, next);
        out->take(out->context, &part);
        start = end;
        reached = next;
        pieces--;
    }
}

/* Each axis runs at its own speed, and stops when it has arrived. */
static void trace_dog_leg(const placement *where, const pose *from, const operation *op,
                          const leg_outlet *out)
{
    double minutes[AXIS_COUNT];
    for (int axis = 0; axis < AXIS_COUNT; axis++)
        minutes[axis] = fabs(op->move.to.axis[axis] - from->axis[axis]) / (axis < LINEAR_COUNT ? 1 : DEGREE) /
                        where->machine->speed[axis];
    pose start = *from;
    double now = 0;
    do {
        double next = INFINITY;
        for (int axis = 0; axis < AXIS_COUNT; axis++)
            next = minutes[axis] > now ? fmin(next, minutes[axis]) : next;
        operation part = *op;
        for (int axis = 0; axis < AXIS_COUNT; axis++)
            if (minutes[axis] > next)
                part.move.to.axis[axis] =
                    from->axis[axis] + (op->move.to.axis[axis] - from->axis[axis]) * next / minutes[axis];
        trace_evenly(where, &start, &part, out);
        start = part.move.to;
        now = next;
    } while (pose_moved(&start, &op->move.to));
}

void legs_of_move(const placement *where, const operation *op, bool has_dog_legs, leg_taker *take,
                  void *context)
{
    legs_with_poses(where, op, has_dog_legs, take, context, NULL);
}

void legs_with_poses(const placement *where, const operation *op, bool has_dog_legs, leg_taker *take,
                     void *context, pose *reached)
{
    const pose *to = &op->move.to;
    const leg_outlet out = {take, context, reached};
    if (op->kind == OP_LINE && where->chain.count == 0 && !reached) {
        const leg part = leg_between(placement_of(where, &where->state.position), placement_of(where, to));
        take(context, &part);
        return;
    }
    const pose from = placement_from(where, to);
    /* Under TCP, and in a tilted plane, a control interpolates its rapids. */
    if (op->kind == OP_RAPID && has_dog_legs && !to->by_vector && !where->state.tcp &&
        !state_is_tilted(&where->state))
        trace_dog_leg(where, &from, op, &out);
    else
        trace_evenly(where, &from, op, &out);
}

leg leg_lay_flat(const leg *part, const assembly *cutter)
{
    bool is_insert = cutter->pieces[PIECE_CUTTER].is_insert;
    const vec3 axis = {!is_insert, 0, is_insert};
    return (leg){{scene_lay_flat(part->move.from), scene_lay_flat(part->move.way), axis}, axis};
}
