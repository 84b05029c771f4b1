#include "read/core/corners.h"

#include "ir/path.h"
#include "read/core/core.h"

void corners_start(core *self)
{
    corner_state *corners = &self->corners;
    if (corners->active)
        return;
    corners->active = true;
    self->frame.programmed = self->frame.folded = self->frame.whole = transform_none();
    self->frame.work = self->state;
}

static void send_waiting(core *self, pose at)
{
    corner_state *corners = &self->corners;
    for (size_t i = 0; i < corners->waiting_count; i++)
        work_coordinates_put(self, &at, &corners->waiting[i]);
    corners->waiting_count = 0;
    corners->holding = false;
    corners->corner.kind = BLEND_NONE;
}

void corners_release(core *self)
{
    corner_state *corners = &self->corners;
    if (!corners->holding)
        return;
    if (corners->corner.kind != BLEND_NONE && !corners->corner.if_any)
        diag_error(self->diag, corners->corner.at, "no move in the plane follows this corner");
    work_coordinates_put(self, &corners->held_from, &corners->held);
    send_waiting(self, corners->held.move.to);
}

/* Sends the held move and the corner, and shortens the start of the next move. */
static void turn_corner(core *self, pose *from, operation *next)
{
    corner_state *corners = &self->corners;
    plane flat = self->flat;
    stroke before = path_stroke(&corners->held_from, &corners->held, flat);
    stroke after = path_stroke(from, next, flat);
    stroke between;
    axis_set moved =
        pose_moved(&corners->held_from, &corners->held.move.to) | pose_moved(from, &next->move.to);
    if (moved & ~plane_axes(flat) || next->move.to.known != corners->held_from.known ||
        vec2_distance(before.start, before.end) + fabs(before.sweep) == 0) {
        diag_error(self->diag, corners->corner.at,
                   "the moves at a corner must start from known positions, and keep to the plane");
    } else if (!fillet_corner(&before, &after, corners->corner.kind, corners->corner.size, &between)) {
        diag_error(self->diag, corners->corner.at, "this %s is too large for the moves beside it",
                   corners->corner.kind == BLEND_ROUND ? "rounding" : "chamfer");
    } else {
        operation blend = {.kind = OP_LINE, .at = corners->corner.at, .move = corners->held.move};
        blend.move.feed = corners->corner.feed.mode != FEED_NONE ? corners->corner.feed
                          : corners->held.kind != OP_RAPID       ? corners->held.move.feed
                                                                 : next->move.feed;
        if (blend.move.feed.mode == FEED_NONE) {
            blend.kind = OP_RAPID;
            between.sweep = 0;
        }
        path_follow(&corners->held, flat, &before);
        path_follow(&blend, flat, &between);
        path_follow(next, flat, &after);
        work_coordinates_put(self, &corners->held_from, &corners->held);
        if (vec2_distance(between.start, between.end) > SAME_POINT)
            work_coordinates_put(self, &corners->held.move.to, &blend);
        *from = blend.move.to;
        send_waiting(self, *from);
        return;
    }
    corners->corner.kind = BLEND_NONE;
    corners_release(self);
}

static void send_move(core *self, operation *op)
{
    corner_state *corners = &self->corners;
    bool in_plane = op->kind == OP_ARC
                        ? op->move.flat == self->flat
                        : (pose_moved(&self->state.position, &op->move.to) & plane_axes(self->flat)) != 0;
    stroke part = path_stroke(&self->state.position, op, self->flat);
    if (in_plane && corners->before_move) {
        void (*call)(core *, const stroke *) = corners->before_move;
        corners->before_move = NULL;
        call(self, &part);
    }
    pose from = self->state.position;
    if (in_plane) {
        corners->has_last = !(op->move.to.known & ~from.known & plane_axes(self->flat));
        corners->last = part;
        corners->last_flat = self->flat;
    }
    state_apply(&self->state, op);
    if (corners->holding && in_plane && corners->corner.kind != BLEND_NONE &&
        !(corners->corner.if_any && op->kind == OP_RAPID))
        turn_corner(self, &from, op);
    else
        corners_release(self);
    corners->holding = corners->expects_corner;
    corners->expects_corner = false;
    if (corners->holding) {
        op_copy(&corners->held, op);
        corners->held_from = from;
    } else {
        work_coordinates_put(self, &from, op);
    }
}

static bool can_wait(const operation *op)
{
    return op->kind == OP_CONTACT || op->kind == OP_SPINDLE || op->kind == OP_COOLANT ||
           op->kind == OP_COMPENSATION || op->kind == OP_PATH_MODE || op_is_carried(op) ||
           op->kind == OP_DWELL;
}

void corners_send(core *self, operation *op)
{
    corner_state *corners = &self->corners;
    if (op_is_move(op)) {
        send_move(self, op);
        return;
    }
    if (op->kind == OP_END && (corners->has_open_line || corners->before_move))
        diag_error(self->diag, self->at, "the program ends while a block still waits for the move after it");
    pose from = self->state.position;
    axis_set lost = state_apply(&self->state, op);
    self->lost |= lost;
    corners->has_last &= !(lost & plane_axes(corners->last_flat)) && op->kind != OP_HOLE;
    if (corners->holding && can_wait(op) && corners->waiting_count < CORNER_MOST_WAITING) {
        corners->waiting[corners->waiting_count++] = *op;
        return;
    }
    /* A text does not outlive the call, so it goes ahead of a held move. */
    if (op->kind != OP_COMMENT && op->kind != OP_MESSAGE)
        corners_release(self);
    work_coordinates_put(self, &from, op);
}

void corners_expect(core *self)
{
    corners_start(self);
    self->corners.expects_corner = true;
}

bool corners_request(core *self, corner_request wanted)
{
    corner_state *corners = &self->corners;
    corners->expects_corner = false;
    if (wanted.kind == BLEND_NONE || wanted.size == 0)
        return true;
    if (!corners->holding || corners->corner.kind != BLEND_NONE)
        return diag_error(self->diag, wanted.at, "a corner must follow a move in the plane");
    corners->corner = wanted;
    corners->corner.size = fabs(wanted.size);
    return true;
}
