/* tram fit centres: the angles of a lathe's line of centres, from a test cut or from an indicator. */
#include "geom/squares.h"
#include "geom/vec2.h"
#include "geom/vec3.h"
#include "study/readings.h"
#include "study/study.h"

enum { PLOT_POINTS = 60 };

/* No gauge is taken to be coarser, in mm, only because its readings happen to be round. */
static const double coarsest_step = 0.01;
/* As for the settings, in mm/m. */
static const double steepest = 50;
/* How far behind its centre's tip the work may reach, in mm. */
static const double overhang = 20;
/* In mm/m. No lathe in use is taken to be farther out of line, unless macro.range says that it may be. */
static const double usual_range = 1;
/* In metres. A tailstock is taken to be no farther off centre than that angle puts it over this length. */
static const double usual_span = 4;

/* A slope in mm/m, and how far it may be out with 95 % confidence. */
typedef struct {
    double value, doubt;
} angle_found;

/* Of one reading: no less than its rounding, which is all that is known where none is to spare. */
static double doubt_of(const squares *fit, double step)
{
    double rounding = 2 * step / sqrt(12);
    return fit->readings > fit->terms
               ? fmax(squares_student((double)(fit->readings - fit->terms)) * squares_scatter(fit), rounding)
               : rounding;
}

/* Powers of the distance from the headstock, in metres. */
static bool fit_powers(const study *work, const readings *data, size_t column, bool squares_radius,
                       squares *fit, double *found)
{
    for (const reading_row *row = data->rows; row < data->rows + data->count; row++) {
        double along = (row->of[0] - work->job->set.centres.origin) / 1000;
        double value = row->of[column];
        squares_add(fit, (double[]){1, along, along * along, pow(along, 3), pow(along, 4)},
                    squares_radius ? value * value / 4 : value);
    }
    return squares_solve(fit, found);
}

static void report_fit(const study *work, const readings *data, angle_found horizontal, angle_found vertical,
                       bool has_vertical)
{
    sheet *figures = work->figures;
    if (!(fabs(horizontal.value) < steepest && fabs(vertical.value) < steepest)) {
        readings_fail(
            data,
            "these readings give an angle of over 50 mm/m; check their units, and that they are of one cut");
        return;
    }
    sheet_group(figures, NULL,
                "Angles of the work's axis, from %zu readings; uncertainties are for 95 %% confidence",
                data->count);
    sheet_figure(figures, "horizontal_mm_per_m", "horizontal, Δ*", horizontal.value, IN_MM_PER_M);
    sheet_figure(figures, "horizontal_uncertainty", "  give or take", horizontal.doubt, IN_MM_PER_M);
    sheet_figure(figures, "vertical_mm_per_m", has_vertical ? "vertical, Δ**" : NULL, vertical.value,
                 IN_MM_PER_M);
    sheet_figure(figures, "vertical_uncertainty",
                 has_vertical            ? "  give or take"
                 : isinf(vertical.doubt) ? NULL
                                         : "vertical, Δ**: not fixed, but within",
                 vertical.doubt, IN_MM_PER_M);
    sheet_switch(figures, "vertical_is_known", has_vertical);
    const settings *set = &work->job->set;
    for (size_t i = 0; i < data->count; i++)
        if (data->rows[i].of[0] < set->centres.origin - overhang && csv_column(&data->table, "diameter") >= 0)
            diag_warn_once(work->diag, (location){.file = &data->table.file},
                           "these readings lie behind the headstock, which is taken to be at Z%g; give its Z "
                           "in mm, as centres.origin",
                           set->centres.origin);
    sheet_text(figures, "flags",
               set->centres.origin != 0 || set->centres.height != 0
                   ? "--set centres.horizontal=%.4fmm/m --set centres.vertical=%.4fmm/m --set "
                     "centres.origin=%g --set centres.height=%g"
                   : "--set centres.horizontal=%.4fmm/m --set centres.vertical=%.4fmm/m",
               round(horizontal.value * 1e4) / 1e4 + 0.0, round(vertical.value * 1e4) / 1e4 + 0.0,
               set->centres.origin, set->centres.height);
}

static void draw(const study *work, const readings *data, plot *picture, size_t column,
                 const double powers[3], const char *const names[2])
{
    plot_curve *dots = sheet_curve(picture, names[0]);
    plot_curve *line = sheet_curve(picture, names[1]);
    double least = HUGE_VAL;
    double most = -HUGE_VAL;
    if (dots)
        dots->is_dotted = true;
    for (const reading_row *row = data->rows; row < data->rows + data->count; row++) {
        sheet_point(work->figures, dots, row->of[0], row->of[column]);
        least = fmin(least, row->of[0]);
        most = fmax(most, row->of[0]);
    }
    for (int i = 0; i <= PLOT_POINTS; i++) {
        double z = least + (most - least) * i / PLOT_POINTS;
        double along = (z - work->job->set.centres.origin) / 1000;
        double value = powers[0] + along * (powers[1] + along * powers[2]);
        sheet_point(work->figures, line, z,
                    csv_column(&data->table, "diameter") >= 0 ? 2 * sqrt(value) : value);
    }
}

static void fit_offsets(const study *work, const readings *data)
{
    static const char *const names[2][2] = {{"horizontal", "its line"}, {"vertical", "its line"}};
    plot *picture = sheet_plot(work->figures, "Z, mm", "offset, mm", "The work's axis");
    angle_found angles[2];
    for (size_t i = 0; i < 2; i++) {
        squares fit = {.terms = 2};
        double line[3] = {0};
        if (!fit_powers(work, data, i + 1, false, &fit, line)) {
            readings_fail(data, "a line needs readings at two or more values of z");
            return;
        }
        angles[i] = (angle_found){line[1], doubt_of(&fit, fmin(data->steps[i + 1], coarsest_step)) *
                                               squares_spread_of(&fit, 1)};
        draw(work, data, picture, i + 1, line, names[i]);
    }
    report_fit(work, data, angles[0], angles[1], true);
    if (data->count == 2)
        sheet_text(work->figures, NULL,
                   "Two readings show no scatter, so the uncertainty is only that of their rounding.");
}

/* With a and b in mm/m and s in metres, a cut at the radius x leaves r² = (x − a·s)² + (h − b·s)². */
static double horizontal_from(const double powers[3], double height, double vertical)
{
    return -(powers[1] / 2 + height * vertical) / sqrt(powers[0] - height * height);
}

/* The Z of the reading that is farthest from a fit, and how far it is. */
static vec2 worst_reading(const study *work, const readings *data, const double powers[3])
{
    vec2 worst = {data->rows[0].of[0], 0};
    for (const reading_row *row = data->rows; row < data->rows + data->count; row++) {
        const double along = (row->of[0] - work->job->set.centres.origin) / 1000;
        const double off = fabs(row->of[1] - 2 * sqrt(powers[0] + along * (powers[1] + along * powers[2])));
        worst = off > worst.y ? (vec2){row->of[0], off} : worst;
    }
    return worst;
}

/* The hollow of a test cut, and what it would take for Δ** to have made it. */
typedef struct {
    double depth;       /* in diameter, below the cone through the cut's ends */
    double angle;       /* in mm/m */
    double least_angle; /* that the readings allow */
    double far_z;       /* of the reading that is farthest from the headstock */
    double reach;       /* to there, in metres */
    double misfit;      /* where the readings follow a curve that is no hyperbola; else 0 */
} waist;

/* Scatter is told from a curve by an F-test of two more powers. */
static bool has_other_shape(const study *work, const readings *data, const squares *bowed)
{
    enum { TERMS = 5 };
    squares finer = {.terms = TERMS};
    double powers[TERMS];
    if (data->count <= TERMS || !fit_powers(work, data, 1, true, &finer, powers))
        return false;
    const double added = (double)(TERMS - bowed->terms);
    const double spare = (double)(data->count - TERMS);
    return (bowed->residual - finer.residual) / added > squares_fisher(added, spare) * finer.residual / spare;
}

/* An angle b hollows a cut of length L and radius r by (b·L/2)² / r in diameter. Where the waist lies says
 * nothing, since the least horizontal angle moves it along the cut. */
static waist find_waist(const study *work, const readings *data, const squares *bowed, const double powers[3],
                        double angle, double squared_doubt)
{
    const double headstock = work->job->set.centres.origin;
    double least = HUGE_VAL;
    double most = -HUGE_VAL;
    double radius = 0;
    for (const reading_row *row = data->rows; row < data->rows + data->count; row++) {
        least = fmin(least, row->of[0]);
        most = fmax(most, row->of[0]);
        radius += row->of[1] / 2 / (double)data->count;
    }
    const double depth_per_square = pow((most - least) / 2000, 2) / radius;
    /* Wear that is no hyperbola passes for scatter, so the depth is doubted by no more than a gauge could
     * err. */
    const double least_square = angle * angle - fmin(squared_doubt, coarsest_step / depth_per_square);
    const double far_z = most - headstock > headstock - least ? most : least;
    const double misfit = worst_reading(work, data, powers).y;
    return (waist){.depth = angle * angle * depth_per_square,
                   .angle = angle,
                   .least_angle = sqrt(fmax(least_square, 0)),
                   .far_z = far_z,
                   .reach = fabs(far_z - headstock) / 1000,
                   .misfit = misfit > coarsest_step && has_other_shape(work, data, bowed) ? misfit : 0};
}

static void report_waist(const study *work, const readings *data, const waist *found)
{
    static const char advice[] = "Check the centres with an indicator, or take the measured shape out with "
                                 "--correct profile --measured FILE";
    const location at = {.file = &data->table.file};
    const double range = fmax(usual_range, 1000 * tan(work->job->set.macro.range));
    const bool is_too_steep = found->least_angle * fmax(1, found->reach / usual_span) > range;
    const bool is_misshapen = found->least_angle > 0 && found->misfit > 0;
    sheet_switch(work->figures, "wear_is_likelier", is_too_steep || is_misshapen);
    if (is_too_steep)
        diag_warn(
            work->diag, at,
            "this waist of %.3f mm is likelier to be wear or heat than Δ**, which would have to be %.2f "
            "mm/m, with the tailstock %.1f mm off centre height at Z%g. %s",
            found->depth, found->angle, found->angle * found->reach, found->far_z, advice);
    else if (is_misshapen)
        diag_warn(
            work->diag, at,
            "this waist is likelier to be wear or heat than Δ**: the readings follow a curve that is up to "
            "%.3f mm from any that an angle gives. %s",
            found->misfit, advice);
}

static void report_misfit(const study *work, const readings *data, const double powers[3])
{
    const vec2 worst = worst_reading(work, data, powers);
    bool is_behind = false;
    for (const reading_row *row = data->rows; row < data->rows + data->count; row++)
        is_behind |= row->of[0] - work->job->set.centres.origin < -overhang;
    sheet_figure(work->figures, "diameter_at_origin", "diameter that this cut has at the headstock",
                 is_behind ? (double)NAN : 2 * sqrt(powers[0]), IN_MM);
    sheet_figure(work->figures, "misfit", "farthest reading from the fit", worst.y, IN_MM);
    sheet_figure(work->figures, "misfit_z", "  at Z", worst.x, IN_MM);
    if (worst.y > 2 * coarsest_step)
        diag_warn(work->diag, (location){.file = &data->table.file},
                  "the reading at Z%g is %.3f mm off the fit; is it right?", worst.x, worst.y);
}

static void fit_test_cut(const study *work, const readings *data)
{
    const double height = work->job->set.centres.height;
    squares cone = {.terms = 2};
    squares bowed = {.terms = 3};
    double line[3] = {0};
    double powers[3] = {0};
    if (!fit_powers(work, data, 1, false, &cone, line) || line[0] <= 2 * fabs(height)) {
        readings_fail(data, "a test cut needs diameters above zero at two or more values of z");
        return;
    }
    const double step = fmin(data->steps[1], coarsest_step);
    const bool has_bow = fit_powers(work, data, 1, true, &bowed, powers) && powers[0] > height * height;
    angle_found horizontal = {horizontal_from(powers, height, 0), 0};
    angle_found vertical = {0, 0};
    for (int round = 0; round < 4 && has_bow; round++) {
        vertical.value = sqrt(fmax(powers[2] - horizontal.value * horizontal.value, 0));
        horizontal.value = horizontal_from(powers, height, vertical.value);
    }
    const double doubt = doubt_of(&bowed, step * line[0] / 2);
    const double squared = vertical.value * vertical.value;
    const double squared_doubt = has_bow ? doubt * squares_spread_of(&bowed, 2) : HUGE_VAL;
    const bool has_vertical = squared > squared_doubt && data->count > 3;
    const bool is_barrel = has_bow && data->count > 3 && powers[2] < -squared_doubt;
    const waist hollow =
        has_bow ? find_waist(work, data, &bowed, powers, vertical.value, squared_doubt) : (waist){0};
    if (has_vertical) {
        horizontal.doubt = doubt * squares_spread_of(&bowed, 1) / line[0];
        vertical.doubt = vertical.value - sqrt(squared - squared_doubt);
    } else {
        horizontal = (angle_found){-line[1] / 2, doubt_of(&cone, step) * squares_spread_of(&cone, 1) / 2};
        vertical = (angle_found){0, sqrt(squared + squared_doubt)};
        /* A bow that is left out passes for a taper. */
        for (size_t i = 0; i < data->count && has_bow; i++)
            horizontal.doubt += (squared + squared_doubt) *
                                fabs(data->rows[i].of[0] - work->job->set.centres.origin) / 500 / line[0] /
                                (double)data->count;
        vec3_store((vec3){line[0] * line[0] / 4, line[0] * line[1] / 2, line[1] * line[1] / 4}, powers);
    }
    report_fit(work, data, horizontal, vertical, has_vertical);
    sheet_text(work->figures, NULL, "%s",
               has_vertical ? "A test cut does not show the sign of Δ**. With the tool on centre, either "
                              "sign gives the same correction."
               : is_barrel  ? "The cut is thickest in its middle, which no angle explains. The work springs "
                              "away, or the bed is worn."
                            : "These readings cannot fix Δ**, which bows the cut only slightly. Use an "
                              "indicator, or more readings on a longer, thinner cut.");
    report_misfit(work, data, powers);
    if (work->diag->errors == 0)
        report_waist(work, data, &hollow);
    draw(work, data, sheet_plot(work->figures, "Z, mm", "diameter, mm", "The test cut"), 1, powers,
         (const char *const[]){"measured", "fitted"});
}

void fit_centres(const study *work, const char *path)
{
    readings data = {0};
    if (csv_open(&data.table, path, "z", work->diag)) {
        bool is_cut = csv_column(&data.table, "diameter") >= 0;
        bool is_indicated = csv_column(&data.table, "horizontal") >= 0;
        if (is_cut == is_indicated)
            diag_error(work->diag, csv_place(&data.table),
                       "this header needs z and diameter, or else z, horizontal and vertical");
        else if (readings_take(&data, is_cut ? "z diameter" : "z horizontal vertical", READINGS_MOST_COLUMNS))
            (is_cut ? fit_test_cut : fit_offsets)(work, &data);
    }
    readings_free(&data);
}
