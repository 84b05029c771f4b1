#include "check/inspection.h"

#include <stdio.h>

/* In mm: a distance that is small beside a machine, but more than a slip. */
static const double near_distance = 20;
/* By how much a part may stand out of a blank that the program gives, in mm. */
static const double blank_fit = 0.05;

static bool has_obstacles(const inspection *self)
{
    return self->scene->part.surface.count > 0 || self->scene->fixtures.surface.count > 0 ||
           self->legs.material;
}

static bool start_stock(inspection *self, const blank *raw)
{
    if (!stock_init(&self->material, raw, self->job->set.stock.resolution, self->scene->part.is_turned))
        return diag_out_of_memory(self->diag);
    self->legs.material = &self->material;
    self->found->stock.is_cut = true;
    self->found->stock.least = raw->least;
    self->found->stock.greatest = raw->greatest;
    self->found->stock.resolution =
        fmax(self->material.pitch.x, self->material.is_turned ? 0 : self->material.pitch.y);
    self->found->stock.removed = stock_volume(&self->material);
    return true;
}

static bool holds_part(const blank *raw, vec3 least, vec3 greatest)
{
    vec3 beyond = vec3_most(vec3_sub(raw->least, least), vec3_sub(greatest, raw->greatest));
    return fmax(beyond.x, fmax(beyond.y, beyond.z)) <= blank_fit;
}

/* A blank that has only a size lies from the origin, or else round the part: whichever holds the part. */
static void take_blank(inspection *self, const operation *op)
{
    blank raw = {BLANK_BOX, op->stock.least, op->stock.greatest, {0}};
    bool is_placed = !op->stock.is_only_size;
    if (self->legs.material || self->scene->part.is_turned || self->where.part_offset != 0)
        return;
    if (!is_placed && self->scene->part.surface.count > 0) {
        vec3 least;
        vec3 greatest;
        mesh_bounds(&self->scene->part.surface, &least, &greatest);
        vec3 shift = vec3_sub(vec3_between(least, greatest, 0.5), vec3_between(raw.least, raw.greatest, 0.5));
        shift = vec3_scale((vec3){shift.x, shift.y, 0}, !holds_part(&raw, least, greatest));
        raw = (blank){BLANK_BOX, vec3_add(raw.least, shift), vec3_add(raw.greatest, shift), {0}};
        is_placed = holds_part(&raw, least, greatest);
    }
    if (is_placed && blank_has_volume(raw.least, raw.greatest))
        self->found->stock.is_from_program = start_stock(self, &raw);
    else
        findings_unchecked(self->found, op->at, 0, "this blank, whose place the program does not give");
    self->is_mounted = false;
}

static void mount(inspection *self, double pitch)
{
    collision_batch *legs = &self->legs;
    collisions_run(legs);
    scene whole = *self->scene;
    whole.stock.least = self->found->stock.least;
    whole.stock.greatest = self->found->stock.greatest;
    self->is_mounted = true;
    self->pitch = pitch;
    self->has_cutter =
        assembly_mount(&legs->cutter, &self->where, &whole, &self->job->set, pitch, self->diag);
    if (!self->has_cutter)
        return;
    legs->use = findings_tool(self->found, self->where.state.tool);
    legs->use->has_stickout = !legs->cutter.pieces[PIECE_CUTTER].is_insert;
    if (legs->use->has_stickout && legs->use->holder_diameter == 0 &&
        !(legs->cutter.has[PIECE_HOLDER] && legs->cutter.sizes.cut > 0)) {
        char what[FINDING_TEXT_SIZE];
        snprintf(what, sizeof what, "the %s of tool %d: give its %s",
                 legs->cutter.sizes.cut > 0       ? "holder"
                 : legs->cutter.has[PIECE_HOLDER] ? "shank"
                                                  : "shank and holder",
                 legs->cutter.sizes.number,
                 legs->cutter.has[PIECE_HOLDER] ? "cut"
                 : legs->cutter.sizes.cut > 0   ? "stickout and holder-d"
                                                : "cut, stickout and holder-d");
        findings_unchecked(self->found, (location){0}, 0, what);
    }
    if (legs->cutter.pieces[PIECE_CUTTER].is_insert && !self->has_turned)
        findings_unchecked(self->found, (location){0}, 0,
                           "an insert's holder, and whether its edges can take the depth of cut");
    self->has_turned |= legs->cutter.pieces[PIECE_CUTTER].is_insert;
    legs->use->given_number = legs->cutter.sizes.number;
    legs->use->given_stickout = legs->cutter.has[PIECE_HOLDER] ? 0 : legs->cutter.sizes.stickout;
    legs->use->holder_diameter = 2 * legs->cutter.holder_at_tip.widest;
}

static void add_leg(inspection *self, const leg *part)
{
    batch_leg *next = collisions_next_leg(&self->legs);
    *next = self->current;
    next->way = self->scene->part.is_turned ? leg_lay_flat(part, &self->legs.cutter) : *part;
}

static void take_leg(void *context, const leg *part)
{
    inspection *self = context;
    findings *found = self->found;
    vec3 end = vec3_add(part->move.from, part->move.way);
    found->least = found->reached ? vec3_least(found->least, end) : end;
    found->greatest = found->reached ? vec3_most(found->greatest, end) : end;
    found->reached = LINEAR_AXES & self->where.machine->axes;
    if (self->has_cutter)
        add_leg(self, part);
}

/* A check that has left out a tool's cuts must not pass. Where only the program has given a blank, it may. */
static void miss_cutter(inspection *self, const operation *op)
{
    int number = self->where.state.tool;
    findings_unchecked(self->found, op->at, self->number, "moves of a tool whose size is not known");
    bool is_asked = *self->job->part || *self->job->stock || self->scene->fixtures.surface.count > 0;
    if (op->kind != OP_RAPID && !self->lacks_cutter && is_asked && !placement_tool(&self->where))
        self->lacks_cutter = !diag_error(
            self->diag, op->at, "this cuts with a tool whose size is not known; give it, as in --tool %d=%s",
            number < 0 ? 1 : number, self->scene->part.is_turned ? "turn,corner=0.8,tip=3" : "flat,d=6");
    /* The stock is no longer what the model says. */
    if (op->kind != OP_RAPID && self->legs.material) {
        collisions_run(&self->legs);
        self->legs.material = NULL;
        self->found->stock.is_cut = false;
        findings_unchecked(self->found, op->at, 0, "the stock from here on");
    }
}

static void follow_move(inspection *self, const operation *op)
{
    const placement *where = &self->where;
    const move *go = &op->move;
    const spindle_state *spindle = &where->state.spindle;
    const char *doubt = placement_doubt(where, &go->to);
    bool is_known = !doubt && placement_knows_way(where, &go->to);
    self->number++;
    if (!is_known)
        findings_unchecked(self->found, op->at, self->number,
                           doubt ? doubt : placement_doubt(where, &(pose){0}));
    if (doubt && op->kind != OP_RAPID && has_obstacles(self))
        diag_warn_once(self->diag, op->at, "this cut is NOT checked, nor any other %s", doubt);
    if (doubt)
        return;
    self->has_fed |= op->kind != OP_RAPID;
    bool is_thread = go->feed.mode == FEED_THREAD;
    double pitch = is_thread && (!self->has_cutter || !self->legs.cutter.pieces[PIECE_CUTTER].is_insert)
                       ? go->feed.rate
                       : 0;
    if (has_obstacles(self) && (!self->is_mounted || pitch != self->pitch))
        mount(self, pitch);
    if (has_obstacles(self) && !self->has_cutter)
        miss_cutter(self, op);
    self->current = (batch_leg){
        .at = op->at,
        .number = self->number,
        .is_rapid = op->kind == OP_RAPID,
        .is_thread = is_thread,
        .is_first = !is_known,
        .is_idle = !self->is_lost && (!spindle_runs(spindle) ||
                                      (spindle->has_speed && spindle->speed == 0 && spindle->surface == 0))};
    if (is_known) {
        legs_of_move(where, op, self->job->set.rapid.dog_leg, take_leg, self);
    } else {
        const leg standing = leg_between(placement_of(where, &go->to), placement_of(where, &go->to));
        take_leg(self, &standing);
    }
}

static double top_of_work(const inspection *self)
{
    double top = self->found->stock.is_cut ? self->found->stock.greatest.z : -HUGE_VAL;
    const mesh *part = &self->scene->part.surface;
    return part->count > 0 ? fmax(top, (double)part->nodes->greatest[AXIS_Z]) : top;
}

/* Home lies up a mill's Z, and out along a lathe's X and Z. Where it lies in a mill's X and Y is
 * not known. */
static void follow_machine_move(inspection *self, const operation *op)
{
    const placement *where = &self->where;
    const pose *from = &where->state.position;
    const axis_set axes = op->place.axes & LINEAR_AXES;
    const bool is_turned = self->scene->part.is_turned;
    const axis_set outward = is_turned ? axes : axes & axis_bit(AXIS_Z);
    findings_unchecked(self->found, op->at, ++self->number,
                       "moves in machine coordinates, once they have left the work");
    if (!self->is_mounted || !self->has_cutter || placement_doubt(where, from) ||
        state_is_tilted(&where->state) || where->state.tcp || from->by_vector ||
        (is_turned && op->kind != OP_REFERENCE_RETURN))
        return;
    const tool_place start = placement_of(where, from);
    if (axes != outward && start.axis.z == 1 && start.tip.z < top_of_work(self) - self->legs.allowance)
        findings_add(self->found,
                     &(faulty_move){.kind = FINDING_HOME,
                                    .is_warning = true,
                                    .at = op->at,
                                    .tool = where->state.tool,
                                    .has_point = true,
                                    .point = start.tip,
                                    .tip = start.tip,
                                    .axis = start.axis},
                     "this moves in X or Y to a place of the machine, from below the top of the work");
    pose away = *from;
    for (axis_set rest = outward; rest; rest &= rest - 1)
        away.axis[axis_first(rest)] +=
            self->legs.cutter.reach *
            (axis_first(rest) == AXIS_X && from->axis[AXIS_X] < -near_distance ? -1 : 1);
    self->current = (batch_leg){.at = op->at,
                                .number = self->number,
                                .is_rapid = true,
                                .is_guessed = op->kind != OP_REFERENCE_RETURN || (axes & (axes - 1)) ||
                                              (is_turned && axis_in(axes, AXIS_Z))};
    const leg way = leg_between(start, placement_of(where, &away));
    if (outward)
        add_leg(self, &way);
}

static void close_tool(inspection *self)
{
    double seconds = timing_take(&self->clock);
    self->found->seconds += seconds;
    if (seconds > 0)
        findings_tool(self->found, self->where.state.tool)->seconds += seconds;
    self->is_mounted = self->lacks_cutter = false;
}

static void put(sink *in, const operation *op)
{
    inspection *self = (inspection *)in;
    if (op_is_move(op))
        follow_move(self, op);
    else if (op->kind == OP_TOOL_CHANGE || op->kind == OP_TOOL_DATA)
        close_tool(self);
    else if (op->kind == OP_STOCK && !*self->job->stock)
        take_blank(self, op);
    else if (op->kind == OP_REFERENCE_RETURN || op->kind == OP_MACHINE_MOVE)
        follow_machine_move(self, op);
    else if (op->kind == OP_PASS_THROUGH && op->pass_through.reason &&
             op->pass_through.effect != PASS_THROUGH_HINT)
        findings_unchecked(self->found, op->at, 0, op->pass_through.reason);
    /* A block that only the machine can resolve may have started the spindle. */
    self->is_lost =
        op_is_unforeseen(op) || (self->is_lost && op->kind != OP_SPINDLE && op->kind != OP_TOOL_CHANGE);
    timing_add(&self->clock, &self->where.state, op);
    placement_apply(&self->where, op);
}

sink *inspection_start(inspection *self, const pass_context *context)
{
    const scene *setup = context->scene;
    self->in.put = put;
    self->job = context->job;
    self->scene = setup;
    self->found = context->found;
    self->diag = context->diag;
    self->clock.machine = context->machine;
    self->clock.set = context->set;
    self->found->is_made = true;
    collisions_start(&self->legs, setup, self->found, inspection_allowance(context->set));
    placement_start(&self->where, context->machine, context->job);
    return setup->stock.kind == BLANK_NONE || start_stock(self, &setup->stock) ? &self->in : NULL;
}

/* A part in another unit, or at another origin, would pass any check. */
static void check_overlap(const inspection *self)
{
    const findings *found = self->found;
    vec3 least;
    vec3 greatest;
    mesh_bounds(&self->scene->part.surface, &least, &greatest);
    double size = vec3_distance(least, greatest);
    vec3 apart =
        vec3_most(vec3_most(vec3_sub(least, found->greatest), vec3_sub(found->least, greatest)), (vec3){0});
    if (vec3_length(apart) > fmax(size / 2, near_distance) ||
        (size < near_distance && 15 * size < vec3_distance(found->least, found->greatest)))
        diag_warn(self->diag, (location){0},
                  "the part, from (%g, %g, %g) to (%g, %g, %g), is far from the path or much smaller; check "
                  "its origin and to stl.units",
                  least.x, least.y, least.z, greatest.x, greatest.y, greatest.z);
}

/* So would a stock. */
static void check_blank(const inspection *self)
{
    const findings *found = self->found;
    const mesh *part = &self->scene->part.surface;
    const blank raw = {BLANK_BOX, found->stock.least, found->stock.greatest, {0}};
    if (found->stock.removed < 1e-3 && found->errors == 0 && self->has_fed)
        diag_warn(self->diag, (location){0},
                  "nothing is cut from the stock; check its origin, and give it in mm");
    else if (part->count > 0 && !found->stock.is_from_program &&
             !holds_part(&raw, vec3_of_floats(part->nodes->least), vec3_of_floats(part->nodes->greatest)))
        diag_warn(self->diag, (location){0},
                  "the part stands out of the stock; check their origins and units");
}

static void check_stickouts(const inspection *self)
{
    for (const tool_use *use = self->found->tools; use < self->found->tools + self->found->tool_count; use++)
        if (use->given_stickout > 0 && use->stickout > use->given_stickout + self->legs.allowance)
            diag_warn(
                self->diag, (location){0},
                "tool %d sticks out %g mm, and a holder of %g mm needs %.2f; give its holder-d to find where",
                use->given_number, use->given_stickout, use->holder_diameter, use->stickout);
}

void inspection_finish(inspection *self)
{
    findings *found = self->found;
    const obstacle *part = &self->scene->part;
    collisions_run(&self->legs);
    close_tool(self);
    check_stickouts(self);
    if (self->where.machine->is_grinder && !has_obstacles(self))
        return;
    if (part->surface.count == 0)
        findings_unchecked(found, (location){0}, 0, "gouges: no --part is given");
    else if (found->reached)
        check_overlap(self);
    if (self->scene->fixtures.surface.count == 0)
        findings_unchecked(
            found, (location){0}, 0,
            part->is_turned
                ? "chuck and tailstock: no chuck.diameter, tailstock.diameter or --fixture is given"
                : "fixtures: no --fixture is given");
    if (!self->material.tops)
        findings_unchecked(found, (location){0}, 0,
                           "rapids, shank and holder against the stock: no --stock is given");
    if (!self->where.part_origin.given)
        findings_unchecked(found, (location){0}, 0,
                           "where the program lies within the travel: no offset.g54 is given");
    if (self->material.out_of_memory)
        diag_out_of_memory(self->diag);
    if (!self->legs.material)
        return;
    found->stock.volume = stock_volume(&self->material);
    found->stock.removed -= found->stock.volume;
    check_blank(self);
    found->stock.is_on_part = part->surface.count > 0;
    if (found->stock.is_on_part) {
        stock_left left = stock_left_on(&self->material, part);
        found->stock.left = fmax(left.volume, 0);
        found->stock.thickest = left.thickest;
        found->stock.thickest_at = left.at;
    }
}

void inspection_free(inspection *self)
{
    collisions_free(&self->legs);
    stock_free(&self->material);
}
