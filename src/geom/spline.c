#include "geom/spline.h"

enum { TERMS = SQUARES_MOST_TERMS, SEGMENTS = TERMS - 3, FEWEST_TO_VALIDATE = 8, REACHES = 60 };

/* Each degree of freedom counts so much, since plain cross-validation follows noise too readily. */
static const double freedom_cost = 1.3;
/* In segments. Readings that lie closer than the least are averaged, and not taken for a steep slope. */
static const double least_reach = 1.5;
static const double most_reach = 8 * SEGMENTS;

static void find_weights(const spline *self, double x, double weights[TERMS])
{
    const double along = self->last > self->first
                             ? fmin(fmax((x - self->first) / (self->last - self->first), 0), 1) * SEGMENTS
                             : 0;
    const int segment = (int)fmin(along, SEGMENTS - 1);
    const double t = along - segment;
    for (int i = 0; i < TERMS; i++)
        weights[i] = 0;
    weights[segment] = (1 - t) * (1 - t) * (1 - t) / 6;
    weights[segment + 1] = (4 + t * t * (3 * t - 6)) / 6;
    weights[segment + 2] = (1 + 3 * t * (1 + t - t * t)) / 6;
    weights[segment + 3] = t * t * t / 6;
}

static double value_at(const spline *self, double x)
{
    double weights[TERMS];
    double sum = 0;
    find_weights(self, x, weights);
    for (int i = 0; i < TERMS; i++)
        sum += weights[i] * self->coefficients[i];
    return sum;
}

double spline_at(const spline *self, double x)
{
    size_t ends[2] = {0, self->count - 1};
    while (ends[1] - ends[0] > 1)
        ends[self->smoothed[(ends[0] + ends[1]) / 2].x > x] = (ends[0] + ends[1]) / 2;
    const double values[2] = {self->smoothed[ends[0]].y, self->smoothed[ends[1]].y};
    return fmin(fmax(value_at(self, x), fmin(values[0], values[1])), fmax(values[0], values[1]));
}

/* The reach is in segments. Gives the mean square of the residuals, and the curve's degrees of freedom. */
static vec2 fit_with(spline *self, const vec2 *readings, size_t count, double reach)
{
    const double penalty = sqrt((double)count / SEGMENTS) * reach * reach / 4;
    squares fit = {.terms = TERMS};
    double weights[TERMS];
    vec2 found = {0, 0};
    for (size_t i = 0; i < count; i++) {
        find_weights(self, readings[i].x, weights);
        squares_add(&fit, weights, readings[i].y);
    }
    for (int i = 0; i + 2 < TERMS; i++) {
        double bending[TERMS] = {0};
        bending[i] = bending[i + 2] = penalty;
        bending[i + 1] = -2 * penalty;
        squares_add(&fit, bending, 0);
    }
    if (!squares_solve(&fit, self->coefficients))
        return (vec2){HUGE_VAL, 0};
    for (size_t i = 0; i < count; i++) {
        find_weights(self, readings[i].x, weights);
        found.x += pow(readings[i].y - value_at(self, readings[i].x), 2) / (double)count;
        found.y += pow(squares_spread(&fit, weights), 2);
    }
    return found;
}

static double choose_reach(spline *self, const vec2 *readings, size_t count, double noise)
{
    double chosen = least_reach;
    double best = HUGE_VAL;
    for (int i = 0; i < REACHES; i++) {
        const double tried = least_reach * pow(most_reach / least_reach, i / (REACHES - 1.0));
        const vec2 found = fit_with(self, readings, count, tried);
        const double spare = 1 - freedom_cost * found.y / (double)count;
        const double score = count >= FEWEST_TO_VALIDATE && spare > 0 ? found.x / (spare * spare) : HUGE_VAL;
        chosen = score < best || found.x <= noise * noise ? tried : chosen;
        best = fmin(best, score);
    }
    return chosen;
}

spline spline_fit(vec2 *readings, size_t count, double reach, double noise)
{
    spline made = {readings[0].x, readings[count - 1].x, {0}, readings, count};
    vec2 range = {HUGE_VAL, -HUGE_VAL};
    for (size_t i = 0; i < count; i++) {
        range = (vec2){fmin(range.x, readings[i].y), fmax(range.y, readings[i].y)};
        made.coefficients[0] += readings[i].y / (double)count;
    }
    for (int i = 1; i < TERMS; i++)
        made.coefficients[i] = made.coefficients[0];
    if (made.last > made.first)
        fit_with(&made, readings, count,
                 reach > 0 ? fmin(fmax(reach * SEGMENTS / (made.last - made.first), least_reach), most_reach)
                           : choose_reach(&made, readings, count, noise));
    for (size_t i = 0; i < count; i++)
        readings[i].y = fmin(fmax(value_at(&made, readings[i].x), range.x), range.y);
    return made;
}
