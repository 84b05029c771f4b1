/* The grinder's set-up sheet for the setter, and its plots. */
#include "base/memory.h"
#include "grind/plan.h"

enum { MAP_SIZE = 41, PROFILE_POINTS = 146 };

static void report_setup(const plan *self, sheet *figures)
{
    const disc *wheel = &self->wheel;
    const settings *set = self->set;
    const double entry =
        set->grind.part_length + set->grind.stock + set->grind.blank_spread + self->clearance;
    sheet_group(figures, NULL, "Set-up: tilts are over the wheel's diameter, and quills for a new wheel");
    sheet_figure(figures, "nu", "ν, in the vertical plane", wheel->nu, IN_MM);
    sheet_figure(figures, "gamma", "γ, in the horizontal plane", wheel->gamma, IN_MM);
    sheet_figure(figures, "ratio", "  γ/ν", wheel->gamma / wheel->nu, IN_NUMBER);
    sheet_figure(figures, "land", "width of the land", wheel->land, IN_MM);
    sheet_figure(figures, "land_depth", "  dressed at the rim by", disc_dressed(wheel, wheel->outer),
                 IN_MICRONS);
    sheet_figure(figures, "land_passes", "  in passes", self->land_passes, IN_COUNT);
    sheet_figure(figures, "diamond_length", "  with diamonds in the drum, over a length of",
                 self->diamond_length, IN_MM);
    sheet_figure(figures, "land_quill", "  and each quill at", self->land_quill, IN_MM);
    sheet_figure(figures, "dress_feed", "dressing feed, for each turn of the wheel", self->dress_feed, IN_MM);
    sheet_figure(figures, "quill", "each quill, for grinding", self->grind_quill, IN_MM);
    sheet_figure(figures, "entry_gap", "gap at entry", entry, IN_MM);
    sheet_figure(figures, "entry_clearance", "  which the longest blank clears by", self->clearance, IN_MM);
    sheet_figure(figures, "speed", "wheel, in rev/min", self->speed, IN_COUNT);
    sheet_figure(figures, "pockets", "pockets in the drum", self->pockets, IN_COUNT);
    sheet_figure(figures, "feed", "feed of the parts", self->feed, IN_MM_A_MINUTE);
    sheet_figure(figures, "parts_per_hour", "  parts an hour, without dressing",
                 floor(60 * self->feed / self->pitch), IN_COUNT);
    sheet_figure(figures, "redress", "parts between dressings", self->redress, IN_COUNT);
    sheet_figure(figures, "wheel_loss", "dressed off each wheel in the batch",
                 ceil((double)set->grind.batch / self->redress) * set->grind.dress_depth, IN_MM);
    sheet_group(figures, NULL, "Each face, simulated for a rigid machine whose heads mirror each other");
    sheet_figure(figures, "flatness", "flatness", self->face.flatness, IN_MICRONS);
    sheet_figure(figures, "out_of_square", "out-of-square, over the diameter", self->face.out_of_square,
                 IN_MICRONS);
    sheet_figure(figures, "parallelism", "parallelism of the two", 2 * self->face.range, IN_MICRONS);
}

static void report_process(const plan *self, sheet *figures)
{
    const grinding *process = &self->process;
    const double leaving = disc_exit_angle(&self->wheel, self->wheel.outer);
    const double arc = (2 * leaving - HALF_TURN) * self->wheel.drum_radius;
    const double hottest = process->temperatures[process->hottest];
    double volume = 0;
    double power = 0;
    double wear = 0;
    for (int i = 0; i < DISC_STEPS; i++) {
        volume = fmax(volume, self->removal.volumes[i]);
        power = fmax(power, process->powers[i]);
        wear = fmax(wear, self->wears[i % DISC_BANDS]);
    }
    sheet_group(figures, NULL, "Along the arc, simulated with constants that need calibrating");
    sheet_figure(figures, "entry_angle", "the part's centre enters at", 180 - leaving / DEGREE, IN_DEGREES);
    sheet_figure(figures, "exit_angle", "  and leaves at", leaving / DEGREE, IN_DEGREES);
    sheet_figure(figures, "arc", "  after", arc, IN_MM);
    sheet_figure(figures, "parts_in_zone", "parts between the wheels", arc / self->pitch, IN_NUMBER);
    sheet_figure(figures, "removal_rate", "removal from one face, at most", volume / process->seconds,
                 IN_MM3_A_SECOND);
    sheet_figure(figures, "force", "tangential force on it, at most", power / self->set->disc.speed,
                 IN_NEWTONS);
    sheet_figure(figures, "power", "power of each wheel", process->wheel_power, IN_KILOWATTS);
    sheet_figure(figures, "temperature",
                 self->model.response_count ? "temperature by the heat model, at most"
                                            : "temperature of the face, at most",
                 hottest, IN_CELSIUS);
    if (hottest > 80)
        sheet_text(figures, NULL, "From 80 °C martensite begins to change, and from 260 °C troostite forms.");
    sheet_figure(figures, "wear", "deepest wear between dressings", wear * self->redress, IN_MICRONS);
    sheet_figure(figures, "size_wear", "  and where the face is formed", self->size_wear * self->redress,
                 IN_MICRONS);
    for (const trial_response *next = self->model.responses;
         next < self->model.responses + self->model.response_count; next++) {
        sheet_item(figures, "trials", "By the trials: %s is %.1f", next->name,
                   plan_tried(self, next, self->feed));
        sheet_name(figures, "name", next->name);
        sheet_figure(figures, "value", NULL, plan_tried(self, next, self->feed), IN_NUMBER);
    }
}

static void draw_face(const plan *self, sheet *figures)
{
    const double radius = self->wheel.diameter / 2;
    const plot_point corners[2] = {{-radius, -radius}, {radius, radius}};
    plot *picture =
        sheet_plot(figures, "away from the drum's axis, mm", "along the travel, mm", "The ground face");
    float *heights = sheet_map(figures, picture, "height, µm", MAP_SIZE, MAP_SIZE, corners);
    for (int i = 0; heights && i < MAP_SIZE * MAP_SIZE; i++) {
        const int row = i / MAP_SIZE;
        const vec2 point =
            vec2_scale((vec2){2 * (i % MAP_SIZE) + 1 - MAP_SIZE, 2 * row + 1 - MAP_SIZE}, radius / MAP_SIZE);
        const bool is_face = vec2_length(point) <= radius && vec2_length(point) >= self->wheel.bore / 2;
        heights[i] = is_face ? (float)(1000 * (self->face.height - disc_ground(&self->wheel, point))) : NAN;
        picture->is_square = true;
    }
}

static void draw_wheel(const plan *self, sheet *figures)
{
    const disc *wheel = &self->wheel;
    plot *picture = sheet_plot(figures, "radius, mm", "from the flat, µm", "The wheel's profile");
    plot_curve *dressed = sheet_curve(picture, "as dressed");
    plot_curve *worn = sheet_curve(picture, "before the next dressing");
    for (int i = 0; i < PROFILE_POINTS; i++) {
        const double radius = wheel->inner + (wheel->outer - wheel->inner) * i / (PROFILE_POINTS - 1);
        sheet_point(figures, dressed, radius, -1000 * disc_dressed(wheel, radius));
        sheet_point(figures, worn, radius,
                    -1000 * (disc_dressed(wheel, radius) +
                             self->wears[i * DISC_BANDS / PROFILE_POINTS] * self->redress));
    }
}

static void draw_arc(const plan *self, sheet *figures)
{
    static const struct {
        const char *name;
        double depth;
    } layers[] = {{"at the face", 0}, {"0.5 mm deep", 0.5}, {"2 mm deep", 2}, {"5 mm deep", 5}};
    static const char across[] = "angle of the drum, degrees";
    const grinding *process = &self->process;
    plot_curve *curves[3] = {sheet_curve(sheet_plot(figures, across, "mm³/s", "Removal from one face"), "")};
    curves[1] = sheet_curve(sheet_plot(figures, across, "N", "Tangential force on one face"), "");
    curves[2] = sheet_curve(sheet_plot(figures, across, "W", "Power for one face"), "");
    plot *heat = sheet_plot(figures, across, "°C", "Temperature in the part");
    for (size_t k = 0; k < COUNT(curves) + COUNT(layers); k++) {
        plot_curve *line = k < COUNT(curves) ? curves[k] : sheet_curve(heat, layers[k - COUNT(curves)].name);
        for (int i = 0; i < DISC_STEPS; i++) {
            const double values[] = {self->removal.volumes[i] / process->seconds,
                                     process->powers[i] / self->set->disc.speed, process->powers[i]};
            sheet_point(figures, line, (self->removal.first_angle + (i + 1) * self->removal.step) / DEGREE,
                        k < COUNT(curves)
                            ? values[k]
                            : plan_temperature(self, process, i, layers[k - COUNT(curves)].depth));
        }
    }
}

void plan_write_sheet(const plan *self, sheet *figures)
{
    report_setup(self, figures);
    report_process(self, figures);
    draw_face(self, figures);
    draw_wheel(self, figures);
    draw_arc(self, figures);
}
