/* What the corrections share: sends moves through a function that takes each point to its corrected place. A
 * move that comes out curved is split to the tolerance, and an arc stays an arc where one fits. */
#ifndef CORRECT_PATH_WARP_H
#define CORRECT_PATH_WARP_H

#include "correct/passes.h"

/* The first member of such a pass's state. The pass sets `map`, `tolerance` and `grain` at OP_START, and
 * gives each operation to warp_put. */
typedef struct warp {
    pass base;
    /* For a pose that is known. Variant 0 is the correction as given; the split must hold for the
     * others too. */
    pose (*map)(struct warp *self, const pose *at, int variant);
    /* Sets the rotary axes of a pose whose tip is not known; may be NULL. */
    void (*turn)(struct warp *self, pose *at);
    int last_variant;           /* 0, unless a parametric program must hold for a range of values */
    bool keeps_source;          /* the control will map the points, so they are only chosen here */
    const macro_inputs *inputs; /* with which it will */
    double tolerance;
    double grain;     /* the shortest stretch, in mm, over which the correction may change its course */
    double share;     /* of the present move, at the pose that is being mapped */
    axis_set ignored; /* the correction neither reads nor changes these, so they may be unknown */
    bool is_uniform;  /* its shift is the same at every point, so each axis takes its part once it is known */
    machine_state source;
    bool has_missed;    /* an axis of the present move is unknown, and so has not been shifted */
    bool carries_shift; /* the tool stands shifted, though its position may have been lost since */
    bool resumes;       /* the last move was out of scope */
    bool is_retracted, is_at_hole;
    bool enters; /* cutter compensation starts or ends in the next move, which must stay one */
    bool has_refused;
    double farthest;
    uint64_t uncorrected;
} warp;

/* Takes any operation. */
void warp_put(warp *self, const operation *op);
/* The same for what the correction leaves alone, with the tool where the source has it. */
void warp_pass_over(warp *self, const operation *op);
/* After a change of the correction itself: feeds to where it now puts the present position. */
void warp_settle(warp *self, const operation *next);
/* Gives false, and says so only once. */
bool warp_refuse(warp *self, location at, const char *cause);

#endif
