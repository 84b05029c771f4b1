/* --correct interference, with rotary axes: tilts a round-ended cutter so that its flank, shank and holder
 * clear, and blends the tilt in and out. What no tilt clears is left to interference.c. */
#include "adapt/rotary/solutions.h"
#include "base/memory.h"
#include "check/motion/inspection.h"
#include "correct/interference/remedy.h"
#include "correct/passes.h"
#include "ir/path.h"
#include "ir/queue.h"

enum { BEARINGS = 24, MOST_PIECES = 100000 };

/* In mm: the length of the pieces of a move, the gap that a tilt leaves, and a break in the path. */
static const double piece_length = 0.5;
static const double spare = 0.1;
static const double far_apart = 1e5;
static const double tilt_step = 0.5 * DEGREE;

/* A stretch of the path, by distance from its start, that needs a tilt. */
typedef struct {
    double first, last;
    vec3 toward; /* unit, across the tool */
    double angle;
} demand;

/* One end of the queue. */
typedef struct {
    placement where;
    double distance;
} cursor_on_path;

typedef struct {
    pass base;
    cursor_on_path queued, running;
    queue ahead;
    clearing tool;
    bool is_mounted, can_tilt;
    demand *demands;
    size_t first, count, capacity;
    bool gives_axes; /* since the last tool change, moves have been given the tool's axis */
} interference_tilt_state;

static vec3 tilted(vec3 axis, vec3 toward, double angle)
{
    vec3 across = vec3_across(toward, axis);
    return angle > 0 && vec3_length(across) > 1e-9
               ? vec3_step(vec3_scale(axis, cos(angle)), vec3_unit(across), sin(angle))
               : axis;
}

/* The centre of the cutter's corner stays, on its axis. */
static tool_place pivoted(tool_place at, vec3 axis, double nose)
{
    return (tool_place){vec3_step(vec3_step(at.tip, at.axis, nose), axis, -nose), axis};
}

static bool touches(const interference_tilt_state *self, const solid *piece, const sweep *way, double depth)
{
    solid changed;
    return solid_shrink(piece, depth, &changed) &&
           (clash_touches(&self->base.context->scene->part.surface, &changed, way) ||
            clash_touches(&self->base.context->scene->fixtures.surface, &changed, way));
}

/* A tilt cannot help the cutter's end, nor its flank where the end is in the part too. */
static bool is_fouled(const interference_tilt_state *self, const sweep *way, double gap_wanted)
{
    const assembly *cutter = &self->tool.cutter;
    const solid *edge = &cutter->pieces[PIECE_CUTTER];
    lathed_form form = edge->lathed;
    form.top = edge->corner;
    const solid end = solid_lathed(form, edge->corner);
    for (tool_piece piece = PIECE_SHANK; piece < PIECE_COUNT; piece++)
        if (cutter->has[piece] && touches(self, &cutter->pieces[piece], way, -gap_wanted))
            return true;
    return touches(self, edge, way, self->tool.allowance) &&
           !touches(self, &end, way, 0.9 * self->tool.allowance);
}

static bool clears(const interference_tilt_state *self, const sweep *way, vec3 toward, double angle)
{
    vec3 axis = tilted(way->axis, toward, angle);
    const sweep leant = {
        pivoted((tool_place){way->from, way->axis}, axis, self->tool.cutter.pieces[PIECE_CUTTER].corner).tip,
        way->way, axis};
    return !is_fouled(self, &leant, spare) &&
           solutions_choose(self->base.context->machine, &axis, 1, &(axis_values){0});
}

/* The least tilt that clears, in the middle of the bearings that do. One rotary axis has only two. */
static bool find_tilt(const interference_tilt_state *self, const sweep *way, demand *found)
{
    const chain_link *rotaries[2];
    const int bearings =
        kinematics_rotaries(&self->base.context->machine->chain, rotaries) == 2 ? BEARINGS : 2;
    const transform frame = transform_facing(way->axis);
    vec3 start =
        bearings == 2 ? vec3_cross(rotaries[0]->direction, way->axis) : transform_column(&frame, AXIS_X);
    for (int steps = 1; steps * tilt_step <= self->base.context->set->interference.most_tilt + 1e-9 &&
                        vec3_length(start) > 1e-3;
         steps++) {
        vec3 sum = {0};
        found->angle = 0;
        for (int i = 0; i < bearings; i++) {
            vec3 toward = vec3_turn(vec3_unit(start), way->axis, FULL_TURN * i / bearings);
            if (!clears(self, way, toward, steps * tilt_step))
                continue;
            sum = vec3_add(sum, toward);
            found->toward = found->angle > 0 ? found->toward : toward;
            found->angle = steps * tilt_step;
        }
        if (vec3_length(sum) > 0.1 && clears(self, way, vec3_unit(sum), found->angle))
            found->toward = vec3_unit(sum);
        if (found->angle > 0)
            return true;
    }
    return false;
}

/* A source that turns the rotary axes itself has chosen the tool's axis, and its coordinates hang on it. */
static bool may_tilt(const placement *where, const pose *to)
{
    return to->by_vector ||
           (vec3_length(vec3_of(where->angles.of + AXIS_A)) + vec3_length(pose_tool_axis(to)) == 0 &&
            !state_is_tilted(&where->state));
}

static bool is_followed(const placement *where, const operation *op)
{
    return op_is_move(op) && !placement_doubt(where, &op->move.to) &&
           placement_knows_way(where, &op->move.to);
}

static int pieces_of(const interference_tilt_state *self, const pose *from, const operation *op)
{
    double count =
        fmax(ceil(path_length(from, op) / piece_length), ceil(path_turn(from, &op->move.to) / tilt_step));
    return (int)fmin(
        fmax(count, op->kind == OP_ARC ? path_chords(from, op, self->base.context->set->tolerance / 2) : 1),
        MOST_PIECES);
}

static void find_demands(interference_tilt_state *self, const operation *op)
{
    const placement *where = &self->queued.where;
    const pose from = placement_from(where, &op->move.to);
    const int count = pieces_of(self, &from, op);
    const double length = path_length(&from, op) / count;
    tool_place start = placement_of(where, &from);
    for (int i = 0; i < count; i++) {
        const pose at = path_pose(&from, op, (double)(i + 1) / count);
        const tool_place end = placement_of(where, &at);
        const sweep way = leg_between(start, end).move;
        demand next = {.first = self->queued.distance + i * length,
                       .last = self->queued.distance + (i + 1) * length};
        start = end;
        if (!is_fouled(self, &way, -self->tool.allowance) || !find_tilt(self, &way, &next))
            continue;
        if (memory_make_room((void **)&self->demands, &self->capacity, self->count + 1, sizeof next))
            self->demands[self->count++] = next;
        else
            diag_out_of_memory(self->base.context->diag);
    }
}

static double range_of(const interference_tilt_state *self)
{
    return self->base.context->set->interference.most_tilt / self->base.context->set->interference.blend;
}

/* Each demand fades with the distance from it. The vector's length is the angle. */
static vec3 tilt_at(const interference_tilt_state *self, double first, double last)
{
    vec3 tilt = {0};
    for (size_t i = self->first; i < self->count && self->demands[i].first < last + range_of(self); i++) {
        const demand *near = &self->demands[i];
        double angle = near->angle - self->base.context->set->interference.blend *
                                         fmax(fmax(near->first - last, first - near->last), 0);
        if (angle > 0)
            tilt = vec3_step(tilt, near->toward, fmin(fmax(angle - vec3_dot(tilt, near->toward), 0), angle));
    }
    return tilt;
}

static void send_tilted(interference_tilt_state *self, operation op, double distance)
{
    const placement *where = &self->running.where;
    const tool *cutter = placement_tool(where);
    pose *to = &op.move.to;
    const tool_place at = placement_of(where, to);
    const vec3 tilt = tilt_at(self, distance, distance);
    double nose = !cutter ? 0 : cutter->shape == SHAPE_BALL ? cutter->diameter / 2 : cutter->corner;
    const tool_place leant = pivoted(at, tilted(at.axis, tilt, vec3_length(tilt)), nose);
    vec3_store(vec3_add(pose_tip(to), placement_back(where, to, vec3_sub(leant.tip, at.tip))), to->axis);
    pose_set_tool_axis(to, placement_back(where, to, leant.axis));
    self->base.context->found->correction.steepest =
        fmax(self->base.context->found->correction.steepest, vec3_length(tilt));
    pass_send(&self->base, &op);
}

static void run_tilted(interference_tilt_state *self, const operation *op, double length)
{
    const pose from = placement_from(&self->running.where, &op->move.to);
    const int count = pieces_of(self, &from, op);
    operation piece = {
        .kind = op->kind == OP_RAPID ? OP_RAPID : OP_LINE, .at = op->at, .move.feed = op->move.feed};
    piece.move.feed.rate *= op->move.feed.mode == FEED_INVERSE_TIME ? count : 1;
    self->base.context->found->correction.tilted++;
    for (int i = 1; i <= count; i++) {
        vec3 tilts[3];
        for (int k = 0; k < 3; k++)
            tilts[k] = tilt_at(self, self->running.distance + length * (i + k - 1) / count,
                               self->running.distance + length * (i + k - 1) / count);
        bool is_steady = vec3_distance(tilts[0], tilts[1]) + vec3_distance(tilts[1], tilts[2]) < 1e-9;
        piece.move.to = path_pose(&from, op, (double)i / count);
        if (i == count || !is_steady || op->kind == OP_ARC || op->move.feed.mode == FEED_INVERSE_TIME ||
            path_turn(&from, &op->move.to) > 0)
            send_tilted(self, piece, self->running.distance + length * i / count);
    }
}

/* Gives the distance that it adds. No tilt blends across a tool change or an unknown way. */
static double length_of(const cursor_on_path *at, const operation *op)
{
    if (is_followed(&at->where, op))
        return path_length(&at->where.state.position, op);
    return op_is_move(op) || op->kind == OP_HOLE || op->kind == OP_TOOL_CHANGE ? far_apart : 0;
}

static void advance(cursor_on_path *at, const operation *op)
{
    at->distance += length_of(at, op);
    placement_apply(&at->where, op);
}

static void run(interference_tilt_state *self, const operation *op)
{
    const placement *where = &self->running.where;
    const double distance = self->running.distance;
    const double length = length_of(&self->running, op);
    while (self->first < self->count && self->demands[self->first].last < distance - range_of(self))
        self->first++;
    bool is_near =
        self->first < self->count && self->demands[self->first].first < distance + length + far_apart / 2;
    self->gives_axes = op->kind != OP_TOOL_CHANGE && (self->gives_axes || is_near);
    if (!self->gives_axes || !(op_is_move(op) || op->kind == OP_HOLE) || !may_tilt(where, op_end(op))) {
        pass_send(&self->base, op);
    } else if (is_followed(where, op) && vec3_length(tilt_at(self, distance, distance + length)) > 0) {
        run_tilted(self, op, length);
    } else if (op_is_move(op) && !placement_doubt(where, &op->move.to)) {
        send_tilted(self, *op, distance + length);
    } else {
        operation upright = *op;
        if (!op_end(op)->by_vector)
            pose_set_tool_axis(op_is_move(op) ? &upright.move.to : &upright.hole.to, (vec3){0, 0, 1});
        pass_send(&self->base, &upright);
    }
    advance(&self->running, op);
}

static void put(sink *in, const operation *op)
{
    interference_tilt_state *self = (interference_tilt_state *)in;
    const pass *base = &self->base;
    const placement *where = &self->queued.where;
    if (op->kind == OP_START) {
        placement_start(&self->queued.where, base->context->machine, base->context->job);
        self->running = self->queued;
        self->tool =
            (clearing){.scene = base->context->scene, .allowance = inspection_allowance(base->context->set)};
    }
    if (op_is_move(op) && !self->is_mounted)
        self->can_tilt = assembly_mount(&self->tool.cutter, where, base->context->scene, base->context->set,
                                        0, base->context->diag) &&
                         self->tool.cutter.pieces[PIECE_CUTTER].corner > 0;
    self->is_mounted =
        op_is_move(op) || (self->is_mounted && op->kind != OP_TOOL_CHANGE && op->kind != OP_TOOL_DATA);
    if (self->can_tilt && !where->state.is_spared && (where->state.tcp || !pass_is_editing(base)) &&
        op->kind != OP_RAPID && is_followed(where, op) && may_tilt(where, &op->move.to) &&
        remedy_is_needed(&self->tool, where, op, false))
        find_demands(self, op);
    advance(&self->queued, op);
    queue_push(&self->ahead, op, base->context->diag);
    for (; queue_is_due(&self->ahead); queue_pop(&self->ahead))
        run(self, &queue_at(&self->ahead, 0)->op);
}

static bool is_needed(const pass_context *context)
{
    return job_corrects(context->job, CORRECT_INTERFERENCE) && context->machine->chain.count > 0 &&
           context->set->interference.most_tilt > 0 && !context->contours->is_running;
}

static void release(pass *base)
{
    interference_tilt_state *self = (interference_tilt_state *)base;
    queue_clear(&self->ahead);
    memory_free(self->demands);
}

const pass_kind interference_tilt_pass = {
    "interference-tilt",
    "--correct interference: tilts shank and holder away from an obstacle",
    sizeof(interference_tilt_state),
    put,
    is_needed,
    release};
