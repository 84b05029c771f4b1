/* How far a tool, and a bar in a lathe, give under a force. In mm and N. */
#ifndef PHYSICS_BEAM_H
#define PHYSICS_BEAM_H

#include <math.h>
#include <stdbool.h>
#include <stddef.h>

#include "geom/vec2.h"

/* A cantilever from the holder's face, thinner over its flutes. Heights count from the tip. */
typedef struct {
    double fluted, stickout;
    double flute_bending, shank_bending; /* 1 / (E·I) */
    double in_series;                    /* of holder, spindle and work, mm/N */
} cantilever;

static inline double beam_inertia(double diameter)
{
    return HALF_TURN * diameter * diameter * diameter * diameter / 64;
}

/* ∫ (z − one)(z − other) dz from 0. */
static inline double beam_moments(double one, double other, double z)
{
    return z * (z * (z / 3 - (one + other) / 2) + one * other);
}

/* How far it gives at one height for each newton at another. */
static inline double beam_give(const cantilever *beam, double one, double other)
{
    double from = one > other ? one : other;
    double shoulder = from > beam->fluted ? from : beam->fluted;
    if (from >= beam->stickout)
        return beam->in_series;
    return beam->in_series +
           beam->flute_bending * (beam_moments(one, other, shoulder) - beam_moments(one, other, from)) +
           beam->shank_bending *
               (beam_moments(one, other, beam->stickout) - beam_moments(one, other, shoulder));
}

enum { BAR_MOST_SUPPORTS = 9 };

/* The tailstock's centre, or a steady rest. */
typedef struct {
    double at, compliance; /* from the headstock, and in mm/N */
} bar_support;

/* Without a chuck it turns freely on the headstock's centre, and needs a support. */
typedef struct {
    double span, modulus;
    double head; /* its compliance, mm/N */
    bool is_in_chuck;
    size_t support_count;
    bar_support supports[BAR_MOST_SUPPORTS];
} held_bar;

/* At a distance from the headstock. The bar is given as the inertias of so many equal lengths; 0 for none. */
double beam_bar_give(const held_bar *bar, const double *inertias, size_t count, double at);

#endif
