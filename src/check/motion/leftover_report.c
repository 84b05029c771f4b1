/* Makes findings of the points where stock stays. */
#include <stdlib.h>

#include "check/motion/leftover.h"

enum { MOST_GROUPS = 200, MOST_SHOWN = 12 };

/* Of the thicknesses that one cause leaves. */
static const double like_thickness = 0.9;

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
    for (size_t i = 0; i < sizeof keys / sizeof *keys; i++)
        if (keys[i][0] != keys[i][1])
            return keys[i][0] < keys[i][1] ? -1 : 1;
    return 0;
}

static bool belongs(const group *known, const leftover *here, const cut_log *cuts, double spacing)
{
    const leftover *worst = known->worst;
    const double apart = vec3_length(vec3_most(
        vec3_most(vec3_sub(known->least, here->point), vec3_sub(here->point, known->greatest)), (vec3){0}));
    if (!worst->cut)
        return apart <= spacing / 4 ||
               vec3_distance(worst->middle, here->middle) < fmax(worst->width, here->width) / 2;
    const logged_cutter *cutter = &cuts->cutters[worst->cut->cutter];
    const double width = cutter->body.is_insert ? 0 : 2 * (cutter->body.widest + cutter->body.round);
    const bool is_near = apart <= 2 * spacing + worst->thickness + width / 2;
    if (!here->cut)
        return worst->is_floor && is_near && here->thickness * like_thickness <= worst->thickness;
    const bool is_like =
        here->is_floor == worst->is_floor && here->thickness >= like_thickness * worst->thickness;
    return cuts->cutters[here->cut->cutter].number == cutter->number &&
           (is_like || (is_near && here->is_floor == worst->is_floor) || apart <= spacing);
}

static void warn(const leftover *worst, const cut_log *cuts, size_t more, findings *found)
{
    const faulty_move seen = {.kind = FINDING_LEFTOVER,
                              .is_warning = true,
                              .at = {cuts->file, worst->cut ? worst->cut->line : 0, 0},
                              .tool = worst->cut ? cuts->cutters[worst->cut->cutter].number : LOADED_TOOL,
                              .depth = worst->thickness,
                              .has_point = true,
                              .point = worst->point,
                              .tip = worst->point,
                              .axis = {0, 0, 1}};
    const length_text thickness = findings_length(found, worst->thickness);
    if (more > 0)
        findings_add(found, &seen, "stock stays here and in %zu%s more places, up to %s thick", more,
                     more + MOST_SHOWN + 1 == MOST_GROUPS ? " or" : "", thickness.text);
    else if (worst->cut)
        findings_add(found, &seen, "%s of stock stays on this %s", thickness.text,
                     worst->is_floor                                    ? "floor"
                     : cuts->cutters[worst->cut->cutter].body.is_insert ? "face"
                                                                        : "wall");
    else
        findings_add(found, &seen, "this hole or pocket, %s wide, is not cut here: %s of stock stays",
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
    group groups[MOST_GROUPS];
    size_t used = 0;
    qsort(list, count, sizeof *list, thickest_first);
    for (const leftover *here = list; here < list + count; here++) {
        size_t index = 0;
        while (index < used && !belongs(&groups[index], here, cuts, spacing))
            index++;
        if (index < used && !here->cut == !groups[index].worst->cut) {
            groups[index].least = vec3_least(groups[index].least, here->point);
            groups[index].greatest = vec3_most(groups[index].greatest, here->point);
        } else if (index == used && used < MOST_GROUPS) {
            groups[used++] = (group){here, here->point, here->point};
        }
    }
    qsort(groups, used, sizeof *groups, thickest_group_first);
    for (size_t i = 0; i < used && i <= MOST_SHOWN; i++)
        warn(groups[i].worst, cuts, i == MOST_SHOWN ? used - i - 1 : 0, found);
}
