/* A tool in its holder, as solids above its tip. */
#ifndef SETUP_ASSEMBLY_H
#define SETUP_ASSEMBLY_H

#include "geom/solid.h"
#include "ir/tool.h"
#include "setup/placement.h"
#include "setup/scene.h"

typedef enum { PIECE_CUTTER, PIECE_SHANK, PIECE_HOLDER, PIECE_COUNT } tool_piece;

typedef struct {
    tool sizes;
    double reach;
    bool has[PIECE_COUNT];
    bool is_necked; /* the shank is thinner than the cutter, which can undercut */
    solid pieces[PIECE_COUNT];
    solid holder_at_tip; /* for finding the shortest stick-out */
    solid sweeper;       /* what a turning tool takes out of the stock */
} assembly;

/* `reach` and `usual_holder` stand in for a length and a holder's diameter that are not given. Gives NULL, or
 * what is wrong with the sizes. */
const char *assembly_build(assembly *self, const tool *sizes, double reach, double usual_holder,
                           bool is_lathe);

/* The loaded tool as solids; a tap that cuts a `pitch` only up to the root of its thread. False if its sizes
 * are not known, or with an error if they make no tool. */
bool assembly_mount(assembly *cutter, const placement *where, const scene *setup, const settings *set,
                    double pitch, diagnostics *diag);

#endif
