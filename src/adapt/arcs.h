/* Arcs as straight moves, for the passes that cannot keep one. */
#ifndef ADAPT_ARCS_H
#define ADAPT_ARCS_H

#include "adapt/passes.h"

/* Whether the control has the plane and the rise of an arc from there. */
bool arcs_control_can_cut(const pass *self, const pose *from, const move *arc);

/* Sends an arc as straight moves that keep to the tolerance: lines, or rapids if it has no feed. */
void arcs_send_chords(pass *self, const operation *arc);

/* The same from any start, for one of the pass's own functions to take. */
void arcs_split(pass *self, const pose *from, const operation *arc,
                void (*take)(sink *in, const operation *op));

#endif
