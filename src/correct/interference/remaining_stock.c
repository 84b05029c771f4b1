#include "correct/interference/remaining_stock.h"

#include "stock/removal.h"

/* In mm. */
static const double lift_fineness = 0.01;

typedef struct {
    stock *material;
    const assembly *cutter;
    double allowance;
    bool is_met;
} stock_visit;

static void cut_leg(void *context, const leg *part)
{
    const stock_visit *self = context;
    const leg way = self->material->is_turned ? leg_lay_flat(part, self->cutter) : *part;
    stock_contact ignored = {.stickout = HUGE_VAL};
    for (tool_piece piece = 0; piece <= PIECE_HOLDER; piece++)
        ignored.pieces[piece].depth = HUGE_VAL;
    removal_cut(self->material, self->cutter, &way, &ignored);
}

static void test_leg(void *context, const leg *part)
{
    stock_visit *self = context;
    const leg way = self->material->is_turned ? leg_lay_flat(part, self->cutter) : *part;
    stock_contact met = {.tests_cutter = true, .only_tests = true, .stickout = HUGE_VAL};
    for (tool_piece piece = 0; piece <= PIECE_HOLDER; piece++)
        met.pieces[piece].depth = self->allowance;
    removal_cut(self->material, self->cutter, &way, &met);
    for (tool_piece piece = 0; piece <= PIECE_HOLDER; piece++)
        self->is_met |= met.pieces[piece].depth > self->allowance;
}

static void cut(remaining_stock *self, const assembly *cutter, const operation *op)
{
    stock_visit visit = {&self->material, cutter, 0, false};
    pose ends[2] = {*op_end(op), *op_end(op)};
    if (op->kind == OP_HOLE) {
        ends[0] = hole_at(&op->hole, op->hole.clearance);
        ends[1] = hole_at(&op->hole, op->hole.bottom);
    }
    if (!cutter || placement_doubt(&self->where, &ends[1])) {
        self->is_known = false;
    } else if (op->kind != OP_HOLE && placement_knows_way(&self->where, &ends[1])) {
        legs_of_move(&self->where, op, false, cut_leg, &visit);
    } else {
        const leg plunge =
            leg_between(placement_of(&self->where, &ends[0]), placement_of(&self->where, &ends[1]));
        cut_leg(&visit, &plunge);
    }
}

bool remaining_follow(remaining_stock *self, const pass_context *context, const assembly *cutter,
                      const operation *op)
{
    const bool is_turned = context->scene->part.is_turned;
    blank raw = {.kind = BLANK_NONE};
    if (op->kind == OP_START) {
        placement_start(&self->where, context->machine, context->job);
        raw = context->scene->stock;
        self->is_given = raw.kind != BLANK_NONE;
    } else if (!self->material.tops) {
        raw = blank_placed_by(op, is_turned);
    }
    if (raw.kind != BLANK_NONE &&
        !(self->is_known = stock_init(&self->material, &raw, context->set->stock.resolution, is_turned)))
        return false;
    self->is_known &= !op_is_unforeseen(op);
    if (self->is_known && op_cuts(op) && (op->kind == OP_HOLE || op->move.feed.mode != FEED_THREAD))
        cut(self, cutter, op);
    placement_apply(&self->where, op);
    return !self->material.out_of_memory;
}

bool remaining_is_met(const clearing *near, const placement *where, const operation *op, bool has_dog_legs)
{
    stock_visit visit = {&near->remaining->material, &near->cutter, near->allowance, false};
    if (near->remaining->is_known)
        legs_of_move(where, op, has_dog_legs, test_leg, &visit);
    return visit.is_met;
}

static bool meets_lifted(const clearing *near, leg part, double lift)
{
    stock_visit visit = {&near->remaining->material, &near->cutter, near->allowance, false};
    part.move.from = vec3_step(part.move.from, remedy_up(near, part.move.axis), lift);
    test_leg(&visit, &part);
    return visit.is_met;
}

double remaining_lift(const clearing *near, const leg *part)
{
    const stock *material = &near->remaining->material;
    if (!near->remaining->is_known || !meets_lifted(near, *part, 0))
        return 0;
    const double farthest =
        vec3_length((vec3){material->columns * material->pitch.x, material->rows * material->pitch.y,
                           material->highest - material->lowest});
    double lifts[2] = {0, 1};
    while (lifts[1] < 2 * farthest && meets_lifted(near, *part, lifts[1])) {
        lifts[0] = lifts[1];
        lifts[1] *= 2;
    }
    while (lifts[1] - lifts[0] > lift_fineness)
        lifts[!meets_lifted(near, *part, (lifts[0] + lifts[1]) / 2)] = (lifts[0] + lifts[1]) / 2;
    /* A boring bar that is lifted past the axis has left its bore. */
    const bool is_through = assembly_turns(&near->cutter) && assembly_is_internal(&near->cutter.sizes) &&
                            lifts[1] > fabs(part->move.from.x);
    return is_through || meets_lifted(near, *part, lifts[1]) ? 0 : lifts[1];
}
