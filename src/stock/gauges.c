#include "stock/gauges.h"

#include "base/memory.h"

/* In mm: the least cell of the grid, and how near the part must lie to count. */
static const double smallest_cell = 1;
static const double part_reach = 5;

typedef struct {
    formed_line line;
    gauge_place place;
    float stride[3]; /* to the next station, straight on */
} candidate;

typedef struct {
    cutting cuts;
    location at;
    candidate *list;
    size_t count, capacity;
    bool out_of_memory;
} search;

static void take_station(void *context, cut_station *next)
{
    search *self = context;
    cutting *cuts = &self->cuts;
    formed_line lines[FORMED_MOST];
    if (!cuts->has_bending || !cutting_engage(cuts, next, (vec3){0}))
        return;
    if (cuts->cutter.sizes.helix == 0 && cuts->cutter.sizes.shape != SHAPE_TURN &&
        !cuts->where.state.is_spared)
        diag_warn_once(cuts->diag, self->at,
                       "this tool is taken to have straight flutes, which leave a wall almost true; if it "
                       "has a helix, give it");
    const vec3 stride =
        vec3_scale(cuts->cutter.sweeper.is_insert ? scene_lay_flat(next->stand.heading) : next->stand.heading,
                   cuts->spacing);
    const int count = formed_lines(cuts, next, lines);
    self->out_of_memory |= !memory_make_room((void **)&self->list, &self->capacity, self->count + FORMED_MOST,
                                             sizeof *self->list);
    for (int i = 0; i < count && !self->out_of_memory; i++) {
        const double give = beam_give(&cuts->flutes.beam, 0, 0);
        const double wall =
            give > 0 ? formed_wall_give(&cuts->past, &lines[i], cuts->law.modulus, give) / give : 0;
        self->list[self->count++] =
            (candidate){lines[i],
                        {0, 0, self->at, (float)next->distance, (float)wall, cuts->where.state.is_spared},
                        {(float)stride.x, (float)stride.y, (float)stride.z}};
    }
}

static double spare_under(const obstacle *part, vec3 point, vec3 normal)
{
    if (part->surface.count == 0)
        return HUGE_VAL;
    vec3 nearest = point;
    const double gap = mesh_nearest(obstacle_mesh(part), point, part_reach, &nearest);
    return gap >= part_reach ? HUGE_VAL : vec3_dot(vec3_sub(nearest, point), normal) > 0 ? gap : 0;
}

static bool keep_what_stays(gauges *self, search *found, const candidate *next, vec3 offset)
{
    gauge_place made = next->place;
    if (!memory_make_room((void **)&self->list, &self->capacity, self->count + FORMED_MOST_POINTS,
                          sizeof *self->list) ||
        !memory_make_room((void **)&self->places, &self->place_capacity, self->place_count + 1,
                          sizeof *self->places) ||
        self->count > UINT32_MAX / 2)
        return false;
    made.first = (uint32_t)self->count;
    for (int i = 0; i < next->line.points; i++) {
        vec3 normal;
        const vec3 point = vec3_add(formed_point(&next->line, i, &normal), offset);
        if (formed_stays(&found->cuts.past, point, normal))
            self->list[self->count++] =
                (gauge){{(float)point.x, (float)point.y, (float)point.z},
                        {(float)normal.x, (float)normal.y, (float)normal.z},
                        .rigid = HUGE_VALF,
                        .spare = (float)spare_under(&found->cuts.scene->part, point, normal)};
    }
    made.count = (uint32_t)self->count - made.first;
    /* Between the cusps of a round end, the middle stands for all. */
    if (next->line.rounded && made.count > 1 && made.count < (uint32_t)next->line.points / 2) {
        self->list[made.first] = self->list[made.first + made.count / 2];
        made.count = 1;
        self->count = made.first + 1;
    }
    if (made.count > 0)
        self->places[self->place_count++] = made;
    return true;
}

/* The load changes fastest where a surface ends, so one that ends before the next station gets a place at its
 * edge, and one halfway there. */
static bool keep_with_edges(gauges *self, search *found, const candidate *next)
{
    enum { HALVINGS = 5 };
    const size_t first = self->count;
    bool has_room = keep_what_stays(self, found, next, (vec3){0, 0, 0});
    if (self->count == first || next->line.rounded)
        return has_room;
    const gauge middle = self->list[(first + self->count) / 2];
    for (int sense = -1; sense <= 1 && has_room; sense += 2) {
        const vec3 stride = vec3_scale(vec3_of_floats(next->stride), sense);
        double ends[2] = {0, 1};
        for (int i = 0; i <= HALVINGS && ends[0] < 1; i++) {
            const double share = i == 0 ? 1 : (ends[0] + ends[1]) / 2;
            ends[!formed_stays(&found->cuts.past, vec3_step(vec3_of_floats(middle.point), stride, share),
                               vec3_of_floats(middle.normal))] = share;
        }
        if (ends[0] > 0 && ends[0] < 1)
            has_room = keep_what_stays(self, found, next, vec3_scale(stride, ends[0])) &&
                       keep_what_stays(self, found, next, vec3_scale(stride, ends[0] / 2));
    }
    return has_room;
}

static vec2 in_plan(const gauges *self, size_t index)
{
    return (vec2){(double)self->list[index].point[0], (double)self->list[index].point[1]};
}

static int column_at(double distance, double cell, int count)
{
    return (int)clamped(distance / cell, 0, count - 1);
}

static size_t cell_of(const gauges *self, size_t site)
{
    const vec2 from_corner = vec2_sub(in_plan(self, self->places[site].first), self->corner);
    return (size_t)column_at(from_corner.y, self->cell, self->rows) * (size_t)self->columns +
           (size_t)column_at(from_corner.x, self->cell, self->columns);
}

static bool sort_places(gauges *self, const stock *material)
{
    const vec2 size = {material->columns * material->pitch.x, material->rows * material->pitch.y};
    self->corner = material->first;
    self->cell = fmax(smallest_cell, sqrt(size.x * size.y / (4.0 * (double)self->place_count)));
    self->columns = (int)(size.x / self->cell) + 1;
    self->rows = (int)(size.y / self->cell) + 1;
    const size_t cells = (size_t)self->columns * (size_t)self->rows;
    self->starts = memory_zeroed((cells + 1) * sizeof *self->starts);
    self->sorted = memory_zeroed(self->place_count * sizeof *self->sorted);
    if (!self->starts || !self->sorted)
        return false;
    for (size_t i = 0; i < self->place_count; i++) {
        const gauge_place *site = &self->places[i];
        self->starts[cell_of(self, i)]++;
        self->widest = fmax(self->widest, vec2_distance(in_plan(self, site->first),
                                                        in_plan(self, site->first + site->count - 1)));
    }
    for (size_t i = 1; i <= cells; i++)
        self->starts[i] += self->starts[i - 1];
    for (size_t i = self->place_count; i-- > 0;)
        self->sorted[--self->starts[cell_of(self, i)]] = (uint32_t)i;
    return true;
}

bool gauges_find(gauges *self, const pass_context *run, const recording *path)
{
    search *found = memory_zeroed(sizeof *found);
    if (!found)
        return diag_out_of_memory(run->diag);
    found->cuts.needs_bending = found->cuts.samples_corners = true;
    cutting_start(&found->cuts, run, take_station, found);
    for (size_t i = 0; i < path->count; i++) {
        found->at = path->list[i].at;
        cutting_follow_at(&found->cuts, path, i);
    }
    history_settle(&found->cuts.past);
    bool has_room = !found->out_of_memory && !found->cuts.past.material.out_of_memory;
    for (size_t i = 0; i < found->count && has_room; i++)
        has_room = keep_with_edges(self, found, &found->list[i]);
    has_room = has_room && (self->place_count == 0 || sort_places(self, &found->cuts.past.material));
    const bool is_followed = !found->cuts.has_failed;
    cutting_free(&found->cuts);
    memory_free(found->list);
    memory_free(found);
    return has_room ? is_followed : diag_out_of_memory(run->diag);
}

void gauges_free(gauges *self)
{
    memory_free(self->list);
    memory_free(self->places);
    memory_free(self->starts);
    memory_free(self->sorted);
}

void gauges_visit(const gauges *self, vec3 least, vec3 greatest, void (*visit)(void *context, size_t site),
                  void *context)
{
    if (self->place_count == 0)
        return;
    const size_t first =
        (size_t)column_at(least.x - self->widest - self->corner.x, self->cell, self->columns);
    const size_t last =
        (size_t)column_at(greatest.x + self->widest - self->corner.x, self->cell, self->columns);
    for (int row = column_at(least.y - self->widest - self->corner.y, self->cell, self->rows);
         row <= column_at(greatest.y + self->widest - self->corner.y, self->cell, self->rows); row++) {
        const uint32_t *starts = self->starts + (size_t)row * (size_t)self->columns;
        for (uint32_t i = starts[first]; i < starts[last + 1]; i++)
            visit(context, self->sorted[i]);
    }
}
