/* The table of test cuts that `tram fit forces` is given, with a row for each cut. */
#ifndef STUDY_FORCES_TEST_CUTS_H
#define STUDY_FORCES_TEST_CUTS_H

#include "study/forces/recording.h"
#include "study/readings.h"
#include "study/study.h"

enum { CUT_MOST_FLUTES = 64 };

typedef enum { MEASURED_MEANS, MEASURED_RECORDINGS, MEASURED_POWER } measured_kind;

/* In mm, N, kW and rev/min; 0 where not known. */
typedef struct {
    location place;
    double feed; /* for each tooth */
    double depth, width, speed;
    double diameter; /* of the cutter, or in turning of the work */
    int flutes;
    double power;       /* at the cutter */
    recorded_cut force; /* a table of means gives only `mean` and `has_fz` */
} test_cut;

/* Starts zeroed. */
typedef struct {
    csv table;
    measured_kind kind;
    bool is_turning, has_idle, has_efficiency;
    test_cut *rows;
    size_t count, capacity;
} test_cuts;

/* The job's tool, if it has just one; else NULL. */
const tool *test_cuts_tool(const study *work);
/* Reads the rows of the open table, and the recordings that they name. */
bool test_cuts_read(test_cuts *self, const study *work);
void test_cuts_free(test_cuts *self);

static inline location test_cuts_place(const test_cuts *self)
{
    return (location){.file = &self->table.file};
}

#endif
