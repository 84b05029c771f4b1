/* Fits a cutting and an edge coefficient, judges them, and shows them. */
#include "study/forces/fits.h"

/* In N/mm². Soft wood lies above the first, magnesium above the second, and hardened steel in thin chips
 * below the third. */
static const double LEAST_KTC = 15, LEAST_METAL_KTC = 300, MOST_KTC = 12000;

void coefficients_add(coefficient_fit *self, double chip_area, double edge_length, double reading)
{
    const double chip = chip_area / edge_length;
    self->thinnest = self->sums.readings == 0 ? chip : fmin(self->thinnest, chip);
    self->thickest = fmax(self->thickest, chip);
    self->square += reading * reading;
    self->sums.terms = 2;
    squares_add(&self->sums, (double[]){chip_area, edge_length}, reading);
}

bool coefficients_solve(coefficient_fit *self, const test_cuts *cuts)
{
    double found[2];
    /* Speeds that were found from recordings differ a little even at one feed. */
    if (self->thickest < 1.01 * self->thinnest || !squares_solve(&self->sums, found))
        return diag_error(cuts->table.diag, test_cuts_place(cuts), "the fit needs %s at two or more feeds",
                          cuts->kind == MEASURED_POWER ? "cuts" : "slots");
    self->cutting = found[0];
    self->edge = found[1];
    self->scatter = squares_scatter(&self->sums);
    self->cutting_spread = self->scatter * squares_spread_of(&self->sums, 0);
    self->edge_spread = self->scatter * squares_spread_of(&self->sums, 1);
    return true;
}

double coefficients_edge_slack(const coefficient_fit *self, double ktc)
{
    const double cutting = fabs(ktc) * (self->thinnest + self->thickest) / 2;
    return 0.05 * cutting + fmin(2 * self->edge_spread, 0.25 * cutting);
}

bool coefficients_check(const study *work, const test_cuts *cuts, const coefficient_fit *tangential,
                        const char *units)
{
    const double ktc = tangential->cutting;
    if (ktc < LEAST_KTC || ktc > MOST_KTC)
        return diag_error(
            work->diag, test_cuts_place(cuts),
            "Ktc comes out as %.5g N/mm², and work materials have %.0f to %.0f; check %s, and that "
            "feed and depth are in mm",
            ktc, LEAST_KTC, MOST_KTC, units);
    if (ktc < LEAST_METAL_KTC)
        diag_warn(
            work->diag, test_cuts_place(cuts),
            "a Ktc of %.0f N/mm² is that of plastic or wood; if the work is metal, check %s, and that the "
            "feed is for each tooth and not each revolution",
            ktc, units);
    return true;
}

void coefficients_warn_of_fit(const test_cuts *cuts, const coefficient_fit *tangential, double scatter)
{
    const double doubt = tangential->cutting_spread / tangential->cutting;
    if (tangential->thickest < 1.4 * tangential->thinnest)
        diag_warn(
            cuts->table.diag, test_cuts_place(cuts),
            "the feeds lie too close to tell Ktc from Kte well; add a cut at twice the lowest feed or more");
    /* A sharp edge has a hundredth or two of Ktc, and a badly worn one a tenth. */
    if (tangential->edge > 0.15 * tangential->cutting)
        diag_warn(cuts->table.diag, test_cuts_place(cuts),
                  "a Kte of %.0f N/mm is that of a very blunt edge; check %s", tangential->edge,
                  cuts->kind == MEASURED_POWER ? "the reading in the air" : "the dynamometer's zero");
    if (scatter > 0.08 || doubt > 0.15)
        diag_warn(
            cuts->table.diag, test_cuts_place(cuts),
            "the fit is poor: the readings scatter by %.0f %%, and Ktc is uncertain by %.0f %%; look for a "
            "mistyped row, chatter or a worn tool",
            100 * scatter, 100 * doubt);
}

void coefficients_show(sheet *figures, const cutting_law *law, size_t count)
{
    static const char *const keys[] = {"ktc", "kte", "krc", "kre", "kac", "kae"};
    static const char *const labels[] = {"Ktc", "Kte", "Krc", "Kre", "Kac", "Kae"};
    const double values[] = {law->ktc, law->kte, law->krc, law->kre, law->kac, law->kae};
    for (size_t i = 0; i < count; i++)
        sheet_figure(figures, keys[i], labels[i], values[i], i % 2 ? IN_N_PER_MM : IN_N_PER_MM2);
}

void coefficients_show_flags(sheet *figures, const cutting_law *law)
{
    sheet_text(figures, "flags",
               "--set material.ktc=%.0f --set material.kte=%.1f --set material.krc=%.0f --set "
               "material.kre=%.1f --set material.kac=%.0f --set material.kae=%.1f",
               law->ktc, fmax(law->kte, 0), fmax(law->krc, 0), fmax(law->kre, 0), law->kac, law->kae);
}
