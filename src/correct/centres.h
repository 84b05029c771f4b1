/* --correct centres, for a lathe whose line of centres is not its Z axis (Δ*, Δ**): warns of what no
 * correction can mend. The correction itself is the formula in postprocessors/macros/centres.xml, which
 * formulas.c applies. */
#ifndef CORRECT_CENTRES_H
#define CORRECT_CENTRES_H

#include "correct/path_warp.h"

/* Where the work's axis passes above or below the tool, a cut cannot reach it and leaves a pip. `pip` is the
 * largest diameter that has been warned of. */
void centres_watch_pip(warp *way, const macro_inputs *inputs, const operation *op, double *pip);
/* A cut behind the headstock shows that centres.origin is wrong. This holds for every formula that takes that
 * setting. */
void centres_watch_headstock(const pass *base, const operation *op);

#endif
