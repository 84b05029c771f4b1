/* tram fit forces: tells a table of slots from one of spindle power and from a bare recording. */
#include "study/forces/fits.h"

static bool is_header(const csv *table, const char *needed)
{
    (void)needed;
    return (csv_column(table, "fx") >= 0 && csv_column(table, "fy") >= 0) ||
           (readings_column(table, "recording power load") >= 0 &&
            readings_column(table, "depth feed feed_rate") >= 0);
}

/* One recording cannot give coefficients, so this shows its means and the table that would. */
static void show_recording(const study *work, csv *table)
{
    static const char *const keys[] = {"fx", "fy", "fz"};
    static const char *const labels[] = {"mean Fx", "mean Fy", "mean Fz"};
    const tool *cutter = test_cuts_tool(work);
    recorded_cut found = {0};
    double means[3];
    if (!recording_measure(table, cutter ? (int)fmin(cutter->flutes, CUT_MOST_FLUTES) : 0, 0, &found))
        return;
    vec3_store(found.mean, means);
    sheet_group(work->figures, NULL, "Steady cut from %.2f to %.2f s, in the dynamometer's axes", found.from,
                found.to);
    for (size_t i = 0; i < (found.has_fz ? 3 : 2); i++)
        sheet_figure(work->figures, keys[i], labels[i], means[i], IN_NEWTONS);
    if (found.speed > 0)
        sheet_figure(work->figures, "speed", "spindle speed, rev/min", round(found.speed), IN_COUNT);
    sheet_text(work->figures, NULL, "%s", recording_zero_text(&found));
    sheet_group(work->figures, NULL,
                "For the coefficients, give a table like this one, with your own figures");
    sheet_text(work->figures, NULL, "recording,feed_rate,speed,depth,flutes");
    sheet_text(work->figures, NULL, "%s,FEED,SPEED,DEPTH,FLUTES",
               table->file.is_stream ? "slot.csv" : table->file.name);
    sheet_text(work->figures, NULL, "faster-slot.csv,FEED,SPEED,DEPTH,FLUTES");
    diag_warn(
        work->diag, (location){.file = &table->file},
        "this is one recording, which gives no coefficients: record slots at two or more feeds, and list "
        "them in a table with the columns recording, feed_rate, speed, depth and flutes");
}

void fit_forces(const study *work, const char *path)
{
    test_cuts cuts = {0};
    if (csv_open_by(&cuts.table, path, is_header,
                    "feed and depth, and then fx and fy, or recording, or power, or load", work->diag)) {
        if (recording_is_header(&cuts.table, NULL) && readings_column(&cuts.table, "feed feed_rate") < 0)
            show_recording(work, &cuts.table);
        else if (test_cuts_read(&cuts, work))
            (cuts.kind == MEASURED_POWER ? fit_power : fit_slots)(work, &cuts);
    }
    test_cuts_free(&cuts);
}
