/* --correct tilt: leans the cutter, and moves its tip so that it touches the surface where it did. */
#include <stdio.h>

#include "adapt/arcs.h"
#include "correct/passes.h"
#include "geom/clash.h"
#include "ir/path.h"
#include "ir/queue.h"
#include "physics/contact.h"

/* A smaller change of the axis is spread over a cut, and a larger one is made before it. */
static const double gentle_turn = 2 * DEGREE;
static const double largest_step = 5 * DEGREE;
/* A move with less than this share across the axis is a plunge, and has no direction of its own. */
static const double least_lateral = 0.1;

/* The cutter against the surface, at one point. */
typedef struct {
    vec3 contact, normal, axis;
} touch;

typedef struct {
    pass base;
    machine_state queued, source;
    queue ahead;
    touch last;
    bool has_last, was_cutting, has_refused;
    vec3 travel;
    bool has_normal;
    operation contact; /* for the next move, if its kind says so */
    vec3 normal;
} tilt_state;

static vec3 programmed_axis(const pose *at)
{
    return at->by_vector ? pose_tool_axis(at) : (vec3){0, 0, 1};
}

static bool refuse(tilt_state *self, location at, const char *cause)
{
    if (!self->has_refused)
        diag_refuse(self->base.context->diag, at, "the cutter cannot be tilted here: %s", cause);
    self->has_refused = true;
    return false;
}

/* False for a tool that is left upright. */
static bool find_end(tilt_state *self, const operation *op, cutter_end *end)
{
    const location at = op->at;
    const tool *cutter = tools_find_loaded(&self->base.context->job->tools, self->source.tool);
    if (!cutter || !tool_has_size(cutter)) {
        char cause[DIAG_MESSAGE_SIZE / 4];
        snprintf(cause, sizeof cause, "its shape is not known; give it, as in --tool %d=ball,d=6",
                 self->source.tool < 0 ? 1 : self->source.tool);
        return (op->kind == OP_LINE) && refuse(self, at, cause);
    }
    if (tool_is_drill(cutter))
        return false;
    *end = (cutter_end){cutter->diameter / 2,
                        cutter->shape == SHAPE_BALL ? cutter->diameter / 2 : cutter->corner};
    return cutter->shape <= SHAPE_BULL || refuse(self, at, "it is not a ball, bull-nose or flat cutter");
}

static bool normal_from(const operation *given, cutter_end end, const pose *to, vec3 *normal)
{
    *normal = given->contact.normal;
    return !given->contact.is_point ||
           contact_normal(end, programmed_axis(to), vec3_sub(given->contact.point, pose_tip(to)), normal);
}

/* Of the part, where the cutter is nearest to it. Far from it the cutter is taken to stand square. */
static vec3 normal_from_part(const tilt_state *self, cutter_end end, const pose *to)
{
    const transform *frame = &self->source.tilt.frame;
    const transform inverse = transform_inverse(frame);
    const solid cutter = solid_lathed((lathed_form){.radius = end.radius, .top = end.corner}, end.corner);
    const sweep standing = {
        transform_point(frame, pose_tip(to)), {0, 0, 0}, transform_direction(frame, programmed_axis(to))};
    clash nearest = {.depth = -2 * end.radius, .normal = standing.axis};
    if (pose_knows(to, LINEAR_AXES))
        clash_deepest(&self->base.context->scene->part.surface, &cutter, &standing, &nearest);
    return transform_direction(&inverse, nearest.normal);
}

/* A move without contact data of its own keeps the last normal, or on the way in takes the first. */
static vec3 find_normal(tilt_state *self, const operation *op, cutter_end end)
{
    const origin *stated = &self->base.context->set->tilt.normal;
    vec3 axis = programmed_axis(&op->move.to);
    if (end.corner == end.radius)
        return axis;
    if (stated->given && vec3_length(vec3_of(stated->axis)) > 0)
        return vec3_unit(vec3_of(stated->axis));
    if (self->contact.kind == OP_CONTACT)
        self->has_normal = normal_from(&self->contact, end, &op->move.to, &self->normal);
    for (size_t i = 1; !self->has_normal && i + 1 < self->ahead.count && !queue_at(&self->ahead, i)->is_break;
         i++)
        if (queue_at(&self->ahead, i)->op.kind == OP_CONTACT &&
            op_is_move(&queue_at(&self->ahead, i + 1)->op))
            self->has_normal = normal_from(&queue_at(&self->ahead, i)->op, end,
                                           &queue_at(&self->ahead, i + 1)->op.move.to, &self->normal);
    if (!self->has_normal && self->base.context->scene->part.surface.count > 0)
        return normal_from_part(self, end, &op->move.to);
    if (!self->has_normal && op->kind != OP_RAPID)
        refuse(self, op->at,
               "for any but a ball that needs the surface's normal, from contact data in the file, --part or "
               "tilt.normal");
    return self->has_normal ? self->normal : axis;
}

/* The way out of a cut keeps its direction, and the way in takes that of the cut to come. None for a hole. */
static vec3 find_travel(const tilt_state *self, const queued *entry)
{
    if (entry->has_direction)
        return entry->direction;
    for (size_t i = 1; !self->was_cutting && i < self->ahead.count && !queue_at(&self->ahead, i)->is_break;
         i++) {
        const queued *next = queue_at(&self->ahead, i);
        if (next->has_direction || next->op.kind == OP_HOLE)
            return next->direction;
    }
    return self->travel;
}

static vec3 leant(const tilt_state *self, vec3 axis)
{
    const settings *set = self->base.context->set;
    if (set->tilt.head != 0)
        return vec3_turn((vec3){0, 0, 1}, set->tilt.head_axis == ABOUT_X ? (vec3){1, 0, 0} : (vec3){0, 1, 0},
                         set->tilt.head);
    return contact_lean(axis, self->travel, set->tilt.lead, set->tilt.side);
}

static void send_touch(tilt_state *self, operation op, const touch *place_at, cutter_end end)
{
    pose *to = &op.move.to;
    vec3 tip = vec3_add(place_at->contact, contact_to_tip(end, place_at->axis, place_at->normal));
    double shifted[LINEAR_COUNT];
    vec3_store(tip, shifted);
    for (int axis = 0; axis < LINEAR_COUNT; axis++)
        to->axis[axis] = axis_in(to->known, axis) ? shifted[axis] : to->axis[axis];
    /* A machine with no rotary axes has had its head set by hand. */
    if (self->base.context->machine->chain.count > 0 || self->base.context->set->tilt.head == 0)
        pose_set_tool_axis(to, place_at->axis);
    pass_send(&self->base, &op);
}

static void glide(tilt_state *self, operation op, const touch *to, cutter_end end)
{
    const touch from = self->last;
    double turn = fmax(vec3_angle(from.axis, to->axis), vec3_angle(from.normal, to->normal));
    int count = (int)fmax(
        ceil(turn / fmin(sqrt(4 * self->base.context->set->tolerance / end.radius), largest_step)), 1);
    op.move.feed.rate *= op.move.feed.mode == FEED_INVERSE_TIME ? count : 1;
    for (int i = 1; i < count; i++) {
        double share = (double)i / count;
        send_touch(self, op,
                   &(touch){vec3_between(from.contact, to->contact, share),
                            vec3_turn_toward(from.normal, to->normal, share),
                            vec3_turn_toward(from.axis, to->axis, share)},
                   end);
    }
    send_touch(self, op, to, end);
    self->last = *to;
}

static void run_move(tilt_state *self, const queued *entry, cutter_end end)
{
    const operation *op = &entry->op;
    const pose *to = &op->move.to;
    vec3 axis = programmed_axis(to);
    if (!to->by_vector && vec3_length(pose_tool_axis(to)) > 0)
        refuse(self, op->at, "the source turns a rotary axis itself");
    if (op->kind != OP_RAPID && !pose_knows(to, LINEAR_AXES))
        refuse(self, op->at, "this cut's position is unknown");
    self->travel = find_travel(self, entry);
    touch next = {.normal = find_normal(self, op, end), .axis = leant(self, axis)};
    next.contact = vec3_sub(pose_tip(to), contact_to_tip(end, axis, next.normal));
    if (!self->has_last || !pose_knows(&self->source.position, LINEAR_AXES))
        self->last = next;
    if (entry->has_direction && vec3_angle(self->last.axis, next.axis) > gentle_turn) {
        touch turned = self->last;
        turned.axis = leant(self, programmed_axis(&self->source.position));
        glide(self, *op, &turned, end);
    }
    glide(self, *op, &next, end);
    self->has_last = true;
    self->was_cutting = op->kind != OP_RAPID && (entry->has_direction || self->was_cutting);
}

static void run(tilt_state *self, const queued *entry)
{
    const operation *op = &entry->op;
    cutter_end end = {0};
    if (self->source.is_spared) {
        self->has_last = self->was_cutting = false;
        pass_send(&self->base, op);
    } else if (op_is_move(op) && find_end(self, op, &end)) {
        run_move(self, entry, end);
    } else if (op_is_move(op) || op->kind == OP_HOLE) {
        operation upright = *op;
        if (self->base.context->set->tilt.head != 0 && op->kind != OP_RAPID)
            refuse(self, op->at, "a hole cannot be drilled with the head at an angle");
        if (op->kind == OP_HOLE && self->has_last && self->base.context->set->tilt.head == 0 &&
            find_end(self, op, &end)) {
            touch erect = self->last;
            erect.axis = programmed_axis(&op->hole.to);
            if (vec3_angle(erect.axis, self->last.axis) > 1e-9)
                glide(self, (operation){.kind = OP_RAPID, .at = op->at, .move.to = self->source.position},
                      &erect, end);
        }
        pose_set_tool_axis(op_is_move(op) ? &upright.move.to : &upright.hole.to, programmed_axis(op_end(op)));
        self->has_last = self->was_cutting = false;
        pass_send(&self->base, &upright);
    } else if (op->kind != OP_CONTACT) {
        pass_send(&self->base, op);
    }
    self->has_last &= op->kind != OP_TILT && !entry->is_break;
    self->has_normal &= !entry->is_break;
    self->was_cutting &= !entry->is_break;
    self->contact.kind = OP_START;
    if (op->kind == OP_CONTACT)
        self->contact = *op;
    state_apply(&self->source, op);
}

static void enqueue(sink *in, const operation *op)
{
    tilt_state *self = (tilt_state *)in;
    const pose *from = &self->queued.position;
    queued *entry = queue_push(&self->ahead, op, self->base.context->diag);
    entry->direction = (vec3){0};
    entry->is_break = op->kind == OP_TOOL_CHANGE;
    if (op->kind == OP_LINE && pose_knows(from, LINEAR_AXES)) {
        entry->direction = vec3_sub(pose_tip(&op->move.to), pose_tip(from));
        double lateral = vec3_length(vec3_across(entry->direction, programmed_axis(&op->move.to)));
        entry->has_direction =
            lateral > fmax(least_lateral * vec3_length(entry->direction), self->base.context->set->tolerance);
    }
    state_apply(&self->queued, op);
    for (; queue_is_due(&self->ahead); queue_pop(&self->ahead))
        run(self, queue_at(&self->ahead, 0));
}

static void put(sink *in, const operation *op)
{
    tilt_state *self = (tilt_state *)in;
    const settings *set = self->base.context->set;
    const pose from = self->queued.position;
    if (op->kind == OP_START) {
        self->queued = self->source = state_at_start();
        if (set->tilt.head != 0 && (set->tilt.lead != 0 || set->tilt.side != 0))
            diag_error(self->base.context->diag, (location){0},
                       "give tilt.head, or tilt.lead and tilt.side, but not both");
    }
    if (op_is_unforeseen(op) && !self->queued.is_spared)
        refuse(self, op->at, "only the machine can resolve this block");
    if (op->kind == OP_ARC && !self->queued.is_spared)
        arcs_split(&self->base, &from, op, enqueue);
    else
        enqueue(in, op);
}

static bool is_needed(const pass_context *context)
{
    const settings *set = &context->job->set;
    bool is_asked = job_corrects(context->job, CORRECT_TILT);
    bool has_angle = set->tilt.lead != 0 || set->tilt.side != 0 || set->tilt.head != 0;
    if (is_asked != has_angle)
        diag_warn(
            context->diag, (location){0},
            "the cutter is tilted only with both --correct tilt and an angle, such as --set tilt.lead=10deg");
    return is_asked && has_angle;
}

static void release(pass *base)
{
    queue_clear(&((tilt_state *)base)->ahead);
}

const pass_kind tilt_pass = {"tilt",
                             "--correct tilt: leans the cutter and keeps its point of contact",
                             sizeof(tilt_state),
                             put,
                             is_needed,
                             release};
