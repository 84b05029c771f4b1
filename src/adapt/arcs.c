/* Turns an arc (G2, G3) into straight moves where the control lacks its plane, or cannot cut a helix. */
#include "adapt/arcs.h"

#include "ir/path.h"

enum { MOST_CHORDS = 1000000 };

void arcs_split(pass *self, const pose *from, const operation *arc,
                void (*take)(sink *in, const operation *op))
{
    const move *go = &arc->move;
    double needed = path_chords(from, arc, self->context->set->tolerance);
    if (needed > MOST_CHORDS) {
        diag_refuse(self->context->diag, arc->at, "this arc would take more than %d straight moves",
                    MOST_CHORDS);
        needed = 1;
    }
    int count = (int)needed;
    feed_rate feed = go->feed;
    if (feed.mode == FEED_INVERSE_TIME)
        feed.rate *= count;
    for (int i = 1; i <= count; i++) {
        pose to = i < count ? path_point(from, arc, (double)i / count) : go->to;
        if (to.by_vector)
            pose_set_tool_axis(&to, pose_tool_axis(&to));
        take(&self->in, &(operation){.kind = feed.mode == FEED_NONE ? OP_RAPID : OP_LINE,
                                     .at = arc->at,
                                     .move = {.to = to, .feed = feed}});
    }
}

static void send_chord(sink *in, const operation *op)
{
    pass_go((pass *)in, op->at, &op->move.to, op->move.feed);
}

void arcs_send_chords(pass *self, const operation *arc)
{
    const pose from = self->state.position;
    arcs_split(self, &from, arc, send_chord);
}

bool arcs_control_can_cut(const pass *self, const pose *from, const move *arc)
{
    bool is_helix = (pose_moved(from, &arc->to) & ~plane_axes(arc->flat)) != 0;
    if (arc->flat != PLANE_XY && self->state.compensation.side != SIDE_NONE &&
        post_may(self->context->post, FACT_COMPENSATED_ARCS_IN_XY))
        return false;
    return post_has_event(self->context->post, EVENT_ARC) &&
           post_has_code(self->context->post, CODE_PLANE_XY + arc->flat) &&
           (self->context->set->arc.helix || !is_helix);
}

static void put(sink *in, const operation *op)
{
    pass *self = (pass *)in;
    if (op->kind == OP_ARC && !arcs_control_can_cut(self, &self->state.position, &op->move))
        arcs_send_chords(self, op);
    else
        pass_send(self, op);
}

const pass_kind arcs_pass = {
    "arcs", "turns arcs that the control cannot cut into straight moves", sizeof(pass), put, NULL, NULL};
