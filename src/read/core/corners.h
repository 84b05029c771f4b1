/* Rounded and chamfered corners (,R and ,C; RND and CHF). A move is held until the next one is known, and
 * both are shortened to fit the corner between them. */
#ifndef READ_CORE_CORNERS_H
#define READ_CORE_CORNERS_H

#include "geom/fillet.h"
#include "ir/state.h"

struct core;

enum { CORNER_MOST_WAITING = 16 };

typedef struct {
    blend_kind kind;
    double size;
    feed_rate feed; /* FEED_NONE for that of the move before */
    location at;
    bool if_any; /* it is no fault if no move follows */
} corner_request;

typedef struct {
    bool active; /* until then operations go straight on */

    /* The last move in the plane, whose direction a tangent takes up. */
    bool has_last;
    stroke last;
    plane last_flat;
    /* Called with the next move in the plane before it is sent, once. */
    void (*before_move)(struct core *interpreter, const stroke *next);

    /* A move is held while its corner waits for the next. */
    bool expects_corner, holding;
    operation held;
    pose held_from;
    corner_request corner;
    size_t waiting_count;
    operation waiting[CORNER_MOST_WAITING];
    /* A line that has only its angle so far. */
    bool has_open_line;
    double open_angle;
    corner_request open_corner;
} corner_state;

/* From now on operations take the long way, through here and work_coordinates.c. */
void corners_start(struct core *self);
void corners_send(struct core *self, operation *op);
/* The next move is held, for a corner to be asked of its end. */
void corners_expect(struct core *self);
bool corners_request(struct core *self, corner_request wanted);
/* Hands on a move that is being held. */
void corners_release(struct core *self);

#endif
