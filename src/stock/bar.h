/* The work in a lathe as a beam: how it is held, and how far it gives with the profile that it has now. */
#ifndef STOCK_BAR_H
#define STOCK_BAR_H

#include "physics/beam.h"
#include "setup/settings.h"
#include "stock/stock.h"

typedef struct {
    held_bar beam; /* its span is 0 where the holding is not known */
    double start;  /* the Z of the headstock's centre, or of the jaws */
} turned_bar;

/* False, with an error, if the steady rests are not well given. */
bool bar_hold(turned_bar *self, const settings *set, double modulus, const blank *raw, diagnostics *diag);
/* In mm/N, at a Z. */
double bar_give(const turned_bar *self, const stock *material, double z);

#endif
