/* Merges runs of short lines into arcs. Every corner and every middle of a line stays within
 * the tolerance. */
#include "adapt/passes.h"
#include "geom/arc.h"
#include "ir/path.h"

enum { FEWEST_LINES = 3, MOST_LINES = 256 };
/* A flatter arc saves little, and controls round its far centre badly. */
static const double largest_radius = 2000;

typedef struct {
    pass base;
    size_t count;
    operation lines[MOST_LINES]; /* from where the last operation that was sent ends */
    bool has_arc;                /* for all of them */
    operation arc;
    uint32_t kept_line; /* of the last block that has words to carry with its move */
} fit_state;

static bool follows(const fit_state *self, size_t count, move *arc)
{
    vec2 last = vec2_sub(pose_in_plane(&self->base.state.position, arc->flat), arc->centre);
    double radius = vec2_length(last);
    double tolerance = self->base.context->set->tolerance;
    arc->sweep = 0;
    for (size_t i = 0; i < count; i++) {
        vec2 next = vec2_sub(pose_in_plane(&self->lines[i].move.to, arc->flat), arc->centre);
        double turn = vec2_angle(last, next);
        if (turn * arc->sweep < 0 || fabs(vec2_length(next) - radius) > tolerance ||
            fabs(vec2_length(vec2_add(last, next)) / 2 - radius) > tolerance)
            return false;
        arc->sweep += turn;
        last = next;
    }
    return radius < largest_radius && fabs(arc->sweep) < 0.9 * FULL_TURN;
}

/* The arc through both ends and the middle of the first `count` lines, if they keep to it. */
static bool fit(const fit_state *self, size_t count, operation *arc)
{
    const pose *from = &self->base.state.position;
    axis_set moved = 0;
    for (size_t i = 0; i < count; i++)
        moved |= pose_moved(from, &self->lines[i].move.to);
    *arc = self->lines[count - 1];
    arc->kind = OP_ARC;
    for (plane flat = PLANE_XY; flat < PLANE_COUNT; flat++) {
        if (moved != plane_axes(flat) || !post_has_code(self->base.context->post, CODE_PLANE_XY + flat))
            continue;
        vec2 start = pose_in_plane(from, flat);
        vec2 one = vec2_sub(pose_in_plane(&self->lines[(count - 1) / 2].move.to, flat), start);
        vec2 other = vec2_sub(pose_in_plane(&arc->move.to, flat), start);
        double area = vec2_cross(one, other);
        vec2 weighted =
            vec2_sub(vec2_scale(one, vec2_dot(other, other)), vec2_scale(other, vec2_dot(one, one)));
        arc->move.flat = flat;
        arc->move.centre = vec2_step(start, vec2_left(weighted), area == 0 ? 0 : 1 / (2 * area));
        return area != 0 && follows(self, count, &arc->move);
    }
    return false;
}

/* Sends the arc, or else the first line. */
static void send_some(fit_state *self, size_t arc_lines)
{
    size_t sent = self->has_arc ? arc_lines : 1;
    pass_send(&self->base, self->has_arc ? &self->arc : &self->lines[0]);
    self->has_arc = false;
    self->count -= sent;
    for (size_t i = 0; i < self->count; i++)
        self->lines[i] = self->lines[sent + i];
}

static void send_all(fit_state *self)
{
    while (self->count > 0)
        send_some(self, self->count);
}

static void put(sink *in, const operation *op)
{
    fit_state *self = (fit_state *)in;
    const machine_state *state = &self->base.state;
    const feed_rate *feed = &op->move.feed;
    bool may_join = op->kind == OP_LINE && (feed->mode == FEED_PER_MINUTE || feed->mode == FEED_PER_TURN) &&
                    op->move.to.known == state->position.known && state->compensation.side == SIDE_NONE &&
                    !state->tcp && op->at.line != self->kept_line;
    if (op_is_carried(op) && op->part != APART)
        self->kept_line = op->at.line;
    if (!may_join || self->count == MOST_LINES ||
        (self->count > 0 &&
         (feed->rate != self->lines[0].move.feed.rate || feed->mode != self->lines[0].move.feed.mode)))
        send_all(self);
    if (!may_join) {
        pass_send(&self->base, op);
        return;
    }
    op_copy(&self->lines[self->count++], op);
    operation longer;
    if (self->count >= FEWEST_LINES && fit(self, self->count, &longer)) {
        self->arc = longer;
        self->has_arc = true;
    } else if (self->count >= FEWEST_LINES) {
        send_some(self, self->count - 1);
    }
}

static bool is_needed(const pass_context *context)
{
    return context->set->output.fit_arcs && post_has_event(context->post, EVENT_ARC);
}

const pass_kind fit_arcs_pass = {
    "fit-arcs",        "merges runs of short lines into arcs, under output.fit-arcs",
    sizeof(fit_state), put,
    is_needed,         NULL};
