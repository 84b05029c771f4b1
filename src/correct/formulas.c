/* --correct centres, springback, or a formula of the user's: applies the formulas of the macro files to each
 * move. For --parametric the control applies them, and the moves are only split here. */
#include "correct/centres.h"
#include "correct/path_warp.h"
#include "emit/macro_range.h"
#include "setup/placement.h"

/* The share of the tolerance that is left after the pass `slope`. */
static const double own_share = 0.7;
static const double grain = 100;

typedef struct {
    warp way;
    macro_inputs inputs;
    macro_inputs told; /* as a parametric program has set them; NAN before it has */
    bool has_tool, has_begun;
    int work_offset;
    location at;
    double pip;
    placement where;
    bool is_turned_to_plane, has_lost_angles; /* the second: only some have been given since */
    vec3 plane_normal;
} formulas_state;

/* A formula shifts the machine's own axes. This is that shift in the coordinates of a tilted plane, or of
 * tool centre point control. Where the control chooses the rotary angles, it must be the same for each
 * choice. */
static vec3 shift_when_tilted(formulas_state *self, const pose *at, vec3 shift)
{
    const placement *where = &self->where;
    const bool by_axis = at->by_vector || self->is_turned_to_plane;
    const vec3 axis = at->by_vector ? placement_of(where, at).axis : self->plane_normal;
    axis_values choices[2] = {placement_values(where, at)};
    const int count = by_axis ? kinematics_solve(&where->chain, axis, &where->angles, choices) : 1;
    if (by_axis && count > 0 && kinematics_at_pole(&where->chain, axis)) {
        const chain_link *rotaries[2];
        kinematics_rotaries(&where->chain, rotaries);
        choices[1] = choices[0];
        choices[1].of[rotaries[0]->axis] += HALF_TURN;
    } else if (count < 2) {
        choices[1] = choices[0];
    }
    const transform turns[2] = {kinematics_table_turn(&where->chain, &choices[0]),
                                kinematics_table_turn(&where->chain, &choices[1])};
    const vec3 on_work = transform_direction(&turns[0], shift);
    if (count == 0 || self->has_lost_angles ||
        vec3_distance(on_work, transform_direction(&turns[1], shift)) > 1e-4)
        warp_refuse(
            &self->way, self->at,
            "a formula shifts the machine's own X, Y and Z, and here it is not known how the rotary axes "
            "stand");
    return placement_back(where, at, on_work);
}

static void follow_tilt(formulas_state *self, const operation *op)
{
    const axis_set rotaries = self->way.base.context->machine->axes & ROTARY_AXES;
    const pose *to = op_is_move(op) ? &op->move.to : NULL;
    if (op->kind == OP_TILT && op->tilt.turns_tool) {
        self->is_turned_to_plane = true;
        self->has_lost_angles = false;
        self->plane_normal = transform_column(&op->tilt.frame, AXIS_Z);
    } else if (to && !to->by_vector && pose_moved(&self->way.source.position, to) & rotaries) {
        self->has_lost_angles =
            (self->has_lost_angles || self->is_turned_to_plane) && !pose_knows(to, rotaries);
        self->is_turned_to_plane = false;
    }
}

static pose map(warp *way, const pose *at, int variant)
{
    formulas_state *self = (formulas_state *)way;
    const macro_inputs *inputs = &self->inputs;
    macro_inputs tried;
    if (variant > 0) {
        tried = self->inputs;
        range_set_variant(way->base.context->macros, variant, &tried);
        inputs = &tried;
    }
    pose to = *at;
    vec3 point = pose_tip(at);
    if (!way->has_refused &&
        !macros_apply(way->base.context->macros, inputs, &point, way->base.context->diag))
        warp_refuse(way, self->at,
                    variant ? "its formula has no value here, for a value within the range"
                            : "its formula has no value here");
    if (way->source.tcp || state_is_tilted(&way->source))
        point = vec3_add(pose_tip(at), shift_when_tilted(self, at, vec3_sub(point, pose_tip(at))));
    if (vec3_distance(point, pose_tip(at)) > 1e-10)
        vec3_store(point, to.axis);
    return to;
}

static void check_measured(const pass *base, const macro *rule, const double *inputs, int *count)
{
    bool is_given = false;
    const char *first = NULL;
    for (size_t slot = 0; slot < rule->value_count; slot++) {
        const macro_value *next = &rule->values[slot];
        if (next->role != ROLE_MEASURED)
            continue;
        ++*count;
        first = first ? first : next->key;
        is_given |= inputs[slot] != 0 || settings_is_given(base->context->set, next->key);
        if (base->context->macros->is_parametric && fabs(inputs[slot]) > next->range)
            diag_error(base->context->diag, (location){0},
                       "%s is %g, beyond the range of %g that the program would take; see macro.range, or "
                       "the formula's file",
                       next->key, inputs[slot], next->range);
    }
    if (first && !is_given && !base->context->macros->is_parametric)
        diag_warn(base->context->diag, (location){0},
                  "the correction '%s' has been given nothing to correct; give a value, as in --set %s=…",
                  rule->name, first);
}

static axis_set axes_in(const macro *rule, formula which)
{
    axis_set axes = 0;
    for (size_t i = which.first + 1U; i < which.first + which.count; i++)
        if (rule->steps[i].kind == STEP_NUMBERED && rule->steps[i - 1].number < LINEAR_COUNT)
            axes |= axis_bit((int)rule->steps[i - 1].number);
    return axes;
}

/* Those that any formula reads or changes. A subprogram is given them all. */
static axis_set used_axes(const macro_set *macros)
{
    axis_set axes = macros->is_parametric ? LINEAR_AXES : 0;
    for (const macro *rule = macros->list; rule < macros->list + macros->count; rule++)
        for (const macro_line *line = rule->lines; line < rule->lines + rule->line_count; line++)
            axes |= (line->target < LINEAR_COUNT ? axis_bit((int)line->target) : 0) |
                    axes_in(rule, line->value) | axes_in(rule, line->greater) | axes_in(rule, line->lesser);
    return axes;
}

static bool is_placed(const formulas_state *self, const pose *at)
{
    return pose_knows(at, self->way.base.context->macros->axes & ~self->way.ignored);
}

static void start(formulas_state *self)
{
    warp *way = &self->way;
    const macro_set *macros = way->base.context->macros;
    int measured = 0;
    bool is_anywhere = true;
    for (size_t i = 0; i < macros->count; i++) {
        check_measured(&way->base, &macros->list[i], macros->loaded.of[i], &measured);
        is_anywhere &= macros->list[i].is_anywhere;
        for (size_t slot = 0; slot < MACRO_MOST_VALUES; slot++)
            self->told.of[i][slot] = NAN;
    }
    self->inputs = macros->loaded;
    if (macros->is_parametric && measured > RANGE_MOST_MEASURED)
        diag_error(way->base.context->diag, (location){0},
                   "a parametric program has at most eight measured values");
    placement_start(&self->where, way->base.context->machine, way->base.context->job);
    way->map = map;
    way->is_uniform = is_anywhere && !macros->is_parametric;
    way->ignored = LINEAR_AXES & ~used_axes(macros);
    way->keeps_source = macros->is_parametric;
    way->inputs = &self->inputs;
    way->last_variant = range_last_variant(macros);
    way->tolerance = own_share * way->base.context->set->tolerance;
    way->grain = is_anywhere ? HUGE_VAL : grain;
}

/* True if an input of the moves has changed. */
static bool give_inputs(formulas_state *self, const operation *op)
{
    pass *base = &self->way.base;
    const macro_set *macros = base->context->macros;
    bool has_changed = false;
    for (size_t i = 0; i < macros->count; i++) {
        const macro *rule = &macros->list[i];
        if (!self->has_tool &&
            !macro_take_tool(macros, i, tools_find_loaded(&base->context->job->tools, base->state.tool),
                             &self->inputs) &&
            !self->way.has_refused)
            self->way.has_refused = !diag_error(
                base->context->diag, op->at,
                "the correction '%s' needs this tool's sizes; give them, as in --tool %d=%s", rule->name,
                base->state.tool < 0 ? 1 : base->state.tool,
                base->context->machine->kind == KIND_LATHE ? "turn,corner=0.8" : "flat,d=10,length=120");
        for (size_t slot = LINEAR_COUNT; slot < rule->value_count; slot++) {
            double *value = &self->inputs.of[i][slot];
            value_role role = rule->values[slot].role;
            *value = role == ROLE_MOVE ? op->kind == OP_LINE || op->kind == OP_ARC : *value;
            if ((role != ROLE_TOOL && role != ROLE_MOVE) || *value == self->told.of[i][slot])
                continue;
            has_changed |= role == ROLE_MOVE;
            self->told.of[i][slot] = *value;
            if (macros->is_parametric)
                pass_send(base, &(operation){.kind = OP_INPUT, .at = op->at, .input = {i, slot, *value}});
        }
    }
    self->has_tool = true;
    return has_changed;
}

static void watch_origin(formulas_state *self, const operation *op)
{
    const machine_state *state = &self->way.base.state;
    bool moves = op_is_move(op) || op->kind == OP_HOLE;
    bool shifts = op->kind >= OP_SET_OFFSET && op->kind <= OP_CLEAR_POSITION && op->place.axes;
    if (moves && (state->tcp || state_is_tilted(state)) && !self->way.is_uniform)
        warp_refuse(&self->way, op->at,
                    "a formula takes the machine's own X, Y and Z, and here the tool is tilted");
    if (self->has_begun && isfinite(self->way.grain) &&
        (moves ? self->where.state.work_offset != self->work_offset : shifts))
        warp_refuse(
            &self->way, op->at,
            "the work origin changes, and the correction's values hold for one; post each setup apart");
    if (moves && !self->has_begun && is_placed(self, op_end(op))) {
        self->has_begun = true;
        self->work_offset = self->where.state.work_offset;
    }
}

static void report(const formulas_state *self)
{
    const pass *base = &self->way.base;
    char names[SHEET_TEXT_SIZE] = "";
    for (size_t i = 0; i < base->context->macros->count; i++)
        text_list_add(names, sizeof names, span_of(base->context->macros->list[i].name));
    sheet_group(base->context->figures, "correction", "Corrected for %s%s", names,
                base->context->macros->is_parametric ? ", by a subprogram" : "");
    sheet_figure(base->context->figures, "farthest", "largest shift", self->way.farthest, IN_MM);
    if (job_corrects(base->context->job, CORRECT_CENTRES))
        sheet_figure(base->context->figures, "pip", self->pip > 0 ? "diameter of the largest pip" : NULL,
                     self->pip, IN_MM);
    sheet_figure(base->context->figures, "uncorrected",
                 self->way.uncorrected ? "rapids left alone, for an unknown axis" : NULL,
                 (double)self->way.uncorrected, IN_COUNT);
}

static void correct(formulas_state *self, const operation *op)
{
    const bool cuts = op->kind == OP_LINE || op->kind == OP_ARC;
    watch_origin(self, op);
    if ((op->kind == OP_HOLE ||
         (op_is_move(op) && (self->way.is_uniform || is_placed(self, &op->move.to)))) &&
        give_inputs(self, op) && cuts)
        warp_settle(&self->way, op);
    if ((cuts || op->kind == OP_HOLE) && job_corrects(self->way.base.context->job, CORRECT_CENTRES))
        centres_watch_pip(&self->way, &self->inputs, op, &self->pip);
    if (cuts)
        centres_watch_headstock(&self->way.base, op);
    warp_put(&self->way, op);
}

static void put(sink *in, const operation *op)
{
    formulas_state *self = (formulas_state *)in;
    self->at = op->at;
    if (op->kind == OP_START)
        start(self);
    self->has_tool &= op->kind != OP_TOOL_CHANGE && op->kind != OP_TOOL_DATA;
    follow_tilt(self, op);
    if (self->way.source.is_spared)
        warp_put(&self->way, op);
    else
        correct(self, op);
    placement_apply(&self->where, op);
    if (op->kind == OP_END)
        report(self);
}

static bool is_needed(const pass_context *context)
{
    return context->macros->count > 0;
}

const pass_kind formulas_pass = {"formulas",
                                 "--correct centres, springback or a formula of your own; --parametric",
                                 sizeof(formulas_state),
                                 put,
                                 is_needed,
                                 NULL};
