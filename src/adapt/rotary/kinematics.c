/* Fits tool axis vectors, tilted working planes (G68.2) and tool centre point control (TCP, G43.4) to the
 * machine's rotary axes. This file looks ahead and decides what each move needs; solutions.c finds the
 * angles, and positioning.c brings the machine there. */
#include "adapt/arcs.h"
#include "adapt/rotary/positioning.h"
#include "adapt/rotary/solutions.h"
#include "ir/path.h"
#include "ir/queue.h"
#include <string.h>

/* In radians: tool axes nearer than this are one. */
static const double same_axis = 2e-6;
/* A larger turn of the free axis is made before the tool leaves the pole. */
static const double small_turn = DEGREE;
enum { MOST_HALVINGS = 20 };

typedef struct {
    pass base;
    machine_state queued, source; /* after what has been queued, and after what has been run */
    bool is_engaged; /* until then the source gives the machine's own axes, and they go straight on */
    bool follows;    /* the rotary axes move as the tool cuts */
    vec3 axis;       /* the tool's, on the work, after the last move that gave one */
    bool has_refused;
    bool is_adrift; /* under TCP, since a block that was passed on */
    rotary_state control;
    queue ahead;
    vec3 coming[QUEUE_SIZE + 1];
} kinematics_state;

static void refuse_axis(kinematics_state *self, location at, vec3 axis, const char *how)
{
    if (!self->has_refused)
        diag_refuse(self->base.context->diag, at,
                    "the machine '%s' cannot set the tool along (%.4f, %.4f, %.4f)%s",
                    self->base.context->machine->files.name, axis.x + 0.0, axis.y + 0.0, axis.z + 0.0, how);
    self->has_refused = true;
}

/* The angles for a new start at `axis`, from which the queued moves can be followed farthest. */
static axis_values choose(kinematics_state *self, location at, vec3 axis, bool looks_ahead)
{
    size_t count = 0;
    self->coming[count++] = axis;
    for (size_t i = 0; looks_ahead && i < self->ahead.count; i++) {
        const queued *next = queue_at(&self->ahead, i);
        if (i > 0 && next->is_break)
            break;
        if (next->has_direction && vec3_distance(next->direction, self->coming[count - 1]) > same_axis)
            self->coming[count++] = next->direction;
    }
    axis_values angles = self->control.angles;
    if (!solutions_choose(self->base.context->machine, self->coming, count, &angles))
        refuse_axis(self, at, axis, "");
    return angles;
}

/* Looks along the moves that keep this one's axis: for a cycle or compensation, and at what ends them. */
static bool should_follow(const kinematics_state *self, bool is_entry)
{
    vec3 axis = queue_at(&self->ahead, 0)->direction;
    for (size_t i = 1; i < self->ahead.count; i++) {
        const queued *next = queue_at(&self->ahead, i);
        if (next->is_break)
            break;
        if (next->op.kind == OP_HOLE || next->op.kind == OP_COMPENSATION)
            return false;
        if (next->has_direction && vec3_distance(next->direction, axis) > same_axis)
            return true;
    }
    return !is_entry;
}

static rotary_goal vector_goal(const kinematics_state *self, axis_values angles)
{
    return (rotary_goal){.how = self->follows ? GOAL_SIMULTANEOUS : GOAL_INDEXED,
                         .frame = self->source.tilt.frame,
                         .angles = angles,
                         .keeps_plane = true};
}

static bool can_step(const kinematics_state *self, vec3 axis, axis_values *angles)
{
    return solutions_step(self->base.context->machine, axis, angles) &&
           solutions_within_limits(self->base.context->machine, angles);
}

/* In the cut, the tool is taken out and put back where a limit, or a change of the control's mode,
 * needs it. */
static void move_simultaneously(kinematics_state *self, const queued *entry)
{
    const operation *op = &entry->op;
    const pose *from = &self->source.position;
    rotary_goal wanted = vector_goal(self, self->control.angles);
    axis_values next = wanted.angles;
    if (!can_step(self, entry->direction, &next)) {
        next = wanted.angles = choose(self, op->at, self->axis, true);
        if (!can_step(self, entry->direction, &next) || !self->base.context->set->rotary.unwind) {
            refuse_axis(self, op->at, entry->direction,
                        solutions_choose(self->base.context->machine, &entry->direction, 1, &next)
                            ? " without leaving the cut to turn its axes round"
                            : "");
            return;
        }
        diag_warn(self->base.context->diag, op->at,
                  "a rotary axis reaches its limit here, so the tool leaves the cut, the axes unwind, and it "
                  "comes back");
    }
    rotary_position(&self->control, op->at, &wanted, from);
    const chain_link *rotaries[2];
    if (kinematics_at_pole(&self->base.context->machine->chain, self->axis) &&
        kinematics_rotaries(&self->base.context->machine->chain, rotaries) == 2) {
        axis_values spun = wanted.angles;
        operation in_place = *op;
        in_place.move.to = *from;
        spun.of[rotaries[0]->axis] = next.of[rotaries[0]->axis];
        if (solutions_travel(&wanted.angles, &spun) > small_turn)
            rotary_move_simultaneous(&self->control, from, &in_place, &spun);
    }
    rotary_move_simultaneous(&self->control, from, op, &next);
}

/* Gives a position by the tool's axis on the work, in place of its angles. */
static void give_tool_axis(machine_state *state, vec3 axis)
{
    const transform inverse = transform_inverse(&state->tilt.frame);
    pose_set_tool_axis(&state->position, transform_direction(&inverse, axis));
}

static void run_by_vector(kinematics_state *self, const queued *entry)
{
    const operation *op = &entry->op;
    const pose *from = &self->source.position;
    if (!entry->is_break && !from->by_vector) {
        self->axis = kinematics_tool_axis(&self->base.context->machine->chain, &self->control.angles);
        self->follows = true;
        give_tool_axis(&self->source, self->axis);
    }
    bool turns = vec3_distance(entry->direction, self->axis) > same_axis;
    bool is_entry = entry->is_break || (turns && op->kind == OP_HOLE);
    if (op->kind == OP_RAPID && !pose_knows(&op->move.to, LINEAR_AXES) &&
        vec3_distance(entry->direction, (vec3){0, 0, 1}) > same_axis) {
        rotary_wait_retracted(&self->control, op->at);
        return;
    }
    if (is_entry || (turns && op->kind == OP_RAPID))
        self->follows = op->kind != OP_HOLE && should_follow(self, is_entry);
    else if (turns || op->kind == OP_HOLE)
        self->follows = op->kind != OP_HOLE;
    rotary_goal wanted = vector_goal(self, self->control.angles);
    if (turns && !is_entry && op->kind == OP_RAPID) {
        bool is_near = can_step(self, entry->direction, &wanted.angles);
        rotary_mode kind = rotary_mode_for(&self->control, &wanted);
        is_entry = !is_near || kind != self->control.kind || kind == ROTARY_TILTED_PLANE;
    }
    if (is_entry) {
        wanted.angles = choose(self, op->at, entry->direction, self->follows);
        wanted.is_entry = true;
    }
    if (turns && !is_entry) {
        move_simultaneously(self, entry);
    } else {
        rotary_position(&self->control, op->at, &wanted,
                        op->kind == OP_RAPID || !pose_knows(from, LINEAR_AXES) ? op_end(op) : from);
        rotary_move_indexed(&self->control, from, op);
    }
    self->axis = turns || is_entry ? entry->direction : self->axis;
}

/* For a source that gives angles, or none. */
static rotary_goal present_goal(const kinematics_state *self)
{
    const machine_state *given = &self->source;
    rotary_goal wanted = {.how = given->tcp               ? GOAL_SIMULTANEOUS
                                 : state_is_tilted(given) ? GOAL_INDEXED
                                                          : GOAL_AS_GIVEN,
                          .frame = given->tilt.frame,
                          .angles = self->control.angles};
    if (given->tilt.by_rotaries)
        wanted.frame = kinematics_table_turn(&self->base.context->machine->chain, &wanted.angles);
    return given->position.by_vector ? vector_goal(self, wanted.angles) : wanted;
}

static void run_by_angles(kinematics_state *self, const operation *op)
{
    const pose *from = &self->source.position;
    const pose *to = op_end(op);
    axis_values angles = self->control.angles;
    for (int axis = AXIS_A; axis < AXIS_COUNT; axis++)
        angles.of[axis] = axis_in(to->known, axis)
                              ? to->axis[axis]
                              : angles.of[axis] + (from->by_vector ? 0 : to->axis[axis] - from->axis[axis]);
    self->source.position.by_vector = false;
    rotary_goal wanted = present_goal(self);
    bool turns = wanted.how != GOAL_AS_GIVEN && solutions_travel(&self->control.angles, &angles) > 1e-7;
    if (turns && wanted.how == GOAL_SIMULTANEOUS && pose_knows(from, LINEAR_AXES) && op->kind != OP_HOLE) {
        rotary_position(&self->control, op->at, &wanted, from);
        rotary_move_simultaneous(&self->control, from, op, &angles);
        return;
    }
    if (turns && op->kind == OP_LINE && wanted.how == GOAL_SIMULTANEOUS && !state_is_tilted(&self->source) &&
        rotary_move_from_unknown(&self->control, &wanted, op))
        return;
    if (turns && op->kind != OP_RAPID)
        diag_refuse(self->base.context->diag, op->at,
                    "this turns a rotary axis while it cuts, in a tilted plane or from an unknown position");
    self->control.keeps_tip = self->source.tcp;
    if (turns)
        rotary_index(&self->control, op->at, &angles);
    if (wanted.how != GOAL_AS_GIVEN && op_is_move(op) && op->kind != OP_ARC &&
        !(pose_moved(from, to) & LINEAR_AXES))
        return;
    if (wanted.how != GOAL_AS_GIVEN && op->kind == OP_RAPID && !pose_knows(to, LINEAR_AXES) &&
        self->control.at_home && rotary_head_leans(&self->control)) {
        rotary_wait_retracted(&self->control, op->at);
        return;
    }
    wanted = present_goal(self);
    rotary_position(&self->control, op->at, &wanted, op->kind == OP_RAPID ? to : from);
    rotary_move_indexed(&self->control, from, op);
}

/* Of the two ways to reach a plane, the one that the source names, if the machine can. */
static void take_named_side(kinematics_state *self, const operation *op, vec3 axis, axis_values *angles)
{
    const machine *mill = self->base.context->machine;
    const chain_link *rotaries[2];
    axis_values found[2];
    const int links = kinematics_rotaries(&mill->chain, rotaries);
    const int tilting = rotaries[links - 1]->axis;
    const int count = kinematics_solve(&mill->chain, axis, angles, found);
    if (kinematics_at_pole(&mill->chain, axis) ||
        (remainder(angles->of[tilting], FULL_TURN) < 0) == op->tilt.leans_negative)
        return;
    for (int i = 0; i < count; i++) {
        found[i].of[tilting] = remainder(found[i].of[tilting], FULL_TURN);
        if ((found[i].of[tilting] < 0) == op->tilt.leans_negative &&
            solutions_within_limits(mill, &found[i])) {
            *angles = found[i];
            return;
        }
    }
    diag_warn(self->base.context->diag, op->at,
              "the machine cannot tilt to the side that this names, and tilts to the other");
}

static void turn_to_plane(kinematics_state *self, const operation *op)
{
    vec3 axis = transform_direction(&op->tilt.frame, (vec3){0, 0, 1});
    axis_values angles = self->control.angles;
    const kinematic_chain *chain = &self->base.context->machine->chain;
    /* A source that has turned the axes itself has chosen the solution, to the decimals that it gave. */
    bool is_chosen = self->control.has_angles && !transform_is_none(&op->tilt.frame) &&
                     vec3_angle(kinematics_tool_axis(chain, &angles), axis) < 100 * same_axis;
    if (!is_chosen || !can_step(self, axis, &angles)) {
        angles = choose(self, op->at, axis, false);
        if (op->tilt.names_side && !transform_is_none(&op->tilt.frame))
            take_named_side(self, op, axis, &angles);
    }
    self->control.keeps_tip = op->tilt.keeps_tip;
    rotary_index(&self->control, op->at, &angles);
}

static void run_pass_through(kinematics_state *self, const operation *op)
{
    rotary_goal wanted = present_goal(self);
    rotary_position(&self->control, op->at, &wanted, &self->source.position);
    rotary_approach(&self->control, &self->source.position, op);
    if (!transform_is_none(&self->control.mapping) ||
        (wanted.how == GOAL_SIMULTANEOUS && self->control.kind != ROTARY_TCP))
        diag_refuse(self->base.context->diag, op->at,
                    "only the machine can resolve this block, and it comes under a tilt that Tram has "
                    "applied to the coordinates of the other blocks");
    rotary_send(&self->control, op);
    self->is_adrift = true;
}

/* The tool may be in the cut, so TCP stays on, and each move goes on as the source gives it. */
static void run_adrift(kinematics_state *self, const queued *entry)
{
    operation op = entry->op;
    axis_values angles = self->control.angles;
    if (entry->has_direction) {
        if (!can_step(self, entry->direction, &angles))
            refuse_axis(self, op.at, entry->direction, " without leaving the cut to turn its axes round");
        op.move.to = rotary_pose(&self->control, op.move.to, &angles);
        self->axis = entry->direction;
        self->follows = true;
    }
    rotary_send(&self->control, &op);
    self->control.held.angles = self->control.angles;
}

static void run(kinematics_state *self, const queued *entry)
{
    const operation *op = &entry->op;
    self->is_adrift &= self->source.tcp && self->control.kind == ROTARY_TCP && !self->control.at_home &&
                       !pose_knows(&self->source.position, LINEAR_AXES);
    self->control.has_vectors |= entry->has_direction;
    if (self->is_adrift && op_is_move(op)) {
        run_adrift(self, entry);
    } else if (entry->has_direction) {
        run_by_vector(self, entry);
    } else if (op_is_move(op) || op->kind == OP_HOLE) {
        run_by_angles(self, op);
    } else if (op->kind == OP_COMPENSATION && op->compensation.side != SIDE_NONE) {
        self->follows = false;
        rotary_goal wanted = present_goal(self);
        rotary_position(&self->control, op->at, &wanted, &self->source.position);
        rotary_move_indexed(&self->control, &self->source.position, op);
    } else if (op_is_unforeseen(op)) {
        run_pass_through(self, op);
    } else if (op->kind == OP_TILT && op->tilt.turns_tool) {
        turn_to_plane(self, op);
    } else if (op->kind != OP_TILT && op->kind != OP_TCP) {
        if ((op->kind == OP_SET_POSITION || op->kind == OP_TOUCH_OFF) &&
            present_goal(self).how != GOAL_AS_GIVEN)
            diag_refuse(self->base.context->diag, op->at,
                        "the position cannot be set while the tool is tilted");
        rotary_send(&self->control, op);
    }
    state_apply(&self->source, op);
}

static void enqueue(kinematics_state *self, const operation *op)
{
    const pose *from = &self->queued.position;
    queued *entry = queue_push(&self->ahead, op, self->base.context->diag);
    if ((op_is_move(op) || op->kind == OP_HOLE) && op_end(op)->by_vector) {
        double turn = vec3_angle(pose_tool_axis(from), pose_tool_axis(op_end(op)));
        entry->has_direction = true;
        entry->direction = transform_direction(&self->queued.tilt.frame, pose_tool_axis(op_end(op)));
        entry->is_break = !from->by_vector || !pose_knows(from, LINEAR_AXES) ||
                          (op->kind == OP_RAPID && turn > self->base.context->set->rotary.swing);
    }
    state_apply(&self->queued, op);
    for (; queue_is_due(&self->ahead); queue_pop(&self->ahead))
        run(self, queue_at(&self->ahead, 0));
}

/* The tool's axis takes the shortest way between two points. Where even motion of the rotary axes would stray
 * from that, as it does near the pole, points are added. */
static void enqueue_turning(kinematics_state *self, const operation *op)
{
    const pose from = self->queued.position;
    const transform frame = self->queued.tilt.frame;
    vec3 first = transform_direction(&frame, pose_tool_axis(&from));
    vec3 last = transform_direction(&frame, pose_tool_axis(&op->move.to));
    double turn = vec3_angle(first, last);
    bool may_split = turn < 3 && (op->kind != OP_RAPID || turn <= self->base.context->set->rotary.swing);
    bool has_crossed = !may_split;
    for (double reached = 0; reached < 1;) {
        double next = 1;
        for (int i = 0; may_split && i < MOST_HALVINGS &&
                        solutions_stray(self->base.context->machine, vec3_turn_toward(first, last, reached),
                                        vec3_turn_toward(first, last, next)) >
                            self->base.context->set->rotary.axis_tolerance;
             i++)
            next = (reached + next) / 2;
        vec3 pole = {0};
        double share = has_crossed ? 0
                                   : solutions_forced_stop(self->base.context->machine,
                                                           vec3_turn_toward(first, last, reached),
                                                           vec3_turn_toward(first, last, next), &pole);
        next = share > 0 ? reached + share * (next - reached) : next;
        has_crossed |= share > 0;
        operation part = *op;
        if (next < 1) {
            part.move.to = path_point(&from, op, next);
            transform inverse = transform_inverse(&frame);
            pose_set_tool_axis(
                &part.move.to,
                transform_direction(&inverse, share > 0 ? pole : vec3_turn_toward(first, last, next)));
        }
        part.move.feed.rate /= op->move.feed.mode == FEED_INVERSE_TIME ? next - reached : 1;
        enqueue(self, &part);
        reached = next;
    }
}

/* Within the tolerance of the pole, noise in the axis would spin the table. */
static void take_move(sink *in, const operation *op)
{
    kinematics_state *self = (kinematics_state *)in;
    const pose *from = &self->queued.position;
    const chain_link *rotaries[2];
    operation steady;
    op_copy(&steady, op);
    pose *to = &steady.move.to;
    if (to->by_vector && !state_is_tilted(&self->queued) &&
        kinematics_rotaries(&self->base.context->machine->chain, rotaries) == 2 &&
        vec3_distance(pose_tool_axis(to), rotaries[0]->direction) <
            self->base.context->set->rotary.axis_tolerance)
        pose_set_tool_axis(to, rotaries[0]->direction);
    /* A vector after angles turns the tool on from where they have set it. */
    if (to->by_vector && !from->by_vector && self->queued.tcp &&
        pose_knows(from, self->base.context->machine->axes)) {
        axis_values angles;
        memcpy(angles.of, from->axis, sizeof angles.of);
        give_tool_axis(&self->queued, kinematics_tool_axis(&self->base.context->machine->chain, &angles));
    }
    if (from->by_vector && to->by_vector && pose_knows(from, LINEAR_AXES) &&
        vec3_distance(pose_tool_axis(from), pose_tool_axis(to)) > same_axis)
        enqueue_turning(self, &steady);
    else
        enqueue(self, &steady);
}

static void put(sink *in, const operation *op)
{
    kinematics_state *self = (kinematics_state *)in;
    const pose from = self->queued.position;
    if (op->kind == OP_START) {
        self->queued = self->source = state_at_start();
        self->control.base = &self->base;
    }
    self->is_engaged |= op->kind == OP_TILT || op->kind == OP_TCP ||
                        ((op_is_move(op) || op->kind == OP_HOLE) && op_end(op)->by_vector);
    if (!self->is_engaged) {
        rotary_send(&self->control, op);
        self->queued = self->source = self->base.state;
    } else if (op->kind == OP_ARC && (self->queued.tcp || op->move.to.by_vector) &&
               path_turn(&from, &op->move.to) > same_axis) {
        arcs_split(&self->base, &from, op, take_move);
    } else if (op_is_move(op)) {
        take_move(in, op);
    } else {
        enqueue(self, op);
    }
}

static bool is_needed(const pass_context *context)
{
    return context->machine->chain.count > 0;
}

static void release(pass *base)
{
    queue_clear(&((kinematics_state *)base)->ahead);
}

const pass_kind kinematics_pass = {"kinematics",
                                   "turns tool axes and tilted planes into the machine's rotary axes",
                                   sizeof(kinematics_state),
                                   put,
                                   is_needed,
                                   release};
