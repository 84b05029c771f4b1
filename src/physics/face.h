/* The surface that a face mill leaves, after Melnychuk, Loev and Kryzhanivskyy (2007): each tooth's rounded
 * edge follows its trochoid, and the lowest height stays. The cutter's centre feeds along the X axis, toward
 * +X. */
#ifndef PHYSICS_FACE_H
#define PHYSICS_FACE_H

#include <math.h>
#include <stdbool.h>
#include <stdint.h>

enum { FACE_MOST_TEETH = 128 };

/* In mm and radians. */
typedef struct {
    double radius; /* to the nose's centre */
    double feed;   /* a turn */
    double nose, lead, minor;
    double slope_x, slope_y;
    double wander;
    uint64_t seed;
    int teeth;
    double runout[FACE_MOST_TEETH]; /* how far each stands proud */
} face_cut;

/* Above the level of the cutter's middle. The point lies within the cutter's radius of y = 0. */
double face_height(const face_cut *cut, double x, double y, bool with_heel);

/* Left over a width, when fed along the slope. */
static inline double face_trough(double radius, double width, double slope)
{
    return (radius - sqrt(radius * radius - width * width / 4)) * fabs(sin(slope));
}

static inline double face_widest_trough(double radius, double depth, double slope)
{
    double across = fmax(radius - depth / fabs(sin(slope)), 0);
    return 2 * sqrt(radius * radius - across * across);
}

#endif
