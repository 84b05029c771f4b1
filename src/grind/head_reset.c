/* From a measured face, the least-squares change of a head's tilt γ and of its quill's feed. */
#include "geom/squares.h"
#include "grind/plan.h"
#include "study/readings.h"

static const double nudge = 0.01;

/* How much higher the face stands at a point for each mm more of γ, with the land dressed anew. */
static double sensitivity(const plan *self, const reading_row *row)
{
    disc more = self->wheel;
    disc less = self->wheel;
    const vec2 point = {row->of[0], row->of[1]};
    more.gamma += nudge * self->wheel.nu;
    less.gamma -= nudge * self->wheel.nu;
    return (disc_ground(&less, point) + grinder_lift(self->machine, &less) - disc_ground(&more, point) -
            grinder_lift(self->machine, &more)) /
           (2 * nudge * self->wheel.nu);
}

static void reset_from(const plan *self, readings *data, sheet *figures)
{
    squares fit = {.terms = 2};
    double change[2];
    fitted_plane faces[2];
    for (reading_row *row = data->rows; row < data->rows + data->count; row++) {
        if (hypot(row->of[0], row->of[1]) > 0.501 * self->wheel.diameter) {
            readings_fail(data, "a point lies outside the part; x and y count from its centre");
            return;
        }
        row->of[3] = sensitivity(self, row);
        squares_add(&fit, (double[]){row->of[3], -1}, -row->of[2]);
    }
    if (!readings_plane(data, &faces[0]))
        return;
    if (self->wheel.spin != 0 || !squares_solve(&fit, change) ||
        fabs(change[0]) > self->wheel.gamma / 2 + self->wheel.nu / 2) {
        diag_refuse(self->diag, (location){.file = &data->table.file},
                    "no small change of γ explains this face; check the unit of z, and measure a part that "
                    "was held still");
        return;
    }
    for (reading_row *row = data->rows; row < data->rows + data->count; row++)
        row->of[2] += change[0] * row->of[3] - change[1];
    readings_plane(data, &faces[1]);
    disc changed = self->wheel;
    changed.gamma += change[0];
    if (plan_clearance(self, &changed) <= 0)
        diag_warn(self->diag, (location){0},
                  "with the γ that this face asks for, the longest blank strikes the rim by %.3f mm; raise "
                  "grind.nu first, and measure again",
                  -plan_clearance(self, &changed));
    sheet_group(
        figures, "reset",
        "Resetting this head, from the measured face: not in the program; dress the land again afterwards");
    sheet_figure(figures, "gamma_change", "change γ by", change[0], IN_MM);
    sheet_figure(figures, "gamma", "  to", self->wheel.gamma + change[0], IN_MM);
    sheet_figure(figures, "quill_feed", "feed the quill toward the part by", change[1], IN_MICRONS);
    for (int i = 0; i < 2; i++) {
        sheet_figure(figures, i ? "flatness" : "flatness_measured",
                     i ? "flatness, expected" : "flatness, measured", faces[i].flatness, IN_MICRONS);
        sheet_figure(figures, i ? "out_of_square" : "out_of_square_measured",
                     i ? "out-of-square, expected" : "out-of-square, measured",
                     self->wheel.diameter * hypot(faces[i].rise_x, faces[i].rise_y), IN_MICRONS);
    }
}

void plan_reset(const plan *self, sheet *figures)
{
    readings data = {0};
    if (csv_open(&data.table, self->job->measured, "x y z", self->diag) && readings_take(&data, "x y z", 3))
        reset_from(self, &data, figures);
    readings_free(&data);
}
