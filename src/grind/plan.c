#include "grind/plan.h"

#include <stdio.h>

#include "base/memory.h"

enum { SEARCH_ROUNDS = 24, LAND_POINTS = 32 };

/* Heads are set to a thousandth of a millimetre over the wheel. */
static const double tilt_steps = 1000;
static const double most_nu = 10;
static const location nowhere;

static double needed_gap(const settings *set)
{
    return set->grind.stock + set->grind.blank_spread;
}

/* By how much the gap closes from entry to the finished face. */
static double closing(const disc *wheel)
{
    return 2 * (disc_predict(wheel).height - disc_entry_height(wheel));
}

double plan_clearance(const plan *self, const disc *wheel)
{
    return closing(wheel) - needed_gap(self->set);
}

/* For a part that is held still; the errors grow with ν, so the best ratio does not depend on it. */
static double best_ratio(disc wheel)
{
    const double golden = (sqrt(5) - 1) / 2;
    const vec2 leaving = disc_crossing(&wheel, wheel.drum_radius, wheel.outer);
    double ends[2] = {leaving.y / leaving.x / 2, 3 * leaving.y / leaving.x};
    wheel.nu = 1;
    wheel.spin = 0;
    double errors[2] = {NAN, NAN};
    for (int round = 0; round < SEARCH_ROUNDS; round++) {
        const double tried[2] = {ends[1] - golden * (ends[1] - ends[0]),
                                 ends[0] + golden * (ends[1] - ends[0])};
        for (int i = 0; i < 2; i++) {
            wheel.gamma = tried[i];
            errors[i] = isnan(errors[i]) ? disc_predict(&wheel).out_of_square : errors[i];
        }
        const bool worse = errors[0] < errors[1];
        ends[worse] = tried[worse];
        /* The better point is one of the next two. */
        errors[worse] = errors[!worse];
        errors[!worse] = NAN;
    }
    return (ends[0] + ends[1]) / 2;
}

/* The least that takes the longest blank with its clearance, where γ is a multiple of it, or else
 * is fixed. */
static double least_nu(const settings *set, disc wheel, double ratio)
{
    const double wanted = needed_gap(set) + set->grind.entry_gap;
    wheel.spin = 0;
    if (!isnan(ratio)) {
        /* Every height is then in proportion to ν. */
        wheel.nu = 1;
        wheel.gamma = ratio;
        const double each = closing(&wheel);
        return each * most_nu > wanted ? ceil(wanted / each * tilt_steps) / tilt_steps : most_nu;
    }
    double ends[2] = {0, most_nu};
    for (int round = 0; round < SEARCH_ROUNDS; round++) {
        wheel.nu = (ends[0] + ends[1]) / 2;
        ends[closing(&wheel) > wanted] = wheel.nu;
    }
    return ceil(ends[1] * tilt_steps) / tilt_steps;
}

static double widest_land(const disc *wheel)
{
    return wheel->outer - fmax(wheel->inner, wheel->apart - wheel->drum_radius);
}

static void set_heads(plan *self, double *ratio)
{
    disc *wheel = &self->wheel;
    if (isnan(wheel->land))
        wheel->land = fmin(ceil(wheel->diameter), floor(widest_land(wheel) / 2));
    *ratio = isnan(wheel->gamma) ? best_ratio(*wheel) : (double)NAN;
    if (isnan(wheel->nu))
        wheel->nu = least_nu(self->set, *wheel, *ratio);
    if (isnan(wheel->gamma))
        wheel->gamma = round(*ratio * wheel->nu * 10 * tilt_steps) / (10 * tilt_steps);
    self->face = disc_predict(wheel);
    self->clearance = plan_clearance(self, wheel);
}

/* What keeps the part or the land from fitting the wheel at any tilt; else NULL. */
static const char *misfit(const disc *wheel)
{
    if (wheel->diameter >= 1.98 * fmin(wheel->apart + wheel->drum_radius - wheel->outer, wheel->drum_radius))
        return "this part never clears the wheel";
    if (wheel->diameter >= 1.98 * (wheel->outer + wheel->drum_radius - wheel->apart))
        return "the wheel never covers this part's side nearest the drum's axis";
    return wheel->land >= widest_land(wheel) ? "this land is wider than the parts cross the wheel" : NULL;
}

static bool judge_heads(const plan *self, double ratio)
{
    const settings *set = self->set;
    const double room = 2 * (set->grind.part_length / 2 + self->face.height - disc_highest(&self->wheel));
    const double error = fmax(self->face.flatness, self->face.out_of_square);
    const double stock_taken = floor((self->clearance + set->grind.stock) * 1000 - 1); /* in µm */
    char or_less[DIAG_EXCERPT_SIZE] = "";
    if (stock_taken > 0)
        snprintf(or_less, sizeof or_less, ", or grind.stock=%d.%03d", (int)stock_taken / 1000,
                 (int)stock_taken % 1000);
    if (self->clearance <= 0)
        return diag_refuse(self->diag, nowhere,
                           "these tilts close the gap by %.3f mm, and the longest blank has %.3f of stock, "
                           "so it would strike the rim; use grind.nu=%g%s",
                           closing(&self->wheel), needed_gap(set), least_nu(set, self->wheel, ratio),
                           or_less);
    if (room - self->clearance < set->disc.drum_thickness)
        return diag_refuse(
            self->diag, nowhere,
            "the tilted wheels would touch the drum; the thickest that works is disc.drum-thickness=%g",
            fmax(floor((room - self->clearance) * 100) / 100, 0));
    if (self->clearance < set->grind.entry_gap)
        diag_warn(self->diag, nowhere,
                  "the longest blank clears the rim by only %.3f mm; grind.nu=%g gives grind.entry-gap",
                  self->clearance, least_nu(set, self->wheel, ratio));
    if (error > set->grind.tolerance)
        diag_warn(self->diag, nowhere, "the face is out by %.4f mm, more than grind.tolerance; try %s", error,
                  isnan(ratio) ? "grind.gamma=auto" : "less stock, another grind.land, or grind.spin");
    return true;
}

static bool place_quills(plan *self)
{
    const settings *set = self->set;
    const disc *wheel = &self->wheel;
    const double lift = grinder_lift(self->machine, wheel);
    const double longest = set->grind.part_length + needed_gap(set);
    self->pockets = (int)fmax(FULL_TURN * wheel->drum_radius / (wheel->diameter + set->grind.spacing), 1);
    self->pitch = FULL_TURN * wheel->drum_radius / self->pockets;
    self->speed = round(60000 * set->disc.speed / (FULL_TURN * wheel->outer));
    /* s = 2·√(2·ρ·H·(R + ρ)/R), and both profiles are all but straight. */
    self->dress_feed = 2 * sqrt(2 * set->grind.diamond_radius * set->grind.ridge);
    self->diamond_length = set->disc.diamond_length > 0 ? set->disc.diamond_length : ceil(longest) + 2;
    self->grind_quill = set->grind.part_length / 2 + self->face.height + lift;
    self->land_quill = self->diamond_length / 2 + disc_land_height(wheel) + lift;
    for (int i = 0; i < LAND_POINTS; i++)
        self->land_depth =
            fmax(self->land_depth, disc_dressed(wheel, wheel->outer - wheel->land * i / LAND_POINTS));
    self->land_passes =
        wheel->land > 0 ? (int)fmin(floor(self->land_depth / set->grind.dress_depth) + 1, 1e6) : 0;
    return (self->diamond_length >= longest && self->diamond_length / 2 + 5 <= set->disc.dresser) ||
           diag_refuse(self->diag, nowhere,
                       "disc.diamond-length must be at least the blank's %g, and disc.dresser at least %g",
                       longest, fmax(self->diamond_length, longest) / 2 + 5);
}

/* Says why it fails, but for a `cause` that a smaller part or land would mend. */
static bool attempt(plan *self, const char **cause)
{
    double ratio = 0;
    if ((*cause = misfit(&self->wheel)))
        return false;
    const disc given = self->wheel;
    set_heads(self, &ratio);
    if (self->clearance <= 0 && least_nu(self->set, self->wheel, ratio) >= most_nu) {
        *cause = "no tilt opens the gap at entry";
        self->wheel = given;
        return false;
    }
    if (!judge_heads(self, ratio) || !place_quills(self))
        return false;
    disc_remove(&self->wheel, self->face.height - needed_gap(self->set) / 2, &self->removal);
    return plan_process(self);
}

/* Each size that is offered has been planned in full. */
static bool refuse_size(const plan *self, const char *cause)
{
    struct {
        plan made;
        diagnostics diag;
    } *aside = memory_zeroed(sizeof *aside);
    if (!aside)
        return diag_out_of_memory(self->diag);
    disc landless = self->wheel;
    landless.land = 0;
    const bool is_land =
        self->wheel.land > fmin(self->wheel.diameter, widest_land(&landless) / 2) && !misfit(&landless);
    int ends[2] = {0, (int)ceil(fmin(is_land ? self->wheel.land : self->wheel.diameter, 2 * landless.outer))};
    while (ends[1] - ends[0] > 1) {
        const int size = (ends[0] + ends[1]) / 2;
        aside->made = *self;
        aside->made.diag = &aside->diag;
        aside->made.wheel.land = is_land ? size : self->wheel.land;
        aside->made.wheel.diameter = is_land ? self->wheel.diameter : size;
        diag_clear(&aside->diag);
        ends[size > self->wheel.bore * !is_land && !attempt(&aside->made, &(const char *){NULL})] = size;
    }
    memory_free(aside);
    return ends[0] > self->wheel.bore * !is_land
               ? diag_refuse(self->diag, nowhere, "%s; the %s that works is grind.%s=%d", cause,
                             is_land ? "widest" : "largest", is_land ? "land" : "part-d", ends[0])
               : diag_refuse(self->diag, nowhere,
                             "%s, and no smaller grind.%s works with the other settings; try auto for the "
                             "tilts and the land",
                             cause, is_land ? "land" : "part-d");
}

bool plan_make(plan *self)
{
    const settings *set = self->set;
    const char *cause = NULL;
    if (!grinder_describe(self->machine, set, &self->wheel, self->diag))
        return false;
    if (self->wheel.diameter < 0.1 || set->grind.part_length == 0 || set->grind.stock == 0)
        return diag_error(self->diag, nowhere,
                          "describe the part, as in --set grind.part-d=20 --set grind.part-length=30 --set "
                          "grind.stock=0.1");
    if (self->wheel.bore > 0.99 * self->wheel.diameter)
        return diag_error(self->diag, nowhere, "grind.bore must be less than grind.part-d");
    return (!*self->job->trials || trials_fit(&self->model, self->job->trials, set, self->diag)) &&
           (attempt(self, &cause) || (cause && refuse_size(self, cause)));
}
