#include "adapt/rotary/solutions.h"

/* Whole turns that are tried on either side, for an axis with ends. */
enum { WINDINGS = 2 };

double solutions_travel(const axis_values *from, const axis_values *to)
{
    double sum = 0;
    for (int axis = AXIS_A; axis < AXIS_COUNT; axis++)
        sum += fabs(to->of[axis] - from->of[axis]);
    return sum;
}

bool solutions_within_limits(const machine *mill, const axis_values *values)
{
    bool within = true;
    for (int axis = AXIS_A; axis < AXIS_COUNT; axis++)
        within &= !axis_in(mill->axes, axis) || (values->of[axis] >= mill->travel[axis].min - 1e-9 &&
                                                 values->of[axis] <= mill->travel[axis].max + 1e-9);
    return within;
}

bool solutions_step(const machine *mill, vec3 tool_axis, axis_values *values)
{
    axis_values found[2];
    int count = kinematics_solve(&mill->chain, tool_axis, values, found);
    if (count == 0)
        return false;
    double lead = count == 2 ? solutions_travel(values, &found[0]) - solutions_travel(values, &found[1]) : -1;
    bool is_tie = fabs(lead) < 1e-6;
    *values = found[is_tie ? !solutions_within_limits(mill, &found[0]) : lead > 0];
    return true;
}

typedef struct {
    const machine *mill;
    const vec3 *axes;
    size_t count;
    axis_values stands, best;
    size_t best_reach; /* 0 until one is within the limits */
} search;

static void consider(search *self, axis_values start)
{
    size_t reach = 0;
    for (axis_values next = start; reach < self->count &&
                                   solutions_step(self->mill, self->axes[reach], &next) &&
                                   solutions_within_limits(self->mill, &next);)
        reach++;
    if (reach > self->best_reach ||
        (reach == self->best_reach &&
         solutions_travel(&self->stands, &start) < solutions_travel(&self->stands, &self->best) - 1e-6)) {
        self->best = start;
        self->best_reach = reach;
    }
}

static void consider_windings(search *self, const axis_values *start)
{
    const chain_link *rotaries[2];
    int links = kinematics_rotaries(&self->mill->chain, rotaries);
    const int each = 2 * WINDINGS + 1;
    for (int i = 0; i < (links == 2 ? each * each : each); i++) {
        axis_values wound = *start;
        bool is_new = true;
        for (int which = 0; which < links; which++) {
            int turns = (which ? i / each : i % each) - WINDINGS;
            const travel *range = &self->mill->travel[rotaries[which]->axis];
            wound.of[rotaries[which]->axis] += turns * FULL_TURN;
            is_new &= turns == 0 || isfinite(range->min) || isfinite(range->max);
        }
        if (is_new && solutions_within_limits(self->mill, &wound))
            consider(self, wound);
    }
}

bool solutions_choose(const machine *mill, const vec3 *axes, size_t count, axis_values *values)
{
    search best = {mill, axes, count, *values, *values, 0};
    const chain_link *rotaries[2];
    size_t leaning = 0;
    while (leaning < count && kinematics_at_pole(&mill->chain, axes[leaning]))
        leaning++;
    /* At the pole the free axis is made ready for what follows, or else squared to the work. */
    axis_values starts[2] = {*values};
    int ways = leaning < count ? kinematics_solve(&mill->chain, axes[leaning], values, starts) : 0;
    if (ways == 0 && kinematics_rotaries(&mill->chain, rotaries) == 2) {
        starts[0].of[rotaries[0]->axis] = FULL_TURN * round(values->of[rotaries[0]->axis] / FULL_TURN);
        ways = 1;
    }
    for (int i = 0; i < ways; i++)
        if (solutions_step(mill, axes[0], &starts[i]))
            consider_windings(&best, &starts[i]);
    *values = best.best;
    return best.best_reach > 0;
}

double solutions_stray(const machine *mill, vec3 from, vec3 to)
{
    axis_values start = {0};
    if (kinematics_at_pole(&mill->chain, from) || kinematics_at_pole(&mill->chain, to) ||
        !solutions_step(mill, from, &start))
        return 0;
    axis_values middle = start;
    if (!solutions_step(mill, to, &middle))
        return 0;
    for (int axis = AXIS_A; axis < AXIS_COUNT; axis++)
        middle.of[axis] = (start.of[axis] + middle.of[axis]) / 2;
    return vec3_angle(kinematics_tool_axis(&mill->chain, &middle), vec3_add(from, to));
}

double solutions_forced_stop(const machine *mill, vec3 from, vec3 to, vec3 *pole)
{
    const chain_link *rotaries[2];
    if (kinematics_rotaries(&mill->chain, rotaries) < 2 || kinematics_at_pole(&mill->chain, from) ||
        kinematics_at_pole(&mill->chain, to))
        return 0;
    *pole = vec3_scale(rotaries[0]->direction, copysign(1, vec3_dot(from, rotaries[0]->direction)));
    axis_values values = {0};
    if (vec3_dot(vec3_across(from, *pole), vec3_across(to, *pole)) >= 0 ||
        !solutions_choose(mill, (const vec3[]){from, to}, 2, &values) ||
        (solutions_step(mill, to, &values) && solutions_within_limits(mill, &values)))
        return 0;
    return vec3_angle(from, *pole) / (vec3_angle(from, *pole) + vec3_angle(to, *pole));
}
