/* The stock, with a record of the tool sweeps that have cut it. The sweeps show exactly whether a point
 * between two columns of the grid is still material.
 *
 * The latest sweeps are held back from the columns. The front of the tool then has whole stock before it, and
 * not a crescent that is thinner than the grid. */
#ifndef STOCK_HISTORY_H
#define STOCK_HISTORY_H

#include "stock/passage.h"
#include "stock/stock.h"

enum { HISTORY_MOST_HELD = 32, HISTORY_MOST_JOINED = 64, HISTORY_MEMO = 256 };

/* With a circle round it, in plan. */
typedef struct {
    float x, y, squared_reach;
    uint32_t index;
} listed_sweep;

/* The lowest that the sweeps over a place come, but for some that have not been looked at. */
typedef struct {
    double x, y, top;
    size_t count, unseen;
} history_memo;

typedef struct {
    listed_sweep *sweeps;
    size_t count, capacity;
    bool has_tilted;
} history_tile;

typedef struct kept_body {
    solid body;
    bool undercuts;
    struct kept_body *earlier;
} kept_body;

/* Starts zeroed. */
typedef struct {
    stock material;
    const blank *raw;
    kept_body *bodies; /* the present one first */
    passage_over *sweeps;
    size_t count, capacity;
    history_tile *tiles;
    int tiles_across, tiles_down;
    sweep held[HISTORY_MOST_HELD];
    vec3 bends[HISTORY_MOST_HELD]; /* by which each is moved when it is cut */
    size_t held_count;
    vec3 joints[HISTORY_MOST_JOINED]; /* that the last of those runs through */
    size_t joint_count;
    history_memo memo[HISTORY_MEMO];
} history;

/* False if memory runs out; free it either way. Later failures set the stock's own mark. */
bool history_init(history *self, const blank *raw, double resolution, bool is_turned);
void history_free(history *self);

void history_mount(history *self, const solid *body, bool undercuts);
/* `bend` is how far the tool has stood off that sweep. */
void history_add(history *self, const sweep *move, vec3 bend);
/* Cuts the sweeps that are held. */
void history_settle(history *self);

/* Whether a point is in the stock as the sweeps that are not held have left it. */
bool history_holds(history *self, vec3 point);
/* Whether a held sweep has passed over a point of the tool's surface, which faces one way there. */
bool history_has_passed(const history *self, vec3 tip, vec3 axis, vec3 point, vec3 normal);

#endif
