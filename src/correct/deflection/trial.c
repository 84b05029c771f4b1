#include "correct/deflection/trial.h"

#include <string.h>

#include "base/memory.h"
#include "stock/bent_cut.h"

/* Of what a node meets: a surface that it passes at a distance, and those that it forms. */
enum { RANK_NEAR = 1, RANK_END, RANK_FLANK };

/* In mm: passes that come as near as this form one surface, and a place may grow worse by this. */
static const double same_surface = 4e-3;
static const double slack = 8e-4;
/* A shift acts on a gauge if it faces that by this cosine. */
static const double facing = 0.5;
/* Of check.allowance; the rest is for the tolerance. */
static const double allowed_share = 0.6;

/* One way through a path. */
typedef struct {
    deflection_trial *trial;
    const vec2 *spans;
    vec2 stations; /* the last two, along the programmed cuts */
    size_t near;   /* the node at or before the first of them */
    bool has_before, out_of_memory;
    /* For the programmed path alone. */
    const recording *programmed;
    const cutting *cuts;
    cut_station at;
    bool is_in_cut;
    double distance;
} trial_pass;

static double largest(const place_error *error)
{
    return (double)fmaxf(-error->least, error->most);
}

static known_bend *add_node(void *context, const cutting *cuts, const cut_station *at, size_t index)
{
    trial_pass *self = context;
    shift_plan *plan = &self->trial->plan;
    self->out_of_memory |=
        plan->count == UINT32_MAX ||
        !memory_make_room((void **)&plan->nodes, &plan->capacity, plan->count + 1, sizeof *plan->nodes);
    if (self->out_of_memory)
        return NULL;
    plan->nodes[plan->count++] =
        (shift_node){.distance = at->distance,
                     .at = self->programmed->list[index].at,
                     .is_fixed = !self->is_in_cut || cuts->where.state.is_spared || !cuts->has_bending};
    self->is_in_cut = true;
    self->cuts = cuts;
    self->at = *at;
    return NULL;
}

/* The tool is on its path wherever a cut begins or ends. */
static void note_span(void *context, const cutting *cuts, size_t index)
{
    trial_pass *self = context;
    shift_plan *plan = &self->trial->plan;
    self->is_in_cut &= cuts->is_measured || cuts->runs_through;
    plan->spans[index] = (vec2){self->is_in_cut ? self->distance : (double)NAN, cuts->distance};
    self->distance = cuts->distance;
    if (!self->is_in_cut && plan->count > 0)
        plan->nodes[plan->count - 1].is_fixed = true;
}

/* A flank moves square to the feed, and an end along the normal of what it forms. */
static void aim(const trial_pass *self, shift_node *node, const gauge_touch *touch, bool forms)
{
    const tool_stand *stand = &self->at.stand;
    const int rank = !forms ? RANK_NEAR : touch->is_flank ? RANK_FLANK : RANK_END;
    const bool is_turned = self->cuts->cutter.sweeper.is_insert;
    if (rank < node->rank || (rank == node->rank && touch->is_flank))
        return;
    const vec3 toward =
        touch->is_flank
            ? stand->frame[1]
            : vec3_across(touch->normal, is_turned ? scene_lay_flat(stand->heading) : stand->heading);
    if (vec3_length(toward) < facing) {
        node->rank += node->rank == 0;
        return;
    }
    node->toward =
        vec3_unit(vec3_step(toward, node->toward, rank == node->rank && vec3_dot(toward, node->toward) > 0));
    node->in_move = placement_back(&self->cuts->where, &self->at.at,
                                   is_turned ? scene_lay_flat(node->toward) : node->toward);
    node->rank = rank;
}

static void touch_rigidly(void *context, const gauge_touch *touch)
{
    const trial_pass *self = context;
    shift_plan *plan = &self->trial->plan;
    gauge *met = touch->met;
    if (self->out_of_memory || plan->count < 2 || touch->is_springback)
        return;
    const size_t nearer = plan->count - 1 - (touch->between < 0.5);
    if (touch->gap < (double)met->rigid + same_surface)
        met->finisher = (uint32_t)nearer;
    met->rigid = fminf(met->rigid, (float)touch->gap);
    for (size_t i = plan->count - 2; i < plan->count; i++)
        aim(self, &plan->nodes[i], touch, i == nearer && touch->gap < same_surface);
}

/* Drops the gauges that another pass has cut under; that pass has its own. */
static void drop_undercut(gauges *surface)
{
    for (gauge_place *site = surface->places; site < surface->places + surface->place_count; site++) {
        gauge *first = &surface->list[site->first];
        uint32_t kept = 0;
        for (uint32_t i = 0; i < site->count; i++)
            if (fabs((double)first[i].rigid) < same_surface)
                first[kept++] = first[i];
        site->count = kept;
    }
}

bool trial_start(deflection_trial *self, const pass_context *context, const recording *programmed)
{
    trial_pass going = {.trial = self, .programmed = programmed};
    self->context = context;
    if (!gauges_find(&self->surface, context, programmed))
        return false;
    self->plan.spans = memory_zeroed(programmed->count * sizeof *self->plan.spans);
    self->after = memory_zeroed((self->surface.place_count + 1) * sizeof *self->after);
    if (!self->plan.spans || !self->after)
        return diag_out_of_memory(context->diag);
    if (!bent_cut_run(&(bent_cut){&self->surface, true, add_node, touch_rigidly, note_span, &going}, context,
                      programmed))
        return false;
    drop_undercut(&self->surface);
    for (size_t i = 0; i < self->plan.count; i++) {
        shift_node *node = &self->plan.nodes[i];
        node->found.is_remote = node->rank + node[-(i > 0)].rank + node[i + 1 < self->plan.count].rank == 0;
    }
    return !going.out_of_memory || diag_out_of_memory(context->diag);
}

/* Narrows a range by the shift that would take the tool `room` nearer to a gauge. That is its upper end if
 * the shift goes toward the gauge; or with `is_needed`, where the tool must go at least so far, its lower
 * end. */
static void bound(shift_range *range, double shift, double cosine, double room, bool is_needed)
{
    const double end = shift + room / cosine;
    if ((cosine > 0) == is_needed)
        range->least = fmax(range->least, end);
    else
        range->most = fmin(range->most, end);
}

/* The nodes of a corner, or else the one: gives how many, and moves `index` to the first. */
static size_t nodes_at(const shift_plan *plan, size_t *index)
{
    const double distance = plan->nodes[*index].distance;
    *index -= *index > 0 && plan->nodes[*index - 1].distance == distance;
    return *index + 1 < plan->count && plan->nodes[*index + 1].distance == distance ? 2 : 1;
}

static void limit_depth(const trial_pass *self, size_t index, const gauge_touch *touch, bool is_nearer)
{
    const deflection_trial *trial = self->trial;
    const double error = touch->gap - (double)touch->met->rigid;
    for (size_t count = nodes_at(&trial->plan, &index); count > 0; count--, index++) {
        shift_node *node = &trial->plan.nodes[index];
        const double cosine = vec3_dot(node->toward, touch->normal);
        if (fabs(cosine) < facing)
            continue;
        if (is_nearer)
            bound(&node->exact, node->shift, cosine, error, false);
        if (self->has_before)
            bound(&node->harmless, node->shift, cosine, error + largest(&trial->before[touch->place]) + slack,
                  false);
        bound(&node->allowed, node->shift, cosine,
              touch->gap + (double)touch->met->spare + allowed_share * trial->context->set->check.allowance,
              false);
    }
}

static known_bend *note_station(void *context, const cutting *cuts, const cut_station *at, size_t index)
{
    trial_pass *self = context;
    const vec2 along = self->spans[index];
    const shift_plan *plan = &self->trial->plan;
    const double distance = isnan(along.x) ? along.y : along.x + at->share * (along.y - along.x);
    const size_t before = shift_plan_find(plan, distance + (at->share > 0 ? -1e-6 : 1e-6));
    shift_node *node = &plan->nodes[before];
    (void)cuts;
    self->stations = (vec2){self->stations.y, distance};
    self->near = shift_plan_find(plan, self->stations.x);
    return &node[before + 1 < plan->count &&
                 node[1].distance - distance < distance - node->distance + 2e-6 * (at->share > 0)]
                .found;
}

static void touch_bent(void *context, const gauge_touch *touch)
{
    static const double least_share = 0.1;
    const trial_pass *self = context;
    const shift_plan *plan = &self->trial->plan;
    gauge *met = touch->met;
    const double distance = self->stations.x + touch->between * (self->stations.y - self->stations.x);
    size_t index = self->near;
    while (index + 1 < plan->count && plan->nodes[index + 1].distance <= distance)
        index++;
    const shift_node *node = &plan->nodes[index];
    const double share =
        index + 1 < plan->count ? (distance - node->distance) / (node[1].distance - node->distance) : 0;
    const float error = (float)touch->gap - met->rigid;
    met->error = fminf(met->error, error);
    self->trial->after[touch->place].is_moved |= node->shift != 0 || node[share > 0].shift != 0;
    met->hasty_error = touch->is_springback ? met->hasty_error : fminf(met->hasty_error, error);
    if (share < 1 - least_share)
        limit_depth(self, index, touch, share <= 0.5);
    if (share > least_share)
        limit_depth(self, index + 1, touch, share > 0.5);
}

static place_error error_at(const gauges *surface, const gauge_place *site, bool is_moved)
{
    place_error found = {NAN, NAN, NAN, NAN, is_moved};
    for (const gauge *met = &surface->list[site->first]; met < &surface->list[site->first + site->count];
         met++)
        if (isfinite(met->hasty_error))
            found = (place_error){fminf(found.least, met->error), fmaxf(found.most, met->error),
                                  fmaxf(found.hasty_most, met->hasty_error),
                                  fmaxf(found.in_part, -(met->error + met->rigid + met->spare)), is_moved};
    return found;
}

static bool was_in_part(const deflection_trial *self, size_t site)
{
    return (double)self->before[site].in_part > allowed_share * self->context->set->check.allowance;
}

/* The stock that stays is for the last pass along each gauge to take. */
static void ask_finishers(deflection_trial *self, size_t site)
{
    const gauge *first = &self->surface.list[self->surface.places[site].first];
    for (const gauge *met = first; met < first + self->surface.places[site].count; met++) {
        size_t index = met->finisher;
        for (size_t count = nodes_at(&self->plan, &index); count > 0 && isfinite(met->error);
             count--, index++) {
            shift_node *node = &self->plan.nodes[index];
            const double cosine = vec3_dot(node->toward, vec3_of_floats(met->normal));
            if (fabs(cosine) < facing)
                continue;
            node->finishes = true;
            bound(&node->exact, node->shift, cosine, (double)met->error, true);
            if (!was_in_part(self, site))
                bound(&node->harmless, node->shift, cosine,
                      (double)met->error - largest(&self->before[site]) - slack, true);
        }
    }
}

bool trial_run(deflection_trial *self, const recording *path, const vec2 *spans)
{
    gauges *surface = &self->surface;
    trial_pass going = {.trial = self, .spans = spans, .has_before = self->before != NULL};
    const size_t size = (surface->place_count + 1) * sizeof *self->after;
    if (!self->before && !(self->before = memory_zeroed(size)))
        return diag_out_of_memory(self->context->diag);
    memset(self->after, 0, size);
    shift_plan_reset(&self->plan);
    for (size_t i = 0; i < surface->count; i++)
        surface->list[i].error = surface->list[i].hasty_error = HUGE_VALF;
    if (!bent_cut_run(&(bent_cut){surface, false, note_station, touch_bent, NULL, &going}, self->context,
                      path))
        return false;
    for (size_t i = 0; i < surface->place_count; i++)
        self->after[i] = error_at(surface, &surface->places[i], self->after[i].is_moved);
    if (!going.has_before)
        memcpy(self->before, self->after, size);
    for (size_t i = 0; i < surface->place_count; i++)
        ask_finishers(self, i);
    return true;
}

void trial_free(deflection_trial *self)
{
    gauges_free(&self->surface);
    shift_plan_free(&self->plan);
    memory_free(self->before);
    memory_free(self->after);
}

double trial_harm(const deflection_trial *self, size_t site)
{
    const place_error *before = &self->before[site];
    const place_error *after = &self->after[site];
    if (!after->is_moved || isnan(before->least + after->least) || was_in_part(self, site))
        return 0;
    return fmax(largest(after) - largest(before),
                (double)(after->hasty_most - fmaxf(before->hasty_most, -before->least)));
}

typedef struct {
    deflection_trial *trial;
    double least;
    blame_range range;
    size_t stations;
} blame;

static known_bend *count_station(void *context, const cutting *cuts, const cut_station *at, size_t index)
{
    (void)cuts, (void)at, (void)index;
    ((blame *)context)->stations++;
    return NULL;
}

static void touch_harmed(void *context, const gauge_touch *touch)
{
    const blame *self = context;
    for (size_t i = 0;
         i < 2 && touch->gap < self->range.gap && trial_harm(self->trial, touch->place) > self->least; i++)
        if ((i ? touch->between : 1 - touch->between) > 0.1)
            shift_plan_doubt(&self->trial->plan, self->stations - 2 + i, self->range.reach);
}

bool trial_blame(deflection_trial *self, const recording *programmed, double least, blame_range range)
{
    blame going = {self, least, range, 0};
    return bent_cut_run(&(bent_cut){&self->surface, true, count_station, touch_harmed, NULL, &going},
                        self->context, programmed);
}
