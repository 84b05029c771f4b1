/* Makes findings of the points where stock stays. */
#include <stdlib.h>

#include "base/memory.h"
#include "check/motion/leftover.h"

enum { MOST_GROUPS = 400, MOST_SHOWN = 12 };

typedef struct {
    const leftover *worst;
    vec3 least, greatest;
} group;

/* Machined faces first, so that the uncut foot of a shallow pocket's wall joins its floor. */
static int thickest_first(const void *one, const void *other)
{
    const leftover *first = one;
    const leftover *second = other;
    const double keys[][2] = {{!first->cut, !second->cut},
                              {round(second->thickness * 2000), round(first->thickness * 2000)},
                              {second->point.z, first->point.z},
                              {first->point.x, second->point.x},
                              {first->point.y, second->point.y}};
    for (size_t i = 0; i < COUNT(keys); i++)
        if (keys[i][0] != keys[i][1])
            return keys[i][0] < keys[i][1] ? -1 : 1;
    return 0;
}

static bool belongs(const group *known, const group *next, const cut_log *cuts, double spacing)
{
    const leftover *worst = known->worst;
    const leftover *here = next->worst;
    const double apart =
        vec3_length(vec3_box_gap(known->least, known->greatest, next->least, next->greatest));
    if (!worst->cut)
        return apart <= fmin(2 * spacing + worst->width / 2, worst->width) &&
               (apart <= spacing ||
                vec3_distance(worst->middle, here->middle) < fmax(worst->width, here->width) / 2 + apart / 2);
    if (!here->cut)
        return apart <= 2 * spacing + worst->thickness && worst->kind != ON_WALL &&
               here->thickness <= worst->thickness + spacing;
    const bool is_same_tool =
        cuts->cutters[here->cut->cutter].number == cuts->cutters[worst->cut->cutter].number;
    return apart <= (here->kind == worst->kind && is_same_tool ? 4 * spacing : spacing) &&
           (here->kind == worst->kind || here->thickness < 0.9 * worst->thickness);
}

/* Gives how many groups there then are. */
static size_t gather(group *groups, size_t count, group next, const cut_log *cuts, double spacing)
{
    for (group *known = groups; known < groups + count; known++)
        if (belongs(known, &next, cuts, spacing)) {
            if (!next.worst->cut == !known->worst->cut)
                *known = (group){known->worst, vec3_least(known->least, next.least),
                                 vec3_most(known->greatest, next.greatest)};
            return count;
        }
    if (count < MOST_GROUPS)
        groups[count++] = next;
    return count;
}

/* Groups that have grown may now meet. */
static size_t regather(group *groups, size_t count, const cut_log *cuts, double spacing)
{
    for (size_t before = SIZE_MAX; count < before;) {
        before = count;
        count = 0;
        for (size_t i = 0; i < before; i++)
            count = gather(groups, count, groups[i], cuts, spacing);
    }
    return count;
}

static void warn(const leftover *worst, const cut_log *cuts, size_t more, findings *found)
{
    const faulty_move seen = {.kind = FINDING_LEFTOVER,
                              .is_warning = true,
                              .at = {cuts->file, worst->cut ? worst->cut->line : 0, 0},
                              .tool = worst->cut ? cuts->cutters[worst->cut->cutter].number : LOADED_TOOL,
                              .depth = worst->thickness,
                              .has_point = true,
                              .point = worst->cut ? worst->point : worst->middle,
                              .tip = worst->point,
                              .axis = {0, 0, 1}};
    const length_text thickness = findings_length(found, worst->thickness);
    if (more > 0)
        findings_add(found, &seen, "stock stays here and in %zu%s more places, up to %s thick", more,
                     more + MOST_SHOWN + 1 == MOST_GROUPS ? " or" : "", thickness.text);
    else if (worst->cut)
        findings_add(found, &seen, "%s of stock stays on this %s", thickness.text,
                     worst->kind == ON_FLOOR  ? "floor"
                     : worst->kind == ON_WALL ? "wall"
                                              : "surface");
    else
        findings_add(found, &seen,
                     "this hole or pocket, %s wide, is not cut here: %s of stock stays on its wall",
                     findings_length(found, worst->width).text, thickness.text);
}

static int thickest_group_first(const void *one, const void *other)
{
    const leftover *first = ((const group *)one)->worst;
    const leftover *second = ((const group *)other)->worst;
    return first->thickness != second->thickness ? (first->thickness < second->thickness ? 1 : -1)
           : first < second                      ? -1
                                                 : 1;
}

void leftover_report(leftover *list, size_t count, const cut_log *cuts, double spacing, findings *found)
{
    group groups[MOST_GROUPS] = {0};
    size_t used = 0;
    qsort(list, count, sizeof *list, thickest_first);
    for (size_t i = 0; i < count; i++) {
        used = gather(groups, used, (group){&list[i], list[i].point, list[i].point}, cuts, spacing);
        if (i % MOST_GROUPS == 0 || i + 1 == count)
            used = regather(groups, used, cuts, spacing);
    }
    qsort(groups, used, sizeof *groups, thickest_group_first);
    for (size_t i = 0; i < used && i <= MOST_SHOWN; i++)
        warn(groups[i].worst, cuts, i == MOST_SHOWN ? used - i - 1 : 0, found);
}
