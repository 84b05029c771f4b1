#include "stock/cut_log.h"

#include "base/memory.h"

enum { CUTS_A_BOX = 8 };

typedef struct cut_box {
    vec3 least, greatest;
} cut_box;

void cut_log_mount(cut_log *self, const assembly *cutter, const tool *sizes)
{
    solid body = cutter->sweeper;
    if (sizes->diameter > cutter->sizes.diameter) {
        body.lathed.radius = sizes->diameter / 2;
        body = solid_lathed(body.lathed, body.corner);
    }
    if (memory_make_room((void **)&self->cutters, &self->cutter_capacity, self->cutter_count + 1,
                         sizeof *self->cutters))
        self->cutters[self->cutter_count++] = (logged_cutter){body, sizes->number};
    else
        self->out_of_memory = true;
}

void cut_log_add(cut_log *self, const leg *part, location at)
{
    const vec3 from = part->move.from;
    const vec3 way = part->move.way;
    const vec3 axis =
        leg_turns(part) ? vec3_unit(vec3_add(part->move.axis, part->last_axis)) : part->last_axis;
    self->out_of_memory = self->out_of_memory || !memory_make_room((void **)&self->cuts, &self->capacity,
                                                                   self->count + 1, sizeof *self->cuts);
    if (self->out_of_memory)
        return;
    self->file = self->file ? self->file : at.file;
    self->cuts[self->count++] = (logged_cut){{(float)from.x, (float)from.y, (float)from.z},
                                             {(float)way.x, (float)way.y, (float)way.z},
                                             {(float)axis.x, (float)axis.y, (float)axis.z},
                                             (uint32_t)self->cutter_count - 1,
                                             at.file == self->file ? at.line : 0};
}

static void widen(cut_box *box, const cut_box *other)
{
    *box = (cut_box){vec3_least(box->least, other->least), vec3_most(box->greatest, other->greatest)};
}

bool cut_log_finish(cut_log *self)
{
    for (self->first_leaf = 1; self->first_leaf * CUTS_A_BOX < self->count;)
        self->first_leaf *= 2;
    self->boxes = self->out_of_memory ? NULL : memory_zeroed(2 * self->first_leaf * sizeof *self->boxes);
    if (!self->boxes)
        return false;
    for (size_t i = 0; i < 2 * self->first_leaf; i++)
        self->boxes[i] = (cut_box){{HUGE_VAL, HUGE_VAL, HUGE_VAL}, {-HUGE_VAL, -HUGE_VAL, -HUGE_VAL}};
    for (size_t i = 0; i < self->count; i++) {
        const sweep travelled = cut_sweep(&self->cuts[i]);
        cut_box own;
        solid_bounds(&self->cutters[self->cuts[i].cutter].body, &travelled, &own.least, &own.greatest);
        widen(&self->boxes[self->first_leaf + i / CUTS_A_BOX], &own);
    }
    for (size_t i = 2 * self->first_leaf - 1; i > 1; i--)
        widen(&self->boxes[i / 2], &self->boxes[i]);
    return true;
}

void cut_log_free(cut_log *self)
{
    memory_free(self->cutters);
    memory_free(self->cuts);
    memory_free(self->boxes);
}

static void try_cut(const cut_log *self, const logged_cut *cut, cut_search *search)
{
    const sweep travelled = cut_sweep(cut);
    const solid *body = &self->cutters[cut->cutter].body;
    const vec3 offset = vec3_across(vec3_sub(search->point, travelled.from), travelled.axis);
    vec3 outward;
    if (search->band > 0 && vec3_dot(vec3_sub(search->point, travelled.from), travelled.axis) -
                                    fmax(vec3_dot(travelled.way, travelled.axis), 0) >
                                search->band)
        return;
    if (vec3_off_line(offset, (vec3){0}, vec3_across(travelled.way, travelled.axis)) - body->widest -
            body->round >=
        search->distance)
        return;
    const double distance = solid_distance(body, &travelled, search->point, &outward);
    if (distance < search->distance &&
        (distance <= search->enough || vec3_dot(outward, search->facing) < 0.5)) {
        search->distance = distance;
        search->toward = vec3_scale(outward, -1 / (vec3_length(outward) + 1e-30));
        search->cut = cut;
    }
}

static double distance_to(const cut_box *box, vec3 point)
{
    return vec3_length(vec3_box_gap(box->least, box->greatest, point, point));
}

/* Where a box lies from a point, by its middle. */
static double bearing_of(const cut_box *box, vec3 point)
{
    const vec3 middle = vec3_sub(vec3_between(box->least, box->greatest, 0.5), point);
    return fabs(middle.x) + fabs(middle.y) + (box->least.z - point.z);
}

void cut_log_nearest(const cut_log *self, cut_search *search)
{
    const logged_cut *likely = search->cut;
    size_t stack[MESH_DEEPEST] = {1};
    search->cut = NULL;
    if (likely)
        try_cut(self, likely, search);
    for (int depth = 1; depth > 0 && !(search->cut && search->distance <= search->enough);) {
        const size_t node = stack[--depth];
        if (distance_to(&self->boxes[node], search->point) > fmax(search->distance, 0))
            continue;
        if (node < self->first_leaf) {
            const bool second_is_nearer = bearing_of(&self->boxes[2 * node + 1], search->point) <
                                          bearing_of(&self->boxes[2 * node], search->point);
            stack[depth++] = 2 * node + !second_is_nearer;
            stack[depth++] = 2 * node + second_is_nearer;
            continue;
        }
        const size_t first = (node - self->first_leaf) * CUTS_A_BOX;
        for (size_t i = first; i < first + CUTS_A_BOX && i < self->count; i++)
            try_cut(self, &self->cuts[i], search);
    }
}
