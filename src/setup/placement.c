#include "setup/placement.h"

static const vec3 upright = {0, 0, 1};

void placement_start(placement *self, const machine *mill, const job *given)
{
    *self =
        (placement){.machine = mill, .state = state_at_start(), .tools = given->tools, .chain = mill->chain};
    self->tools.count = self->tools.from_user;
    for (int i = 0; i < BASIC_OFFSETS; i++)
        self->origins[i + 1] = given->set.offset.origins[i];
}

static origin *origin_of(placement *self, int number)
{
    self->origins[0].given = false;
    return &self->origins[number <= BASIC_OFFSETS ? number : 0];
}

static void fix_part(placement *self)
{
    self->part_offset = self->state.work_offset;
    self->part_origin = *origin_of(self, self->state.work_offset);
    if (self->part_origin.given && self->origins[1].given)
        self->chain.table_centre =
            vec3_add(self->chain.table_centre,
                     vec3_sub(vec3_of(self->origins[1].axis), vec3_of(self->part_origin.axis)));
}

static void find_shift(placement *self)
{
    const origin *now = origin_of(self, self->state.work_offset);
    bool is_same = self->state.work_offset == self->part_offset && !self->has_moved_origin;
    self->shift = self->declared;
    self->why_lost = NULL;
    if (self->is_adrift)
        self->why_lost = "moves after the origin has changed by an unknown amount";
    else if (!is_same && now->given && self->part_origin.given)
        self->shift = vec3_add(self->declared, vec3_sub(vec3_of(now->axis), vec3_of(self->part_origin.axis)));
    else if (!is_same && self->part_offset != 0)
        self->why_lost =
            "moves in another work offset than the part's; give both origins, as offset.g54 and offset.g55";
}

static void change_origin(placement *self, const operation *op)
{
    const place *where = &op->place;
    const pose *at = &self->state.position;
    bool declares =
        op->kind == OP_SET_POSITION ||
        (op->kind == OP_TOUCH_OFF && where->number == self->state.work_offset && self->part_offset == 0);
    double shift[LINEAR_COUNT];
    vec3_store(self->declared, shift);
    origin *changed = origin_of(self, where->number);
    for (axis_set axes = where->axes & LINEAR_AXES; axes; axes &= axes - 1) {
        int axis = axis_first(axes);
        if (op->kind == OP_CLEAR_POSITION)
            shift[axis] = 0;
        else if (op->kind == OP_SET_OFFSET)
            changed->axis[axis] = where->value[axis];
        else if (declares && self->part_offset != 0)
            shift[axis] += at->axis[axis] - where->value[axis];
    }
    self->declared = vec3_of(shift);
    if (op->kind == OP_CLEAR_POSITION) {
        self->is_adrift = self->starts_declared && self->part_offset != 0;
    } else if (declares) {
        self->starts_declared |= self->part_offset == 0;
        self->is_adrift |=
            self->part_offset != 0 && (!pose_knows(at, where->axes) || where->axes & ROTARY_AXES);
    } else {
        changed->given =
            op->kind == OP_SET_OFFSET && (changed->given || (where->axes & LINEAR_AXES) == LINEAR_AXES);
        self->has_moved_origin |= where->number == self->part_offset;
    }
}

axis_values placement_values(const placement *self, const pose *at)
{
    const pose *now = &self->state.position;
    axis_values values = self->angles;
    vec3_store(vec3_add(pose_tip(at), self->shift), values.of);
    for (int axis = AXIS_A; axis < AXIS_COUNT && !at->by_vector; axis++)
        values.of[axis] = axis_in(at->known, axis)
                              ? at->axis[axis]
                              : values.of[axis] + at->axis[axis] - (now->by_vector ? 0 : now->axis[axis]);
    return values;
}

void placement_apply(placement *self, const operation *op)
{
    if (op_is_move(op) || op->kind == OP_HOLE) {
        const pose *to = op_end(op);
        if (self->part_offset == 0 && pose_knows(to, self->machine->axes & LINEAR_AXES))
            fix_part(self);
        if (self->machine->axes & ROTARY_AXES)
            self->angles = placement_values(self, to);
        self->has_angles |= to->known & ROTARY_AXES;
        state_apply(&self->state, op);
        return;
    }
    if (op->kind == OP_TOOL_DATA)
        tools_learn(&self->tools, &op->tool);
    if (op->kind == OP_TILT && op->tilt.turns_tool && transform_is_none(&op->tilt.frame))
        self->angles = (axis_values){0};
    for (int axis = AXIS_A;
         axis < AXIS_COUNT && (op->kind == OP_REFERENCE_RETURN || op->kind == OP_MACHINE_MOVE); axis++)
        self->angles.of[axis] = axis_in(op->place.axes, axis) ? op->place.value[axis] : self->angles.of[axis];
    if (op->kind >= OP_SET_OFFSET && op->kind <= OP_CLEAR_POSITION)
        change_origin(self, op);
    /* A block that only the machine can resolve is taken to leave the tool and the work offset in force. */
    const machine_state before = self->state;
    state_apply(&self->state, op);
    if (op_is_unforeseen(op)) {
        self->state.tool = before.tool;
        self->state.work_offset = before.work_offset;
    }
    find_shift(self);
}

const tool *placement_tool(const placement *self)
{
    const tool *cutter = tools_find_loaded(&self->tools, self->state.tool);
    return cutter && tool_has_size(cutter) ? cutter : NULL;
}

static bool is_level(const axis_values *values)
{
    return values->of[AXIS_A] == 0 && values->of[AXIS_B] == 0 && values->of[AXIS_C] == 0;
}

static double tool_length(const placement *self)
{
    const tool *cutter = kinematics_has_head(&self->chain) ? placement_tool(self) : NULL;
    return cutter ? cutter->length : 0;
}

const char *placement_doubt(const placement *self, const pose *to)
{
    if (!pose_knows(to, self->machine->axes & LINEAR_AXES))
        return "moves from an unknown position";
    if (self->why_lost || !(self->machine->axes & ROTARY_AXES) || to->by_vector)
        return self->why_lost;
    const axis_values values = placement_values(self, to);
    if (self->chain.count == 0)
        return is_level(&values) || self->machine->kind == KIND_LATHE || self->machine->is_grinder
                   ? NULL
                   : "moves with a rotary axis turned, since the machine's file gives no chain";
    bool needs_length = kinematics_has_head(&self->chain) && tool_length(self) == 0 && !self->state.tcp &&
                        !state_is_tilted(&self->state) &&
                        vec3_distance(kinematics_tip(&self->chain, &values, 0),
                                      kinematics_tip(&self->chain, &values, 1)) > 1e-9;
    return needs_length ? "moves with the head tilted, which need the tool's key length" : NULL;
}

bool placement_knows_way(const placement *self, const pose *to)
{
    const pose *from = &self->state.position;
    if (!pose_knows(from, self->machine->axes & LINEAR_AXES))
        return false;
    return !(to->known & ROTARY_AXES & ~self->has_angles) || placement_keeps_axis(self, to);
}

pose placement_from(const placement *self, const pose *to)
{
    pose from = self->state.position;
    if (to->by_vector && !from.by_vector) {
        pose_set_tool_axis(&from, placement_back(self, to, placement_of(self, &from).axis));
    } else if (!to->by_vector && (from.by_vector || to->known & ~from.known & ROTARY_AXES)) {
        for (int axis = AXIS_A; axis < AXIS_COUNT; axis++)
            if (from.by_vector || axis_in(to->known, axis))
                pose_set(&from, axis, axis_in(to->known, axis) ? self->angles.of[axis] : 0,
                         axis_in(to->known, axis));
        from.by_vector = false;
    }
    return from;
}

bool placement_keeps_axis(const placement *self, const pose *to)
{
    if (!to->by_vector && !(self->machine->axes & ROTARY_AXES))
        return true;
    const pose from = placement_from(self, to);
    return vec3_distance(pose_tool_axis(&from), pose_tool_axis(to)) < 1e-9;
}

tool_place placement_of(const placement *self, const pose *at)
{
    const machine_state *state = &self->state;
    if (self->chain.count == 0)
        return (tool_place){vec3_add(pose_tip(at), self->shift),
                            at->by_vector ? pose_tool_axis(at) : upright};
    const axis_values values = placement_values(self, at);
    const transform frame =
        state->tilt.by_rotaries ? kinematics_table_turn(&self->chain, &values) : state->tilt.frame;
    tool_place found = {vec3_add(transform_point(&frame, pose_tip(at)), self->shift), upright};
    if (at->by_vector || (state->tilt.turns_tool && state_is_tilted(state)))
        found.axis = transform_direction(&frame, at->by_vector ? pose_tool_axis(at) : upright);
    else if (!is_level(&values))
        found.axis = kinematics_tool_axis(&self->chain, &values);
    if (!at->by_vector && !state->tcp && !state_is_tilted(state) && !is_level(&values))
        found.tip = kinematics_tip(&self->chain, &values, tool_length(self));
    /* A table that has only turned about Z leaves the tool exactly upright. */
    found.axis = vec3_distance(found.axis, upright) < 1e-9 ? upright : found.axis;
    return found;
}

vec3 placement_back(const placement *self, const pose *at, vec3 direction)
{
    const machine_state *state = &self->state;
    const axis_values values = placement_values(self, at);
    bool turns_with_table =
        state->tilt.by_rotaries || (!at->by_vector && !state->tcp && !state_is_tilted(state));
    const transform frame =
        turns_with_table ? kinematics_table_turn(&self->chain, &values) : state->tilt.frame;
    const transform inverse = transform_inverse(&frame);
    return transform_direction(&inverse, direction);
}
