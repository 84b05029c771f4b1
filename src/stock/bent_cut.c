#include "stock/bent_cut.h"

#include <string.h>

#include "base/memory.h"

enum { MOST_ROUNDS = 7 };

/* In mm, and as a share: a bending that has settled. */
static const double settled = 1.5e-3;
static const double settled_share = 0.04;
/* A gauge counts if it lies within this and the largest shift; or once the bending is known, within this and
 * so many times its largest so far, which is only that of a band's middle. */
static const double spare_reach = 0.03;
static const double bend_factor = 4;
/* The tool must face a gauge by this cosine; else it is cutting another surface. */
static const double facing = 0.6;

/* The load at a station. */
typedef struct {
    cut_station at;
    double share;    /* of that load that is in balance with the bending */
    vec3 springback; /* of an insert, laid flat */
    engagement cut;
} station_load;

typedef struct {
    const bent_cut *how;
    cutting cuts;
    size_t index;
    station_load loads[2]; /* at the station before, and at this one */
    sweep *sweeps;         /* between them */
    size_t count, capacity;
    double length, reach, most_bend;
    vec3 least, greatest; /* round the swept cutter and that reach */
    bool turns_corner, out_of_memory;
    diagnostics quiet;
} simulation;

static bool is_insert(const simulation *self)
{
    return self->cuts.cutter.sweeper.is_insert;
}

/* Where the tool stands as it forms its surfaces, if its load is that of standing off by `tried`. */
static vec3 bend_under(simulation *self, cut_station *at, vec3 tried)
{
    wall_band bands[2];
    if (!cutting_engage(&self->cuts, at, tried))
        return (vec3){0, 0, 0};
    if (is_insert(self))
        return cutting_springback(&self->cuts, at);
    cutting_bands(&self->cuts, at, bands);
    const double extent = fmax(bands[0].extent + bands[1].extent, 1e-12);
    const double sideways = bands[0].extent * (bands[0].least + bands[0].most) -
                            bands[1].extent * (bands[1].least + bands[1].most);
    const double sunk = bands[0].extent * bands[0].sink + bands[1].extent * bands[1].sink;
    return vec3_step(vec3_scale(at->stand.frame[1], sideways / (2 * extent)), at->stand.frame[2],
                     -sunk / extent);
}

static void copy_engagement(engagement *to, const engagement *from)
{
    memcpy(to, from, offsetof(engagement, rings) + (size_t)from->count * sizeof *from->rings);
}

/* Bending lightens the cut, and so itself. Aitken's relaxation finds the balance. A tool that only rubs has
 * none, since its edge force sets in at once; then a share of the last load counts. */
static vec3 settle(simulation *self, cut_station *at, vec3 bend, station_load *into)
{
    vec3 loaded = {0, 0, 0};
    vec3 miss = {0, 0, 0};
    double share = 0.8;
    for (int round = 0; round < MOST_ROUNDS; round++) {
        const vec3 found = bend_under(self, at, bend);
        const vec3 change = vec3_sub(vec3_sub(found, bend), miss);
        if (round == 0 || vec3_length(found) > 0) {
            loaded = found;
            copy_engagement(&into->cut, &self->cuts.cut);
        }
        if (round > 0)
            share = clamped(-share * vec3_dot(miss, change) / fmax(vec3_dot(change, change), 1e-18), 0.05, 1);
        miss = vec3_sub(found, bend);
        bend = vec3_step(bend, miss, share);
        if (vec3_length(miss) < settled + settled_share * vec3_length(found)) {
            into->share = 1;
            copy_engagement(&into->cut, &self->cuts.cut);
            return bend;
        }
    }
    into->share =
        vec3_length(loaded) > 0 ? clamped(vec3_dot(bend, loaded) / vec3_dot(loaded, loaded), 0, 1) : 1;
    return bend;
}

/* How far the tool's bending takes it toward a gauge. Both loads are taken in the frame of the present sweep.
 */
static double bend_toward(const simulation *self, const gauge_touch *touch, const sweep *swept, double height)
{
    const cutting *cuts = &self->cuts;
    if (self->how->is_rigid)
        return 0;
    if (is_insert(self))
        return vec3_dot(vec3_between(self->loads[0].springback, self->loads[1].springback, touch->between),
                        touch->normal);
    const vec3 *frame = self->loads[1].at.stand.frame;
    const vec3 across = vec3_across(swept->way, swept->axis);
    const vec3 forward = vec3_length(across) > 1e-9 ? vec3_unit(across) : frame[0];
    const double hand = vec3_dot(vec3_cross(frame[2], frame[0]), frame[1]);
    const vec3 own = {vec3_dot(touch->normal, forward),
                      hand * vec3_dot(touch->normal, vec3_cross(swept->axis, forward)),
                      vec3_dot(touch->normal, swept->axis)};
    const double angle = HALF_TURN / 2 - atan2(own.y, own.x);
    double toward = 0;
    for (int i = 0; i < 2; i++) {
        const double weight = self->loads[i].share * (i ? touch->between : 1 - touch->between);
        if (weight > 1e-3)
            toward += weight * vec3_dot(own, force_bend(&cuts->law, &cuts->flutes, &self->loads[i].cut,
                                                        self->loads[i].at.feed, height, angle));
    }
    return toward;
}

/* Of the way along a sweep, at which the tool is abreast of a gauge. */
static double share_abreast(const solid *body, const sweep *swept, const gauge *met, bool is_flank)
{
    const sweep standing = {swept->from, {0, 0, 0}, swept->axis};
    const vec3 way = is_flank ? vec3_across(swept->way, swept->axis) : swept->way;
    const vec3 centre = is_flank ? swept->from
                        : body->is_insert
                            ? vec3_add(swept->from, (vec3){body->points[0].x, 0, body->points[0].y})
                            : solid_farthest(body, &standing, vec3_of_floats(met->normal));
    const double squared = vec3_dot(way, way);
    return squared > 1e-18 ? vec3_dot(vec3_sub(vec3_of_floats(met->point), centre), way) / squared : HUGE_VAL;
}

/* With the tool a share of the way along a sweep. While it is abreast, the sweep counts as endless, so that
 * its ends do not shorten the depth of a cut. */
static bool measure(const simulation *self, const sweep *swept, double share, bool is_abreast,
                    gauge_touch *touch)
{
    const solid *body = &self->cuts.cutter.sweeper;
    const vec3 point = vec3_of_floats(touch->met->point);
    const vec3 tip = vec3_step(swept->from, swept->way, share);
    vec3 radial;
    const vec2 site = solid_in_outline(body, swept->axis, vec3_sub(point, tip), &radial);
    if (touch->is_flank) {
        const vec2 outward = vec2_unit((vec2){1, -body->lathed.flare});
        if (site.y > body->lathed.top || site.y < 0)
            return false;
        touch->gap = vec2_dot(vec2_sub(site, body->points[1]), outward) - body->round;
        touch->normal = vec3_step(vec3_scale(radial, outward.x), swept->axis, outward.y);
    } else {
        const vec3 beyond = vec3_scale(swept->way, is_abreast ? 1 / vec3_length(swept->way) : 0);
        touch->gap = solid_distance(body, &(sweep){vec3_sub(tip, beyond), vec3_scale(beyond, 2), swept->axis},
                                    point, &touch->normal);
    }
    if (touch->gap > self->reach || vec3_dot(touch->normal, vec3_of_floats(touch->met->normal)) < facing)
        return false;
    touch->gap -= bend_toward(self, touch, swept, fmax(site.y, 0));
    return true;
}

static void touch_gauge(const simulation *self, size_t site, gauge *met)
{
    const solid *body = &self->cuts.cutter.sweeper;
    const sweep *swept = self->sweeps;
    const vec3 point = vec3_of_floats(met->point);
    const double height = vec3_dot(vec3_sub(point, swept->from), swept->axis);
    gauge_touch touch = {
        .place = site, .met = met, .is_flank = !body->is_insert && height >= body->points[1].y};
    if (!body->is_insert &&
        (touch.is_flank ? vec3_length(vec3_across(vec3_sub(point, swept->from), swept->axis))
                        : vec3_distance(point, vec3_step(swept->from, swept->axis, body->points[1].y))) >
            body->widest + body->round + self->length + self->reach)
        return;
    if (body->widest == 0 && !touch.is_flank && self->count == 1 &&
        vec3_off_line(vec3_step(point, swept->axis, -body->points[1].y), swept->from,
                      vec3_add(swept->from, swept->way)) > body->round + self->reach)
        return;
    if (!body->is_insert && !touch.is_flank && body->round == 0 && body->lathed.slope == 0)
        return;
    double gone = 0;
    double share = share_abreast(body, swept, met, touch.is_flank);
    touch.is_springback = share * vec3_length(swept->way) < -1e-3;
    if (touch.is_springback && !self->turns_corner)
        return;
    while (share > 1 && swept + 1 < self->sweeps + self->count) {
        gone += vec3_length(swept++->way);
        share = share_abreast(body, swept, met, touch.is_flank);
    }
    const double length = vec3_length(swept->way);
    touch.between = self->length > 0 ? (gone + clamped(share, 0, 1) * length) / self->length : 1;
    if (measure(self, swept, clamped(share, 0, 1),
                length > 1e-9 && fabs(share - 0.5) * length < length / 2 + 1e-3, &touch))
        self->how->touch(self->how->context, &touch);
}

static void touch_place(void *context, size_t index)
{
    const simulation *self = context;
    const gauge_place *site = &self->how->surface->places[index];
    gauge *first = &self->how->surface->list[site->first];
    for (gauge *met = first; met < first + site->count; met++) {
        const vec3 point = vec3_of_floats(met->point);
        const vec3 beyond = vec3_most(vec3_sub(self->least, point), vec3_sub(point, self->greatest));
        if (beyond.x < 0 && beyond.y < 0 && beyond.z < 0)
            touch_gauge(self, index, met);
    }
}

static void touch_gauges(simulation *self)
{
    const sweep *last = &self->sweeps[self->count - 1];
    const sweep chord = {self->sweeps->from, vec3_sub(vec3_add(last->from, last->way), self->sweeps->from),
                         last->axis};
    self->most_bend = fmax(self->most_bend, vec3_length(self->cuts.bend));
    self->reach = spare_reach + (self->how->is_rigid ? self->cuts.job->set.deflection.limit
                                                     : bend_factor * self->most_bend);
    const double margin = self->reach + self->length / 8;
    solid_bounds(&self->cuts.cutter.pieces[PIECE_CUTTER], &chord, &self->least, &self->greatest);
    self->least = vec3_sub(self->least, (vec3){margin, margin, margin});
    self->greatest = vec3_add(self->greatest, (vec3){margin, margin, margin});
    gauges_visit(self->how->surface, self->least, self->greatest, touch_place, self);
}

static void take_station(void *context, cut_station *next)
{
    simulation *self = context;
    cutting *cuts = &self->cuts;
    station_load *now = &self->loads[1];
    known_bend *known = self->how->station(self->how->context, cuts, next, self->index);
    memcpy(self->loads, now, offsetof(station_load, cut));
    copy_engagement(&self->loads[0].cut, &now->cut);
    now->at = *next;
    now->cut.count = 0;
    if (self->how->is_rigid || !cuts->has_bending) {
        cuts->bend = (vec3){0, 0, 0};
    } else if (known->is_known && known->is_remote) {
        cuts->bend = known->bend;
    } else {
        const vec3 guess = vec3_scale(cuts->bend, next->share > 0);
        const vec3 bend = settle(self, next, is_insert(self) ? scene_lay_flat(guess) : guess, now);
        cuts->bend = known->bend = is_insert(self) ? scene_lay_flat(bend) : bend;
        known->is_known = true;
    }
    now->springback = cuts->bend;
    if (self->count > 0 && next->share > 0 && !(known && known->is_remote))
        touch_gauges(self);
    self->turns_corner = next->share == 0;
    self->count = 0;
    self->length = 0;
}

static void note_sweep(void *context, const sweep *swept)
{
    simulation *self = context;
    self->out_of_memory |=
        !memory_make_room((void **)&self->sweeps, &self->capacity, self->count + 1, sizeof *swept);
    if (!self->out_of_memory) {
        self->sweeps[self->count++] = *swept;
        self->length += vec3_length(swept->way);
    }
}

bool bent_cut_run(const bent_cut *how, const pass_context *run, const recording *path)
{
    simulation *self = memory_zeroed(sizeof *self);
    if (!self)
        return diag_out_of_memory(run->diag);
    cutting *cuts = &self->cuts;
    self->how = how;
    cuts->samples_corners = true;
    cuts->cuts_nothing = how->is_rigid;
    cuts->note_sweep = note_sweep;
    cutting_start(cuts, run, take_station, self);
    cuts->diag = &self->quiet;
    for (self->index = 0; self->index < path->count; self->index++) {
        cutting_follow_at(cuts, path, self->index);
        if (how->followed)
            how->followed(how->context, cuts, self->index);
    }
    const bool has_room = !self->out_of_memory && !self->quiet.is_out_of_memory;
    cutting_free(cuts);
    memory_free(self->sweeps);
    memory_free(self);
    return has_room || diag_out_of_memory(run->diag);
}
