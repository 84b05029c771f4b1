/* Points, boxes and the turns of a trunnion, in mm and degrees. Nothing of Tram's own is used here. */
#ifndef CRASHES_CRASH_SPACE_H
#define CRASHES_CRASH_SPACE_H

#include <math.h>

typedef struct {
    double x, y, z;
} point;

typedef struct {
    point least, most;
} box;

/* A carries C. A positive angle turns the tool relative to the work by the right-hand rule. */
typedef struct {
    double a, c;
} tilt;

static inline double radians(double degrees)
{
    return degrees * M_PI / 180;
}

static inline point along(point from, point direction, double distance)
{
    return (point){from.x + direction.x * distance, from.y + direction.y * distance,
                   from.z + direction.z * distance};
}

static inline point plus(point a, point b)
{
    return along(a, b, 1);
}

static inline point minus(point a, point b)
{
    return along(a, b, -1);
}

static inline double dot(point a, point b)
{
    return a.x * b.x + a.y * b.y + a.z * b.z;
}

static inline point about_x(point at, double degrees)
{
    double cosine = cos(radians(degrees));
    double sine = sin(radians(degrees));
    return (point){at.x, at.y * cosine - at.z * sine, at.y * sine + at.z * cosine};
}

static inline point about_z(point at, double degrees)
{
    double cosine = cos(radians(degrees));
    double sine = sin(radians(degrees));
    return (point){at.x * cosine - at.y * sine, at.x * sine + at.y * cosine, at.z};
}

/* From the tilted directions to the work's own. */
static inline point tilted(point at, tilt by)
{
    return about_z(about_x(at, by.a), by.c);
}

static inline point untilted(point at, tilt by)
{
    return about_x(about_z(at, -by.c), -by.a);
}

/* How far a point is from the nearest face: positive within the box, negative outside. */
static inline double depth_in_box(const box *solid, point at)
{
    point low = minus(at, solid->least);
    point high = minus(solid->most, at);
    return fmin(fmin(fmin(low.x, high.x), fmin(low.y, high.y)), fmin(low.z, high.z));
}

#endif
