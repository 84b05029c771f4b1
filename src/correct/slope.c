/* --correct slope: moves the tip, and turns the rotary axes, against the spindle's slope and the errors of
 * the machine's links. In a parametric program the slope itself is left to the subprogram. */
#include <string.h>

#include "correct/path_warp.h"
#include "correct/slope_report.h"
#include "setup/placement.h"

enum { ROUNDS = 4 };

static const double own_share = 0.3;
/* Keeps an axis that hardly leans the tool, as near the pole, from turning far for little. */
static const double damping = 0.05;
/* In radians. */
static const double no_turn = 1e-7;

typedef struct {
    warp way;
    placement where;
    macro_set formula; /* of the slope alone */
    bool turns;        /* the rotary axes */
    bool has_tool;
    const tool *cutter;
    double length;
    vec3 spindle;      /* its axis, in its own frame */
    vec3 to_tip;       /* what takes out the tip's shift, in that frame */
    double slope, dip; /* the last that was asked for */
    deviation at_origin[ERRORS_MOST];
    slope_report seen;
} slope_state;

/* The formula's shift for this tool. Either its length counts, or its end. */
static vec3 shift_for(const slope_state *self, double toward_x, double toward_y, bool of_length)
{
    const macro *rule = &self->formula.list[0];
    macro_inputs inputs = self->formula.loaded;
    tool sizes = self->cutter ? *self->cutter : (tool){0};
    vec3 shift = {0};
    sizes.length = of_length ? sizes.length : 0;
    if (of_length)
        sizes.diameter = sizes.corner = 0;
    macro_take_tool(&self->formula, 0, &sizes, &inputs);
    for (size_t slot = 0; slot < rule->value_count; slot++)
        if (rule->values[slot].role == ROLE_MEASURED)
            inputs.of[0][slot] =
                1000 * tan(strcmp(rule->values[slot].key, "spindle.slope-x") == 0 ? toward_x : toward_y);
    macro_apply(rule, inputs.of[0], &shift, self->way.base.context->diag);
    return shift;
}

static double dip_for(slope_state *self, double slope)
{
    if (slope != self->slope)
        self->dip = shift_for(self, slope, 0, false).z;
    self->slope = slope;
    return self->dip;
}

/* The work offset was set on this machine, so what is wrong at the origin is in it already. */
static deviation deviation_at(slope_state *self, const axis_values *values, bool is_noted)
{
    const machine *mill = self->way.base.context->machine;
    deviation parts[ERRORS_MOST];
    deviation sum = {{0, 0, 0}, {0, 0, 0}};
    if (mill->errors.count == 0)
        return sum;
    const transform table = kinematics_table_turn(&self->where.chain, values);
    errors_find(&mill->errors, self->where.chain.count ? &self->where.chain : &mill->whole_chain, values,
                self->length, vec3_of(self->where.part_origin.axis), parts);
    for (size_t i = 0; i < mill->errors.count; i++) {
        vec3 shift = vec3_sub(parts[i].tip, transform_direction(&table, self->at_origin[i].tip));
        sum = (deviation){vec3_add(sum.tip, shift), vec3_add(sum.axis, parts[i].axis)};
        self->seen.errors[i] = fmax(self->seen.errors[i], is_noted ? vec3_length(shift) : 0);
    }
    return sum;
}

static vec3 true_axis(slope_state *self, const axis_values *values)
{
    const transform turn = kinematics_turn(&self->where.chain, values);
    return vec3_unit(
        vec3_add(transform_direction(&turn, self->spindle), deviation_at(self, values, false).axis));
}

/* By damped least squares, from how each axis leans the tool where it stands. */
static void turn_to_cancel(slope_state *self, axis_values *values)
{
    const settings *set = self->way.base.context->set;
    const kinematic_chain *chain = &self->where.chain;
    const vec3 axis = kinematics_tool_axis(chain, values);
    const vec3 wanted = vec3_unit(
        vec3_add(axis, vec3_across((vec3){tan(set->spindle.wanted_x), tan(set->spindle.wanted_y), 0}, axis)));
    vec3 leans[2] = {{0, 0, 0}, {0, 0, 0}};
    int axes[2] = {0, 0};
    for (int i = 0, count = 0; i < chain->count; i++)
        if (chain->links[i].axis >= LINEAR_COUNT) {
            const transform frame = kinematics_frame(chain, values, i, 0);
            leans[count] = vec3_cross(transform_direction(&frame, chain->links[i].direction), axis);
            axes[count++] = chain->links[i].axis;
        }
    const double both = vec3_dot(leans[0], leans[1]);
    const double own[2] = {vec3_dot(leans[0], leans[0]) + damping * damping,
                           vec3_dot(leans[1], leans[1]) + damping * damping};
    for (int round = 0; round < ROUNDS; round++) {
        const vec3 miss = vec3_sub(wanted, true_axis(self, values));
        for (int i = 0; i < 2; i++)
            values->of[axes[i]] += (own[!i] * vec3_dot(leans[i], miss) - both * vec3_dot(leans[!i], miss)) /
                                   (own[0] * own[1] - both * both);
    }
    if (vec3_angle(wanted, axis) > 0 &&
        vec3_angle(wanted, true_axis(self, values)) > vec3_angle(wanted, axis) / 4)
        diag_warn_once(self->way.base.context->diag, (location){0},
                       "the rotary axes cannot set the wanted slope as they stand; an upright trunnion leans "
                       "the tool only about A");
}

/* An axis that the program has not given is taken to stand at 0, and is given if it must turn. */
static void set_angles(slope_state *self, pose *to, const axis_values *given, const axis_values *turned)
{
    for (int axis = AXIS_A; axis < AXIS_COUNT; axis++) {
        double turn = fabs(turned->of[axis] - given->of[axis]);
        self->seen.turn = fmax(self->seen.turn, turn);
        if (turn > no_turn || axis_in(self->way.base.state.position.known & ~to->known, axis))
            pose_set(to, axis, turned->of[axis], true);
    }
}

static void turn_alone(warp *way, pose *at)
{
    slope_state *self = (slope_state *)way;
    const axis_values given = placement_values(&self->where, at);
    axis_values turned = given;
    turn_to_cancel(self, &turned);
    set_angles(self, at, &given, &turned);
}

static vec3 on_axes(const slope_state *self, const axis_values *values, vec3 tip)
{
    const transform inverse = kinematics_inverse(&self->where.chain, values, self->length);
    return transform_point(&inverse, tip);
}

static pose map(warp *way, const pose *at, int variant)
{
    slope_state *self = (slope_state *)way;
    const kinematic_chain *chain = &self->where.chain;
    const bool is_on_axes = !self->where.state.tcp && !state_is_tilted(&self->where.state);
    const tool_place meant = placement_of(&self->where, at);
    axis_values given = placement_values(&self->where, at);
    if (!is_on_axes)
        vec3_store(on_axes(self, &given, meant.tip), given.of);
    axis_values turned = given;
    pose to = *at;
    (void)variant;
    if (self->turns) {
        turn_to_cancel(self, &turned);
        set_angles(self, &to, &given, &turned);
    }
    const transform frame = kinematics_turn(chain, &turned);
    const double slope = vec3_angle(true_axis(self, &turned), meant.axis);
    vec3 shift =
        vec3_sub(vec3_step(transform_direction(&frame, self->to_tip), meant.axis, dip_for(self, slope)),
                 deviation_at(self, &turned, true).tip);
    slope_note(&self->seen, self->cutter, slope, self->dip, hypot(self->to_tip.x, self->to_tip.y));
    if (chain->count > 0)
        shift = is_on_axes ? vec3_sub(on_axes(self, &turned, vec3_add(meant.tip, shift)),
                                      on_axes(self, &given, meant.tip))
                           : placement_back(&self->where, at, shift);
    if (vec3_length(shift) > 1e-10)
        vec3_store(vec3_add(pose_tip(at), shift), to.axis);
    return to;
}

static void start(slope_state *self)
{
    warp *way = &self->way;
    const pass *base = &way->base;
    const settings *set = base->context->set;
    placement_start(&self->where, base->context->machine, base->context->job);
    way->has_refused =
        !macros_add(&self->formula, "slope", base->context->machine->kind, set, base->context->diag);
    self->formula.list[0].line_count *= !way->has_refused && !base->context->macros->is_parametric;
    self->spindle = vec3_unit((vec3){tan(set->spindle.slope_x), tan(set->spindle.slope_y), 1});
    self->turns = job_cancels_slope(base->context->job) && base->context->machine->chain.count > 0;
    way->map = map;
    way->turn = self->turns ? turn_alone : NULL;
    way->tolerance = own_share * set->tolerance;
    way->grain = HUGE_VAL;
    for (const link_error *next = base->context->machine->errors.list;
         next < base->context->machine->errors.list + base->context->machine->errors.count; next++)
        for (size_t i = 1; i < next->count && next->axis < LINEAR_COUNT; i++)
            way->grain = fmin(way->grain, (next->readings[i].x - next->readings[i - 1].x) / 8);
    if (!self->turns && (set->spindle.wanted_x != 0 || set->spindle.wanted_y != 0))
        diag_error(base->context->diag, (location){0},
                   "a slope can be set only by rotary axes, with spindle.cancel on and without --parametric");
    if (base->context->machine->errors.count == 0 && !base->context->macros->is_parametric &&
        !settings_is_given(set, "spindle.slope-x") && !settings_is_given(set, "spindle.slope-y") &&
        set->spindle.wanted_x == 0 && set->spindle.wanted_y == 0)
        diag_warn(base->context->diag, (location){0},
                  "the correction 'slope' has been given nothing to correct; give a value, as in --set "
                  "spindle.slope-x=1arcmin");
}

static void take_tool(slope_state *self, location at)
{
    const pass *base = &self->way.base;
    const settings *set = base->context->set;
    const int number = base->state.tool < 0 ? 1 : base->state.tool;
    const bool has_reference = settings_is_given(set, "spindle.reference-length");
    self->cutter = placement_tool(&self->where);
    self->has_tool = true;
    self->slope = NAN;
    self->length = self->cutter ? self->cutter->length : 0;
    if (self->way.has_refused)
        return;
    if (!self->cutter || (self->length == 0 && (has_reference || kinematics_has_head(&self->where.chain))))
        self->way.has_refused = !diag_error(base->context->diag, at,
                                            "the correction 'slope' needs this tool's sizes and length; give "
                                            "them, as in --tool %d=flat,d=10,length=120",
                                            number);
    else if (self->length > 0 && !has_reference)
        self->way.has_refused =
            !diag_error(base->context->diag, at,
                        "the correction 'slope' needs the length of the probe or tool that set the work "
                        "offset, as in --set spindle.reference-length=100");
    else if (!has_reference)
        diag_warn_once(base->context->diag, at,
                       "without each tool's length and spindle.reference-length, the sideways shift of the "
                       "tips is not taken out");
    self->to_tip = shift_for(self, set->spindle.slope_x, set->spindle.slope_y, true);
}

static void find_origin(slope_state *self, const operation *op)
{
    const pass *base = &self->way.base;
    const machine *mill = base->context->machine;
    placement next = self->where;
    placement_apply(&next, op);
    self->where.part_origin = next.part_origin;
    self->where.chain = next.chain;
    errors_find(&mill->errors, next.chain.count ? &next.chain : &mill->whole_chain, &(axis_values){{0}},
                base->context->set->spindle.reference_length, vec3_of(next.part_origin.axis),
                self->at_origin);
    if (isfinite(self->way.grain) && next.part_offset != 0 && mill->axes & ~next.part_origin.known)
        warp_refuse(&self->way, op->at,
                    "its tables of errors go by machine position, so give the work origin, as offset.g54");
}

/* As under a tilted plane or a tool vector, which no earlier pass has turned into angles. */
static bool leaves_angles_open(const slope_state *self, const pose *to)
{
    const axis_values given = placement_values(&self->where, to);
    return vec3_angle(kinematics_tool_axis(&self->where.chain, &given), placement_of(&self->where, to).axis) >
           no_turn;
}

static void put(sink *in, const operation *op)
{
    slope_state *self = (slope_state *)in;
    const pass *base = &self->way.base;
    if (op->kind == OP_START)
        start(self);
    self->has_tool &= op->kind != OP_TOOL_CHANGE && op->kind != OP_TOOL_DATA;
    if ((op_is_move(op) || op->kind == OP_HOLE) && !base->state.is_spared) {
        const pose *to = op_end(op);
        if (!self->has_tool && (op->kind == OP_HOLE || pose_knows(to, LINEAR_AXES)))
            take_tool(self, op->at);
        if (self->where.part_offset == 0 && base->context->machine->errors.count > 0)
            find_origin(self, op);
        if ((self->turns || base->context->machine->errors.count > 0) && self->where.why_lost)
            warp_refuse(&self->way, op->at, self->where.why_lost);
        if (pass_is_editing(base) && leaves_angles_open(self, to))
            warp_refuse(&self->way, op->at,
                        "the control chooses the rotary angles here, and the slope's effect depends on them; "
                        "use `tram post`");
        if (self->turns && pose_moved(&self->where.state.position, to) & ROTARY_AXES & ~to->known)
            warp_refuse(&self->way, op->at, "it turns a rotary axis from an unknown position");
    }
    warp_put(&self->way, op);
    placement_apply(&self->where, op);
    if (op->kind == OP_END)
        slope_write_report(&self->seen, base->context->machine, base->context->set, base->context->figures);
}

static bool is_needed(const pass_context *context)
{
    return job_corrects(context->job, CORRECT_SLOPE);
}

static void release(pass *base)
{
    macros_free(&((slope_state *)base)->formula);
}

const pass_kind slope_pass = {"slope",
                              "--correct slope: takes out the spindle's slope and the errors of the links",
                              sizeof(slope_state),
                              put,
                              is_needed,
                              release};
