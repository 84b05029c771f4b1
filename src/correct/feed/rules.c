/* For --correct feed: where a feed may be raised. A pass is all that the tool feeds through between two
 * rapids or stops. In the air only its approach, its links and a short way out are sped up, since anything
 * else may cut stock that Tram has not been given. */
#include "correct/feed/loads.h"
#include "stock/passage.h"

/* A way in or out is straight if it turns by less than this cosine. */
static const double straight = 0.7;
/* In mm: added to the diameter, the length of an entry, and that of the longest way out. */
static const double entry_length = 2;
static const double overrun = 20;
/* A link is no longer than so many times the way straight across, with the tool's diameter. */
static const double roundabout = 3;
/* A smaller gain is not worth a new feed. */
static const double least_gain = 1.1;

/* Some stations, from the first to before the end. */
typedef struct {
    feed_station *first, *end;
} station_run;

static double diameter_at(const feed_loads *self, const feed_station *at)
{
    return self->moves[at->move].diameter;
}

static double gap_from_stock(const feed_loads *self, const feed_station *at)
{
    return vec3_length(vec3_box_gap(at->tip, at->tip, self->least, self->greatest));
}

/* The tool meets stock unevenly as it enters and leaves, so the cut is no guide to a feed there. */
static void hold_entries(const feed_loads *self, station_run cuts)
{
    const size_t count = (size_t)(cuts.end - cuts.first);
    for (int sense = 0; sense < 2; sense++) {
        double edge = (sense ? cuts.end - 1 : cuts.first)->distance;
        for (size_t i = 0; i < count; i++) {
            feed_station *here = &cuts.first[sense ? count - 1 - i : i];
            if (here->meets != MEETS_STOCK)
                edge = here->distance;
            else if (fabs(here->distance - edge) < diameter_at(self, here) + entry_length)
                here->is_held = true;
        }
    }
}

static bool is_link(const feed_loads *self, station_run air)
{
    const feed_station *last = air.end - 1;
    const double diameter = diameter_at(self, last);
    bool is_near = true;
    for (const feed_station *here = air.first; here < air.end; here++)
        is_near &= gap_from_stock(self, here) < diameter + overrun;
    return is_near && last->distance - air.first->distance <=
                          roundabout * (vec3_distance(last->tip, air.first->tip) + diameter + entry_length);
}

static void speed_up_air(const feed_loads *self, station_run air, station_run met, double factor)
{
    const feed_station *last = air.end - 1;
    const bool leads_in = air.first < met.end;
    const bool leads_out = air.first > met.first;
    station_run fast = air;
    if (!leads_in && last->distance - air.first->distance > diameter_at(self, last) + overrun)
        return;
    if (!leads_in)
        for (fast.end = air.first;
             fast.end < air.end && vec3_dot(fast.end->heading, air.first->heading) > straight;)
            fast.end++;
    else if (!leads_out || !is_link(self, air))
        for (fast.first = air.end;
             fast.first > air.first && vec3_dot(fast.first[-1].heading, last->heading) > straight;)
            fast.first--;
    for (feed_station *here = fast.first; here < fast.end; here++)
        here->most = here->is_held ? 1 : factor;
}

/* False if it meets no stock. */
static bool rule_pass(const feed_loads *self, station_run cuts, double air_factor)
{
    station_run met = {cuts.end, cuts.first};
    for (feed_station *here = cuts.first; here < cuts.end; here++)
        if (here->meets == MEETS_STOCK)
            met = (station_run){met.first < here ? met.first : here, here + 1};
    if (met.first >= met.end)
        return false;
    hold_entries(self, cuts);
    for (station_run air = {cuts.first, cuts.first}; air.first < cuts.end; air.first = air.end) {
        while (air.end < cuts.end && air.end->meets == MEETS_AIR)
            air.end++;
        if (air.end > air.first)
            speed_up_air(self, air, met, air_factor);
        else
            air.end++;
    }
    return true;
}

/* Unless a limit says otherwise, neither the thickest chip nor the highest force of a duty grows. */
static void rule_cuts(feed_loads *self, const job *given)
{
    for (const feed_station *here = self->stations; here < self->stations + self->count; here++)
        if (here->meets == MEETS_STOCK) {
            feed_duty *duty = &self->duties[here->duty];
            duty->chip = fmax(duty->chip, here->chip);
            duty->force = fmax(duty->force, here->force);
        }
    for (feed_station *here = self->stations; here < self->stations + self->count; here++) {
        if (here->meets != MEETS_STOCK || here->most <= 1)
            continue;
        const feed_duty *duty = &self->duties[here->duty];
        double most = here->is_held ? 1 : HUGE_VAL;
        most = given->set.feed.chip > 0 ? most : fmin(most, duty->chip / here->chip);
        most = job_limits_feed(given) ? most : fmin(most, pow(duty->force / here->force, 1 / here->growth));
        if (most < here->most)
            here->most = pow(FEED_LEVEL, floor(log(most) / log(FEED_LEVEL) + 1e-9));
        here->most = here->most < least_gain ? 1 : here->most;
    }
}

static bool lies_outside(const feed_loads *self, station_run cuts)
{
    bool is_outside = true;
    bool is_low = false;
    for (const feed_station *here = cuts.first; here < cuts.end; here++) {
        is_outside &=
            here->meets == MEETS_AIR && gap_from_stock(self, here) > diameter_at(self, here) + entry_length;
        is_low |= here->tip.z < self->greatest.z && !here->is_held;
    }
    return is_outside && is_low && cuts.end[-1].distance - cuts.first->distance > overrun;
}

void feed_rules_apply(feed_loads *self, const pass_context *context, const recording *path)
{
    feed_station *const end = self->stations + self->count;
    for (station_run cuts = {self->stations, self->stations}; cuts.first < end; cuts.first = cuts.end) {
        while (cuts.end < end && self->moves[cuts.end->move].pass == self->moves[cuts.first->move].pass)
            cuts.end++;
        if (!rule_pass(self, cuts, context->set->feed.air) && self->peak > 0 && lies_outside(self, cuts))
            diag_warn_once(
                context->diag, path->list[cuts.first->move].at,
                "this pass lies outside the stock, so it keeps its feed, and no limit holds for it; "
                "is all the stock given?");
    }
    rule_cuts(self, context->job);
}
