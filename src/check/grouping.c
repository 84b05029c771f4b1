/* Makes one finding of each cause, and orders them. A hole that is spotted, drilled and pecked gives many
 * runs of faulty moves, and so does a wall that is cut in levels. */
#include <stdlib.h>
#include <string.h>

#include "check/findings.h"

/* A run is tried against so many of the worst groups. */
enum { MOST_GROUPS = 2000 };

/* In mm: what an error without a depth ranks as, and how nearly the places of one hole agree. */
static const double usual_depth = 1;
static const double same_place = 0.05;
/* Of the depths of neighbouring runs that have one cause. */
static const double like_depths = 2;

static int rank_of(const faulty_move *seen)
{
    return seen->kind == FINDING_UNCHECKED ? 2 : seen->is_warning;
}

/* To a micron, so that noise does not upset the order of the lines. */
static double weight_of(const faulty_move *seen)
{
    return seen->depth > 0 ? round(seen->depth * 1000) : usual_depth * 1000;
}

static int worst_first(const void *one, const void *other)
{
    const faulty_move *first = &((const finding *)one)->worst;
    const faulty_move *second = &((const finding *)other)->worst;
    if (rank_of(first) != rank_of(second))
        return rank_of(first) - rank_of(second);
    if (weight_of(first) != weight_of(second))
        return weight_of(first) > weight_of(second) ? -1 : 1;
    if (first->at.line != second->at.line)
        return first->at.line < second->at.line ? -1 : 1;
    if (first->kind != second->kind)
        return first->kind < second->kind ? -1 : 1;
    if (first->number != second->number)
        return first->number < second->number ? -1 : 1;
    return strcmp(((const finding *)one)->message, ((const finding *)other)->message);
}

static bool has_cause_of(const finding *group, const finding *run)
{
    const faulty_move *worst = &group->worst;
    const faulty_move *seen = &run->worst;
    if (seen->kind != worst->kind || seen->variant != worst->variant ||
        seen->is_warning != worst->is_warning || run->format != group->format ||
        seen->at.file != worst->at.file)
        return false;
    if (worst->width == 0 || vec3_dot(seen->axis, worst->axis) < 0.999)
        return seen->is_habit;
    const vec3 apart = vec3_box_gap(group->least, group->greatest, run->least, run->greatest);
    const bool is_same_place =
        vec3_distance(group->least, run->least) + vec3_distance(group->greatest, run->greatest) <
        2 * same_place;
    if (seen->tool != worst->tool)
        return is_same_place && vec3_distance(run->least, run->greatest) < same_place;
    return is_same_place || (seen->is_by_end == worst->is_by_end && vec3_length(apart) < seen->width &&
                             worst->depth < like_depths * seen->depth);
}

static void absorb(findings *self, finding *group, const finding *run)
{
    group->least = vec3_least(group->least, run->least);
    group->greatest = vec3_most(group->greatest, run->greatest);
    group->first_line = run->first_line < group->first_line ? run->first_line : group->first_line;
    group->last_line = run->last_line > group->last_line ? run->last_line : group->last_line;
    group->runs += run->runs;
    *(run->worst.is_warning ? &self->warnings : &self->errors) -= 1;
}

/* A group that has grown may reach another, so this goes on until none joins. */
void findings_group(findings *self)
{
    if (self->count > 0)
        qsort(self->list, self->count, sizeof *self->list, worst_first);
    for (size_t before = SIZE_MAX; self->count < before;) {
        before = self->count;
        self->count = 0;
        for (const finding *run = self->list; run && run < self->list + before; run++) {
            const size_t tried = run->worst.width == 0 && !run->worst.is_habit ? 0
                                 : self->count < MOST_GROUPS                   ? self->count
                                                                               : MOST_GROUPS;
            size_t index = 0;
            while (index < tried && !has_cause_of(&self->list[index], run))
                index++;
            if (index < tried)
                absorb(self, &self->list[index], run);
            else
                self->list[self->count++] = *run;
        }
        before = self->count > MOST_GROUPS ? 0 : before;
    }
}
