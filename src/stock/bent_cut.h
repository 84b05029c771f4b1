/* Follows a path with the tool, or the bar, bending under its load. The stock keeps what the bent tool
 * leaves, so a later pass meets that. Each gauge that the tool comes near is told how near. */
#ifndef STOCK_BENT_CUT_H
#define STOCK_BENT_CUT_H

#include "stock/gauges.h"

/* The tool's nearest approach to a gauge, between the last two stations. */
typedef struct {
    size_t place;
    gauge *met;
    double gap;     /* at the instant when a flute faces it; below 0 the cut goes deeper */
    double between; /* from 0 at the first station to 1 at the second */
    vec3 normal;    /* of the tool */
    bool is_flank;
    bool is_springback; /* it lies behind the tool, which has just turned a corner */
} gauge_touch;

/* What an earlier way through much the same path has found at a station. */
typedef struct {
    vec3 bend;
    bool is_known;
    bool is_remote; /* from every gauge, so that neither its path nor its stock has changed, and it is not
                       found again */
} known_bend;

typedef struct {
    gauges *surface;
    bool is_rigid;
    /* Each station comes before the touches that lead up to it. `index` is that of its operation. A rigid
     * tool needs no answer. */
    known_bend *(*station)(void *context, const cutting *cuts, const cut_station *at, size_t index);
    void (*touch)(void *context, const gauge_touch *touch);
    /* May be NULL. Comes after each operation. */
    void (*followed)(void *context, const cutting *cuts, size_t index);
    void *context;
} bent_cut;

/* For a path that gauges_find has followed, or one close to it. It says nothing, unless memory runs out. */
bool bent_cut_run(const bent_cut *how, const pass_context *run, const recording *path);

#endif
