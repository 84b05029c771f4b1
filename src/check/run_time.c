#include "check/run_time.h"

#include <string.h>

#include "ir/path.h"

/* Where nothing else caps a constant surface speed, in rev/min. */
static const double usual_cap = 4000;

static double least_of(double one, double other)
{
    return one < other ? one : other;
}

/* Runs the first blocks, as if the machine had to stop after the last. */
static void run_blocks(timing *self, size_t count)
{
    double after = 0;
    double entries[TIMING_BLOCKS + 1];
    entries[self->count] = 0;
    for (size_t i = self->count; i-- > 0;)
        after = entries[i] = least_of(self->blocks[i].entry,
                                      after + 2 * self->blocks[i].acceleration * self->blocks[i].length);
    double first = entries[0];
    for (size_t i = 0; i < count; i++) {
        const timed_block *block = &self->blocks[i];
        double gain = 2 * block->acceleration * block->length;
        double last = least_of(entries[i + 1], first + gain);
        double peak = least_of(block->speed * block->speed, (first + last + gain) / 2);
        double speed = sqrt(peak);
        self->seconds +=
            (2 * speed - sqrt(first) - sqrt(last) + (gain - 2 * peak + first + last) / (2 * speed)) /
            block->acceleration;
        first = last;
    }
    self->count -= count;
    memmove(self->blocks, self->blocks + count, self->count * sizeof *self->blocks);
    self->blocks[0].entry = first;
}

double timing_turns(const timing *self, const machine_state *before, const move *go)
{
    const spindle_state *spindle = &before->spindle;
    double most = self->set->spindle.max_speed > 0 ? self->set->spindle.max_speed : HUGE_VAL;
    if (spindle->surface <= 0)
        return fmin(spindle->speed, most);
    double radius = (fabs(before->position.axis[AXIS_X]) + fabs(go->to.axis[AXIS_X])) / 2;
    most = spindle_most(spindle) > 0 ? fmin(spindle_most(spindle), most) : isinf(most) ? usual_cap : most;
    return radius > 0 ? fmin(spindle->surface / (FULL_TURN * radius), most) : most;
}

/* Along the whole of the move, of which `linear` is the part that X, Y and Z make. */
static double programmed_speed(const timing *self, const machine_state *before, const move *go, double length,
                               double linear)
{
    double rate = go->feed.rate;
    if (go->feed.mode == FEED_NONE)
        return INFINITY;
    if (go->feed.mode == FEED_INVERSE_TIME)
        return rate * length / 60;
    if (go->feed.mode == FEED_ANGULAR)
        return rate / DEGREE / 60;
    rate *= go->feed.mode == FEED_PER_MINUTE ? 1 : timing_turns(self, before, go);
    rate = self->set->feed.max > 0 ? least_of(rate, self->set->feed.max) : rate;
    return rate / 60 * (linear > 0 && linear < length ? length / linear : 1);
}

static void turn_to_tangent(const pose *from, const move *arc, bool at_end, double way[AXIS_COUNT])
{
    vec2 along = vec2_scale(
        vec2_left(vec2_sub(pose_in_plane(at_end ? &arc->to : from, arc->flat), arc->centre)), arc->sweep);
    way[plane_first(arc->flat)] = along.x;
    way[plane_second(arc->flat)] = along.y;
}

static double corner_limit(const timing *self, const timed_block *next, double cosine)
{
    if (self->count == 0 || self->path.kind == PATH_EXACT_STOP)
        return 0;
    double speed = least_of(next->speed, self->blocks[self->count - 1].speed);
    double half = sqrt(cosine > -1 ? (1 + cosine) / 2 : 0);
    double blend = self->path.kind == PATH_EXACT ? 0
                   : self->path.tolerance > 0    ? self->path.tolerance
                                                 : self->set->output.blend;
    return half > 1 - 1e-9 ? speed * speed
                           : least_of(speed * speed, next->acceleration * blend * half / (1 - half));
}

static void add_move(timing *self, const machine_state *before, const operation *op)
{
    const pose *from = &before->position;
    const move *go = &op->move;
    const int axes = self->machine->axes & ROTARY_AXES ? AXIS_COUNT : LINEAR_COUNT;
    double way[AXIS_COUNT] = {0};
    double linear = path_length(from, op);
    double squared = 0;
    for (int axis = 0; axis < axes; axis++) {
        way[axis] = (go->to.axis[axis] - from->axis[axis]) * (axis < LINEAR_COUNT ? 1 : 1 / DEGREE);
        way[axis] = axis_in(go->to.known ^ from->known, axis) ? 0 : way[axis];
        squared += axis < LINEAR_COUNT ? 0 : way[axis] * way[axis];
    }
    timed_block next = {squared > 0 ? sqrt(squared + linear * linear) : linear, 0, INFINITY, 0};
    next.speed = programmed_speed(self, before, go, next.length, linear);
    if (next.length < 1e-9 || next.speed <= 0)
        return;
    if (op->kind == OP_ARC)
        turn_to_tangent(from, go, false, way);
    double cosine = 0;
    for (int axis = 0; axis < axes; axis++) {
        bool goes_round = op->kind == OP_ARC && axis_in(plane_axes(go->flat), axis);
        double share = goes_round ? 1 : fabs(way[axis]) / next.length;
        if (share * next.speed * 60 > self->machine->speed[axis])
            next.speed = self->machine->speed[axis] / 60 / share;
        if (share * next.acceleration > self->machine->acceleration[axis])
            next.acceleration = self->machine->acceleration[axis] / share;
        cosine += way[axis] / next.length * self->direction[axis];
    }
    if (op->kind == OP_ARC) {
        next.speed = fmin(next.speed,
                          sqrt(next.acceleration * vec2_distance(pose_in_plane(from, go->flat), go->centre)));
        turn_to_tangent(from, go, true, way);
    }
    next.entry = corner_limit(self, &next, cosine);
    for (int axis = 0; axis < axes; axis++)
        self->direction[axis] = way[axis] / next.length;
    self->blocks[self->count++] = next;
    if (self->count == TIMING_BLOCKS)
        run_blocks(self, TIMING_BLOCKS * 3 / 4);
}

void timing_add(timing *self, const machine_state *before, const operation *op)
{
    if (op_is_move(op) && !((op->move.to.known ^ before->position.known) & LINEAR_AXES))
        add_move(self, before, op);
    else if (op->kind == OP_PATH_MODE)
        self->path = op->path;
    else if (op->kind != OP_COMMENT && op->kind != OP_COMPENSATION && op->kind != OP_COOLANT &&
             op->kind != OP_TOOL_SELECT)
        run_blocks(self, self->count);
    if (op->kind == OP_DWELL || op->kind == OP_TOOL_CHANGE)
        self->seconds += op->kind == OP_DWELL ? op->seconds : self->set->tool.change_time;
}

double timing_take(timing *self)
{
    run_blocks(self, self->count);
    double seconds = self->seconds;
    self->seconds = 0;
    return seconds;
}
