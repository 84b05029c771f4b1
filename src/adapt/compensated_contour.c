#include "adapt/compensated_contour.h"

#include "adapt/arcs.h"
#include "ir/path.h"

void contour_start(contour *self, pass *base, const cutter_compensation *compensation)
{
    double radius = compensation->radius;
    self->tip =
        vec2_scale(tool_tip_direction(compensation->flat == PLANE_ZX ? compensation->tip : 0), radius);
    self->base = base;
    self->flat = compensation->flat;
    self->offset = compensation->side == SIDE_LEFT ? radius : -radius;
    self->square_entry = compensation->square_entry;
    self->holding = false;
    self->waiting_count = 0;
}

static void refuse_gouge(const contour *self, location at)
{
    diag_refuse(self->base->context->diag, at,
                "a cutter of %g mm cannot follow the contour here without gouging it",
                2 * fabs(self->offset));
}

/* An entry arc is bent so that it leaves the tool's position and still meets the contour at a tangent. */
static bool bend_entry(const contour *self, vec2 start, vec2 end, stroke *path)
{
    const stroke *part = &self->part;
    vec2 beside = stroke_beside(part, part->end, self->offset);
    vec2 inward = vec2_unit(vec2_sub(part->centre, part->end));
    vec2 back = vec2_sub(start, beside);
    double reach = vec2_dot(back, inward);
    if (reach < SAME_POINT)
        return false;
    path->centre = vec2_step(beside, inward, vec2_dot(back, back) / (2 * reach));
    path->sweep = arc_sweep(start, end, path->centre, part->sweep < 0);
    return true;
}

static void send_held(contour *self, vec2 end)
{
    pass *base = self->base;
    vec2 start = vec2_sub(pose_in_plane(&base->state.position, self->flat), self->tip);
    stroke path = {.start = start, .end = end};
    if (self->entering
            ? self->part.sweep != 0 && !bend_entry(self, start, end, &path)
            : !offset_trim(&self->part, self->offset, start, end, self->base->context->set->tolerance, &path))
        refuse_gouge(self, self->held.at);
    move *go = &self->held.move;
    end = vec2_add(end, self->tip);
    pose_place(&go->to, self->flat, end);
    go->centre = vec2_add(path.centre, self->tip);
    go->sweep = path.sweep;
    if (self->held.kind == OP_ARC && path.sweep == 0)
        self->held.kind = OP_LINE;
    pass_send(base, &self->held);

    for (operation *op = self->waiting; op < self->waiting + self->waiting_count; op++) {
        if (op_is_move(op))
            pose_place(&op->move.to, self->flat, end);
        pass_send(base, op);
    }
    self->waiting_count = 0;
}

static void roll_round(const contour *self, const operation *next, vec2 point, const corner *turn)
{
    operation arc = {.kind = OP_ARC,
                     .at = next->at,
                     .move = {.to = self->base->state.position,
                              .feed = next->kind == OP_RAPID ? self->held.move.feed : next->move.feed,
                              .centre = vec2_add(point, self->tip),
                              .sweep = turn->sweep,
                              .flat = self->flat}};
    pose_place(&arc.move.to, self->flat, vec2_add(turn->join, self->tip));
    if (arc.move.feed.mode == FEED_NONE)
        arcs_send_chords(self->base, &arc);
    else
        pass_send(self->base, &arc);
}

static void turn_corner(contour *self, const operation *op, const stroke *next)
{
    if (self->entering && self->square_entry) {
        send_held(self, stroke_beside(next, next->start, self->offset));
        return;
    }
    corner turn = offset_corner(&self->part, next, self->offset, self->base->context->set->tolerance);
    if (turn.kind == CORNER_TOO_TIGHT)
        refuse_gouge(self, op->at);
    send_held(self, turn.leave);
    if (turn.kind == CORNER_OUTSIDE)
        roll_round(self, op, next->start, &turn);
}

static bool can_follow(const contour *self, const pose *from, const operation *op, const stroke *part)
{
    diagnostics *diag = self->base->context->diag;
    bool gains = (op->move.to.known & ~from->known & plane_axes(self->flat)) != 0;
    if (gains && (self->holding || !self->square_entry))
        return diag_refuse(diag, op->at,
                           "this move's direction is unknown, so the cutter cannot be put beside it");
    if (!self->holding && !self->square_entry && op->kind != OP_ARC &&
        vec2_distance(part->start, part->end) <= fabs(self->offset))
        return diag_refuse(diag, op->at,
                           "the move that starts compensation must be longer than the cutter's radius, %g mm",
                           fabs(self->offset));
    return true;
}

void contour_add_move(contour *self, const pose *from, const operation *op)
{
    stroke part = path_stroke(from, op, self->flat);
    can_follow(self, from, op, &part);
    /* An entry from an unknown position has no direction; any will do once that has been refused. */
    if (op->kind != OP_ARC && vec2_distance(part.start, part.end) == 0)
        part.start.x--;
    operation next = *op;
    if (next.move.feed.mode == FEED_INVERSE_TIME)
        next.move.feed = (feed_rate){op->move.feed.rate * path_length(from, op), FEED_PER_MINUTE};
    if (self->holding)
        turn_corner(self, &next, &part);
    self->entering = !self->holding;
    self->holding = true;
    self->held = next;
    self->part = part;
}

void contour_add_other(contour *self, const operation *op)
{
    /* A text does not outlive the call, so it goes ahead of the held move. */
    if (op->kind == OP_COMMENT || op->kind == OP_MESSAGE || op->kind == OP_PASS_THROUGH ||
        op->kind == OP_TOOL_SELECT)
        pass_send(self->base, op);
    else if (self->waiting_count < CONTOUR_MOST_WAITING)
        self->waiting[self->waiting_count++] = *op;
    else
        diag_refuse(self->base->context->diag, op->at,
                    "more than %d blocks in a row under compensation do not move in its plane",
                    CONTOUR_MOST_WAITING);
}

void contour_finish(contour *self)
{
    send_held(self, stroke_beside(&self->part, self->part.end, self->offset));
}
