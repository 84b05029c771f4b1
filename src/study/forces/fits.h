/* The fits of cutting coefficients to a table of test cuts, and what they share. */
#ifndef STUDY_FORCES_FITS_H
#define STUDY_FORCES_FITS_H

#include "geom/squares.h"
#include "physics/force.h"
#include "study/forces/test_cuts.h"

void fit_slots(const study *work, const test_cuts *cuts);
void fit_power(const study *work, const test_cuts *cuts);
/* runout.c: from the recordings, with the coefficients that their means gave. */
void fit_runout(const study *work, const test_cuts *cuts, const cutting_law *law);

/* Readings that are Kc·(area of chip) + Ke·(length of edge), in one direction. Starts zeroed. */
typedef struct {
    squares sums;
    double thinnest, thickest;                   /* mean chips, in mm */
    double square;                               /* the sum of the readings' squares */
    double cutting, edge;                        /* Kc and Ke */
    double cutting_spread, edge_spread, scatter; /* standard deviations */
} coefficient_fit;

/* coefficients.c */
void coefficients_add(coefficient_fit *self, double chip_area, double edge_length, double reading);
bool coefficients_solve(coefficient_fit *self, const test_cuts *cuts);
/* How far below zero an edge coefficient may lie, by scatter or a curved force law, beside this Ktc. */
double coefficients_edge_slack(const coefficient_fit *self, double ktc);
/* Refuses a Ktc that no work material has; `units` names those to check. Warns of a doubtful one. */
bool coefficients_check(const study *work, const test_cuts *cuts, const coefficient_fit *tangential,
                        const char *units);
/* `scatter` is a share of the readings' size. */
void coefficients_warn_of_fit(const test_cuts *cuts, const coefficient_fit *tangential, double scatter);
/* The first `count` of Ktc, Kte, Krc, Kre, Kac and Kae. */
void coefficients_show(sheet *figures, const cutting_law *law, size_t count);
void coefficients_show_flags(sheet *figures, const cutting_law *law);

#endif
