#include "check/motion/inspection.h"

#include "check/motion/leftover.h"
#include "check/passes.h"

static bool has_obstacles(const inspection *self)
{
    return self->scene->part.surface.count + self->scene->fixtures.surface.count + self->scene->bodies.count >
               0 ||
           self->legs.material;
}

static bool seeks_leftover(const inspection *self)
{
    return self->legs.material && self->found->is_verdict && self->scene->part.surface.count > 0;
}

static bool start_stock(inspection *self, const blank *raw)
{
    if (!stock_init(&self->material, raw, self->set->stock.resolution, self->scene->part.is_turned))
        return diag_out_of_memory(self->diag);
    self->legs.material = &self->material;
    self->found->stock.is_cut = true;
    self->found->stock.least = raw->least;
    self->found->stock.greatest = raw->greatest;
    self->found->stock.resolution =
        fmax(self->material.pitch.x, self->material.is_turned ? 0 : self->material.pitch.y);
    self->found->stock.removed = stock_volume(&self->material);
    body_check_start(&self->bodies, &self->legs, &self->where);
    return true;
}

/* A blank that has only a size lies from the origin, or else round the part: whichever holds the part. */
static void take_blank(inspection *self, const operation *op)
{
    blank raw = {BLANK_BOX, op->stock.least, op->stock.greatest, {0}, 0};
    bool is_placed = !op->stock.is_only_size;
    if (self->legs.material || self->scene->part.is_turned || self->where.part_offset != 0)
        return;
    if (!is_placed && self->scene->part.surface.count > 0) {
        vec3 least;
        vec3 greatest;
        mesh_bounds(&self->scene->part.surface, &least, &greatest);
        vec3 shift = vec3_sub(vec3_between(least, greatest, 0.5), vec3_between(raw.least, raw.greatest, 0.5));
        shift = vec3_scale((vec3){shift.x, shift.y, 0}, !coverage_holds_part(&raw, least, greatest));
        raw = (blank){BLANK_BOX, vec3_add(raw.least, shift), vec3_add(raw.greatest, shift), {0}, 0};
        is_placed = coverage_holds_part(&raw, least, greatest);
    }
    if (is_placed && blank_has_volume(raw.least, raw.greatest))
        self->found->stock.is_from_program = start_stock(self, &raw);
    else
        findings_unchecked(self->found, op->at, 0, "this blank, whose place the program does not give");
    self->is_mounted = false;
}

static void stand_in(inspection *self, double reach)
{
    const tool plain = {.shape = inspection_is_lathe(self) ? SHAPE_TURN : SHAPE_FLAT,
                        .diameter = inspection_is_lathe(self) ? 0 : self->set->check.holder_diameter};
    assembly_build(&self->legs.cutter, &plain, reach, plain.diameter, inspection_is_lathe(self));
}

/* Makes the loaded tool the one that is tested. For one of unknown size, a plain one stands in. */
static void mount(inspection *self, double pitch)
{
    collision_batch *legs = &self->legs;
    if (self->is_mounted && pitch == self->pitch)
        return;
    collisions_run(legs);
    scene whole = *self->scene;
    whole.stock.least = self->found->stock.least;
    whole.stock.greatest = self->found->stock.greatest;
    self->is_mounted = true;
    self->pitch = pitch;
    self->has_cutter = assembly_mount(&legs->cutter, &self->where, &whole, self->set, pitch, self->diag);
    if (!self->has_cutter)
        stand_in(self, scene_size(&whole) + 1);
    else if (seeks_leftover(self))
        cut_log_mount(&self->cuts, &legs->cutter, placement_tool(&self->where));
    body_check_mount(&self->bodies);
}

/* A tool counts as used from its first leg. */
static void start_use(inspection *self)
{
    const assembly *cutter = &self->legs.cutter;
    tool_use *use = self->legs.use =
        findings_tool(self->found, placement_tool_number(&self->where), placement_tool(&self->where));
    if (use->is_tested)
        return;
    coverage_note_tool(self);
    use->is_tested = true;
    use->has_stickout = cutter->step_count > 0;
    use->given_number = cutter->sizes.meant > 0 ? cutter->sizes.meant : cutter->sizes.number;
    use->given_stickout = cutter->has[PIECE_HOLDER] ? 0 : cutter->sizes.stickout;
    use->holder_diameter = 2 * cutter->holder_at_tip[0].points[1].x;
}

static void widen_extents(inspection *self, vec3 point)
{
    findings *found = self->found;
    found->least = found->reached ? vec3_least(found->least, point) : point;
    found->greatest = found->reached ? vec3_most(found->greatest, point) : point;
    found->reached = LINEAR_AXES & self->where.machine->axes;
}

static void measure_leg(void *context, const leg *part)
{
    widen_extents(context, vec3_add(part->move.from, part->move.way));
}

static void test_leg(void *context, const leg *part)
{
    inspection *self = context;
    const leg way = self->scene->part.is_turned ? leg_lay_flat(part, &self->legs.cutter) : *part;
    if (self->is_measured && !self->current.is_guessed)
        measure_leg(self, part);
    if (self->scene->bodies.count > 0) {
        const axis_values end = placement_machine_values(&self->where, &self->reached);
        body_check_follow(&self->bodies, &self->current, &way, &end);
    }
    if (!self->current.is_rapid && !self->current.is_guessed && self->has_cutter && seeks_leftover(self))
        cut_log_add(&self->cuts, &way, self->current.at);
    if (!self->legs.count)
        start_use(self);
    batch_leg *next = collisions_next_leg(&self->legs);
    *next = self->current;
    next->way = way;
}

static void trace_once(inspection *self, const operation *op, bool has_dog_legs)
{
    const bool has_bodies = self->scene->bodies.count > 0;
    if (has_bodies) {
        const pose from = placement_from(&self->where, &op->move.to);
        const axis_values start = placement_machine_values(&self->where, &from);
        body_check_jump(&self->bodies, &start);
    }
    legs_with_poses(&self->where, op, has_dog_legs, test_leg, self, has_bodies ? &self->reached : NULL);
}

void inspection_trace(inspection *self, const operation *op)
{
    const machine_state *state = &self->where.state;
    trace_once(self, op, self->set->rapid.dog_leg);
    if (op->kind != OP_RAPID || !self->may_dog_leg || state->tcp || state_is_tilted(state) ||
        __builtin_popcount(pose_moved(&state->position, &op->move.to)) < 2)
        return;
    const batch_leg straight = self->current;
    self->current.is_guessed = true;
    self->current.cause = "if rapids dog-leg (rapid.dog-leg), ";
    trace_once(self, op, true);
    self->current = straight;
}

void inspection_stand(inspection *self, const pose *at)
{
    const tool_place here = placement_of(&self->where, at);
    const leg standing = leg_between(here, here);
    const axis_values values = placement_machine_values(&self->where, at);
    self->reached = *at;
    self->current.is_first = true;
    body_check_jump(&self->bodies, &values);
    test_leg(self, &standing);
}

/* A check that has left out a tool's cuts must not pass. Where only the program has given a blank, it may. */
static void miss_cutter(inspection *self, const operation *op)
{
    int number = placement_tool_number(&self->where);
    findings_unchecked(self->found, op->at, self->number, "moves of a tool whose size is not known");
    if (!self->lacks_cutter && check_is_asked(self->context) && !placement_tool(&self->where))
        self->lacks_cutter = !diag_error(
            self->diag, op->at, "this cuts with a tool whose size is not known; give it, as in --tool %d=%s",
            number < 0 ? 1 : number, self->scene->part.is_turned ? "turn,corner=0.8,tip=3" : "flat,d=6");
    /* The stock is no longer what the model says. */
    if (self->legs.material) {
        collisions_run(&self->legs);
        self->legs.material = NULL;
        self->found->stock.is_cut = false;
        findings_unchecked(self->found, op->at, 0, "the stock from here on");
    }
}

static void start_motion(inspection *self, const operation *op)
{
    const spindle_state *spindle = &self->where.state.spindle;
    const bool is_thread = op_is_move(op) && op->move.feed.mode == FEED_THREAD;
    const double pitch = is_thread ? op->move.feed.rate : 0;
    mount(self, self->is_mounted && assembly_turns(&self->legs.cutter) ? 0 : pitch);
    if (self->index_at.line)
        tool_change_finish(self);
    self->current = (batch_leg){
        .at = op->at,
        .number = ++self->number,
        .is_rapid = !op_cuts(op),
        .pitch = (float)pitch,
        .is_idle = !self->is_lost && (!spindle_runs(spindle) ||
                                      (spindle->has_speed && spindle->speed == 0 && spindle->surface == 0))};
}

static void note_cut(inspection *self, const operation *op)
{
    const placement *where = &self->where;
    if (self->first_cut.line == 0 && where->chain.count > 0 && self->follows_seams) {
        self->first_cut = op->at;
        self->assumed_level = where->machine->axes & ROTARY_AXES & ~(where->has_angles | op->move.to.known);
    }
    self->has_fed |= op->move.feed.mode != FEED_THREAD;
    self->lengths = self->lengths == LENGTHS_UNSEEN ? LENGTHS_NOT_USED : self->lengths;
    if (!self->has_cutter)
        miss_cutter(self, op);
}

/* With nothing to hit, only the extents are wanted. */
static void measure_move(inspection *self, const operation *op, const char *doubt)
{
    const placement *where = &self->where;
    if (!doubt && placement_knows_way(where, &op->move.to))
        legs_of_move(where, op, self->set->rapid.dog_leg, measure_leg, self);
    else if (!doubt)
        widen_extents(self, placement_of(where, &op->move.to).tip);
}

/* Brings the range up to date, if the program's own position is known. */
static void settle_range(inspection *self)
{
    const placement *where = &self->where;
    const pose *at = &where->state.position;
    if (!placement_doubt(where, at) && !at->by_vector)
        self->range = range_at(vec3_of(placement_machine_values(where, at).of));
    if (inspection_is_lathe(self) && !axis_in(range_wide(&self->range) | self->range.away, AXIS_X))
        self->is_below_centre = self->range.least[AXIS_X] < -RANGE_BEYOND_CENTRE;
}

static void follow_move(inspection *self, const operation *op)
{
    const placement *where = &self->where;
    const pose *to = &op->move.to;
    const char *doubt = placement_doubt(where, to);
    self->has_used_tool |= op->kind != OP_RAPID;
    if (!has_obstacles(self)) {
        measure_move(self, op, doubt);
        return;
    }
    start_motion(self, op);
    if (op->kind != OP_RAPID)
        note_cut(self, op);
    if (!doubt && self->has_cutter && placement_knows_way(where, to) && !inspection_unsure_angles(self, op)) {
        self->is_measured = true;
        inspection_trace(self, op);
        self->is_measured = false;
        return;
    }
    measure_move(self, op, doubt);
    pose whole = *to;
    whole.known |= LINEAR_AXES;
    const char *why_lost = placement_doubt(where, &whole);
    if (!why_lost && self->follows_seams) {
        settle_range(self);
        unknown_way_follow(self, op);
        return;
    }
    if (!doubt && self->has_cutter)
        inspection_stand(self, to);
    else if (doubt)
        check_leave_out(self->context, op->at, self->number, why_lost ? why_lost : doubt,
                        op->kind != OP_RAPID ? LEFT_OUT_CUT
                        : why_lost           ? LEFT_OUT_RAPID
                                             : LEFT_OUT_STILL);
    home_start(self);
}

static void close_tool(inspection *self)
{
    double seconds = timing_take(&self->clock);
    self->found->seconds += seconds;
    if (seconds > 0) {
        tool_use *use =
            findings_tool(self->found, placement_tool_number(&self->where), placement_tool(&self->where));
        use->seconds += seconds;
        use->has_fed |= self->has_used_tool;
    }
    self->has_used_tool = false;
    self->is_mounted = self->lacks_cutter = self->doubts_stand_in = false;
}

static void note_length(inspection *self, const length_offset *length)
{
    if (length->kind > LENGTH_OFF) {
        self->lengths = length->kind == LENGTH_VALUE ? LENGTHS_BY_VALUE : LENGTHS_BY_REGISTER;
        self->length_value = length->value;
    }
}

static bool moves_origin(const machine_state *state, const operation *op)
{
    return op->kind == OP_WORK_OFFSET ? op->number != state->work_offset
                                      : op->kind == OP_SET_OFFSET && op->place.number == state->work_offset;
}

/* What moves the machine, or makes the program forget where it stands. */
static void follow_seam(inspection *self, const operation *op)
{
    settle_range(self);
    if (op->kind == OP_REFERENCE_RETURN || op->kind == OP_MACHINE_MOVE) {
        start_motion(self, op);
        home_follow(self, op);
    } else if (op->kind == OP_TOOL_CHANGE) {
        start_motion(self, op);
        tool_change_follow(self, op);
    } else if (op->kind == OP_STORE_REFERENCE) {
        self->stored[op->number != 1] = self->range;
        self->is_stored[op->number != 1] = true;
    } else if (op->kind == OP_END && self->index_at.line) {
        start_motion(self, op);
    } else if (op_is_unforeseen(op)) {
        home_start(self);
    } else if (self->where.part_offset == 0 && moves_origin(&self->where.state, op)) {
        /* The part has no place yet, so what is known counts from another origin than it will have. */
        for (axis_set axes = self->where.machine->axes & LINEAR_AXES & ~self->range.away; axes;
             axes &= axes - 1)
            range_set(&self->range, axis_first(axes), -RANGE_FAR, RANGE_FAR);
    }
}

static void follow_event(inspection *self, const operation *op)
{
    if (self->follows_seams && has_obstacles(self))
        follow_seam(self, op);
    if (op->kind == OP_TOOL_CHANGE || op->kind == OP_TOOL_DATA)
        close_tool(self);
    else if (op->kind == OP_STOCK && self->scene->stock.kind == BLANK_NONE)
        take_blank(self, op);
    else if (op->kind == OP_LENGTH)
        note_length(self, &op->length);
    else if (op->kind == OP_PASS_THROUGH && op->pass_through.reason &&
             op->pass_through.effect != PASS_THROUGH_HINT)
        check_leave_out(self->context, op->at, 0, op->pass_through.reason,
                        op_is_unforeseen(op) ? LEFT_OUT_CUT : LEFT_OUT_STILL);
    /* A block that only the machine can resolve may have started the spindle. */
    self->is_lost =
        op_is_unforeseen(op) || (self->is_lost && op->kind != OP_SPINDLE && op->kind != OP_TOOL_CHANGE);
}

static void put(sink *in, const operation *op)
{
    inspection *self = (inspection *)in;
    if (op_is_move(op))
        follow_move(self, op);
    else
        follow_event(self, op);
    timing_add(&self->clock, &self->where.state, op);
    placement_apply(&self->where, op);
}

sink *inspection_start(inspection *self, const pass_context *context)
{
    const scene *setup = context->scene;
    self->in.put = put;
    self->context = context;
    self->set = context->set;
    self->scene = setup;
    self->found = context->found;
    self->diag = context->diag;
    self->clock.machine = context->machine;
    self->clock.set = context->set;
    self->found->is_made = true;
    self->may_dog_leg = context->purpose == FOR_CHECK && !settings_is_given(context->set, "rapid.dog-leg");
    /* An edit does not find the rotary axes' angles. */
    self->follows_seams =
        !context->machine->is_grinder && (context->purpose != FOR_EDIT || context->machine->chain.count == 0);
    self->lengths = context->set->tool.own_offsets ? LENGTHS_BY_REGISTER : LENGTHS_UNSEEN;
    collisions_start(&self->legs, setup, self->found, inspection_allowance(context->set));
    placement_start(&self->where, context->machine, context->job);
    body_check_start(&self->bodies, &self->legs, &self->where);
    home_start(self);
    return setup->stock.kind == BLANK_NONE || start_stock(self, &setup->stock) ? &self->in : NULL;
}

static void measure_stock(inspection *self)
{
    findings *found = self->found;
    const obstacle *part = &self->scene->part;
    found->stock.volume = stock_volume(&self->material);
    found->stock.removed -= found->stock.volume;
    found->stock.is_on_part = part->surface.count > 0;
    if (found->stock.is_on_part) {
        stock_left left = stock_left_on(&self->material, part);
        found->stock.left = fmax(left.volume, 0);
        found->stock.thickest = left.thickest;
        found->stock.thickest_at = left.at;
    }
    const blank given = {.kind = BLANK_BOX, .least = found->stock.least, .greatest = found->stock.greatest};
    const blank *raw = found->stock.is_from_program ? &given : &self->scene->stock;
    if (seeks_leftover(self) && self->diag->errors == 0 &&
        !leftover_find(&self->cuts, part, raw, self->set->check.leftover, found))
        diag_out_of_memory(self->diag);
}

void inspection_finish(inspection *self)
{
    collisions_run(&self->legs);
    close_tool(self);
    if (self->material.out_of_memory)
        diag_out_of_memory(self->diag);
    if (self->legs.material)
        measure_stock(self);
    if (!self->where.machine->is_grinder || has_obstacles(self))
        coverage_report(self);
}

void inspection_free(inspection *self)
{
    collisions_free(&self->legs);
    stock_free(&self->material);
    cut_log_free(&self->cuts);
}
