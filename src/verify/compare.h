/* For read-back: whether an operation that was read is the one that was meant, within the tolerance and the
 * post's rounding. A function that returns a text returns NULL for "the same", and otherwise what differs. */
#ifndef VERIFY_COMPARE_H
#define VERIFY_COMPARE_H

#include "emit/post.h"
#include "ir/state.h"

typedef struct {
    const post *post;
    double axis[AXIS_COUNT]; /* for a point that is only rounded */
    double path;             /* for a point along an arc */
    bool cap_stands_alone;   /* so it is compared under a fixed speed too */
} margins;

margins margins_of(const post *target, const settings *set);

static inline bool compare_poses(const margins *within, const pose *meant, const pose *read)
{
    bool same = meant->known == read->known;
    for (int axis = 0; axis < AXIS_COUNT; axis++)
        same &= fabs(meant->axis[axis] - read->axis[axis]) <= within->axis[axis];
    return same;
}

static inline bool compare_numbers(const margins *within, post_number number, double meant, double read)
{
    return fabs(meant - read) * within->post->numbers[number].scale <= 0.501;
}

static inline bool compare_feeds(const margins *within, feed_rate meant, feed_rate read)
{
    return meant.mode == read.mode && compare_numbers(within, feed_number(meant.mode), meant.rate, read.rate);
}

/* Two operations of one kind, other than moves. */
const char *compare_events(const margins *within, const operation *meant, const operation *read);

/* All but the position. The length offset counts only where `uses_z`. */
const char *compare_states(const margins *within, const machine_state *meant, const machine_state *read,
                           bool uses_z);

/* Follows a meant arc through the moves that it was written as. */
typedef struct {
    pose from;
    const operation *arc;
    double swept;
    double minutes, minutes_doubt; /* under inverse time */
} arc_trace;

const char *trace_move(const margins *within, arc_trace *trace, const pose *from, const operation *read);
const char *trace_end(const margins *within, const arc_trace *trace);

#endif
