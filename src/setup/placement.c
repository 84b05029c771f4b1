#include "setup/placement.h"

static const vec3 upright = {0, 0, 1};

void placement_start(placement *self, const machine *mill, const job *given)
{
    *self =
        (placement){.machine = mill, .state = state_at_start(), .tools = given->tools, .chain = mill->chain};
    self->tools.count = self->tools.from_user;
    /* A rotary axis is taken to have no offset. */
    for (int i = 0; i < PLACED_OFFSETS; i++)
        self->origins[i].known = ROTARY_AXES;
    for (int i = 0; i < BASIC_OFFSETS; i++) {
        const origin *stated = &given->set.offset.origins[i];
        vec3_store(vec3_of(stated->axis), self->origins[i + 1].axis);
        self->origins[i + 1].known |= stated->given ? LINEAR_AXES : 0;
    }
}

/* NULL for one that is not kept. */
static work_origin *origin_of(placement *self, int number)
{
    if (number > 0 && number < PLACED_OFFSETS)
        return &self->origins[number];
    return number == self->part_offset ? &self->origins[0] : NULL;
}

static bool is_placed(const placement *self, const work_origin *where)
{
    return where && !(self->machine->axes & ~where->known);
}

static void fix_part(placement *self)
{
    self->part_offset = self->state.work_offset;
    work_origin *own = origin_of(self, self->part_offset);
    self->part_origin = *own;
    if (is_placed(self, own) && is_placed(self, &self->origins[1]))
        self->chain.table_centre =
            vec3_add(self->chain.table_centre, vec3_sub(vec3_of(self->origins[1].axis), vec3_of(own->axis)));
    for (work_origin *other = self->origins; other < self->origins + PLACED_OFFSETS; other++) {
        other->known &= self->part_origin.known;
        for (int axis = 0; axis < AXIS_COUNT; axis++)
            other->axis[axis] -= self->part_origin.axis[axis];
    }
    own->known = ALL_AXES;
}

static void find_shift(placement *self)
{
    const work_origin *now = origin_of(self, self->state.work_offset);
    const bool is_known = is_placed(self, now) && vec3_length(vec3_of(now->axis + AXIS_A)) < 1e-9;
    self->shift = self->declared;
    self->why_lost = NULL;
    if (self->part_offset == 0)
        return;
    if (self->is_adrift || (!is_known && self->state.work_offset == self->part_offset))
        self->why_lost = "moves after the origin has changed by an unknown amount";
    else if (is_known)
        self->shift = vec3_add(self->declared, vec3_of(now->axis));
    else
        self->why_lost =
            "moves in another work offset than the part's; give both origins, as offset.g54 and offset.g55";
}

/* G10 L2 gives an origin in machine coordinates, and G10 L20 by where the tool stands. */
static void move_origin(placement *self, const operation *op)
{
    const place *where = &op->place;
    const pose *at = &self->state.position;
    work_origin *changed = origin_of(self, where->number);
    double shift[AXIS_COUNT] = {0};
    vec3_store(vec3_sub(self->shift, self->declared), shift);
    axis_set known = self->part_offset == 0 ? ALL_AXES : self->part_origin.known;
    if (op->kind == OP_TOUCH_OFF)
        known = self->part_offset == 0 || self->why_lost || state_is_tilted(&self->state) ? 0 : at->known;
    if (!changed)
        return;
    changed->known = (changed->known & ~where->axes) | (known & where->axes);
    for (axis_set axes = where->axes; axes; axes &= axes - 1) {
        const int axis = axis_first(axes);
        changed->axis[axis] = op->kind == OP_TOUCH_OFF ? at->axis[axis] + shift[axis] - where->value[axis]
                                                       : where->value[axis] - self->part_origin.axis[axis];
    }
}

static void change_origin(placement *self, const operation *op)
{
    const place *where = &op->place;
    const pose *at = &self->state.position;
    const bool declares =
        op->kind == OP_SET_POSITION ||
        (op->kind == OP_TOUCH_OFF && where->number == self->state.work_offset && self->part_offset == 0);
    double shift[LINEAR_COUNT];
    vec3_store(self->declared, shift);
    for (axis_set axes = where->axes & LINEAR_AXES; axes; axes &= axes - 1) {
        const int axis = axis_first(axes);
        if (op->kind == OP_CLEAR_POSITION)
            shift[axis] = 0;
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
        move_origin(self, op);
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
    if (op->kind == OP_REFERENCE_RETURN || op->kind == OP_MACHINE_MOVE) {
        for (axis_set axes = op->place.axes & ROTARY_AXES; axes; axes &= axes - 1)
            self->angles.of[axis_first(axes)] = op->place.value[axis_first(axes)];
        self->has_angles |= op->place.axes & ROTARY_AXES;
    }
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

int placement_tool_number(const placement *self)
{
    const tool *cutter = self->state.tool == LOADED_TOOL ? tools_find(&self->tools, LOADED_TOOL) : NULL;
    return cutter && cutter->meant > 0 ? cutter->meant : self->state.tool;
}

static bool is_level(const axis_values *values)
{
    return values->of[AXIS_A] == 0 && values->of[AXIS_B] == 0 && values->of[AXIS_C] == 0;
}

double placement_tool_length(const placement *self)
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
    bool needs_length = kinematics_has_head(&self->chain) && placement_tool_length(self) == 0 &&
                        !self->state.tcp && !state_is_tilted(&self->state) &&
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
        found.tip = kinematics_tip(&self->chain, &values, placement_tool_length(self));
    /* A table that has only turned about Z leaves the tool exactly upright. */
    found.axis = vec3_distance(found.axis, upright) < 1e-9 ? upright : found.axis;
    return found;
}

transform placement_to_machine(const placement *self, const axis_values *angles)
{
    const machine_state *state = &self->state;
    const transform shift = transform_shift(self->shift);
    if (self->chain.count == 0 || (!state->tcp && !state_is_tilted(state)))
        return shift;
    const transform frame =
        state->tilt.by_rotaries ? kinematics_table_turn(&self->chain, angles) : state->tilt.frame;
    return transform_join(kinematics_inverse(&self->chain, angles, placement_tool_length(self)),
                          transform_join(shift, frame));
}

axis_values placement_machine_values(const placement *self, const pose *at)
{
    axis_values values = placement_values(self, at);
    const transform frame = placement_to_machine(self, &values);
    vec3_store(transform_point(&frame, pose_tip(at)), values.of);
    return values;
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

blank blank_placed_by(const operation *op, bool is_turned)
{
    if (op->kind != OP_STOCK || op->stock.is_only_size || is_turned ||
        !blank_has_volume(op->stock.least, op->stock.greatest))
        return (blank){.kind = BLANK_NONE};
    return (blank){BLANK_BOX, op->stock.least, op->stock.greatest, {0}, 0};
}
