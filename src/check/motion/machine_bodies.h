/* Tests the machine's own bodies against the tool, the work, the fixtures and each other. Two things that are
 * some way apart are not tested again until the axes have moved as far. */
#ifndef CHECK_MOTION_MACHINE_BODIES_H
#define CHECK_MOTION_MACHINE_BODIES_H

#include "check/motion/collisions.h"
#include "check/motion/tool_range.h"

/* What a body may meet, beyond the numbers of the other bodies. */
enum { MEMBER_PART = MOST_BODIES, MEMBER_FIXTURES, MEMBER_STOCK, MEMBER_COUNT };

typedef struct {
    const char *mover, *struck; /* as in "the holder" hits "a fixture", but the first without "the" */
} obstruction;

typedef struct {
    int outer, inner;          /* the body that is nearer the tool, and what is nearer the work */
    double levers[AXIS_COUNT]; /* the most that they move against each other for each mm or radian */
    double free_travel, last_gap;
    bool touches;
} body_pair;

typedef struct {
    collision_batch *legs;
    const placement *where;
    body_pair pairs[MOST_BODIES * MEMBER_COUNT / 2 + 2 * MOST_BODIES];
    size_t pair_count;
    char names[MOST_BODIES][sizeof "the " + BODY_NAME_SIZE];
    axis_values at; /* of the machine, when the pairs were last tested */
    vec3 gauge;
    bool has_gauge; /* without it, the bodies that move with the tool have no place */
} body_check;

/* Again whenever there is a new stock. */
void body_check_start(body_check *self, collision_batch *legs, const placement *where);
/* After a change of tool. */
void body_check_mount(body_check *self);
/* The machine comes to these values by a way that is not tested. */
void body_check_jump(body_check *self, const axis_values *to);
/* The machine goes on to these values, and the tool along a leg. */
void body_check_follow(body_check *self, const batch_leg *motion, const leg *way, const axis_values *to);
/* Tests only what no linear axis keeps apart, such as the work and a trunnion's walls. */
void body_check_turn(body_check *self, const batch_leg *motion, const axis_values *from,
                     const axis_values *to);
/* What can meet while the machine is anywhere in a range, and the tool's tip in `tips`. */
obstruction body_check_range(body_check *self, const convex *tips, const tool_range *range,
                             const axis_values *angles);

#endif
