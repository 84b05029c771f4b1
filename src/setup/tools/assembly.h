/* A tool in its holder, as solids above its tip. */
#ifndef SETUP_TOOLS_ASSEMBLY_H
#define SETUP_TOOLS_ASSEMBLY_H

#include "geom/solid.h"
#include "ir/tool.h"
#include "setup/models/scene.h"
#include "setup/placement.h"

/* A stepped holder is a piece for each step. */
typedef enum {
    PIECE_CUTTER,
    PIECE_SHANK,
    PIECE_HOLDER,
    PIECE_COUNT = PIECE_HOLDER + HOLDER_MOST_STEPS
} tool_piece;

typedef struct {
    tool sizes;
    double reach;
    bool has[PIECE_COUNT];
    bool is_necked; /* the shank is thinner than the cutter, which can undercut */
    solid pieces[PIECE_COUNT];
    /* The cutter as it is held against the part: less what CAM means it to cut into the model, and thick
     * enough to outlast its allowance. */
    solid finisher;
    solid sweeper; /* what a turning tool takes out of the stock */
    /* For finding the shortest stick-out: each step of the holder at the tip, and how far above the holder's
     * face it belongs. */
    solid holder_at_tip[HOLDER_MOST_STEPS];
    double step_heights[HOLDER_MOST_STEPS];
    int step_count;
} assembly;

static inline bool assembly_turns(const assembly *self)
{
    return self->pieces[PIECE_CUTTER].is_insert;
}

static inline const solid *assembly_piece(const assembly *self, tool_piece piece, bool meets_part)
{
    return meets_part && piece == PIECE_CUTTER ? &self->finisher : &self->pieces[piece];
}

/* How much deeper than usual that piece may enter. */
static inline double assembly_allowance(const assembly *self, tool_piece piece, bool meets_part)
{
    return meets_part && piece == PIECE_CUTTER ? self->sizes.allowance : 0;
}

/* "cutter", "shank" or "holder". */
const char *assembly_piece_name(tool_piece piece);
/* From the gauge point of the spindle or turret to the tip, in X and Z. False where that is not known. */
bool assembly_gauge(const tool *sizes, vec3 *gauge);

/* lathe_tools.c */
const char *assembly_build_turning(assembly *self);
/* Whether a turning tool cuts from within a bore. */
bool assembly_is_internal(const tool *sizes);

/* `reach` and `usual_holder` stand in for a length and a holder's diameter that are not given. Gives NULL, or
 * what is wrong with the sizes. */
const char *assembly_build(assembly *self, const tool *sizes, double reach, double usual_holder,
                           bool is_lathe);

/* The loaded tool as solids; a tap that cuts a `pitch` only up to the root of its thread. False if its sizes
 * are not known, or with an error if they make no tool. */
bool assembly_mount(assembly *cutter, const placement *where, const scene *setup, const settings *set,
                    double pitch, diagnostics *diag);

#endif
