/* Ktc and Kte from the spindle's power: P = Ktc·(volume removed in a second) + Kte·(area that the edges sweep
 * in a second). */
#include "study/forces/fits.h"

/* Power does not show the radial force. Published Krc is 0.2 to 0.5 of Ktc, and Kre is near Kte. */
static const double KRC_SHARE = 0.4, KRE_SHARE = 1;
static const double KILOWATT = 1e6; /* in N·mm/s */

/* In mm³/s. */
static double removal_rate(const test_cuts *cuts, const test_cut *cut)
{
    const double across = cuts->is_turning ? HALF_TURN * cut->diameter : cut->width;
    return across * cut->depth * cut->feed * cut->flutes * cut->speed / 60;
}

/* In mm²/s. A milling cut has one side open, or is a slot. */
static double sweep_rate(const test_cuts *cuts, const test_cut *cut)
{
    const double arc = cuts->is_turning ? FULL_TURN : 2 * asin(sqrt(fmin(cut->width / cut->diameter, 1)));
    return arc * cut->diameter / 2 * cut->depth * cut->flutes * cut->speed / 60;
}

static void draw(const study *work, const test_cuts *cuts)
{
    plot_curve *dots = sheet_curve(
        sheet_plot(work->figures, "removal rate, mm³/s", "power at the cutter, kW", "Power of the test cuts"),
        "power");
    for (const test_cut *cut = cuts->rows; cut < cuts->rows + cuts->count; cut++)
        sheet_point(work->figures, dots, removal_rate(cuts, cut), cut->power);
    if (dots)
        dots->is_dotted = true;
}

static bool makes_sense(const study *work, const test_cuts *cuts, const coefficient_fit *fit)
{
    if (fit->cutting <= 0)
        return diag_error(
            work->diag, test_cuts_place(cuts),
            "the power must grow with the feed; check the readings, and give idle for each speed");
    if (!coefficients_check(work, cuts, fit,
                            "the unit of the power, which is kW unless its header says as in power (W)"))
        return false;
    return fit->edge >= -coefficients_edge_slack(fit, fit->cutting) ||
           diag_error(
               work->diag, test_cuts_place(cuts),
               "Kte comes out as %.1f N/mm, and cannot be below zero; idle may be too high, or have been "
               "subtracted from the readings already",
               fit->edge);
}

void fit_power(const study *work, const test_cuts *cuts)
{
    coefficient_fit fit = {0};
    for (const test_cut *cut = cuts->rows; cut < cuts->rows + cuts->count; cut++)
        coefficients_add(&fit, removal_rate(cuts, cut) / KILOWATT, sweep_rate(cuts, cut) / KILOWATT,
                         cut->power);
    if (!coefficients_solve(&fit, cuts) || !makes_sense(work, cuts, &fit))
        return;
    coefficients_warn_of_fit(cuts, &fit, fit.scatter / sqrt(fit.square / (double)cuts->count));
    const tool *cutter = test_cuts_tool(work);
    if (cutter && !cuts->is_turning && cutter->shape != SHAPE_FLAT && cutter->shape != SHAPE_FACE &&
        cutter->shape != SHAPE_BULL)
        diag_warn(
            work->diag, test_cuts_place(cuts),
            "the fit takes the cutter as a cylinder, which this one is not; calibrate with a flat end mill");
    if (!cuts->has_idle)
        diag_warn(
            work->diag, test_cuts_place(cuts),
            "without a column idle, the spindle's own losses count as cutting, and Kte comes out too high; "
            "give the reading in the air at each speed");
    const cutting_law law = {.ktc = fit.cutting,
                             .kte = fit.edge,
                             .krc = KRC_SHARE * fit.cutting,
                             .kre = KRE_SHARE * fmax(fit.edge, 0)};
    draw(work, cuts);
    sheet_group(work->figures, NULL, "Cutting coefficients, from the power of %zu cuts", cuts->count);
    coefficients_show(work->figures, &law, 4);
    sheet_figure(work->figures, "scatter", "scatter of the readings about the fit",
                 cuts->count > 2 ? fit.scatter : (double)NAN, IN_KILOWATTS);
    sheet_text(
        work->figures, "assumed",
        "Power does not show the other forces: Krc is assumed to be %.1f of Ktc, Kre equal to Kte, and the "
        "axial force 0.%s",
        KRC_SHARE, cuts->has_efficiency ? "" : " The efficiency is taken as 1.");
    coefficients_show_flags(work->figures, &law);
}
