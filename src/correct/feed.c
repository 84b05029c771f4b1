/* --correct feed: holds the whole path, splits its moves, and sets the feed of each part by the simulated
 * load. The path stays as it is. The result is simulated afresh, for the report and against the limits. */
#include <string.h>

#include "base/memory.h"
#include "correct/feed/plan.h"

enum { MOST_ATTEMPTS = 3 };

/* A load that is beyond its limit by less than this share is only sampled at another place. */
static const double sampling = 0.01;

/* What the written path comes to. */
typedef struct {
    double peak, chip, minutes;
    double strain; /* the largest share of a limit, and where */
    const char *limit;
    location at;
    bool is_slowed; /* a stretch, for another attempt */
} feed_outcome;

typedef struct {
    pass base;
    recording source, written;
    feed_loads loads;
    feed_plan plan;
    cutting cuts;
    diagnostics quiet;
    location at;
    feed_outcome after;
} feed_state;

static void take_station(void *context, cut_station *next)
{
    feed_state *self = context;
    feed_outcome *after = &self->after;
    const job *given = self->base.context->job;
    const char *limit = NULL;
    load found;
    if (!cutting_engage(&self->cuts, next, (vec3){0}))
        return;
    cutting_load(&self->cuts, next, 1, &found);
    feed_stretch *here = feed_plan_at(&self->plan, next->distance);
    double strain = feed_strain(&given->set, next, &found, &limit);
    after->peak = fmax(after->peak, found.peak);
    after->chip = fmax(after->chip, found.chip);
    if (strain > after->strain && !self->cuts.where.state.is_spared) {
        after->strain = strain;
        after->limit = limit;
        after->at = self->at;
    }
    if (here->factor > 1) {
        strain = given->set.feed.chip > 0 ? strain : fmax(strain, found.chip / self->loads.chip);
        strain = job_limits_feed(given) ? strain : fmax(strain, found.peak / self->loads.peak);
    }
    if (strain > 1 + sampling && here->factor != 1) {
        here->most = fmin(here->most, fmax(here->factor / (strain * FEED_LEVEL), here->factor > 1));
        after->is_slowed = true;
    }
}

static bool attempt(feed_state *self)
{
    feed_plan_grade(&self->plan, self->base.context->set);
    recording_clear(&self->written);
    feed_plan_write(&self->plan, &self->loads, &self->source, recording_start(&self->written));
    self->after = (feed_outcome){0};
    cutting_free(&self->cuts);
    memset(&self->cuts, 0, sizeof self->cuts);
    self->cuts.samples_each_move = self->cuts.samples_holes = true;
    cutting_start(&self->cuts, self->base.context, take_station, self);
    self->cuts.diag = &self->quiet;
    for (size_t i = 0; i < self->written.count; i++) {
        self->at = self->written.list[i].at;
        cutting_follow_at(&self->cuts, &self->written, i);
        self->after.minutes += self->cuts.is_measured ? self->cuts.minutes : 0;
    }
    return (!self->written.out_of_memory && !self->quiet.is_out_of_memory) ||
           diag_out_of_memory(self->base.context->diag);
}

static bool correct(feed_state *self)
{
    const pass_context *context = self->base.context;
    if (!feed_loads_find(&self->loads, context, &self->source) || context->diag->errors > 0)
        return false;
    feed_rules_apply(&self->loads, context, &self->source);
    if (!feed_plan_divide(&self->plan, &self->loads, self->source.count, context->set))
        return diag_out_of_memory(context->diag);
    if (self->loads.count > 0 && self->loads.peak == 0)
        return diag_refuse(context->diag, (location){0},
                           "no cut meets the stock; check the stock's origin, and give it in mm");
    for (int i = 0; i < MOST_ATTEMPTS && (i == 0 || self->after.is_slowed); i++)
        if (!attempt(self))
            return false;
    if (self->after.strain > 1 + 2 * sampling)
        diag_warn(
            context->diag, self->after.at,
            "this cut stays %.0f %% above %s, since its feed is not free, or a lower one does not help; "
            "lighten the cut",
            100 * (self->after.strain - 1), self->after.limit);
    return true;
}

static void report(const feed_state *self)
{
    sheet *figures = self->base.context->figures;
    plot_curve *curve = sheet_curve(
        sheet_plot(figures, "along the cuts, mm", "of the programmed feed, %", "Corrected feed"), "");
    const feed_stretch *list = self->plan.list;
    double before = 0;
    for (size_t i = 0; i < self->source.count; i++)
        before += self->loads.moves[i].minutes;
    for (size_t i = 0; i < self->plan.count; i++) {
        if (i == 0 || list[i].factor != list[i - 1].factor)
            sheet_point(figures, curve, list[i].from, 100 * list[i].factor);
        if (i + 1 == self->plan.count || list[i].factor != list[i + 1].factor)
            sheet_point(figures, curve, list[i].to, 100 * list[i].factor);
    }
    const double saved = before - self->after.minutes;
    sheet_group(figures, "feed", "Feeds, corrected by simulated forces");
    sheet_figure(figures, "seconds_before", "time at feed before, without accelerations", 60 * before,
                 IN_SECONDS);
    sheet_figure(figures, "seconds_after", "  after", 60 * self->after.minutes, IN_SECONDS);
    sheet_figure(figures, "seconds_saved", "  saved", 60 * saved, IN_SECONDS);
    sheet_figure(figures, "share_saved", "  which is", before > 0 ? saved / before : 0, IN_SHARE);
    sheet_figure(figures, "peak_force_before", "peak force before", self->loads.peak, IN_NEWTONS);
    sheet_figure(figures, "peak_force_after", "  after", self->after.peak, IN_NEWTONS);
    sheet_figure(figures, "chip_before", "thickest chip before", self->loads.chip, IN_MM);
    sheet_figure(figures, "chip_after", "  after", self->after.chip, IN_MM);
}

static const recording *corrected_path(pass *base)
{
    feed_state *self = (feed_state *)base;
    if (!correct(self))
        return NULL;
    report(self);
    return &self->written;
}

static void put(sink *in, const operation *op)
{
    feed_state *self = (feed_state *)in;
    recording_hold(&self->source, op, &self->base, corrected_path);
}

static bool is_needed(const pass_context *context)
{
    return job_corrects(context->job, CORRECT_FEED);
}

static void release(pass *base)
{
    feed_state *self = (feed_state *)base;
    recording_clear(&self->source);
    recording_clear(&self->written);
    feed_loads_free(&self->loads);
    memory_free(self->plan.list);
    cutting_free(&self->cuts);
}

const pass_kind feed_pass = {
    "feed",
    "--correct feed: keeps the load under its limits, and raises the feed in light cuts and on approaches",
    sizeof(feed_state),
    put,
    is_needed,
    release};
