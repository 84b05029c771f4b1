#include "correct/feed/loads.h"

#include "base/memory.h"
#include "stock/formed.h"

static const double slowest = 0.05;
/* A heading that sinks by more than this sine is a plunge or a ramp. */
static const double sinking = 0.005;
/* Of the diameter: a cut that is no deeper is there for its floor. */
static const double facing_depth = 0.125;
/* In mm: a surface that lies farther from the part is not yet finished. */
static const double finished = 0.05;

typedef struct {
    formed_line line;
    size_t station;
} station_surface;

typedef struct {
    feed_loads *made;
    cutting cuts;
    const recording *path;
    size_t index;
    bool keeps_holes; /* an edit leaves the feed in a Klartext cycle as it is */
    bool is_fixed, out_of_memory;
    station_surface *surfaces;
    size_t count, capacity;
} survey;

double feed_strain(const settings *set, const cut_station *at, const load *found, const char **limit)
{
    const double power = cutting_power(at, found);
    const struct {
        const char *name;
        double value, most;
    } limits[] = {{"feed.force", found->peak, set->feed.force},
                  {"feed.deflection", found->deflection, set->feed.deflection},
                  {"feed.chip", found->chip, set->feed.chip},
                  {"feed.power", power, set->feed.power},
                  {"spindle.max-power", power, set->spindle.max_power},
                  {"spindle.max-torque", found->torque, set->spindle.max_torque}};
    double strain = 0;
    for (size_t i = 0; i < COUNT(limits); i++)
        if (limits[i].most > 0 && limits[i].value / limits[i].most > strain) {
            strain = limits[i].value / limits[i].most;
            *limit = limits[i].name;
        }
    return strain;
}

/* The highest level from `low` up to below `high` that keeps within the limits, by halving. */
static int highest_level(const survey *self, const cut_station *at, int low, int high)
{
    while (high - low > 1) {
        const int tried = low + (high - low) / 2;
        const char *limit = NULL;
        load found;
        cutting_load(&self->cuts, at, pow(FEED_LEVEL, tried), &found);
        *(feed_strain(&self->cuts.job->set, at, &found, &limit) > 1 ? &high : &low) = tried;
    }
    return low;
}

/* The end of a plunging cutter rubs as hard at any feed, so where no feed will do, it keeps its own. */
static double slowed(const survey *self, const cut_station *at, bool sinks)
{
    const int beyond = (int)floor(log(slowest) / log(FEED_LEVEL)) - 1;
    const int level = highest_level(self, at, beyond, 0);
    if (level == beyond && !sinks)
        diag_refuse(self->cuts.diag, self->path->list[self->index].at,
                    "this cut is beyond a limit even at a twentieth of its feed; take a lighter cut, or "
                    "raise the limit");
    return level == beyond ? 1 : pow(FEED_LEVEL, level);
}

static size_t duty_of(survey *self, const cut_station *at)
{
    feed_loads *made = self->made;
    const feed_duty wanted = {self->cuts.where.state.tool, (int)lround(100 * log(fmax(at->feed, 1e-9))), 0,
                              0};
    for (size_t i = made->duty_count; i-- > 0;)
        if (made->duties[i].tool == wanted.tool && made->duties[i].level == wanted.level)
            return i;
    if (!memory_make_room((void **)&made->duties, &made->duty_capacity, made->duty_count + 1,
                          sizeof wanted)) {
        self->out_of_memory = true;
        return 0;
    }
    made->duties[made->duty_count] = wanted;
    return made->duty_count++;
}

static void note_surfaces(survey *self, const cut_station *at)
{
    const cutting *cuts = &self->cuts;
    const solid *body = &cuts->cutter.sweeper;
    formed_line lines[FORMED_MOST + 1];
    int count = formed_lines(cuts, at, lines);
    if (!body->is_insert && body->points[1].x > 0 && body->lathed.slope == 0 &&
        (cuts->cutter.sizes.shape == SHAPE_FACE ||
         cuts->cut.rings[cuts->cut.count - 1].height < facing_depth * cuts->cutter.sizes.diameter))
        lines[count++] = formed_floor(cuts, at);
    self->out_of_memory |= !memory_make_room((void **)&self->surfaces, &self->capacity,
                                             self->count + COUNT(lines), sizeof *self->surfaces);
    for (int i = 0; i < count && !self->out_of_memory; i++)
        self->surfaces[self->count++] = (station_surface){lines[i], self->made->count};
}

static void weigh(survey *self, const cut_station *at, bool sinks, feed_station *made)
{
    const settings *set = &self->cuts.job->set;
    const char *limit = NULL;
    load found;
    cutting_load(&self->cuts, at, 1, &found);
    made->duty = duty_of(self, at);
    made->chip = found.chip;
    made->force = found.peak;
    made->most = 1;
    self->made->peak = fmax(self->made->peak, found.peak);
    self->made->chip = fmax(self->made->chip, found.chip);
    if (feed_strain(set, at, &found, &limit) > 1 + 1e-9 && !self->is_fixed)
        made->most = slowed(self, at, sinks);
    if (made->most < 1 || made->is_held || set->feed.most == 1 || found.peak == 0)
        return;
    cutting_load(&self->cuts, at, set->feed.most, &found);
    made->growth = fmax(log(found.peak / made->force) / log(set->feed.most), 0.1);
    made->most =
        feed_strain(set, at, &found, &limit) <= 1
            ? set->feed.most
            : pow(FEED_LEVEL, highest_level(self, at, 0, (int)ceil(log(set->feed.most) / log(FEED_LEVEL))));
    if (!set->feed.finish)
        note_surfaces(self, at);
}

static void take_station(void *context, cut_station *next)
{
    survey *self = context;
    cutting *cuts = &self->cuts;
    feed_loads *made = self->made;
    const bool sinks =
        !cuts->cutter.sweeper.is_insert && vec3_dot(next->stand.heading, next->stand.frame[2]) < -sinking;
    feed_station found = {next->distance,  self->index,
                          next->stand.tip, next->stand.heading,
                          MEETS_STOCK,     .is_held = sinks || cuts->has_doubt || self->is_fixed,
                          .most = 1};
    if (cutting_engage(cuts, next, (vec3){0}))
        weigh(self, next, sinks, &found);
    else
        found.meets = cutting_touches(cuts, next) ? MEETS_SURFACE : MEETS_AIR;
    self->out_of_memory |=
        !memory_make_room((void **)&made->stations, &made->capacity, made->count + 1, sizeof found);
    if (!self->out_of_memory)
        made->stations[made->count++] = found;
}

/* A tap in a floating holder may be fed by G1, and then the spindle reverses at the bottom. */
static bool is_reversed_after(const recording *path, size_t index, spindle_turn turn)
{
    while (++index < path->count && path->list[index].kind > OP_HOLE &&
           path->list[index].kind != OP_TOOL_CHANGE)
        if (path->list[index].kind == OP_SPINDLE && spindle_runs(&path->list[index].event->spindle) &&
            path->list[index].event->spindle.turn != turn)
            return true;
    return false;
}

static bool keeps_feed(const survey *self)
{
    const placement *where = &self->cuts.where;
    const tool *sizes = placement_tool(where);
    const bool is_hole = self->path->list[self->index].kind == OP_HOLE;
    return where->state.is_spared || (is_hole && self->keeps_holes) ||
           (sizes &&
            (sizes->keeps_feed > 0 || sizes->form == LATHE_BLADE || sizes->form == LATHE_THREADING)) ||
           (where->machine->kind != KIND_LATHE && self->path->list[self->index].kind == OP_LINE &&
            is_reversed_after(self->path, self->index, where->state.spindle.turn));
}

/* At the end, and at a stop, where the part may be taken off. */
static void hold_finishing(survey *self)
{
    const obstacle *part = &self->cuts.scene->part;
    history_settle(&self->cuts.past);
    for (const station_surface *next = self->surfaces; next < self->surfaces + self->count; next++) {
        feed_station *station = &self->made->stations[next->station];
        for (int i = 0; i < next->line.points && !station->is_held; i++) {
            vec3 normal;
            const vec3 point = formed_point(&next->line, i, &normal);
            station->is_held = formed_stays(&self->cuts.past, point, normal) &&
                               (part->surface.count == 0 || obstacle_holds(part, point) ||
                                mesh_nearest(obstacle_mesh(part), point, finished, &(vec3){0}) < finished);
        }
    }
    self->count = 0;
}

bool feed_loads_find(feed_loads *self, const pass_context *context, const recording *path)
{
    survey *going = memory_zeroed(sizeof *going);
    self->moves = memory_zeroed(path->count * sizeof *self->moves);
    if (!going || !self->moves) {
        memory_free(going);
        return diag_out_of_memory(context->diag);
    }
    cutting *cuts = &going->cuts;
    going->made = self;
    going->path = path;
    going->keeps_holes =
        context->purpose == FOR_EDIT && text_equal_any_case(context->post->dialect, "heidenhain");
    cuts->needs_bending = context->set->feed.deflection > 0;
    cuts->samples_each_move = cuts->samples_holes = true;
    cutting_start(cuts, context, take_station, going);
    for (size_t i = 0, number = 0; i < path->count; going->index = ++i) {
        const double from = cuts->distance;
        const bool is_hole = path->list[i].kind == OP_HOLE;
        going->is_fixed = path->list[i].kind <= OP_HOLE && keeps_feed(going);
        cutting_follow_at(cuts, path, i);
        if (path->list[i].kind == OP_STOP && !going->out_of_memory && !cuts->past.material.out_of_memory)
            hold_finishing(going);
        number += is_hole || (!cuts->is_measured && !cuts->runs_through);
        self->moves[i] = (feed_move){from,
                                     cuts->distance,
                                     cuts->is_measured ? cuts->minutes : 0,
                                     cuts->cutter.sweeper.is_insert ? 0 : cuts->cutter.sizes.diameter,
                                     number,
                                     going->is_fixed,
                                     is_hole};
        number += is_hole;
    }
    const bool has_room = !going->out_of_memory && !cuts->past.material.out_of_memory;
    const bool is_followed = !cuts->has_failed;
    if (has_room)
        hold_finishing(going);
    self->least = cuts->raw.least;
    self->greatest = cuts->raw.greatest;
    cutting_free(cuts);
    memory_free(going->surfaces);
    memory_free(going);
    return has_room ? is_followed : diag_out_of_memory(context->diag);
}

void feed_loads_free(feed_loads *self)
{
    memory_free(self->stations);
    memory_free(self->duties);
    memory_free(self->moves);
}
