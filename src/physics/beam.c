#include "physics/beam.h"

/* The bar is first held just enough to stand: by the chuck, or else by the headstock's centre and its first
 * support. This is the share of a force that this support then takes. */
static double share_of_support(const held_bar *bar, double at)
{
    return bar->is_in_chuck ? 0 : at / bar->supports[0].at;
}

/* In that bar at z, for a unit force. */
static double moment(const held_bar *bar, double at, double z)
{
    return fmax(at - z, 0) - share_of_support(bar, at) * fmax(bar->supports[0].at - z, 0);
}

/* How far that bar gives at one place for each newton at another: ∫ M·M′/(E·I) dz, by Simpson's rule, which
 * is exact between the kinks. */
static double flexibility(const held_bar *bar, const double *inertias, size_t count, double one, double other)
{
    const double shares[2] = {share_of_support(bar, one), share_of_support(bar, other)};
    const double kinks[] = {one, other, bar->supports[0].at};
    double give =
        bar->head * (1 - shares[0]) * (1 - shares[1]) + bar->supports[0].compliance * shares[0] * shares[1];
    for (size_t i = 0; i < count; i++) {
        const double end = bar->span * (double)(i + 1) / (double)count;
        for (double from = bar->span * (double)i / (double)count; from < end && inertias[i] > 0;) {
            double to = end;
            for (int k = 0; k < 3; k++)
                to = kinks[k] > from && kinks[k] < to ? kinks[k] : to;
            for (int k = 0; k < 3; k++) {
                const double z = from + (to - from) * k / 2;
                give += (k == 1 ? 4 : 1) * (to - from) * moment(bar, one, z) * moment(bar, other, z) /
                        (6 * bar->modulus * inertias[i]);
            }
            from = to;
        }
    }
    return give;
}

/* Each further support is eliminated from the table of flexibilities, whose last row is the tool's. */
double beam_bar_give(const held_bar *bar, const double *inertias, size_t count, double at)
{
    double places[BAR_MOST_SUPPORTS + 1];
    double table[BAR_MOST_SUPPORTS + 1][BAR_MOST_SUPPORTS + 1] = {{0}};
    const size_t first = !bar->is_in_chuck;
    const size_t last = bar->support_count;
    for (size_t i = first; i <= last; i++) {
        places[i] = i < last ? bar->supports[i].at : fmin(fmax(at, 0), bar->span);
        for (size_t k = first; k <= i; k++)
            table[i][k] = flexibility(bar, inertias, count, places[i], places[k]);
        table[i][i] += i < last ? bar->supports[i].compliance : 0;
    }
    for (size_t pivot = first; pivot < last; pivot++)
        for (size_t i = pivot + 1; i <= last && table[pivot][pivot] > 1e-15; i++)
            for (size_t k = pivot + 1; k <= i; k++)
                table[i][k] -= table[i][pivot] * table[k][pivot] / table[pivot][pivot];
    return fmax(table[last][last], 0);
}
