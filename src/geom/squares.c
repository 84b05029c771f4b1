#include "geom/squares.h"

#include <math.h>

enum { MOST_STEPS = 300, HALVINGS = 60 };

void squares_add(squares *self, const double *factors, double value)
{
    double row[SQUARES_MOST_TERMS + 1] = {0};
    for (size_t i = 0; i < self->terms; i++) {
        row[i] = factors[i];
        self->sizes[i] = hypot(self->sizes[i], factors[i]);
    }
    row[self->terms] = value;
    for (size_t i = 0; i < self->terms; i++) {
        double *kept = self->triangle[i];
        double length = hypot(kept[i], row[i]);
        if (length == 0)
            continue;
        double cosine = kept[i] / length;
        double sine = row[i] / length;
        for (size_t k = i; k <= self->terms; k++) {
            double upper = cosine * kept[k] + sine * row[k];
            row[k] = cosine * row[k] - sine * kept[k];
            kept[k] = upper;
        }
    }
    self->residual += row[self->terms] * row[self->terms];
    self->readings++;
}

bool squares_solve(const squares *self, double *coefficients)
{
    for (size_t i = self->terms; i-- > 0;) {
        const double *row = self->triangle[i];
        double sum = row[self->terms];
        if (fabs(row[i]) <= 1e-9 * self->sizes[i])
            return false;
        for (size_t k = i + 1; k < self->terms; k++)
            sum -= row[k] * coefficients[k];
        coefficients[i] = sum / row[i];
    }
    return true;
}

double squares_spread(const squares *self, const double *weights)
{
    double solved[SQUARES_MOST_TERMS];
    double spread = 0;
    for (size_t i = 0; i < self->terms; i++) {
        double sum = weights[i];
        for (size_t k = 0; k < i; k++)
            sum -= self->triangle[k][i] * solved[k];
        solved[i] = sum / self->triangle[i][i];
        spread = hypot(spread, solved[i]);
    }
    return spread;
}

double squares_spread_of(const squares *self, size_t index)
{
    double weights[SQUARES_MOST_TERMS] = {0};
    weights[index] = 1;
    return squares_spread(self, weights);
}

double squares_scatter(const squares *self)
{
    return self->readings > self->terms ? sqrt(self->residual / (double)(self->readings - self->terms)) : 0;
}

/* lgamma itself sets a global. */
static double log_gamma(double value)
{
    return lgamma_r(value, &(int){0});
}

/* The regularised incomplete beta function, by its continued fraction from the last term up; for a
 * small x. */
static double beta_share(double a, double b, double x)
{
    double fraction = 1;
    for (int m = MOST_STEPS; m >= 0; m--) {
        fraction = 1 - (a + m) * (a + b + m) * x / ((a + 2 * m) * (a + 2 * m + 1)) / fraction;
        if (m > 0)
            fraction = 1 + m * (b - m) * x / ((a + 2 * m - 1) * (a + 2 * m)) / fraction;
    }
    return exp(log_gamma(a + b) - log_gamma(a) - log_gamma(b) + a * log(x) + b * log1p(-x)) / (a * fraction);
}

double squares_fisher(double upper_freedom, double lower_freedom)
{
    const double a = upper_freedom / 2;
    const double b = lower_freedom / 2;
    double ends[2] = {0, 1};
    for (int i = 0; i < HALVINGS; i++) {
        double x = (ends[0] + ends[1]) / 2;
        ends[(x < (a + 1) / (a + b + 2) ? beta_share(a, b, x) : 1 - beta_share(b, a, 1 - x)) > 0.95] = x;
    }
    return b * ends[0] / (a * (1 - ends[0]));
}

double squares_student(double freedom)
{
    return sqrt(squares_fisher(1, freedom));
}
