/* A smooth curve through scattered readings: a cubic spline whose bending is penalised, after Eilers and Marx
 * (1996). */
#ifndef GEOM_SPLINE_H
#define GEOM_SPLINE_H

#include "geom/squares.h"
#include "geom/vec2.h"

typedef struct {
    double first, last; /* the least and the greatest x */
    double coefficients[SQUARES_MOST_TERMS];
    const vec2 *smoothed; /* its values at the readings */
    size_t count;
} spline;

/* There must be a reading, and they must be in the order of x. They are smoothed in place, and must outlast
 * it. `reach` is how far either way they are averaged. If it is 0, the curve is the smoothest that keeps
 * within `noise`, their least standard deviation; or a smoother one that predicts each from the rest better.
 */
spline spline_fit(vec2 *readings, size_t count, double reach, double noise);
/* Between two readings it keeps between their smoothed values, and beyond the ends it keeps theirs. */
double spline_at(const spline *self, double x);

#endif
