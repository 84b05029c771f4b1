#include "correct/deflection/shift.h"

#include "base/memory.h"
#include "stock/passage.h"

/* Smoothing changes a shift by at most this much, in mm, and this share, so that it keeps to a load that
 * falls away. */
static const double leeway = 1e-3;
static const double smoothed_share = 0.05;
/* The most that a shift grows in each mm of the path. On a steeper one the tool would form the wall well
 * ahead of itself. */
static const double steepest = 0.04;
/* Of the tolerance. */
static const double slight = 2;

size_t shift_plan_find(const shift_plan *self, double distance)
{
    size_t ends[2] = {0, self->count};
    while (ends[1] - ends[0] > 1)
        ends[self->nodes[(ends[0] + ends[1]) / 2].distance > distance] = (ends[0] + ends[1]) / 2;
    return ends[0];
}

void shift_plan_reset(shift_plan *self)
{
    for (shift_node *node = self->nodes; node < self->nodes + self->count; node++)
        node->exact = node->harmless = node->allowed = (shift_range){-HUGE_VAL, HUGE_VAL};
}

/* Whether the tool goes from one node to its neighbour with no corner or stop between. */
static bool are_joined(const shift_plan *self, size_t one, size_t other)
{
    return other < self->count && self->nodes[one].distance != self->nodes[other].distance;
}

static bool is_asked(const shift_node *node)
{
    return isfinite(node->exact.least) || isfinite(node->exact.most);
}

/* A neighbour's shift, as it acts in this node's direction. */
static double as_for(const shift_node *node, const shift_node *neighbour, double shift)
{
    return vec3_dot(node->toward, neighbour->toward) < 0 ? -shift : shift;
}

static double smoothed(const shift_plan *self, size_t index, double reach)
{
    const shift_node *here = &self->nodes[index];
    double sum = here->wanted;
    double weights = 1;
    for (int sense = -1; sense <= 1; sense += 2)
        for (size_t i = index + (size_t)sense;
             are_joined(self, i - (size_t)sense, i) && fabs(self->nodes[i].distance - here->distance) < reach;
             i += (size_t)sense) {
            const double weight =
                is_asked(&self->nodes[i]) * (1 - fabs(self->nodes[i].distance - here->distance) / reach);
            sum += weight * as_for(here, &self->nodes[i], self->nodes[i].wanted);
            weights += weight;
        }
    const double room = leeway + smoothed_share * fabs(here->wanted);
    return clamped(sum / weights, here->wanted - room, here->wanted + room);
}

/* Where no shift is within a range, the one that is least beyond it. */
static double kept_to(shift_range range, double shift)
{
    return range.least > range.most ? (range.least + range.most) / 2
                                    : clamped(shift, range.least, range.most);
}

static double shift_at(const shift_plan *self, size_t index, const settings *set)
{
    const shift_node *here = &self->nodes[index];
    double shift = kept_to(here->harmless, smoothed(self, index, set->deflection.smoothing));
    shift = kept_to(here->allowed, fabs(shift) < set->tolerance / 2 ? 0 : shift);
    return here->is_fixed ? 0 : clamped(shift, -set->deflection.limit, set->deflection.limit);
}

/* Goes through all nodes forward, and then backward. */
static size_t node_in_turn(const shift_plan *self, size_t step, size_t *behind)
{
    const size_t index = step < self->count ? step : 2 * self->count - 1 - step;
    *behind = step < self->count ? index - 1 : index + 1;
    return index;
}

/* Beyond the end of a surface the shift holds for one node, since the end may lie anywhere before that, and
 * then dies away. */
static void extend(shift_plan *self)
{
    for (size_t step = 0, behind = 0; step < 2 * self->count; step++) {
        const size_t index = node_in_turn(self, step, &behind);
        shift_node *here = &self->nodes[index];
        if (!are_joined(self, index, behind) || here->finishes || here->is_fixed ||
            self->nodes[behind].shift == 0)
            continue;
        const shift_node *last = &self->nodes[behind];
        if (vec3_length(here->toward) == 0) {
            here->toward = last->toward;
            here->in_move = last->in_move;
        }
        const double fall = last->finishes ? 0 : steepest * fabs(here->distance - last->distance);
        const double near = as_for(here, last, last->shift);
        const double shift = kept_to(here->allowed, kept_to(here->exact, near - clamped(near, -fall, fall)));
        here->shift = fabs(shift) > fabs(here->shift) && fabs(shift) <= fabs(near) ? shift : here->shift;
    }
}

/* Only ever toward the programmed path. */
static void ease(shift_plan *self)
{
    for (size_t step = 0, behind = 0; step < 2 * self->count; step++) {
        const size_t i = node_in_turn(self, step, &behind);
        if (!are_joined(self, i, behind))
            continue;
        shift_node *here = &self->nodes[i];
        const double near = as_for(here, &self->nodes[behind], self->nodes[behind].shift);
        const double room = steepest * fabs(here->distance - self->nodes[behind].distance);
        here->shift = clamped(here->shift, fmin(near, 0) - room, fmax(near, 0) + room);
    }
}

/* A run of shifts that is nowhere much above the tolerance would only add blocks. */
static void drop_slight(shift_plan *self, double least)
{
    for (size_t first = 0, end = 0; first < self->count; first = end + 1) {
        bool counts = false;
        for (end = first; end < self->count && self->nodes[end].shift != 0; end++) {
            const shift_node *node = &self->nodes[end];
            counts |= fabs(node->shift) > least || node->allowed.most < 0 || node->allowed.least > 0;
        }
        for (size_t i = first; i < end && !counts; i++)
            self->nodes[i].shift = 0;
    }
}

/* A node aims at the middle of its band. Where any of several shifts will do, as in a pass that a later one
 * follows, it takes the least. */
double shift_plan_choose(shift_plan *self, const settings *set)
{
    double squares = 0;
    size_t moved = 0;
    for (shift_node *node = self->nodes; node < self->nodes + self->count; node++) {
        node->wanted = kept_to(node->exact, 0);
        node->tried = node->shift;
    }
    for (size_t i = 0; i < self->count; i++)
        self->nodes[i].shift = shift_at(self, i, set);
    extend(self);
    ease(self);
    drop_slight(self, slight * set->tolerance);
    for (const shift_node *node = self->nodes; node < self->nodes + self->count; node++) {
        squares += (node->shift - node->tried) * (node->shift - node->tried);
        moved += node->shift != 0 || node->tried != 0;
    }
    return moved > 0 ? sqrt(squares / (double)moved) : 0;
}

void shift_plan_doubt(shift_plan *self, size_t index, size_t reach)
{
    for (size_t i = index > reach ? index - reach : 0; i <= index + reach && i < self->count; i++)
        self->nodes[i].is_doubted = true;
}

void shift_plan_retreat(shift_plan *self, double share)
{
    for (shift_node *node = self->nodes; node < self->nodes + self->count; node++) {
        node->shift *= node->is_doubted ? share : 1;
        node->is_doubted = false;
    }
    ease(self);
}

void shift_plan_free(shift_plan *self)
{
    memory_free(self->nodes);
    memory_free(self->spans);
}
