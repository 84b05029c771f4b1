#include "geom/facets.h"

#include <string.h>

#include "base/memory.h"

enum { LEAST_RUN = 3, WIDTH_SAMPLES = 64, MOST_NEAR = 256, MOST_COARSE = 500000 };
static const uint32_t none = UINT32_MAX;

/* CAD's coarsest setting divides a circle into twelve. */
static const double widest_bend = 31 * DEGREE;
/* Of the widths of neighbours: strips along a cylinder, and the single triangles of a free-form face. */
static const double like_strips = 2.1;
static const double like_triangles = 5;
/* Of a rim, over which its curvature is trusted. */
static const double most_steps = 2.5;
/* In mm: how far rounding moves a corner and a point of contact, and what no sag exceeds unless the part is
 * large. */
static const double rounding = 1e-4;
static const double contact_doubt = 2e-3;
static const double most_sag = 0.5;
static const double most_share = 0.003;

/* Corner 3t + i of triangle t starts its edge 3t + i. A patch is the triangles of one flat facet, a run is
 * patches that meet smoothly, and a fan is the corners of a run that meet in one point. Each is named by one
 * of its members. */
typedef struct {
    mesh *shape;
    uint32_t *twin; /* of each edge: the same edge of the neighbour */
    uint32_t *patch, *next_in_patch, *run, *run_size, *fan;
    /* Of each fan: 1 more than the corners before and after it, where its run ends smoothly. */
    uint32_t (*rims)[2];
    float (*normals)[3]; /* of each fan */
    float *bends;        /* the sharpest within each fan */
} survey;

static uint32_t name_of(uint32_t *sets, uint32_t member)
{
    while (sets[member] != member)
        member = sets[member] = sets[sets[member]];
    return member;
}

static void join(uint32_t *sets, uint32_t one, uint32_t other)
{
    sets[name_of(sets, one)] = name_of(sets, other);
}

static uint32_t next_corner(uint32_t corner_number)
{
    return corner_number - corner_number % 3 + (corner_number + 1) % 3;
}

static vec3 place_of(const survey *self, uint32_t corner_number)
{
    return vec3_of_floats(self->shape->triangles[corner_number / 3].corners[corner_number % 3]);
}

static vec3 edge_of(const survey *self, uint32_t edge)
{
    return vec3_sub(place_of(self, next_corner(edge)), place_of(self, edge));
}

static vec3 normal_of(const survey *self, uint32_t edge)
{
    return vec3_of_floats(self->shape->triangles[edge / 3].normal);
}

static bool pair_edges(survey *self)
{
    const size_t size = 6 * self->shape->count + 1;
    uint32_t *seen = memory_zeroed(size * sizeof *seen);
    if (!seen)
        return false;
    memset(self->twin, 0xFF, 3 * self->shape->count * sizeof *self->twin);
    for (uint32_t edge = 0; edge < 3 * self->shape->count; edge++) {
        if (vec3_length(normal_of(self, edge)) == 0)
            continue;
        const uint64_t hash = mesh_edge_hash(&self->shape->triangles[edge / 3], (int)(edge % 3));
        size_t slot = (size_t)((hash >> 2) % size);
        while (seen[slot] && mesh_edge_hash(&self->shape->triangles[(seen[slot] - 1) / 3],
                                            (int)((seen[slot] - 1) % 3)) != hash)
            slot = (slot + 1) % size;
        if (seen[slot] && self->twin[seen[slot] - 1] == none) {
            self->twin[edge] = seen[slot] - 1;
            self->twin[seen[slot] - 1] = edge;
        } else {
            seen[slot] = edge + 1;
        }
    }
    memory_free(seen);
    return true;
}

/* From an edge's line to a corner. */
static vec3 off_edge(const survey *self, uint32_t edge, uint32_t corner_number)
{
    return vec3_across(vec3_sub(place_of(self, corner_number), place_of(self, edge)),
                       vec3_unit(edge_of(self, edge)));
}

/* The angle by which the surface bends at an edge; 0 where rounding may have made it. */
static double bend_at(const survey *self, uint32_t edge)
{
    const vec3 own = off_edge(self, edge, next_corner(next_corner(edge)));
    const vec3 other = off_edge(self, edge, next_corner(next_corner(self->twin[edge])));
    const double bend = HALF_TURN - vec3_angle(own, other);
    return bend < DEGREE && bend * fmin(vec3_length(own), vec3_length(other)) < rounding ? 0 : bend;
}

/* Up to WIDTH_SAMPLES. */
static int patch_size(const survey *self, uint32_t first)
{
    int count = 1;
    for (uint32_t member = self->next_in_patch[first]; member != first && count < WIDTH_SAMPLES; count++)
        member = self->next_in_patch[member];
    return count;
}

/* Of the patch beside an edge. */
static double width_at(const survey *self, uint32_t edge)
{
    double width = 0;
    uint32_t member = edge / 3;
    for (int left = patch_size(self, member); left > 0; left--, member = self->next_in_patch[member])
        for (uint32_t i = 0; i < 3; i++)
            width = fmax(width, vec3_length(off_edge(self, edge, 3 * member + i)));
    return width;
}

/* Of a single triangle with its neighbours, since it may be a sliver. */
static double wider_at(const survey *self, uint32_t edge)
{
    double width = 0;
    for (uint32_t side = next_corner(edge); side != edge; side = next_corner(side))
        if (self->twin[side] != none &&
            fabs(vec3_dot(normal_of(self, side), normal_of(self, self->twin[side]))) > cos(widest_bend))
            width =
                fmax(width, vec3_length(off_edge(self, edge, next_corner(next_corner(self->twin[side])))));
    return width;
}

static bool is_smooth(const survey *self, uint32_t edge)
{
    const uint32_t twin = self->twin[edge];
    const double widths[2] = {width_at(self, edge), width_at(self, twin)};
    const uint32_t narrow = widths[0] < widths[1] ? edge : twin;
    const double narrowest = fmin(widths[0], widths[1]);
    const double widest = fmax(widths[0], widths[1]);
    if (patch_size(self, edge / 3) + patch_size(self, twin / 3) > 3)
        return widest <= like_strips * narrowest;
    return widest <= like_triangles * narrowest ||
           (patch_size(self, narrow / 3) == 1 && widest <= like_triangles * wider_at(self, narrow));
}

static void join_fans(survey *self, uint32_t edge, double bend)
{
    const uint32_t twin = self->twin[edge];
    const bool runs_back = vec3_dot(edge_of(self, edge), edge_of(self, twin)) < 0;
    join(self->fan, edge, runs_back ? next_corner(twin) : twin);
    join(self->fan, next_corner(edge), runs_back ? twin : next_corner(twin));
    join(self->run, edge / 3, twin / 3);
    self->bends[edge] = fmaxf(self->bends[edge], (float)bend);
    self->bends[next_corner(edge)] = fmaxf(self->bends[next_corner(edge)], (float)bend);
}

static void find_runs(survey *self)
{
    const uint32_t count = (uint32_t)self->shape->count;
    for (uint32_t edge = 0; edge < 3 * count; edge++)
        self->fan[edge] = edge;
    for (uint32_t i = 0; i < count; i++)
        self->patch[i] = self->next_in_patch[i] = self->run[i] = i;
    for (uint32_t edge = 0; edge < 3 * count; edge++) {
        if (self->twin[edge] > edge || bend_at(self, edge) > 0)
            continue;
        const uint32_t one = edge / 3;
        const uint32_t other = self->twin[edge] / 3;
        if (name_of(self->patch, one) != name_of(self->patch, other)) {
            const uint32_t after = self->next_in_patch[one];
            self->next_in_patch[one] = self->next_in_patch[other];
            self->next_in_patch[other] = after;
        }
        join(self->patch, one, other);
        join_fans(self, edge, 0);
    }
    for (uint32_t edge = 0; edge < 3 * count; edge++) {
        const double bend = self->twin[edge] < edge ? bend_at(self, edge) : 0;
        if (bend > 0 && bend <= widest_bend && is_smooth(self, edge))
            join_fans(self, edge, bend);
    }
    for (uint32_t i = 0; i < count; i++)
        self->run_size[name_of(self->run, i)] += self->patch[i] == i;
}

static void keep_normal(survey *self, uint32_t fan, vec3 normal)
{
    memcpy(self->normals[fan], (const float[]){(float)normal.x, (float)normal.y, (float)normal.z},
           sizeof *self->normals);
}

/* With Max's weights, which are exact on a sphere. */
static void find_normals(survey *self)
{
    for (uint32_t edge = 0; edge < 3 * self->shape->count; edge++) {
        const uint32_t fan = name_of(self->fan, edge);
        const vec3 out = edge_of(self, edge);
        const vec3 back = edge_of(self, next_corner(next_corner(edge)));
        const vec3 own = normal_of(self, edge);
        if (vec3_length(own) == 0)
            continue;
        const double weight =
            vec3_length(vec3_cross(out, back)) / (vec3_dot(out, out) * vec3_dot(back, back));
        keep_normal(self, fan,
                    vec3_step(vec3_of_floats(self->normals[fan]), own,
                              copysign(weight, vec3_dot(own, normal_of(self, fan)))));
        self->bends[fan] = fmaxf(self->bends[fan], self->bends[edge]);
    }
}

/* The rim of a run where it goes through a fan's point: its two steps, and the tangent of the circle through
 * them. */
static vec3 rim_at(const survey *self, uint32_t fan, vec3 steps[2])
{
    steps[0] = vec3_sub(place_of(self, fan), place_of(self, self->rims[fan][0] - 1));
    steps[1] = vec3_sub(place_of(self, self->rims[fan][1] - 1), place_of(self, fan));
    return vec3_unit(vec3_step(vec3_scale(steps[0], 1 / vec3_dot(steps[0], steps[0])), steps[1],
                               1 / vec3_dot(steps[1], steps[1])));
}

/* Those weights err in an uneven fan, but a smooth rim lies in the face. */
static void square_to_rim(survey *self, uint32_t corner_number, uint32_t neighbour)
{
    const uint32_t fan = name_of(self->fan, corner_number);
    uint32_t *ends = self->rims[fan];
    vec3 steps[2];
    ends[ends[0] != 0] = neighbour + 1;
    if (ends[1] == 0)
        return;
    const vec3 tangent = rim_at(self, fan, steps);
    if (vec3_angle(steps[0], steps[1]) <= widest_bend)
        keep_normal(self, fan, vec3_across(vec3_of_floats(self->normals[fan]), tangent));
    else
        ends[1] = 0;
}

static bool is_rim(const survey *self, uint32_t edge)
{
    const uint32_t twin = self->twin[edge];
    const uint32_t fan = name_of(self->fan, edge);
    return twin == none || (fan != name_of(self->fan, twin) && fan != name_of(self->fan, next_corner(twin)));
}

/* A fillet leaves a wider face by about half of its own steps, and is tangent to it there. */
static void follow_tangent(survey *self, uint32_t edge)
{
    const uint32_t twin = self->twin[edge];
    const double bend = twin == none ? HALF_TURN : bend_at(self, edge);
    double step = 0;
    for (uint32_t i = 0; i < 3; i++)
        step = fmax(step, (double)self->bends[name_of(self->fan, edge - edge % 3 + i)]);
    if (bend > fmin(1.5 * step, widest_bend / 2) || width_at(self, edge) > width_at(self, twin))
        return;
    const vec3 along_face = vec3_unit(off_edge(self, edge, next_corner(next_corner(twin))));
    for (int end = 0; end < 2; end++) {
        const uint32_t fan = name_of(self->fan, end ? next_corner(edge) : edge);
        keep_normal(self, fan, vec3_across(vec3_of_floats(self->normals[fan]), along_face));
        self->bends[fan] = fmaxf(self->bends[fan], (float)(2 * bend));
    }
}

static void follow_rims(survey *self)
{
    for (uint32_t edge = 0; edge < 3 * self->shape->count; edge++)
        if (vec3_length(normal_of(self, edge)) > 0 && is_rim(self, edge)) {
            square_to_rim(self, edge, next_corner(edge));
            square_to_rim(self, next_corner(edge), edge);
            follow_tangent(self, edge);
        }
}

/* A long chord askew to a cylinder, as below a notch, sags by how far it goes along the rim. */
static double sag_by_rim(const survey *self, uint32_t fan, vec3 normal, vec3 chord)
{
    vec3 steps[2];
    const vec3 tangent = rim_at(self, fan, steps);
    const double lengths[2] = {vec3_length(steps[0]), vec3_length(steps[1])};
    const double curvature =
        2 * vec3_dot(vec3_sub(vec3_unit(steps[1]), vec3_unit(steps[0])), normal) / (lengths[0] + lengths[1]);
    return curvature *
           pow(fmin(fabs(vec3_dot(chord, tangent)), most_steps * fmax(lengths[0], lengths[1])), 2) / 8;
}

/* Of the arc that leaves a corner square to its normal and spans a chord, behind the triangle or before it. A
 * cone's point has no normal. */
static double sag_from(const survey *self, uint32_t corner_number, vec3 chord, int side)
{
    const uint32_t fan = name_of(self->fan, corner_number);
    const vec3 own = vec3_scale(normal_of(self, corner_number), side ? -1 : 1);
    const vec3 sum = vec3_of_floats(self->normals[fan]);
    const vec3 normal = vec3_scale(sum, copysign(1 / (vec3_length(sum) + 1e-30), vec3_dot(sum, own)));
    const double sine = vec3_dot(chord, normal) / vec3_length(chord);
    if (vec3_dot(normal, own) < cos(1.2 * (double)self->bends[fan]) || self->bends[fan] == 0 ||
        fabs(sine) >= 1)
        return 0;
    return fmax(vec3_length(chord) / 2 * sine / (1 + sqrt(1 - sine * sine)),
                self->rims[fan][1] ? sag_by_rim(self, fan, normal, chord) : 0);
}

static void measure_triangle(const survey *self, uint32_t number, double limit)
{
    for (int side = 0; side < 2; side++) {
        double most = 0;
        double sum = 0;
        for (uint32_t edge = 3 * number; edge < 3 * number + 3; edge++) {
            const vec3 chord = edge_of(self, edge);
            const double sag = fmax(fmax(sag_from(self, edge, chord, side),
                                         sag_from(self, next_corner(edge), vec3_scale(chord, -1), side)),
                                    0);
            most = fmax(most, sag);
            sum += sag;
        }
        /* A quadratic through the middles of the edges is this high at the centre. */
        most = fmax(most, 4 * sum / 9);
        self->shape->sags[number][side] = most <= limit ? (float)most : 0;
        self->shape->most_sag = fmaxf(self->shape->most_sag, self->shape->sags[number][side]);
    }
}

static double sag_limit(const mesh *self)
{
    vec3 least;
    vec3 greatest;
    mesh_bounds(self, &least, &greatest);
    return fmax(most_sag, most_share * vec3_distance(least, greatest));
}

bool facets_measure(mesh *self)
{
    const size_t count = self->count;
    if (count > MOST_COARSE)
        return true;
    uint32_t *numbers = memory_zeroed(10 * count * sizeof *numbers);
    survey whole = {.shape = self,
                    .rims = memory_zeroed(3 * count * sizeof *whole.rims),
                    .normals = memory_zeroed(3 * count * sizeof *whole.normals),
                    .bends = memory_zeroed(3 * count * sizeof *whole.bends)};
    self->sags = memory_zeroed(count * sizeof *self->sags);
    bool sound = numbers && whole.rims && whole.normals && whole.bends && self->sags;
    if (sound) {
        whole.twin = numbers;
        whole.fan = numbers + 3 * count;
        whole.patch = numbers + 6 * count;
        whole.next_in_patch = numbers + 7 * count;
        whole.run = numbers + 8 * count;
        whole.run_size = numbers + 9 * count;
        sound = pair_edges(&whole);
    }
    if (sound) {
        find_runs(&whole);
        find_normals(&whole);
        follow_rims(&whole);
        const double limit = sag_limit(self);
        for (uint32_t i = 0; i < count; i++)
            if (whole.run_size[name_of(whole.run, i)] >= LEAST_RUN)
                measure_triangle(&whole, i, limit);
    }
    memory_free(numbers);
    memory_free(whole.rims);
    memory_free(whole.normals);
    memory_free(whole.bends);
    return sound;
}

/* Where a line of a profile goes on smoothly past its end, moves both on to the next line, and gives the
 * curvature there, positive to the left; else 0. */
static double go_on(const mesh *self, vec3 *start, vec3 *end)
{
    uint32_t near[MOST_NEAR];
    const vec3 way = vec3_sub(*end, *start);
    const size_t count = mesh_near(self, *end, 10 * rounding, near, MOST_NEAR);
    for (size_t i = 0; i < 2 * count; i++) {
        const triangle *line = &self->triangles[near[i / 2]];
        const vec3 next = vec3_sub(vec3_of_floats(line->corners[!(i % 2)]), *end);
        const double ratio = vec3_length(next) / vec3_length(way);
        const double bend = vec3_angle(way, next);
        if (vec3_distance(vec3_of_floats(line->corners[i % 2]), *end) > 10 * rounding || bend > widest_bend ||
            ratio > like_strips || ratio * like_strips < 1)
            continue;
        *start = *end;
        *end = vec3_add(*end, next);
        return copysign(2 * bend / (vec3_length(way) + vec3_length(next)), -vec3_cross(way, next).y);
    }
    return 0;
}

/* The lesser of two curvatures that agree: at its two ends, or at one and the next beyond. */
static double curvature_of(const mesh *self, const triangle *line)
{
    double curvatures[4];
    for (int end = 0; end < 2; end++) {
        vec3 from = vec3_of_floats(line->corners[end]);
        vec3 to = vec3_of_floats(line->corners[!end]);
        for (int step = 0; step < 2; step++)
            curvatures[end ? 1 - step : 2 + step] = (end ? -1 : 1) * go_on(self, &from, &to);
    }
    double found = 0;
    for (int i = 0; i < 3; i++) {
        const double lesser = fmin(fabs(curvatures[i]), fabs(curvatures[i + 1]));
        if (curvatures[i] * curvatures[i + 1] > 0 && lesser > fabs(found))
            found = copysign(lesser, curvatures[i]);
    }
    return found;
}

bool facets_measure_profile(mesh *self)
{
    const double limit = sag_limit(self);
    self->sags = memory_zeroed(self->count * sizeof *self->sags);
    for (size_t i = 0; self->sags && i < self->count; i++) {
        triangle *line = &self->triangles[i];
        const vec3 way = vec3_sub(vec3_of_floats(line->corners[1]), vec3_of_floats(line->corners[0]));
        const double length = vec3_length(way);
        const double sag = length > 100 * rounding ? curvature_of(self, line) * length * length / 8 : 0;
        if (sag == 0 || fabs(sag) > limit)
            continue;
        /* Toward the centre of the curve. */
        line->normal[0] = (float)(-way.z / copysign(length, sag));
        line->normal[2] = (float)(way.x / copysign(length, sag));
        self->sags[i][0] = (float)fabs(sag);
        self->most_sag = fmaxf(self->most_sag, self->sags[i][0]);
    }
    return self->sags != NULL;
}

size_t facets_retreats(const mesh *self, vec3 point, vec3 retreats[FACETS_MOST_RETREATS])
{
    uint32_t near[MOST_NEAR];
    const size_t near_count = mesh_near(self, point, (double)self->most_sag + contact_doubt, near, MOST_NEAR);
    size_t count = 0;
    for (size_t i = 0; i < 2 * near_count && count < FACETS_MOST_RETREATS; i++) {
        const triangle *facet = &self->triangles[near[i / 2]];
        const double sag = (double)self->sags[near[i / 2]][i % 2];
        if (sag > rounding && vec3_length(triangle_way_to(facet, point)) <= sag + contact_doubt)
            retreats[count++] = vec3_scale(vec3_of_floats(facet->normal), i % 2 ? -sag : sag);
    }
    return count;
}
