/* The small errors of a machine's links, and how they displace the tool. Each error acts on the tool's side
 * of its link. Their effects are summed, which is a first-order approximation. */
#ifndef PHYSICS_ERRORS_H
#define PHYSICS_ERRORS_H

#include <stddef.h>

#include "geom/vec2.h"
#include "physics/kinematics.h"

enum { ERROR_MOST_READINGS = 128, ERRORS_MOST = 48, ERROR_NAME_SIZE = 32 };

typedef enum { SHIFT_X, SHIFT_Y, SHIFT_Z, TURN_X, TURN_Y, TURN_Z, ERROR_KIND_COUNT } error_kind;

/* In mm or radians: a constant, a growth for each mm of the link's travel, and a table. */
typedef struct {
    char name[ERROR_NAME_SIZE];
    int axis;
    error_kind kind;
    double constant, growth;
    size_t count;
    vec2 readings[ERROR_MOST_READINGS]; /* by rising machine position; past either end the last one holds */
} link_error;

typedef struct {
    link_error list[ERRORS_MOST];
    size_t count;
} link_errors;

/* From the true place and direction of a tool to the faulty ones, in work coordinates. */
typedef struct {
    vec3 tip, axis;
} deviation;

/* Gives each error's part. The chain has its linear links; `origin` is the work's, in machine coordinates. */
void errors_find(const link_errors *errors, const kinematic_chain *chain, const axis_values *values,
                 double length, vec3 origin, deviation parts[ERRORS_MOST]);

#endif
