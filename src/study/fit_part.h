/* tram fit part: where a model lies in a program's coordinates, from the program's cuts. */
#ifndef STUDY_FIT_PART_H
#define STUDY_FIT_PART_H

#include "stock/cut_log.h"
#include "study/study.h"

/* `model` is finished, and neither turned nor moved. */
void fit_part(const study *work, const mesh *model, cut_log *cuts);

enum { SHIFTS_MOST = 7 };

/* part_shifts.c: the likeliest shifts along a unit direction of the program, with the model turned by `turn`.
 * Gives how many, or 0 if memory runs out. */
size_t part_shifts(const mesh *model, const transform *turn, const cut_log *cuts, vec3 direction,
                   double shifts[SHIFTS_MOST]);

/* A point of the model. */
typedef struct {
    vec3 point, normal;
    double sag; /* of its facet */
} part_probe;

enum { PROBES_MOST = 2048 };

typedef struct {
    const mesh *model;
    const cut_log *cuts;
    part_probe list[PROBES_MOST];
    size_t count;
} part_probes;

typedef struct {
    double touching, gouging; /* shares of the probes */
    double made;              /* those that touch near a cutter's end */
    double scatter;           /* the root mean square of the gaps of those that touch, in mm */
    double hold[3];           /* how many probes fix each axis */
} part_fit;

/* part_probes.c. They lie all over the model, and so do the first few. */
void probes_spread(part_probes *self);
/* A quick measure of a placement, by the first probes. It stops where it can no longer reach `wanted`. */
double probes_score(const part_probes *self, const transform *frame, double wanted);
/* Shifts a placement until the probes within `reach` of a cut touch it best. */
void probes_settle(const part_probes *self, transform *frame, double reach);
part_fit probes_judge(const part_probes *self, const transform *frame);

static inline double part_fit_score(const part_fit *fit)
{
    return fit->made - 3 * fit->gouging;
}

#endif
