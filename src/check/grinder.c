/* Checks a double-disc grinder's program for wheels that close on the drum, blanks that strike the rim, and a
 * dresser in the way. */
#include "setup/grinder.h"
#include "check/passes.h"

/* In mm: the most that a dresser takes in one pass, and the rounding of positions and angles. */
static const double deepest_dressing = 0.2;
static const double rounding = 1e-3;
/* By how much the wheels may stand off centre, in mm, before a blank meets one of them first. */
static const double most_off_centre = 0.1;

typedef struct {
    pass base;
    disc wheel;
    double losses[2]; /* of the left and the right wheel, to the heads' dresser */
    uint64_t number;
    bool is_described;
} grinder_state;

static faulty_move sight(const grinder_state *self, const operation *op, finding_kind kind, double depth)
{
    return (faulty_move){
        .kind = kind, .number = self->number, .at = op->at, .tool = LOADED_TOOL, .depth = depth};
}

static void leave_unchecked(const grinder_state *self, const operation *op, const char *what)
{
    if (pass_is_checking(&self->base))
        findings_unchecked(self->base.context->found, op->at, 1, what);
    else
        diag_warn_once(self->base.context->diag, op->at, "not checked: %s", what);
}

/* As it stands at a pose. A tilt that is not known is taken for none, and said so. */
static disc wheel_at(const grinder_state *self, const pose *at, bool *is_known)
{
    disc wheel = self->wheel;
    if (grinder_has_tilt_axes(self->base.context->machine) &&
        pose_knows(at, axis_bit(AXIS_A) | axis_bit(AXIS_B))) {
        wheel.gamma = 2 * wheel.outer * tan(at->axis[AXIS_A]);
        wheel.nu = 2 * wheel.outer * tan(at->axis[AXIS_B]);
    }
    *is_known = !isnan(wheel.nu + wheel.gamma);
    if (!*is_known)
        wheel.nu = wheel.gamma = 0;
    return wheel;
}

static void watch_dresser(grinder_state *self, const operation *op, bool turns)
{
    const pose *from = &self->base.state.position;
    const pose *to = &op->move.to;
    const double nearest = fmin(axis_in(from->known, AXIS_Y) ? from->axis[AXIS_Y] : HUGE_VAL,
                                axis_in(to->known, AXIS_Y) ? to->axis[AXIS_Y] : HUGE_VAL);
    faulty_move seen = sight(self, op, FINDING_DRESSER, grinder_dresser_clear(&self->wheel) - nearest);
    if (turns && seen.depth > rounding)
        COMPLAIN(self, &seen, "the drum turns while the dresser is in the way; bring Y to %g or more first",
                 grinder_dresser_clear(&self->wheel));
    else if (turns && !axis_in(from->known, AXIS_Y))
        COMPLAIN(self, &seen,
                 "the drum turns before the dresser has been parked; bring Y to %g or more first",
                 grinder_dresser_clear(&self->wheel));
    for (int side = 0; side < 2 && nearest < self->wheel.outer; side++) {
        const int axis = side ? AXIS_Z : AXIS_X;
        const double quill = fmin(to->axis[axis], axis_in(from->known, axis) ? from->axis[axis] : HUGE_VAL);
        seen.depth =
            axis_in(to->known, axis) ? self->base.context->set->disc.dresser - quill - self->losses[side] : 0;
        if (seen.depth > deepest_dressing)
            COMPLAIN(self, &seen, "this runs a wheel %.3f mm into the dresser", seen.depth);
        else if (seen.depth > rounding && op->kind == OP_RAPID)
            COMPLAIN(self, &seen, "this dresses a wheel at rapid");
        else if (seen.depth > rounding &&
                 self->losses[side] + seen.depth > self->base.context->set->disc.usable + rounding)
            COMPLAIN(self, &seen, "this dresses away more of a wheel than the %g mm of disc.usable",
                     self->base.context->set->disc.usable);
        self->losses[side] += seen.depth > deepest_dressing ? 0 : fmax(seen.depth, 0);
    }
}

/* For a turn of the drum while the wheels reach the blanks. */
static void watch_grinding(grinder_state *self, const operation *op, double off_centre)
{
    faulty_move seen = sight(self, op, op->kind == OP_RAPID ? FINDING_RAPID : FINDING_SHOCK, 0);
    if (op->kind == OP_RAPID)
        COMPLAIN(self, &seen, "this grinds at rapid");
    else if (op->move.to.axis[AXIS_C] < self->base.state.position.axis[AXIS_C])
        COMPLAIN(self, &seen, "the drum turns backward, so blanks would enter where the gap is narrowest");
    else if (off_centre > most_off_centre)
        COMPLAIN(self, &seen, "the gap stands %.3f mm off the drum's middle, so a blank strikes one rim",
                 off_centre);
}

static void watch_gap(grinder_state *self, const operation *op, const pose *at, bool turns)
{
    const settings *set = self->base.context->set;
    bool knows_tilt = false;
    const disc wheel = wheel_at(self, at, &knows_tilt);
    const double lift = grinder_lift(self->base.context->machine, &wheel);
    const double halves[2] = {at->axis[AXIS_X] + self->losses[0] - lift,
                              at->axis[AXIS_Z] + self->losses[1] - lift};
    const double longest = set->grind.part_length + set->grind.stock + set->grind.blank_spread;
    for (int side = 0; side < 2; side++) {
        const faulty_move seen = sight(self, op, FINDING_CLOSING,
                                       set->disc.drum_thickness / 2 + disc_highest(&wheel) - halves[side]);
        if (axis_in(at->known, side ? AXIS_Z : AXIS_X) && seen.depth > rounding)
            COMPLAIN(self, &seen, "this closes a wheel %.3f mm on to the drum", seen.depth);
    }
    const double gap = halves[0] + halves[1] - 2 * disc_entry_height(&wheel);
    const faulty_move seen = sight(self, op, FINDING_SHOCK, longest - gap);
    if (turns && (!knows_tilt || set->grind.part_length == 0 || !pose_knows(at, plane_axes(PLANE_ZX))))
        leave_unchecked(
            self, op,
            "the gap at entry, which needs both quills, the tilts, grind.part-length and grind.stock");
    else if (turns && seen.depth > rounding)
        COMPLAIN(self, &seen, "the gap at entry is %.3f mm, and the longest blank of %.3f strikes the rim",
                 gap, longest);
    else if (turns && halves[0] + halves[1] - 2 * disc_highest(&wheel) < longest)
        watch_grinding(self, op, fabs(halves[0] - halves[1]) / 2);
}

static void put(sink *in, const operation *op)
{
    grinder_state *self = (grinder_state *)in;
    const pose *from = &self->base.state.position;
    if (op->kind == OP_START)
        self->is_described = grinder_describe(self->base.context->machine, self->base.context->set,
                                              &self->wheel, self->base.context->diag);
    if (op->kind == OP_START && pass_is_checking(&self->base))
        findings_unchecked(self->base.context->found, (location){0}, 0,
                           "diamonds in the drum, since a program does not say when they are fitted");
    if (op->kind == OP_ARC || op->kind == OP_HOLE)
        diag_refuse(self->base.context->diag, op->at,
                    "a grinder's quills and dresser make no arcs and no holes");
    if (op_is_move(op) && self->is_described) {
        const bool turns = axis_in(pose_moved(from, &op->move.to), AXIS_C);
        self->number++;
        watch_dresser(self, op, turns);
        if (turns && from->known == op->move.to.known)
            watch_gap(self, op, from, true);
        watch_gap(self, op, &op->move.to, turns);
    }
    if (op->kind == OP_MACHINE_MOVE || (op->kind >= OP_SET_OFFSET && op->kind <= OP_SET_POSITION))
        leave_unchecked(self, op, "wheels and dresser in machine coordinates, or after a change of origin");
    pass_send(&self->base, op);
}

static bool is_needed(const pass_context *context)
{
    return context->machine->is_grinder;
}

const pass_kind grinder_pass = {"grinder",
                                "finds closing wheels, shock at entry, and a dresser in the drum's way",
                                sizeof(grinder_state),
                                put,
                                is_needed,
                                NULL};
