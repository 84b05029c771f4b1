/* Feed modes (G93, G94, G95): converts each feed to a mode that the control has, and that it reads as the
 * source meant. */
#include "adapt/passes.h"
#include "ir/path.h"

static void from_per_turn(const pass *self, location at, feed_rate *feed)
{
    const spindle_state *spindle = &self->state.spindle;
    if (spindle->has_speed && spindle->speed > 0)
        *feed = (feed_rate){feed->rate * spindle->speed, FEED_PER_MINUTE};
    else
        diag_refuse(self->context->diag, at,
                    "this control has no feed per revolution (G95), and no spindle speed is given to compute "
                    "a feed per minute from");
}

static bool takes_inverse_time(const pass *self, double rate)
{
    return post_has_code(self->context->post, CODE_INVERSE_TIME) &&
           post_count(self->context->post, NUMBER_INVERSE_TIME, rate) <=
               self->context->post->numbers[NUMBER_INVERSE_TIME].most;
}

/* Whether F a minute would be taken for something else than the tip's speed while a rotary axis turns. */
static bool counts_degrees(const pass *self)
{
    return self->context->set->feed.counts_degrees ||
           post_may(self->context->post, FACT_FEED_COUNTS_DEGREES) ||
           post_may(self->context->post, FACT_ROTARY_FEED_AT_DIAMETER);
}

static void time_turn(const pass *self, operation *op, double turn)
{
    if (op->move.to.known != self->state.position.known)
        diag_refuse(self->context->diag, op->at,
                    "this control needs the time of a rotary cut, and this one starts from an unknown angle; "
                    "give that first");
    else if (turn > 0)
        op->move.feed = (feed_rate){op->move.feed.rate / turn, FEED_INVERSE_TIME};
}

static void fit_move(const pass *self, operation *op)
{
    const pose *from = &self->state.position;
    move *go = &op->move;
    bool measurable = go->to.known == from->known;
    double length = path_length(from, op);
    double turn = path_turn(from, &go->to);
    bool mixed = counts_degrees(self) && turn > 0 && length > 0 && measurable && !self->state.tcp;
    const bool is_typed = self->context->post->output.keeps_feeds;
    if (go->feed.mode == FEED_ANGULAR && !is_typed && !self->state.tcp &&
        post_may(self->context->post, FACT_ROTARY_FEED_AT_DIAMETER))
        time_turn(self, op, turn);
    if (go->feed.mode == FEED_PER_TURN &&
        ((mixed && !is_typed) || !post_has_code(self->context->post, CODE_PER_TURN)))
        from_per_turn(self, op->at, &go->feed);
    if (go->feed.mode == FEED_PER_MINUTE && mixed && !is_typed)
        go->feed = (feed_rate){go->feed.rate / length, FEED_INVERSE_TIME};
    if (go->feed.mode != FEED_INVERSE_TIME || takes_inverse_time(self, go->feed.rate))
        return;
    /* Without inverse time, the emitter gives the feed that takes as long over millimetres and degrees
     * together. */
    if (mixed && (op->kind == OP_LINE || post_has_code(self->context->post, CODE_INVERSE_TIME))) {
        post_number number =
            post_has_code(self->context->post, CODE_INVERSE_TIME) ? NUMBER_INVERSE_TIME : NUMBER_FEED;
        double way = number == NUMBER_FEED
                         ? 1.01 * hypot(length, turn / DEGREE * unit_in_mm(self->context->post->units))
                         : 1;
        double most =
            (double)self->context->post->numbers[number].most * post_step(self->context->post, number) / way;
        if (go->feed.rate > most)
            diag_warn_once(
                self->context->diag, op->at,
                "this move turns a rotary axis faster than the control can be told, and is slowed");
        go->feed.rate = fmin(go->feed.rate, most);
        return;
    }
    if (!measurable || mixed)
        diag_refuse(self->context->diag, op->at,
                    "this move needs an inverse-time feed, which the control cannot take here");
    go->feed = length > 0 ? (feed_rate){go->feed.rate * length, FEED_PER_MINUTE}
                          : (feed_rate){go->feed.rate * turn, FEED_ANGULAR};
}

static bool is_ordinary(const pass *self, const move *go)
{
    const double *from = self->state.position.axis;
    return go->feed.mode == FEED_NONE ||
           (go->feed.mode == FEED_PER_MINUTE && go->to.axis[AXIS_A] == from[AXIS_A] &&
            go->to.axis[AXIS_B] == from[AXIS_B] && go->to.axis[AXIS_C] == from[AXIS_C]);
}

static void send_fitted(pass *self, operation op)
{
    feed_rate *feed = op.kind == OP_HOLE ? &op.hole.feed : &op.place.feed;
    if (op_is_move(&op))
        fit_move(self, &op);
    else if (feed->mode == FEED_PER_TURN && !(op.kind == OP_HOLE && op.hole.kind == HOLE_RIGID_TAP) &&
             !post_has_code(self->context->post, CODE_PER_TURN))
        from_per_turn(self, op.at, feed);
    pass_send(self, &op);
}

static void put(sink *in, const operation *op)
{
    pass *self = (pass *)in;
    if (op_is_move(op) ? !is_ordinary(self, &op->move) : op->kind == OP_HOLE || op->kind == OP_MACHINE_MOVE)
        send_fitted(self, *op);
    else
        pass_send(self, op);
}

const pass_kind feed_modes_pass = {
    "feeds", "writes feeds in a mode (G93, G94, G95) that the control has", sizeof(pass), put, NULL, NULL};
