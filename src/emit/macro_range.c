#include "emit/macro_range.h"

#include "geom/arc.h"

static int count_measured(const macro_set *macros)
{
    int count = 0;
    for (const macro *rule = macros->list; rule < macros->list + macros->count; rule++)
        for (size_t slot = 0; slot < rule->value_count; slot++)
            count += rule->values[slot].role == ROLE_MEASURED;
    return count;
}

/* How many values of each are tried. */
static int levels_for(int measured)
{
    return measured <= 2 ? 5 : measured <= 5 ? 3 : 2;
}

int range_last_variant(const macro_set *macros)
{
    const int measured = count_measured(macros);
    bool is_anywhere = true;
    for (size_t i = 0; i < macros->count; i++)
        is_anywhere &= macros->list[i].is_anywhere;
    return macros->is_parametric && !is_anywhere
               ? (int)pow(levels_for(measured), fmin(measured, RANGE_MOST_MEASURED))
               : 0;
}

/* A variant's digits are the levels of the measured values, from one end of their range to the other. */
void range_set_variant(const macro_set *macros, int variant, macro_inputs *inputs)
{
    const int levels = levels_for(count_measured(macros));
    int digits = variant - 1;
    for (size_t i = 0; i < macros->count && variant > 0; i++)
        for (size_t slot = 0; slot < macros->list[i].value_count; slot++)
            if (macros->list[i].values[slot].role == ROLE_MEASURED) {
                inputs->of[i][slot] =
                    macros->list[i].values[slot].range * (2.0 * (digits % levels) / (levels - 1) - 1);
                digits /= levels;
            }
}

/* The most by which the shifts of an arc's two ends differ, for any variant. */
typedef struct {
    double in_plane, along_normal;
} unequal_shift;

static unequal_shift compare_shifts(const macro_set *macros, const macro_inputs *inputs, const pose *from,
                                    const move *arc, diagnostics *diag)
{
    const vec3 chord = vec3_sub(pose_tip(&arc->to), pose_tip(from));
    unequal_shift most = {0, 0};
    for (int variant = range_last_variant(macros); variant >= 0; variant--) {
        macro_inputs tried = *inputs;
        vec3 ends[2] = {pose_tip(from), pose_tip(&arc->to)};
        pose change = {.known = 0};
        range_set_variant(macros, variant, &tried);
        if (!macros_apply(macros, &tried, &ends[0], diag) || !macros_apply(macros, &tried, &ends[1], diag))
            break;
        vec3_store(vec3_sub(vec3_sub(ends[1], ends[0]), chord), change.axis);
        most.in_plane = fmax(most.in_plane, vec2_length(pose_in_plane(&change, arc->flat)));
        most.along_normal = fmax(most.along_normal, fabs(change.axis[plane_normal(arc->flat)]));
    }
    return most;
}

/* 0 where no radius can be written. */
static double written_radius(const post *target, const pose *from, const move *arc)
{
    const vec2 ends[2] = {pose_in_plane(from, arc->flat), pose_in_plane(&arc->to, arc->flat)};
    const int64_t count = post_count(target, NUMBER_LENGTH, vec2_distance(ends[1], arc->centre));
    return fabs(arc->sweep) <= WIDEST_BY_RADIUS && vec2_distance(ends[0], ends[1]) >= LEAST_CHORD &&
                   count <= target->numbers[NUMBER_LENGTH].most
               ? (double)count * post_step(target, NUMBER_LENGTH)
               : 0;
}

/* A helix that is given by its angle has no end in the plane for the subprogram to move, and on a large
 * radius the rounding of that angle puts the end off. */
static bool can_cut_helix(const post *target, const settings *set, const move *arc, unequal_shift most)
{
    const double radius = vec2_distance(pose_in_plane(&arc->to, arc->flat), arc->centre);
    return set->arc.helix &&
           (!post_writes(target, EVENT_ARC, ARC_SWEEP) ||
            (most.in_plane <= SAME_POINT && radius * post_step(target, NUMBER_ANGLE) <= set->tolerance / 2));
}

computed_arc range_arc_form(const post *target, const settings *set, const macro_set *macros,
                            const macro_inputs *inputs, const pose *from, const move *arc, diagnostics *diag)
{
    if (!post_writes(target, EVENT_ARC, ARC_RADIUS) || range_last_variant(macros) == 0 ||
        !pose_knows(from, macros->axes) || !pose_knows(&arc->to, macros->axes))
        return (computed_arc){0};
    const unequal_shift most = compare_shifts(macros, inputs, from, arc, diag);
    const bool turns = most.in_plane > SAME_SHIFT;
    /* An axis that the block leaves out is not computed, and even small errors would add up from arc to arc.
     */
    const computed_arc form = {.radius = turns ? written_radius(target, from, arc) : 0,
                               .rises = most.along_normal > SAME_POINT};
    const bool is_helix = form.rises || pose_moved(from, &arc->to) & ~plane_axes(arc->flat);
    if ((turns && form.radius == 0) || (is_helix && !can_cut_helix(target, set, arc, most)))
        return (computed_arc){.needs_lines = true};
    return form;
}
