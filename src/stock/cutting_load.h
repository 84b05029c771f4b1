/* Follows a program through the stock, and gives the load on the tool at points (stations) along each cut. */
#ifndef STOCK_CUTTING_LOAD_H
#define STOCK_CUTTING_LOAD_H

#include "ir/pass.h"
#include "ir/recording.h"
#include "setup/placement.h"
#include "setup/tools/assembly.h"
#include "stock/bar.h"
#include "stock/engage.h"

/* A row of the forces against time. */
typedef struct {
    double seconds;
    uint32_t line;
    vec3 force;
    double peak, power;
} force_sample;

/* What the passes that need forces share in one run. */
typedef struct cutting_data {
    bool is_known; /* the material */
    bool is_asked; /* the forces of each move are to be reported */
    cutting_law law;
    char source_text[DIAG_MESSAGE_SIZE];
    bool is_traced;
    force_sample *trace;
    size_t trace_count, trace_capacity;
    double farthest_shift; /* by --correct deflection */
} cutting_data;

/* A place on a feed move. */
typedef struct {
    double share;    /* of the move */
    double distance; /* along all cuts so far */
    pose at;
    tool_stand stand; /* against the part */
    double feed;      /* for each tooth, or for each turn of a lathe */
    double speed;     /* rev/min */
} cut_station;

/* Starts zeroed. */
typedef struct cutting {
    const job *job;
    const scene *scene;
    diagnostics *diag;
    cutting_law law;
    bool samples_each_move; /* however short */
    bool samples_corners;   /* closely before each, and again as the tool leaves it */
    bool samples_holes;     /* of canned cycles */
    bool cuts_nothing;      /* only the path is followed */
    bool needs_bending;     /* a tool or a bar whose give is not known is an error */
    void (*take)(void *context, cut_station *next);
    /* May be NULL. Is given each step of a move, before the station at its end. */
    void (*note_sweep)(void *context, const sweep *swept);
    void *context;
    vec3 bend; /* `take` may set how far the tool stands off its path from here on, in the stock's coordinates
                */

    placement where; /* before the present move */
    blank raw;
    history past;
    assembly cutter;
    fluted_cutter flutes;
    turned_bar bar;
    bool is_mounted, has_cutter, has_edges, has_bending, has_failed;
    bool is_sharp;         /* the present move starts at a corner, or after a stop */
    bool ends_sharply;     /* it ends at one, as far as cutting_follow_at has looked ahead */
    bool runs_through;     /* the present operation, by cutting_runs_through */
    bool is_measured;      /* it has stations, unless it is short */
    bool has_doubt;        /* the stock may no longer be, or be all, that is given */
    tool_place last_place; /* of the station before */
    double spacing, distance, last_station, minutes;
    vec3 heading, last_heading; /* the second at the station before */
    engagement cut;             /* at the station that was last asked for */
} cutting;

/* `take` is given each station. */
void cutting_start(cutting *self, const pass_context *run, void (*take)(void *context, cut_station *next),
                   void *context);
/* Takes any operation, and hands on its stations. */
void cutting_follow(cutting *self, const operation *op);
/* The same for one of a whole path, in their order. */
void cutting_follow_at(cutting *self, const recording *path, size_t index);
void cutting_free(cutting *self);

/* Whether the tool goes on under its load through an operation that is no cut, such as a new speed or a
 * repeated point. */
bool cutting_runs_through(const machine_state *before, const operation *op);

/* station_load.c. Finds the engagement, with the tool shifted. False where it is in the air. */
bool cutting_engage(cutting *self, cut_station *at, vec3 shift);
/* Whether the tool has come near any stock since the station before, be that only a wall or a floor. */
bool cutting_touches(cutting *self, const cut_station *at);
/* For that engagement, at a multiple of the feed. Forces are in work axes. */
void cutting_load(const cutting *self, const cut_station *at, double factor, load *found);

static inline double cutting_power(const cut_station *at, const load *found)
{
    return found->torque * at->speed * FULL_TURN / 60000;
}

/* For an insert: how far it stands from the work, along the radius and the axis. */
vec3 cutting_springback(const cutting *self, const cut_station *at);

/* The surfaces that the tool forms there, toward its frame's +y and -y. */
void cutting_bands(const cutting *self, const cut_station *at, wall_band bands[2]);
/* The least and the most stock that stays on one, with the tool moved toward it and downward. */
static inline vec2 cutting_error(const wall_band *band, double toward, double down)
{
    const double sunk = -band->normal.y * (band->sink + down);
    return (vec2){-(band->most + toward) * band->normal.x - sunk,
                  -(band->least + toward) * band->normal.x - sunk};
}

#endif
