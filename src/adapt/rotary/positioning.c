#include "adapt/rotary/positioning.h"

#include "adapt/rotary/solutions.h"
#include "check/findings.h"
#include "ir/reframe.h"

static const feed_rate rapid = {0, FEED_NONE};
static const vec3 upright = {0, 0, 1};
/* In radians: a tool this near to a plane's normal is taken to be on it. */
static const double square = 5e-6;

static bool has_tcp(const pass *base)
{
    return base->context->set->rotary.tcp && post_has_event(base->context->post, EVENT_TIP_CONTROL);
}

/* Some controls take no angles for a plane, and follow the table. */
static bool takes_angles(const pass *base)
{
    return post_writes(base->context->post, EVENT_TILT, TILT_EULER) ||
           post_writes(base->context->post, EVENT_TILT, TILT_SPATIAL);
}

static bool has_planes(const pass *base)
{
    return base->context->set->rotary.tilted_plane && post_has_event(base->context->post, EVENT_TILT) &&
           (takes_angles(base) || !kinematics_has_head(&base->context->machine->chain));
}

bool rotary_keeps_plane(const pass *base)
{
    const machine_state *state = &base->state;
    if (base->context->machine->chain.count == 0 || (!state->tcp && !state_is_tilted(state)))
        return true;
    return !state->tcp &&
           (has_planes(base) || (!has_tcp(base) && !kinematics_has_head(&base->context->machine->chain)));
}

rotary_mode rotary_mode_for(const rotary_state *self, const rotary_goal *wanted)
{
    const pass *base = self->base;
    transform own = kinematics_turn(&base->context->machine->chain, &wanted->angles);
    if (wanted->how == GOAL_AS_GIVEN || (wanted->how == GOAL_INDEXED && transform_is_none(&own)))
        return ROTARY_MACHINE_COORDINATES;
    /* A plane that is only turned about Z leaves a control free to move the table or not. */
    bool leans = vec3_angle(transform_direction(&own, upright), upright) > square;
    if (wanted->how == GOAL_INDEXED && has_planes(base) && (leans || !takes_angles(base)))
        return ROTARY_TILTED_PLANE;
    return has_tcp(base) ? ROTARY_TCP : ROTARY_MACHINE_COORDINATES;
}

static void send(rotary_state *self, const operation *op)
{
    pass *base = self->base;
    const pose *at = &base->state.position;
    if (op_is_move(op) || op->kind == OP_HOLE) {
        const pose *to = op_end(op);
        bool is_slanted = self->kind == ROTARY_TCP;
        bool descends =
            op->kind == OP_HOLE || pose_moved(at, to) & (is_slanted ? LINEAR_AXES : axis_bit(AXIS_Z));
        self->at_home &= !descends;
        self->displaced &= !descends;
        for (int axis = AXIS_A; axis < AXIS_COUNT; axis++)
            self->angles.of[axis] = axis_in(to->known, axis)
                                        ? to->axis[axis]
                                        : self->angles.of[axis] + to->axis[axis] - at->axis[axis];
        self->has_angles |= pose_knows(to, base->context->machine->axes & ROTARY_AXES);
    } else if (op->kind == OP_REFERENCE_RETURN || op->kind == OP_MACHINE_MOVE) {
        if (axis_in(op->place.axes, AXIS_Z)) {
            self->was_sent_home = !op->place.is_added;
            self->at_home = op->kind == OP_REFERENCE_RETURN ||
                            op->place.value[AXIS_Z] >= base->context->set->machine.home.axis[AXIS_Z];
        }
        for (int axis = AXIS_A; axis < AXIS_COUNT; axis++)
            self->angles.of[axis] =
                axis_in(op->place.axes, axis) ? op->place.value[axis] : self->angles.of[axis];
    } else if (op->kind == OP_TOOL_CHANGE || op_is_unforeseen(op)) {
        self->at_home = op->kind == OP_TOOL_CHANGE && base->context->set->tool.retracts;
        self->was_sent_home = false;
    }
    pass_send(base, op);
}

static void go(rotary_state *self, location at, const pose *to, feed_rate feed)
{
    if (pose_moved(&self->base->state.position, to))
        send(self, &(operation){.kind = feed.mode == FEED_NONE ? OP_RAPID : OP_LINE,
                                .at = at,
                                .move = {.to = *to, .feed = feed}});
}

pose rotary_pose(const rotary_state *self, pose linear, const axis_values *angles)
{
    linear.by_vector = false;
    for (int axis = AXIS_A; axis < AXIS_COUNT; axis++) {
        bool exists = axis_in(self->base->context->machine->axes, axis);
        pose_set(&linear, axis, exists ? angles->of[axis] : 0, exists);
    }
    return linear;
}

/* In the control's coordinates. */
static vec3 tool_axis(const rotary_state *self)
{
    const kinematic_chain *chain = &self->base->context->machine->chain;
    vec3 axis = kinematics_tool_axis(chain, &self->angles);
    transform outer =
        self->kind == ROTARY_MACHINE_COORDINATES ? kinematics_table_turn(chain, &self->angles) : self->plane;
    transform inverse = transform_inverse(&outer);
    return self->kind == ROTARY_TCP ? axis : transform_direction(&inverse, axis);
}

bool rotary_head_leans(const rotary_state *self)
{
    const kinematic_chain *chain = &self->base->context->machine->chain;
    transform table = kinematics_table_turn(chain, &self->angles);
    return vec3_angle(kinematics_tool_axis(chain, &self->angles), transform_column(&table, AXIS_Z)) > square;
}

static pose backed_off(const rotary_state *self, pose at, double distance)
{
    vec3_store(vec3_step(pose_tip(&at), tool_axis(self), distance), at.axis);
    return at;
}

static void end_mode(rotary_state *self, location at)
{
    if (self->kind == ROTARY_TCP)
        send(self, &(operation){.kind = OP_TCP, .at = at, .on = false});
    if (self->kind == ROTARY_TILTED_PLANE)
        send(self, &(operation){
                       .kind = OP_TILT, .at = at, .tilt = {.frame = transform_none(), .loses_place = true}});
    self->kind = ROTARY_MACHINE_COORDINATES;
}

/* A control that moves when a length offset is cancelled ends its mode only at home. */
static void send_machine_move(rotary_state *self, const operation *op)
{
    if (!self->base->context->set->tool.length_with_move)
        end_mode(self, op->at);
    send(self, op);
}

/* A check follows a program for its own control without the retracts that a post adds. Tool axis vectors
 * leave the way to the post. */
static bool is_as_written(const rotary_state *self)
{
    return self->base->context->is_as_written && !self->has_vectors;
}

static void retract(rotary_state *self, location at)
{
    pass *base = self->base;
    if (self->at_home)
        return;
    if (is_as_written(self)) {
        base->context->found->lacks_retracts = true;
        return;
    }
    if (base->state.compensation.side != SIDE_NONE)
        diag_refuse(base->context->diag, at,
                    "the tool must be retracted here to turn the rotary axes, which cannot be done under "
                    "cutter compensation (G41/G42)");
    if (rotary_head_leans(self) && pose_knows(&base->state.position, LINEAR_AXES)) {
        pose clear = backed_off(self, base->state.position, base->context->set->rotary.retract);
        go(self, at, &clear, rapid);
    }
    send_machine_move(self, &(operation){.kind = OP_REFERENCE_RETURN,
                                         .at = at,
                                         .place = {.axes = axis_bit(AXIS_Z), .number = 1, .is_added = true}});
    self->displaced = true;
}

void rotary_wait_retracted(rotary_state *self, location at)
{
    if (is_as_written(self))
        diag_warn_once(self->base->context->diag, at,
                       "this rapid gives only part of a tilted position, so only the machine knows how near "
                       "the work it ends; give X, Y and Z together");
    else
        diag_warn_once(
            self->base->context->diag, at,
            "this rapid gives only part of a tilted position, so it is left out, and the tool stays "
            "retracted until the other axes are given");
    retract(self, at);
    self->displaced = true;
    self->is_settled = false;
}

void rotary_leave_mode(rotary_state *self, location at)
{
    if (self->kind != ROTARY_MACHINE_COORDINATES && self->base->context->set->tool.length_with_move)
        retract(self, at);
    end_mode(self, at);
}

static bool must_turn(const rotary_state *self, const axis_values *angles)
{
    return !self->has_angles || solutions_travel(&self->angles, angles) > 1e-7;
}

static void turn(rotary_state *self, location at, const axis_values *angles)
{
    pose turned = rotary_pose(self, self->base->state.position, angles);
    go(self, at, &turned, rapid);
}

void rotary_index(rotary_state *self, location at, const axis_values *angles)
{
    if (!must_turn(self, angles))
        return;
    retract(self, at);
    end_mode(self, at);
    const bool keeps_tip = is_as_written(self) && self->keeps_tip && !self->at_home;
    if (keeps_tip)
        send(self, &(operation){.kind = OP_TCP, .at = at, .on = true});
    turn(self, at, angles);
    if (keeps_tip)
        send(self, &(operation){.kind = OP_TCP, .at = at, .on = false});
    self->displaced = !is_as_written(self) || self->at_home;
}

/* The source's own plane where the control can be told it; else the one that the rotary axes give. */
static transform plane_for(const rotary_state *self, const rotary_goal *wanted)
{
    const pass *base = self->base;
    transform own = kinematics_turn(&base->context->machine->chain, &wanted->angles);
    transform given = wanted->frame;
    if (!post_writes(base->context->post, EVENT_TILT, FIELD_X))
        vec3_store((vec3){0}, given.shift);
    bool is_square =
        vec3_angle(transform_direction(&own, upright), transform_direction(&given, upright)) < square;
    return is_square && takes_angles(base) && !wanted->keeps_plane ? given : own;
}

static void enter_plane(rotary_state *self, location at, transform frame)
{
    const chain_link *rotaries[2];
    int count = kinematics_rotaries(&self->base->context->machine->chain, rotaries);
    tilted_plane tilt = {.frame = transform_none(), .by_rotaries = true};
    if (takes_angles(self->base))
        tilt = (tilted_plane){.frame = frame,
                              .turns_tool = true,
                              .leans_negative =
                                  remainder(self->angles.of[rotaries[count - 1]->axis], FULL_TURN) < 0};
    send(self, &(operation){.kind = OP_TILT, .at = at, .tilt = tilt});
    self->kind = ROTARY_TILTED_PLANE;
    self->plane = frame;
}

static void start_tcp(rotary_state *self, location at)
{
    const pass *base = self->base;
    if (base->state.length.kind != LENGTH_REGISTER &&
        post_writes(base->context->post, EVENT_TIP_CONTROL, FIELD_LENGTH_REGISTER))
        send(self, &(operation){.kind = OP_LENGTH,
                                .at = at,
                                .length = {.kind = LENGTH_REGISTER, .number = base->state.tool}});
    send(self, &(operation){.kind = OP_TCP, .at = at, .on = true});
    self->kind = ROTARY_TCP;
}

/* Goes across, at the height of home. */
static void go_over(rotary_state *self, location at, vec3 point)
{
    pose above = self->base->state.position;
    pose_set(&above, AXIS_X, point.x, true);
    pose_set(&above, AXIS_Y, point.y, true);
    go(self, at, &above, rapid);
    self->at_home = self->displaced = true;
}

/* A tilted head's plane has no level axes, so the way across is made before it is entered. */
static void bring_head_over(rotary_state *self, location at, const rotary_goal *wanted, const pose *tip)
{
    const pass *base = self->base;
    const kinematic_chain *chain = &base->context->machine->chain;
    transform table = kinematics_table_turn(chain, &wanted->angles);
    vec3 far = vec3_step(transform_point(&wanted->frame, pose_tip(tip)),
                         kinematics_tool_axis(chain, &wanted->angles), base->context->set->rotary.retract);
    if (has_tcp(base) && table.matrix[AXIS_Z][AXIS_Z] == 1) {
        start_tcp(self, at);
        go_over(self, at, far);
        return;
    }
    kinematic_chain placed = rotary_chain(self, at, &wanted->angles);
    transform inverse =
        kinematics_inverse(&placed, &wanted->angles, rotary_tool_length(self, at, &wanted->angles));
    go_over(self, at, transform_point(&inverse, far));
}

/* From home the tool is first brought over its place, so that it comes in along its axis. */
static void bring_over(rotary_state *self, location at, const rotary_goal *wanted, const pose *tip,
                       rotary_mode kind)
{
    const kinematic_chain *chain = &self->base->context->machine->chain;
    rotary_mode first = rotary_mode_for(self, &(rotary_goal){.how = GOAL_INDEXED, .angles = wanted->angles});
    if (!self->displaced || !self->at_home || !pose_knows(tip, LINEAR_AXES))
        return;
    if (rotary_head_leans(self)) {
        bring_head_over(self, at, wanted, tip);
    } else if (kind == ROTARY_TCP && first != ROTARY_TCP) {
        transform own = kinematics_turn(chain, &wanted->angles);
        transform mapping = transform_join(transform_inverse(&own), wanted->frame);
        if (first == ROTARY_TILTED_PLANE)
            enter_plane(self, at, own);
        go_over(self, at, transform_point(&mapping, pose_tip(tip)));
        end_mode(self, at);
        turn(self, at, &wanted->angles);
        self->is_over_work = true;
    }
}

kinematic_chain rotary_chain(rotary_state *self, location at, const axis_values *angles)
{
    const pass *base = self->base;
    const origin *origins = base->context->set->offset.origins;
    kinematic_chain placed = base->context->machine->chain;
    int number = base->state.work_offset;
    transform table = kinematics_table_turn(&placed, angles);
    if (number >= 1 && number <= BASIC_OFFSETS && origins[0].given && origins[number - 1].given) {
        placed.table_centre = vec3_add(placed.table_centre,
                                       vec3_sub(vec3_of(origins[0].axis), vec3_of(origins[number - 1].axis)));
    } else if (!transform_is_none(&table)) {
        if (self->centred_offset && self->centred_offset != number)
            diag_refuse(base->context->diag, at,
                        "this turns the table in a second work offset, and table.centre holds for one; give "
                        "their origins, as offset.g54 and offset.g55");
        self->centred_offset = number;
    }
    return placed;
}

double rotary_tool_length(rotary_state *self, location at, const axis_values *angles)
{
    const pass *base = self->base;
    const kinematic_chain *chain = &base->context->machine->chain;
    const tool *cutter = tools_find_loaded(&base->context->job->tools, base->state.tool);
    if (!kinematics_has_head(chain) || (cutter && cutter->length > 0))
        return cutter ? cutter->length : 0;
    if (!self->lacks_length &&
        vec3_distance(kinematics_tip(chain, angles, 0), kinematics_tip(chain, angles, 1)) > 1e-9)
        self->lacks_length = !diag_refuse(base->context->diag, at,
                                          "this tilts the head, so Tram needs the tool's length from the "
                                          "spindle's gauge point, as in --tool %d=ball,d=6,length=120",
                                          base->state.tool < 0 ? 1 : base->state.tool);
    return 0;
}

static void set_mapping(rotary_state *self, location at, const rotary_goal *wanted)
{
    transform outer = transform_none();
    if (self->kind == ROTARY_TILTED_PLANE)
        outer = transform_inverse(&self->plane);
    else if (self->kind == ROTARY_MACHINE_COORDINATES && wanted->how != GOAL_AS_GIVEN) {
        kinematic_chain placed = rotary_chain(self, at, &wanted->angles);
        outer = kinematics_inverse(&placed, &wanted->angles, rotary_tool_length(self, at, &wanted->angles));
    }
    transform mapping = transform_join(outer, wanted->frame);
    /* Arcs and cycles stay what they are only where Z is kept exactly. */
    if (vec3_angle(transform_direction(&mapping, upright), upright) < square)
        mapping =
            transform_join(transform_shift(vec3_of(mapping.shift)),
                           transform_from_axes(transform_direction(&mapping, (vec3){1, 0, 0}), upright));
    self->mapping = mapping;
    self->held = *wanted;
}

void rotary_position(rotary_state *self, location at, const rotary_goal *wanted, const pose *tip)
{
    pass *base = self->base;
    bool as_given = wanted->how == GOAL_AS_GIVEN;
    if (self->is_settled && !wanted->is_entry && wanted->how == self->held.how &&
        !must_turn(self, &wanted->angles) && !must_turn(self, &self->held.angles) &&
        transform_equal(&wanted->frame, &self->held.frame))
        return;
    rotary_mode kind = rotary_mode_for(self, wanted);
    transform frame = kind == ROTARY_TILTED_PLANE ? plane_for(self, wanted) : transform_none();
    if (!as_given)
        rotary_index(self, at, &wanted->angles);
    bool changes =
        kind != self->kind || (kind == ROTARY_TILTED_PLANE && !transform_equal(&frame, &self->plane));
    if (changes && base->context->set->tool.length_with_move)
        retract(self, at);
    if (changes)
        end_mode(self, at);
    if (!as_given && self->kind == ROTARY_MACHINE_COORDINATES)
        turn(self, at, &wanted->angles);
    self->displaced |= wanted->is_entry && !axis_in(base->state.position.known, AXIS_Z);
    if (changes && kind != ROTARY_MACHINE_COORDINATES)
        bring_over(self, at, wanted, tip, kind);
    if (changes && kind == ROTARY_TILTED_PLANE) {
        end_mode(self, at);
        enter_plane(self, at, frame);
    }
    if (kind == ROTARY_TCP && self->kind != ROTARY_TCP)
        start_tcp(self, at);
    set_mapping(self, at, wanted);
    self->is_settled = true;
}

bool rotary_move_from_unknown(rotary_state *self, const rotary_goal *wanted, const operation *op)
{
    const bool can_start = self->kind == ROTARY_MACHINE_COORDINATES &&
                           (self->at_home || !self->base->context->set->tool.length_with_move);
    if (!has_tcp(self->base) || (self->displaced && !(self->at_home && self->was_sent_home)) ||
        (self->kind != ROTARY_TCP && !can_start))
        return false;
    if (self->kind != ROTARY_TCP)
        start_tcp(self, op->at);
    set_mapping(self, op->at, wanted);
    send(self, op);
    self->held.angles = self->angles;
    self->is_settled = true;
    return true;
}

/* Takes what has been mapped. The rotary axes stand, unless the source gives them itself. */
static void put(sink *in, const operation *op)
{
    rotary_state *self = (rotary_state *)in;
    operation fitted = *op;
    const pose *at = &self->base->state.position;
    if (op_is_move(op) || op->kind == OP_HOLE) {
        pose *to = op_is_move(op) ? &fitted.move.to : &fitted.hole.to;
        bool is_given = self->held.how == GOAL_AS_GIVEN;
        to->by_vector = false;
        for (int axis = AXIS_A; axis < AXIS_COUNT; axis++)
            if (!is_given || !axis_in(to->known, axis))
                pose_set(to, axis,
                         at->axis[axis] + (is_given ? to->axis[axis] - self->source_from.axis[axis] : 0),
                         axis_in(at->known, axis));
        self->source_from = *op_end(op);
    }
    send(self, &fitted);
}

static reframing reframing_of(rotary_state *self)
{
    self->in.put = put;
    return (reframing){&self->mapping,
                       &self->base->state.position,
                       &self->in,
                       self->base->context->diag,
                       self->base->context->set->tolerance,
                       self->kind != ROTARY_TCP};
}

/* Rapids from above to `distance` short of a place, which is in the source's coordinates. */
static pose come_down(rotary_state *self, location at, const pose *place_given, double distance)
{
    const pass *base = self->base;
    pose goal = base->state.position;
    vec3_store(transform_point(&self->mapping, pose_tip(place_given)), goal.axis);
    goal.known |= LINEAR_AXES;
    pose near = backed_off(self, goal, distance);
    bool is_slanted =
        rotary_head_leans(self) || (vec3_angle(tool_axis(self), upright) > square && !self->is_over_work);
    pose far = is_slanted ? backed_off(self, goal, base->context->set->rotary.retract) : near;
    pose above = far;
    pose_set(&above, AXIS_Z, base->state.position.axis[AXIS_Z], axis_in(base->state.position.known, AXIS_Z));
    if (self->kind == ROTARY_MACHINE_COORDINATES || (self->kind == ROTARY_TILTED_PLANE && !is_slanted))
        go(self, at, &above, rapid);
    go(self, at, &far, rapid);
    go(self, at, &near, rapid);
    self->displaced = self->is_over_work = false;
    return goal;
}

void rotary_approach(rotary_state *self, const pose *from, const operation *op)
{
    const pass *base = self->base;
    if (!pose_knows(from, LINEAR_AXES) ||
        (!self->displaced && pose_knows(&base->state.position, LINEAR_AXES)))
        return;
    feed_rate feed = op->kind == OP_HOLE ? rapid : op_is_move(op) ? op->move.feed : rapid;
    if (feed.mode == FEED_INVERSE_TIME || feed.mode == FEED_ANGULAR)
        feed = (feed_rate){base->context->set->rotary.plunge_feed, FEED_PER_MINUTE};
    pose goal = base->state.position;
    vec3_store(transform_point(&self->mapping, pose_tip(from)), goal.axis);
    goal.known |= LINEAR_AXES;
    /* A change of mode alone has not moved the tool, and it is only told where it is. */
    bool has_left = self->displaced;
    if (has_left)
        goal =
            come_down(self, op->at, from, feed.mode == FEED_NONE ? 0 : base->context->set->rotary.clearance);
    go(self, op->at, &goal, has_left ? feed : rapid);
}

void rotary_move_indexed(rotary_state *self, const pose *from, const operation *op)
{
    const reframing way = reframing_of(self);
    const pose *to = op_is_move(op) || op->kind == OP_HOLE ? op_end(op) : from;
    if (op->kind == OP_RAPID && !reframe_can_place(&self->mapping, from, to)) {
        rotary_wait_retracted(self, op->at);
        return;
    }
    if (op->kind == OP_RAPID && self->displaced && pose_knows(to, LINEAR_AXES))
        come_down(self, op->at, to, 0);
    else if (op->kind != OP_RAPID || !pose_knows(to, LINEAR_AXES))
        rotary_approach(self, from, op);
    bool cuts = op->kind == OP_LINE || op->kind == OP_ARC;
    /* Some posts come in at a high feed, from a retract of their own. */
    const bool is_as_given = op->kind == OP_LINE && self->at_home && self->was_sent_home &&
                             !rotary_head_leans(self) && self->kind != ROTARY_TCP &&
                             !axis_in(from->known, AXIS_Z);
    if (self->displaced && !is_as_given &&
        ((cuts && (!to->by_vector || !axis_in(to->known, AXIS_Z))) ||
         (!axis_in(to->known, AXIS_Z) && axis_in(pose_moved(from, to), AXIS_Z))))
        diag_refuse(self->base->context->diag, op->at,
                    "this move counts from the height before Z was retracted, which was needed to turn the "
                    "rotary axes or change their mode; give a rapid to an absolute Z first");
    self->source_from = *from;
    reframe_put(&way, from, op);
}

/* Leaves the head's last axis at 0, where the tool is upright. */
static void raise_head(rotary_state *self, location at)
{
    const kinematic_chain *chain = &self->base->context->machine->chain;
    axis_values angles = self->angles;
    angles.of[chain->links[chain->count - 1].axis] = 0;
    if (is_as_written(self))
        self->base->context->found->lacks_retracts = true;
    else
        rotary_index(self, at, &angles);
}

void rotary_send(rotary_state *self, const operation *op)
{
    const machine_state *state = &self->base->state;
    bool is_machine_move = op->kind == OP_REFERENCE_RETURN || op->kind == OP_MACHINE_MOVE;
    bool changes_length = op->kind == OP_LENGTH && !length_equal(&op->length, &state->length) &&
                          (self->kind == ROTARY_TCP || op->length.kind == LENGTH_OFF) &&
                          self->base->context->set->tool.length_with_move;
    bool is_last = op->kind == OP_TOOL_CHANGE || op->kind == OP_END;
    const bool shifts = op->kind == OP_WORK_OFFSET && !(op->restated && op->number == state->work_offset);
    /* A plane or TCP is set up on the offset in force, and some controls refuse to be told
     * it again. */
    if (op->kind == OP_WORK_OFFSET && !shifts && self->kind != ROTARY_MACHINE_COORDINATES &&
        !self->base->context->post->output.is_own)
        return;
    if (is_last && self->held.how != GOAL_AS_GIVEN && rotary_head_leans(self))
        raise_head(self, op->at);
    if (changes_length || op->kind == OP_TOOL_CHANGE || op->kind == OP_END || shifts ||
        (op_has_place(op) && (!is_machine_move || op->place.axes & ROTARY_AXES)))
        rotary_leave_mode(self, op->at);
    if (is_machine_move)
        send_machine_move(self, op);
    else
        send(self, op);
    self->is_settled &= !op_has_place(op) && op->kind != OP_TOOL_CHANGE && !shifts && !changes_length;
}
