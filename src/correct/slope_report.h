/* The figures that --correct slope reports: the errors that it has met, and those that it cannot take out. */
#ifndef CORRECT_SLOPE_REPORT_H
#define CORRECT_SLOPE_REPORT_H

#include "base/sheet.h"
#include "setup/job.h"
#include "setup/machine.h"

/* The largest of each. Starts zeroed. */
typedef struct {
    struct {
        int number;
        double flat, slope, dip, shift;
    } tools[TOOLS_MOST];
    size_t tool_count;
    double errors[ERRORS_MOST];
    double turn;
} slope_report;

void slope_note(slope_report *self, const tool *cutter, double slope, double dip, double shift);
void slope_write_report(const slope_report *self, const machine *mill, const settings *set, sheet *figures);

#endif
