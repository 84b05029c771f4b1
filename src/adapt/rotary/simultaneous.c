/* Simultaneous moves, in which the rotary axes turn during the cut. A control without TCP moves all axes
 * evenly, so the tip leaves its line. Points are added until it keeps within the tolerance, and each block
 * gets an inverse-time feed (G93). */
#include "adapt/rotary/positioning.h"
#include "adapt/rotary/solutions.h"
#include "ir/path.h"

enum { MOST_POINTS = 100000, SAMPLES = 3 };
/* The rest of the tolerance is left for the rounding of the written numbers. */
static const double share_of_tolerance = 0.6;

typedef struct {
    const kinematic_chain *chain;
    double length;
    vec3 first_tip, last_tip; /* on the work */
    axis_values first, last;
} sweep;

static axis_values between(const axis_values *from, const axis_values *to, double share)
{
    axis_values values;
    for (int axis = 0; axis < AXIS_COUNT; axis++)
        values.of[axis] = from->of[axis] + share * (to->of[axis] - from->of[axis]);
    return values;
}

static axis_values axes_at(const sweep *way, double share)
{
    axis_values values = between(&way->first, &way->last, share);
    transform inverse = kinematics_inverse(way->chain, &values, way->length);
    vec3_store(transform_point(&inverse, vec3_between(way->first_tip, way->last_tip, share)), values.of);
    return values;
}

static double stray(const sweep *way, const axis_values *from, const axis_values *to, double first,
                    double last)
{
    /* Samples could all fall on the line if an axis went right round between them. */
    double farthest = solutions_travel(from, to) > 1 ? INFINITY : 0;
    for (int i = 1; i <= SAMPLES; i++) {
        double share = (double)i / (SAMPLES + 1);
        axis_values values = between(from, to, share);
        vec3 meant = vec3_between(way->first_tip, way->last_tip, first + share * (last - first));
        farthest = fmax(farthest, vec3_distance(kinematics_tip(way->chain, &values, way->length), meant));
    }
    return farthest;
}

/* Where the tip stands still, the number of a feed is taken for degrees a minute, as controls do. */
static double minutes_for(const rotary_state *self, const operation *op, double length, double turn)
{
    const pass *base = self->base;
    feed_rate feed = op->move.feed;
    double rate = feed.rate * (feed.mode == FEED_PER_TURN ? base->state.spindle.speed : 1);
    double minutes = feed.mode == FEED_INVERSE_TIME               ? 1 / rate
                     : feed.mode == FEED_ANGULAR                  ? turn / rate
                     : length > base->context->set->tolerance / 2 ? length / rate
                                                                  : turn / DEGREE / rate;
    if (!isfinite(minutes))
        diag_refuse(base->context->diag, op->at,
                    "this move's time cannot be computed: its feed is per revolution (G95), and no spindle "
                    "speed is given");
    return base->context->set->rotary.max_speed > 0
               ? fmax(minutes, turn / DEGREE / base->context->set->rotary.max_speed)
               : minutes;
}

static void send_point(rotary_state *self, const operation *op, const axis_values *values, feed_rate feed)
{
    pose to = {.known = LINEAR_AXES};
    vec3_store(vec3_of(values->of), to.axis);
    rotary_send(self, &(operation){.kind = op->kind,
                                   .at = op->at,
                                   .move = {.to = rotary_pose(self, to, values),
                                            .feed = op->kind == OP_RAPID ? op->move.feed : feed}});
}

static void send_points(rotary_state *self, const operation *op, const sweep *way, double minutes)
{
    double allowed = share_of_tolerance * self->base->context->set->tolerance;
    axis_values at = axes_at(way, 0);
    double reached = 0;
    double pieces = 1;
    for (int tries = 0; reached < 1; tries++) {
        if (tries > MOST_POINTS) {
            diag_refuse(self->base->context->diag, op->at,
                        "this move would take more than %d points to keep the tip on its line", MOST_POINTS);
            return;
        }
        double next = pieces > 1 ? reached + (1 - reached) / pieces : 1;
        axis_values to = axes_at(way, next);
        double excess = stray(way, &at, &to, reached, next) / allowed;
        if (excess > 1) {
            pieces = ceil(pieces * fmin(sqrt(excess), 16));
            continue;
        }
        send_point(self, op, &to, (feed_rate){1 / (minutes * (next - reached)), FEED_INVERSE_TIME});
        at = to;
        reached = next;
        pieces--;
    }
}

void rotary_move_simultaneous(rotary_state *self, const pose *from, const operation *op,
                              const axis_values *angles)
{
    const transform *frame = &self->held.frame;
    rotary_approach(self, from, op);
    kinematic_chain placed =
        self->kind == ROTARY_TCP ? self->base->context->machine->chain : rotary_chain(self, op->at, angles);
    sweep way = {&placed,
                 0,
                 transform_point(frame, pose_tip(from)),
                 transform_point(frame, pose_tip(&op->move.to)),
                 self->angles,
                 *angles};
    double length = vec3_distance(way.first_tip, way.last_tip);
    double turn = vec3_distance(vec3_of(way.first.of + AXIS_A), vec3_of(way.last.of + AXIS_A));
    double minutes = op->kind == OP_RAPID ? 1 : minutes_for(self, op, length, turn);
    if (self->kind == ROTARY_TCP) {
        vec3_store(way.last_tip, way.last.of);
        feed_rate feed = {length / minutes, FEED_PER_MINUTE};
        if (length <= self->base->context->set->tolerance / 2) {
            vec3_store(pose_tip(&self->base->state.position), way.last.of);
            feed = (feed_rate){turn / minutes, FEED_ANGULAR};
        }
        send_point(self, op, &way.last, feed);
    } else {
        way.length = rotary_tool_length(self, op->at, angles);
        send_points(self, op, &way, minutes);
    }
}
