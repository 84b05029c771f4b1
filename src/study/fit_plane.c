/* tram fit plane: a measured face's flatness and tilt. */
#include "geom/squares.h"
#include "study/readings.h"
#include "study/study.h"

static double off_plane(const fitted_plane *face, const reading_row *row)
{
    return row->of[2] - face->rise_x * row->of[0] - face->rise_y * row->of[1] - face->height;
}

bool readings_plane(const readings *self, fitted_plane *found)
{
    squares fit = {.terms = 3};
    double terms[3];
    vec2 middle = {0, 0};
    for (size_t i = 0; i < self->count; i++) {
        const double *point = self->rows[i].of;
        squares_add(&fit, (double[]){1, point[0], point[1]}, point[2]);
        middle = vec2_step(middle, (vec2){point[0], point[1]}, 1 / (double)self->count);
    }
    if (!squares_solve(&fit, terms))
        return readings_fail(self, "a plane needs three or more points that are not in one line");
    *found = (fitted_plane){terms[1], terms[2], terms[0], 0, 0};
    double lowest = 0;
    double highest = 0;
    for (const reading_row *row = self->rows; row < self->rows + self->count; row++) {
        lowest = fmin(lowest, off_plane(found, row));
        highest = fmax(highest, off_plane(found, row));
        found->reach = fmax(found->reach, vec2_distance(middle, (vec2){row->of[0], row->of[1]}));
    }
    found->flatness = highest - lowest;
    return true;
}

static void report_fit(const study *work, const readings *data, const fitted_plane *face)
{
    sheet *figures = work->figures;
    const double rise = hypot(face->rise_x, face->rise_y);
    sheet_group(figures, NULL, "The least-squares plane through %zu points", data->count);
    sheet_figure(figures, "flatness", "flatness: the range of the points about it", face->flatness,
                 IN_MICRONS);
    sheet_figure(figures, "tilt_mm_per_m", "tilt", 1000 * rise, IN_MM_PER_M);
    sheet_figure(figures, "tilt_x_mm_per_m", "  rise along X", 1000 * face->rise_x, IN_MM_PER_M);
    sheet_figure(figures, "tilt_y_mm_per_m", "  rise along Y", 1000 * face->rise_y, IN_MM_PER_M);
    sheet_figure(figures, "rise", "  rise from the middle to the farthest point", rise * face->reach,
                 IN_MICRONS);
    sheet_group(figures, NULL,
                "The spindle that is square to this plane, as to a face cut with no feed across it");
    sheet_figure(figures, "slope_x_mm_per_m", "slope toward +X", -1000 * face->rise_x, IN_MM_PER_M);
    sheet_figure(figures, "slope_y_mm_per_m", "slope toward +Y", -1000 * face->rise_y, IN_MM_PER_M);
    sheet_text(figures, "flags", "--set spindle.slope-x=%.4fmm/m --set spindle.slope-y=%.4fmm/m",
               round(-1e7 * face->rise_x) / 1e4 + 0.0, round(-1e7 * face->rise_y) / 1e4 + 0.0);
    sheet_text(figures, NULL,
               "For heights of the table from an indicator that is swung in the spindle, change both signs.");
    plot_curve *dots =
        sheet_curve(sheet_plot(figures, "reading", "height above the plane, µm", "Flatness"), "");
    for (size_t i = 0; dots && i < data->count; i++) {
        dots->is_dotted = true;
        sheet_point(figures, dots, (double)i + 1, 1000 * off_plane(face, &data->rows[i]));
    }
}

void fit_plane(const study *work, const char *path)
{
    readings data = {0};
    fitted_plane face = {0};
    if (csv_open(&data.table, path, "x y z", work->diag) && readings_take(&data, "x y z", 3) &&
        readings_plane(&data, &face))
        report_fit(work, &data, &face);
    readings_free(&data);
}
