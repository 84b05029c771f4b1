/* --correct deflection: holds the whole path, and moves it against the error that would finally stay on the
 * part. Each attempt is simulated afresh, and where the last would leave a place worse, the path is put back.
 */
#include "base/memory.h"
#include "correct/deflection/trial.h"

enum { MOST_ATTEMPTS = 3, MOST_POINTS = 1000 };

/* In mm: shifts that have settled, a harm that is only rounding, and an error that is worth a warning. */
static const double settled = 5e-4;
static const double harmless = 2e-3;
static const double notable = 0.02;

typedef struct {
    pass base;
    recording source;
    deflection_trial trial;
    shifted_path written;
} deflection_state;

static bool attempt(deflection_state *self)
{
    return shifted_path_make(&self->written, &self->trial.plan, &self->source, self->base.context) &&
           trial_run(&self->trial, &self->written.path, self->written.spans);
}

static bool is_harmed(const deflection_trial *trial)
{
    bool found = false;
    for (size_t i = 0; i < trial->surface.place_count; i++)
        found |= trial_harm(trial, i) > harmless;
    return found;
}

/* Puts the path back about each place that is harmed: at first halfway, and then ever more widely. */
static bool retreat(deflection_state *self)
{
    static const struct {
        blame_range range;
        double share;
    } steps[] = {
        {{0.01, 0}, 0.5}, {{0.01, 0}, 0}, {{HUGE_VAL, 1}, 0}, {{HUGE_VAL, 8}, 0}, {{HUGE_VAL, 512}, 0}};
    for (size_t i = 0; i < COUNT(steps) && is_harmed(&self->trial); i++) {
        if (!trial_blame(&self->trial, &self->source, harmless, steps[i].range))
            return false;
        shift_plan_retreat(&self->trial.plan, steps[i].share);
        if (!attempt(self))
            return false;
    }
    return true;
}

static bool correct(deflection_state *self)
{
    deflection_trial *trial = &self->trial;
    if (!trial_start(trial, self->base.context, &self->source) || !attempt(self))
        return false;
    for (int i = 0; i < MOST_ATTEMPTS; i++) {
        const double change = shift_plan_choose(&trial->plan, self->base.context->set);
        if (change == 0 && i == 0)
            return true;
        if (!attempt(self))
            return false;
        if (change < 4 * settled)
            break;
    }
    return retreat(self);
}

static double middle_of(const place_error *error)
{
    return fabs((double)(error->least + error->hasty_most)) / 2;
}

/* The places at which some measure is above a threshold: how many, and the worst. */
typedef struct {
    size_t count;
    double most;
    location at;
} excess;

static void note(excess *self, double value, double threshold, location at)
{
    self->count += value > threshold;
    if (value > fmax(threshold, self->most)) {
        self->most = value;
        self->at = at;
    }
}

static void judge(const deflection_state *self)
{
    const deflection_trial *trial = &self->trial;
    const settings *set = self->base.context->set;
    diagnostics *diag = self->base.context->diag;
    excess limited = {0}, left = {0}, harmed = {0}, gouged = {0}, thin = {0};
    for (const shift_node *node = trial->plan.nodes; node < trial->plan.nodes + trial->plan.count; node++)
        if (fabs(node->shift) == set->deflection.limit && !node->is_fixed)
            note(&limited, fabs(node->wanted), set->deflection.limit + harmless, node->at);
    for (size_t i = 0; i < trial->surface.place_count; i++) {
        const gauge_place *site = &trial->surface.places[i];
        if (isnan(trial->after[i].least) || site->is_spared)
            continue;
        if (!(trial->after[i].in_part > 0))
            note(&left, middle_of(&trial->after[i]), notable, site->at);
        note(&harmed, trial_harm(trial, i), harmless + settled, site->at);
        note(&gouged, (double)trial->after[i].in_part, set->check.allowance, site->at);
        note(&thin, (double)site->wall_share, 1, site->at);
    }
    if (limited.count > 0)
        diag_warn(diag, limited.at,
                  "the deflection is %.3f mm here, and deflection.limit lets the path move by only %g",
                  limited.most, set->deflection.limit);
    else if (left.count > 0)
        diag_warn(diag, left.at,
                  "the surface stays %.3f mm off here, since a shift would spoil it nearby, as in a "
                  "corner; lighten the cut, or add a spring pass",
                  left.most);
    if (thin.count > 0)
        diag_warn(diag, thin.at,
                  "this wall is so thin that it bends about %.1f times as much as the tool, which is not "
                  "corrected; finish it in levels, from the top",
                  thin.most);
    if (gouged.count > 0)
        diag_refuse(
            diag, gouged.at,
            "the bent tool enters the part here by %.3f mm, and no shift within deflection.limit keeps it "
            "out; take a lighter cut",
            gouged.most);
    else if (harmed.most > set->check.allowance)
        diag_refuse(diag, harmed.at,
                    "the correction would leave this surface %.3f mm worse; take a lighter cut", harmed.most);
    else if (harmed.count > 0)
        diag_warn(diag, harmed.at, "the correction leaves this surface %.3f mm worse", harmed.most);
}

/* Each point is the extreme of so many places, so that a long program has about a thousand. */
static void draw(const deflection_trial *trial, sheet *figures)
{
    static const char *const names[] = {"before, most", "before, least", "after, most", "after, least"};
    plot *picture =
        sheet_plot(figures, "along the cuts, mm", "stock left on the surface, µm", "Error from deflection");
    const size_t count = trial->surface.place_count;
    const size_t group = count / MOST_POINTS + 1;
    for (size_t k = 0; k < COUNT(names); k++) {
        const place_error *errors = k < 2 ? trial->before : trial->after;
        plot_curve *curve = sheet_curve(picture, names[k]);
        for (size_t first = 0; first < count; first += group) {
            float value = NAN;
            for (size_t i = first; i < first + group && i < count; i++)
                value = k % 2 ? fminf(value, errors[i].least) : fmaxf(value, errors[i].hasty_most);
            if (!isnan(value))
                sheet_point(figures, curve, (double)trial->surface.places[first].distance,
                            1000 * (double)value);
        }
    }
}

static void report(const deflection_state *self)
{
    static const char *const keys[2][3] = {{"before", "least_before", "most_before"},
                                           {"after", "least_after", "most_after"}};
    const deflection_trial *trial = &self->trial;
    sheet *figures = self->base.context->figures;
    size_t count = 0;
    size_t better = 0;
    sheet_group(figures, "deflection", "Corrected for deflection; stock left on the surface, simulated");
    for (int k = 0; k < 2; k++) {
        double found[3] = {NAN, NAN, NAN};
        for (size_t i = 0; i < trial->surface.place_count; i++) {
            const place_error *error = k ? &trial->after[i] : &trial->before[i];
            found[0] = fmax(found[0], middle_of(error));
            found[1] = fmin(found[1], (double)error->least);
            found[2] = fmax(found[2], (double)error->hasty_most);
            count += k && !isnan(error->least);
            better += k && middle_of(error) < middle_of(&trial->before[i]) - harmless;
        }
        sheet_figure(figures, keys[k][0],
                     k ? "after: the band's middle is off by up to"
                       : "before: the band's middle is off by up to",
                     found[0], IN_MICRONS);
        sheet_figure(figures, keys[k][1], "  the band runs from", found[1], IN_MICRONS);
        sheet_figure(figures, keys[k][2], "  to", found[2], IN_MICRONS);
    }
    sheet_figure(figures, "share_improved", "share of the surface that is nearer the drawing",
                 count > 0 ? (double)better / (double)count : 0, IN_SHARE);
    sheet_figure(figures, "farthest", "largest shift", self->written.farthest, IN_MICRONS);
    draw(trial, figures);
    if (count == 0)
        diag_warn(self->base.context->diag, (location){0},
                  "no cut forms a surface in the stock, so nothing is corrected; check the stock's origin");
}

static const recording *corrected_path(pass *base)
{
    deflection_state *self = (deflection_state *)base;
    if (!correct(self))
        return NULL;
    judge(self);
    report(self);
    base->context->forces->farthest_shift = self->written.farthest;
    return &self->written.path;
}

static void put(sink *in, const operation *op)
{
    deflection_state *self = (deflection_state *)in;
    recording_hold(&self->source, op, &self->base, corrected_path);
}

static bool is_needed(const pass_context *context)
{
    return job_corrects(context->job, CORRECT_DEFLECTION);
}

static void release(pass *base)
{
    deflection_state *self = (deflection_state *)base;
    recording_clear(&self->source);
    trial_free(&self->trial);
    shifted_path_free(&self->written);
}

const pass_kind deflection_pass = {
    "deflection",
    "--correct deflection: moves the path against the error that would stay on the part",
    sizeof(deflection_state),
    put,
    is_needed,
    release};
