/* The plan of a grinding job: the set-up, the predicted face, and the process. Lengths are in mm. */
#ifndef GRIND_PLAN_H
#define GRIND_PLAN_H

#include "base/sheet.h"
#include "setup/grinder.h"
#include "setup/job.h"
#include "study/trials.h"

/* Of one face of one part, in each step of the drum. */
typedef struct {
    double seconds;            /* of a step */
    double powers[DISC_STEPS]; /* W */
    double fluxes[DISC_STEPS]; /* W/m² */
    double temperatures[DISC_STEPS];
    int hottest;
    double wheel_power; /* kW, of all the parts in the zone */
} grinding;

typedef struct {
    const machine *machine;
    const job *job;
    const settings *set;
    diagnostics *diag;
    disc wheel;
    disc_face face;
    disc_removal removal;
    double clearance; /* at entry, of the longest blank */
    double pitch;     /* of the parts, along their arc */
    int pockets, land_passes;
    double land_depth; /* at its deepest */
    double feed;       /* mm/min */
    grinding process;
    trials model;             /* with no factors where none is given */
    double wears[DISC_BANDS]; /* for each part */
    double size_wear;         /* of those, where the face is formed */
    int redress;
    double speed;      /* rev/min */
    double dress_feed; /* mm a turn */
    double diamond_length;
    double grind_quill, land_quill; /* for a new wheel */
} plan;

/* plan.c. It starts zeroed, but for the first four. False, with the cause, for a job that cannot be done. */
bool plan_make(plan *self);
/* By how much the longest blank would clear the rim with those wheels. */
double plan_clearance(const plan *self, const disc *wheel);

/* process.c: chooses the feed and the count between dressings. */
bool plan_process(plan *self);
/* The largest batch that the abrasive and the drum's range allow, with so many parts between dressings. */
double plan_most_parts(const plan *self, int redress);
double plan_temperature(const plan *self, const grinding *process, int step, double depth);
/* What the trials say of one response at a feed. */
double plan_tried(const plan *self, const trial_response *response, double feed);
/* setup_sheet.c */
void plan_write_sheet(const plan *self, sheet *figures);
/* head_reset.c: from the job's measured face. */
void plan_reset(const plan *self, sheet *figures);

#endif
