/* Checks that each tapping cycle (G84, G74, G33.1) is fed at the pitch of its tap, or else at a standard
 * pitch; and, where there is no stock to show it, that an earlier tool has made its hole. */
#include "base/memory.h"
#include "check/passes.h"

/* A floating holder takes up a feed that is a little slow. */
static const double exact_share = 0.005;
static const double floating_share = 0.055;

/* In mm. */
static const double same_place = 0.2;
enum { MOST_PLACES = 20000 };

typedef struct {
    pass base;
    uint64_t holes;
    /* Where earlier tools have drilled, plunged or circled. */
    vec3 *places;
    size_t count, capacity;
    bool is_later_tool, is_lost;
} tapping_state;

static bool fits_pitch(const hole *cycle, double lead, double pitch, bool floats)
{
    return lead <= pitch * (1 + exact_share) &&
           lead >= pitch * (1 - (floats && cycle->kind == HOLE_TAP ? floating_share : exact_share));
}

static bool is_standard(const hole *cycle, double lead)
{
    static const double metric[] = {0.2,  0.25, 0.3,  0.35, 0.4, 0.45, 0.5, 0.6, 0.7, 0.75, 0.8, 1,
                                    1.25, 1.5,  1.75, 2,    2.5, 3,    3.5, 4,   4.5, 5,    5.5, 6};
    static const double per_inch[] = {80, 72, 64, 56, 48, 44,   40, 36, 32, 28, 27, 26, 24, 22,  20, 19,
                                      18, 16, 14, 13, 12, 11.5, 11, 10, 9,  8,  7,  6,  5,  4.5, 4};
    bool is_found = false;
    for (size_t i = 0; i < COUNT(metric) + COUNT(per_inch); i++)
        is_found |= fits_pitch(
            cycle, lead, i < COUNT(metric) ? metric[i] : MM_PER_INCH / per_inch[i - COUNT(metric)], false);
    return is_found;
}

static void check_tap(const tapping_state *self, const operation *op)
{
    const pass *base = &self->base;
    const hole *cycle = &op->hole;
    const tool *cutter = tools_find_loaded(&base->context->job->tools, base->state.tool);
    double turns = cycle->feed.mode == FEED_PER_TURN ? 1 : base->state.spindle.speed;
    bool has_pitch = cutter && cutter->pitch > 0;
    const faulty_move seen = {.kind = FINDING_TAPPING,
                              .is_warning = !has_pitch,
                              .number = self->holes,
                              .at = op->at,
                              .tool = base->state.tool};
    if (turns <= 0)
        findings_unchecked(base->context->found, op->at, 1,
                           "the feed of this tap, since no spindle speed is given");
    else if (has_pitch && !fits_pitch(cycle, cycle->feed.rate / turns, cutter->pitch,
                                      !base->context->set->hole.taps_rigidly))
        findings_add(base->context->found, &seen, "this taps at %.4g %s a turn, and the tap's pitch is %.4g",
                     findings_scaled(base->context->found, cycle->feed.rate / turns),
                     findings_unit(base->context->found),
                     findings_scaled(base->context->found, cutter->pitch));
    else if (!has_pitch && !is_standard(cycle, cycle->feed.rate / turns))
        findings_add(
            base->context->found, &seen,
            "this taps at %.4g %s a turn, which is no standard pitch; give the tool's key pitch to be sure",
            findings_scaled(base->context->found, cycle->feed.rate / turns),
            findings_unit(base->context->found));
}

static void check_drill(const tapping_state *self, const operation *op)
{
    const tool *cutter = tools_find_loaded(&self->base.context->job->tools, self->base.state.tool);
    if (cutter && cutter->pitch > 0)
        findings_add(
            self->base.context->found,
            &(faulty_move){
                .kind = FINDING_TAPPING, .number = self->holes, .at = op->at, .tool = self->base.state.tool},
            "this tool has a pitch, and this cycle does not reverse the spindle to leave the hole");
}

static void keep_place(tapping_state *self, vec3 point)
{
    if (self->count > 0 && vec3_distance(self->places[self->count - 1], point) == 0)
        return;
    self->is_lost |= self->count == MOST_PLACES;
    if (self->is_lost)
        return;
    if (memory_make_room((void **)&self->places, &self->capacity, self->count + 1, sizeof point))
        self->places[self->count++] = point;
    else
        self->is_lost = !diag_out_of_memory(self->base.context->diag);
}

static void note_cut(tapping_state *self, const operation *op)
{
    pose at = *op_end(op);
    if (op->kind == OP_ARC)
        pose_place(&at, op->move.flat, op->move.centre);
    const axis_set moved = pose_moved(&self->base.state.position, op_end(op));
    if (op->kind != OP_LINE || !(moved & (moved - 1)) || at.by_vector)
        keep_place(self, pose_tip(&at));
}

/* A program that starts with its tap works on holes that are there already. */
static void check_hole(const tapping_state *self, const operation *op)
{
    const plane flat = op->hole.flat;
    const vec2 wanted = pose_in_plane(&op->hole.to, flat);
    if (!self->is_later_tool || self->is_lost || self->base.context->found->stock.is_cut ||
        op->hole.to.by_vector)
        return;
    for (size_t i = 0; i < self->count; i++) {
        pose at = {0};
        vec3_store(self->places[i], at.axis);
        if (vec2_distance(pose_in_plane(&at, flat), wanted) < same_place)
            return;
    }
    findings_add(
        self->base.context->found,
        &(faulty_move){.kind = FINDING_TAPPING,
                       .is_warning = true,
                       .number = self->holes,
                       .at = op->at,
                       .tool = self->base.state.tool},
        "no earlier tool has made a hole for this tap; if it is there already, show it with --stock");
}

static void put(sink *in, const operation *op)
{
    tapping_state *self = (tapping_state *)in;
    self->holes += op->kind == OP_HOLE || op->kind == OP_TOOL_CHANGE;
    self->is_later_tool |= op->kind == OP_TOOL_CHANGE && self->base.state.tool != LOADED_TOOL;
    self->is_lost |= op_is_unforeseen(op);
    if (op->kind == OP_HOLE && hole_is_tap(&op->hole)) {
        check_tap(self, op);
        check_hole(self, op);
    } else if (op_cuts(op)) {
        if (op->kind == OP_HOLE)
            check_drill(self, op);
        note_cut(self, op);
    }
    pass_send(&self->base, op);
}

static void release(pass *base)
{
    memory_free(((tapping_state *)base)->places);
}

const pass_kind tapping_pass = {"tapping",
                                "in a check: finds taps that are not fed at their pitch, or have no hole",
                                sizeof(tapping_state),
                                put,
                                NULL,
                                release};
