/* Power, heat and wear along the arc, and the feed that they allow. */
#include <string.h>

#include "grind/plan.h"
#include "physics/heat.h"

enum { FEEDS_TRIED = 220 };

static const double feed_ratio = 0.98;
/* In °C: where troostite forms, and where steel hardens anew. */
static const double burning = 260;
static const double rehardening = 730;
static const location nowhere;

/* The drum turns once for each pass over the land, and once to run empty. */
double plan_most_parts(const plan *self, int redress)
{
    const settings *set = self->set;
    const double each = 360.0 / self->pockets;
    const double idle = 360 * (self->land_passes + 1);
    const double rounds = floor(set->disc.most_angle / (idle + redress * each));
    const double rest = floor((set->disc.most_angle - rounds * (idle + redress * each) - idle) / each);
    return fmin(floor(set->disc.usable / set->grind.dress_depth + 1e-9) * redress,
                rounds * redress + fmax(rest, 0));
}

double plan_temperature(const plan *self, const grinding *process, int step, double depth)
{
    const conductor metal = {self->set->grind.conductivity, self->set->grind.diffusivity / 1e6};
    return self->set->grind.coolant +
           heat_rise(&metal, process->fluxes, step + 1, process->seconds, depth / 1000);
}

/* Malkin's parts of the grinding energy: a constant for each mm³ of chips, and a constant ploughing force for
 * each mm of width. */
static void run_at(const plan *self, double feed, grinding *found)
{
    const settings *set = self->set;
    const disc *wheel = &self->wheel;
    const double area_for_width = HALF_TURN * (wheel->diameter + wheel->bore) / 4;
    double energy = 0;
    found->seconds = 60 * self->removal.step * wheel->drum_radius / feed;
    found->hottest = 0;
    for (int i = 0; i < DISC_STEPS; i++) {
        const double contact = self->removal.contacts[i];
        found->powers[i] = set->grind.chip_energy * self->removal.volumes[i] / found->seconds +
                           set->grind.ploughing * contact / area_for_width * set->disc.speed;
        found->fluxes[i] = contact > 0 ? 1e6 * set->grind.heat_share * found->powers[i] / contact : 0;
        found->temperatures[i] = plan_temperature(self, found, i, 0);
        found->hottest = found->temperatures[i] > found->temperatures[found->hottest] ? i : found->hottest;
        energy += found->powers[i] * found->seconds;
    }
    found->wheel_power = energy * feed / 60 / self->pitch / 1000;
}

/* In the unit of its column: a feed in m/min unless the name says mm. NAN for a factor that a job does not
 * have. */
static double factor_value(const plan *self, const trial_factor *factor, double feed)
{
    const struct {
        const char *name;
        double value;
    } known[] = {{"feed", strstr(factor->name, "mm") ? feed : feed / 1000},
                 {"stock", self->set->grind.stock + self->set->grind.blank_spread},
                 {"nu", self->wheel.nu},
                 {"gamma", self->wheel.gamma},
                 {"land", self->wheel.land}};
    for (size_t i = 0; i < sizeof known / sizeof known[0]; i++)
        if (text_take_prefix(&(span){factor->name, strlen(factor->name)}, span_of(known[i].name)))
            return known[i].value;
    return NAN;
}

double plan_tried(const plan *self, const trial_response *response, double feed)
{
    double values[TRIALS_MOST_FACTORS] = {0};
    for (size_t i = 0; i < self->model.factor_count; i++)
        values[i] = factor_value(self, &self->model.factors[i], feed);
    return trials_predict(&self->model, response, values);
}

static const trial_factor *untried_factor(const plan *self, double feed)
{
    for (const trial_factor *factor = self->model.factors;
         factor < self->model.factors + self->model.factor_count; factor++)
        if (!(factor_value(self, factor, feed) >= factor->least - 1e-9 &&
              factor_value(self, factor, feed) <= factor->most + 1e-9))
            return factor;
    return NULL;
}

/* The limit that is nearest, or most exceeded. */
typedef struct {
    const char *setting, *unit;
    double share, value;
} strain;

static void weigh(strain *worst, const char *name, const char *unit, double value, double limit)
{
    if (limit > 0 && value / limit > worst->share)
        *worst = (strain){name, unit, value / limit, value};
}

static bool is_in(const trial_response *response, const char *unit)
{
    const char *ending = strrchr(response->name, '_');
    return ending && text_equal_any_case(ending, unit);
}

/* Trials of a temperature stand in for the heat model. */
static double hottest_at(const plan *self, double feed, const grinding *process)
{
    double tried = NAN;
    for (size_t i = 0; i < self->model.response_count; i++)
        if (is_in(&self->model.responses[i], "_C"))
            tried = fmax(tried, plan_tried(self, &self->model.responses[i], feed));
    return isnan(tried) ? process->temperatures[process->hottest] : tried;
}

static strain strain_at(const plan *self, double feed, grinding *process)
{
    const settings *set = self->set;
    strain worst = {"", "", 0, 0};
    run_at(self, feed, process);
    for (const trial_response *next = self->model.responses;
         next < self->model.responses + self->model.response_count; next++)
        if (is_in(next, "_um") && settings_is_given(set, "grind.tolerance"))
            weigh(&worst, "grind.tolerance", "mm", plan_tried(self, next, feed) / 1000, set->grind.tolerance);
    weigh(&worst, "grind.max-temperature", "°C", hottest_at(self, feed, process), set->grind.max_temperature);
    weigh(&worst, "spindle.max-power", "kW", process->wheel_power, set->spindle.max_power);
    return worst;
}

/* Ploughing heats a slow part longer, so the limits may hold only in a window, which is sought from above. */
static bool choose_feed(plan *self)
{
    const bool is_free = isnan(self->set->grind.feed);
    strain least = {NULL, NULL, HUGE_VAL, 0};
    double gentlest = 0;
    const trial_factor *untried = NULL;
    for (int i = 0; i < (is_free ? FEEDS_TRIED : 1); i++) {
        self->feed = is_free ? ceil(self->set->disc.most_feed * pow(feed_ratio, i)) : self->set->grind.feed;
        const trial_factor *outside = untried_factor(self, self->feed);
        untried = outside && (!untried || outside > untried) ? outside : untried;
        const strain worst =
            outside ? (strain){NULL, NULL, HUGE_VAL, 0} : strain_at(self, self->feed, &self->process);
        if (worst.share > 1 && worst.setting && !is_free)
            diag_warn(self->diag, nowhere, "this feed gives %.4g %s, beyond %s", worst.value, worst.unit,
                      worst.setting);
        if (worst.share <= 1 || (worst.setting && !is_free))
            return true;
        gentlest = worst.share < least.share ? self->feed : gentlest;
        least = worst.share < least.share ? worst : least;
    }
    if (!least.setting && untried)
        return diag_refuse(self->diag, nowhere,
                           "the trials hold only for %s from %g to %g, and this job lies outside that",
                           untried->name, untried->least, untried->most);
    return diag_refuse(self->diag, nowhere,
                       "no feed keeps within %s; the nearest is grind.feed=%g, which gives %.4g %s",
                       least.setting, gentlest, least.value, least.unit);
}

/* (C₁·Qy^m + C₂·Qd^b) / (2π·R·k), where Q is for each mm of the wheel's radius: removed, or as contact. */
static void find_wear(plan *self)
{
    const settings *set = self->set;
    const disc *wheel = &self->wheel;
    const double seconds = 60 * self->pitch / self->feed;
    const double width = (wheel->outer - wheel->inner) / DISC_BANDS;
    double forming = 0;
    for (int i = 0; i < DISC_BANDS; i++) {
        const double radius = wheel->inner + (i + 0.5) * width;
        const double removed = self->removal.band_volumes[i] / width / seconds;
        const double ploughed = self->removal.band_contacts[i] * wheel->drum_radius / self->pitch / width;
        self->wears[i] = seconds *
                         (set->grind.wear_c1 * pow(removed, set->grind.wear_m) +
                          set->grind.wear_c2 * pow(ploughed, set->grind.wear_b)) /
                         (FULL_TURN * radius * set->grind.wear_overlap);
        if (radius > wheel->outer - wheel->land || i == DISC_BANDS - 1) {
            self->size_wear += self->wears[i];
            forming++;
        }
    }
    self->size_wear /= forming;
}

/* A dressing must take off all the wear, and the quills' advance must leave the entry clear. */
static bool choose_redress(plan *self)
{
    const settings *set = self->set;
    double deepest = 0;
    for (int i = 0; i < DISC_BANDS; i++)
        deepest = fmax(deepest, self->wears[i]);
    const double most =
        floor(fmin(set->grind.dress_depth / deepest, self->clearance / (2 * self->size_wear)));
    self->redress = (int)fmin(isnan(set->grind.redress) ? fmax(floor(most / 2), 1) : set->grind.redress,
                              set->grind.batch);
    return self->redress <= most || diag_refuse(self->diag, nowhere,
                                                "the wheel wears deeper than it is dressed, or the entry "
                                                "closes; the most that works is grind.redress=%g",
                                                most);
}

bool plan_process(plan *self)
{
    if (self->set->grind.feed > self->set->disc.most_feed)
        return diag_refuse(self->diag, nowhere,
                           "the drum is not so fast; disc.most-feed allows grind.feed=%g",
                           self->set->disc.most_feed);
    if (!choose_feed(self))
        return false;
    for (size_t i = 0; i < self->model.response_count; i++)
        if (self->model.responses[i].lack_of_fit > self->model.responses[i].critical)
            diag_warn(self->diag, nowhere, "the model of %s fits its trials badly; see `tram fit trials`",
                      self->model.responses[i].name);
    const double hottest = hottest_at(self, self->feed, &self->process);
    if (hottest >= burning)
        diag_warn(self->diag, nowhere, "the face reaches about %.0f °C and may burn: hardened steel %s",
                  hottest, hottest >= rehardening ? "hardens anew" : "is tempered to troostite");
    find_wear(self);
    return choose_redress(self) &&
           (self->set->grind.batch <= plan_most_parts(self, self->redress) ||
            diag_refuse(self->diag, nowhere,
                        "this batch dresses away more than disc.usable, or turns the drum past "
                        "disc.most-angle; the largest that works is grind.batch=%.0f",
                        plan_most_parts(self, self->redress)));
}
