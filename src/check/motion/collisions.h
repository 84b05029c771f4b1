/* Finds gouges and collisions. The straight legs of one tool's path are gathered in a batch, so that all
 * processors can test them against the part and the fixtures. The legs then go through the stock in order,
 * and each hit becomes a finding. The result is the same for any number of processors. */
#ifndef CHECK_MOTION_COLLISIONS_H
#define CHECK_MOTION_COLLISIONS_H

#include "base/platform.h"
#include "check/findings.h"
#include "check/motion/collide.h"
#include "stock/stock.h"

enum { BATCH_LEGS = 16384, BATCH_TASK_LEGS = 128 };

typedef struct {
    leg way;
    location at;
    uint64_t number;   /* of its move */
    const char *cause; /* starts a message, where the block does not show the move; else NULL */
    float pitch;       /* of a thread; else 0 */
    bool is_rapid, is_idle;
    bool is_guessed; /* the machine may take another way, so it only warns */
    bool is_first;   /* the tool has come here by an unknown way */
    unsigned hits;   /* one bit for each kind of finding */
} batch_leg;

/* What a leg has met, by the kind of finding. */
typedef struct {
    clash found[FINDING_RAPID];
    const char *struck[FINDING_RAPID];
} batch_hits;

/* Starts zeroed. */
typedef struct {
    const scene *scene;
    stock *material; /* NULL for none */
    findings *found;
    double allowance;
    assembly cutter;
    tool_use *use;
    batch_leg legs[BATCH_LEGS];
    batch_hits hits[BATCH_LEGS];
    double stickouts[BATCH_LEGS / BATCH_TASK_LEGS];
    double closest[BATCH_LEGS / BATCH_TASK_LEGS];
    double excused[BATCH_LEGS / BATCH_TASK_LEGS];
    size_t task_legs[BATCH_LEGS / BATCH_TASK_LEGS]; /* only the last task may be short */
    /* These change with every leg, so they lie far from the first members, which other processors read. */
    uint64_t last_thread, last_faulty; /* by their numbers */
    double last_pitch;
    size_t first_uncut, count;
    thread_pool testers;
} collision_batch;

void collisions_start(collision_batch *self, const scene *setup, findings *found, double allowance);

/* Room for one more leg. Earlier ones may be under test from now on, so the cutter and its use must stay as
 * they are until collisions_run. */
batch_leg *collisions_next_leg(collision_batch *self);

/* Judges the legs, and leaves it empty. */
void collisions_run(collision_batch *self);
void collisions_free(collision_batch *self);

#endif
