/* Points and directions in space. */
#ifndef GEOM_VEC3_H
#define GEOM_VEC3_H

#include <math.h>

typedef struct {
    double x, y, z;
} vec3;

static inline vec3 vec3_of(const double values[3])
{
    return (vec3){values[0], values[1], values[2]};
}

static inline void vec3_store(vec3 a, double values[3])
{
    values[0] = a.x;
    values[1] = a.y;
    values[2] = a.z;
}

static inline vec3 vec3_scale(vec3 a, double factor)
{
    return (vec3){a.x * factor, a.y * factor, a.z * factor};
}

/* The point `distance` along `direction` from `start`. */
static inline vec3 vec3_step(vec3 start, vec3 direction, double distance)
{
    return (vec3){start.x + direction.x * distance, start.y + direction.y * distance,
                  start.z + direction.z * distance};
}

static inline vec3 vec3_add(vec3 a, vec3 b)
{
    return vec3_step(a, b, 1);
}

static inline vec3 vec3_sub(vec3 a, vec3 b)
{
    return vec3_step(a, b, -1);
}

static inline double vec3_dot(vec3 a, vec3 b)
{
    return a.x * b.x + a.y * b.y + a.z * b.z;
}

static inline vec3 vec3_cross(vec3 a, vec3 b)
{
    return (vec3){a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}

static inline double vec3_length(vec3 a)
{
    return sqrt(vec3_dot(a, a));
}

static inline vec3 vec3_unit(vec3 a)
{
    return vec3_scale(a, 1 / vec3_length(a));
}

static inline double vec3_distance(vec3 a, vec3 b)
{
    return vec3_length(vec3_sub(a, b));
}

/* Of each coordinate. */
static inline vec3 vec3_least(vec3 a, vec3 b)
{
    return (vec3){a.x < b.x ? a.x : b.x, a.y < b.y ? a.y : b.y, a.z < b.z ? a.z : b.z};
}

static inline vec3 vec3_most(vec3 a, vec3 b)
{
    return (vec3){a.x > b.x ? a.x : b.x, a.y > b.y ? a.y : b.y, a.z > b.z ? a.z : b.z};
}

/* How far apart two boxes are along each axis; 0 where they overlap. A point is a box too. */
static inline vec3 vec3_box_gap(vec3 least, vec3 greatest, vec3 other_least, vec3 other_greatest)
{
    return vec3_most(vec3_most(vec3_sub(least, other_greatest), vec3_sub(other_least, greatest)), (vec3){0});
}

/* The point a share of the way from one to another. */
static inline vec3 vec3_between(vec3 a, vec3 b, double share)
{
    return vec3_step(a, vec3_sub(b, a), share);
}

/* The distance to the line between two ends. */
static inline double vec3_off_line(vec3 point, vec3 from, vec3 to)
{
    vec3 way = vec3_sub(to, from);
    double squared = vec3_dot(way, way);
    double share = squared > 0 ? fmin(fmax(vec3_dot(vec3_sub(point, from), way) / squared, 0), 1) : 0;
    return vec3_distance(point, vec3_step(from, way, share));
}

/* The part of a vector that lies across a unit axis. */
static inline vec3 vec3_across(vec3 a, vec3 axis)
{
    return vec3_step(a, axis, -vec3_dot(a, axis));
}

static inline double vec3_angle(vec3 a, vec3 b)
{
    return atan2(vec3_length(vec3_cross(a, b)), vec3_dot(a, b));
}

/* About a unit axis, by the right hand. */
static inline vec3 vec3_turn(vec3 a, vec3 axis, double angle)
{
    return vec3_step(vec3_step(a, vec3_across(a, axis), cos(angle) - 1), vec3_cross(axis, a), sin(angle));
}

/* The direction a share of the shortest way from one unit direction to another. */
static inline vec3 vec3_turn_toward(vec3 a, vec3 b, double share)
{
    vec3 about = vec3_cross(a, b);
    return vec3_length(about) < 1e-12 ? b : vec3_turn(a, vec3_unit(about), share * vec3_angle(a, b));
}

#endif
