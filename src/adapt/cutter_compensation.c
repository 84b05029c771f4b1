/* Cutter compensation (G41/G42): leaves it to the control where the control can do it, and otherwise has
 * compensated_contour.c compute the path. Either way it starts with the first move in its plane, where every
 * control agrees that it does. */
#include "adapt/compensated_contour.h"
#include "adapt/rotary/positioning.h"
#include "base/memory.h"
#include "check/findings.h"
#include "check/passes.h"
#include "ir/path.h"
#include "physics/centres.h"
#include "read/macro/macro.h"

typedef enum { OFF, WAITING, AS_GIVEN, BY_CONTROL, BY_CONTOUR, LEFT_OUT } compensation_stage;

typedef struct {
    pass base;
    compensation_stage stage;
    machine_state source;
    operation start;
    bool ending; /* the source has switched it off, but its control holds the offset until the next move */
    operation end;
    int moves; /* in the plane, up to the one after the entry */
    stroke entry;
    int idle_blocks;
    cutter_side held_side; /* by the control, until it has moved in the plane without compensation */
    contour path;
    size_t contours; /* that have begun */
} compensation_state;

static bool is_wear(const pass *base, const cutter_compensation *wanted)
{
    return !wanted->has_radius && (wanted->wear_only || base->context->set->input.wear_compensation);
}

/* A formula that tells cuts from rapids puts a step between them. */
static bool has_steps(const macro_set *macros)
{
    bool found = false;
    for (const macro *rule = macros->list; rule < macros->list + macros->count; rule++)
        for (size_t slot = 0; slot < rule->value_count; slot++)
            found |= rule->values[slot].role == ROLE_MOVE;
    return found;
}

/* A control's compensation cannot follow a correction that needs the tool's real path, or adds steps to it.
 * Wear is too slight to change the forces. */
static bool is_reshaped(const pass *base, const cutter_compensation *wanted)
{
    const job *given = base->context->job;
    const machine *mill = base->context->machine;
    return given->is_parametric ||
           ((job_corrects(given, CORRECT_FEED) || job_corrects(given, CORRECT_DEFLECTION)) &&
            !is_wear(base, wanted)) ||
           has_steps(base->context->macros) || (job_cancels_slope(given) && mill->chain.count > 0) ||
           (job_corrects(given, CORRECT_SLOPE) && mill->errors.count > 0);
}

static bool starts_near_axis(const pass *base, const tool *cutter, const operation *entry)
{
    const settings *set = base->context->set;
    const centres axis = centres_of(set->centres.horizontal, set->centres.vertical, set->centres.origin);
    const vec3 start = pose_tip(op_end(entry));
    const double bent = centres_bent_radius(&axis, cutter->height, start.z);
    return bent > set->tolerance && fabs(start.x) < bent + 2 * cutter->corner;
}

/* Near the axis that correction makes corners which are too small for a control's compensation. */
static bool is_turned_true(const pass *base, const cutter_compensation *wanted, const operation *entry)
{
    const tool *cutter = tools_find_loaded(&base->context->job->tools, wanted->number);
    return job_corrects(base->context->job, CORRECT_CENTRES) && !is_wear(base, wanted) &&
           (wanted->has_radius || (cutter && cutter->corner > 0 && cutter->tip > 0)) &&
           (!pass_is_editing(base) || (cutter && starts_near_axis(base, cutter, entry)));
}

static bool is_clear(const pass *base)
{
    const contour_survey *survey = base->context->contours;
    const size_t number = ((const compensation_state *)base)->contours;
    return !survey->is_running && number <= survey->count && survey->is_clear[number - 1];
}

static bool control_would(const pass *base, const cutter_compensation *wanted, const operation *entry)
{
    if (is_reshaped(base, wanted) || is_turned_true(base, wanted, entry) ||
        (job_corrects(base->context->job, CORRECT_INTERFERENCE) && !is_wear(base, wanted) && !is_clear(base)))
        return false;
    if (pass_is_editing(base))
        return !job_corrects(base->context->job, CORRECT_TILT);
    return (wanted->number != 0 || wanted->has_radius ||
            post_writes(base->context->post, EVENT_LINE, FIELD_RADIUS_REGISTER)) &&
           rotary_keeps_plane(base) && !job_corrects(base->context->job, CORRECT_TILT) &&
           post_has_code(base->context->post, compensation_code(wanted)) &&
           post_has_code(base->context->post, CODE_PLANE_XY + wanted->flat) &&
           (entry->kind != OP_ARC || base->context->set->compensation.in_arc) &&
           !(is_wear(base, wanted) && base->context->set->compensation.by_tool) &&
           (!wanted->has_radius || wanted->tip == 0);
}

static bool control_can(const pass *base, const cutter_compensation *wanted, const operation *entry)
{
    return !pass_is_checking(base) && control_would(base, wanted, entry);
}

/* What compensation offsets the path by: a lathe tool's nose, or a cutter's radius. */
static double compensated_radius(const tool *cutter)
{
    return cutter->shape == SHAPE_TURN ? cutter->corner : cutter->diameter / 2;
}

/* An edit leaves G41 and G42 where it moves no point, though the path is computed for the forces. */
static bool keeps_codes(const pass *base)
{
    const job *given = base->context->job;
    return pass_is_editing(base) &&
           (base->state.is_spared || (given->corrections == 1U << CORRECT_FEED && given->macro_count == 0));
}

/* A comment gives the cutter's size, but not whether the register holds it. No control enters a whole radius
 * in a shorter move. */
static bool adds_only_wear(const compensation_state *self, const operation *entry, const tool *cutter)
{
    const plane flat = self->start.compensation.flat;
    const pose *from = &self->source.position;
    const bool is_short = entry->kind == OP_LINE && cutter->shape != SHAPE_TURN &&
                          !(plane_axes(flat) & ~from->known) &&
                          vec2_distance(pose_in_plane(from, flat), pose_in_plane(&entry->move.to, flat)) <
                              cutter->diameter / 2 - 1e-3;
    findings_unchecked(self->base.context->found, self->start.at, 1,
                       is_short ? "that the register holds only wear, as the short entry suggests; say so "
                                  "with input.wear-compensation=on"
                                : "that the register holds the cutter's whole radius; if it holds only wear, "
                                  "set input.wear-compensation=on");
    return is_short;
}

/* The radius is 0 where there is nothing to compute, or it has been refused. */
static void find_radius(const compensation_state *self, const operation *entry, cutter_compensation *wanted)
{
    const pass *base = &self->base;
    if (wanted->has_radius || wanted->number == 0 || is_wear(base, wanted))
        return;
    const tool *cutter = tools_find_loaded(&base->context->job->tools, wanted->number);
    /* A register that is no tool's number is taken to hold the loaded tool's radius. */
    if (!cutter && pass_is_checking(base))
        cutter = tools_find_loaded(&base->context->job->tools, base->state.tool);
    if (cutter && tool_size_source(cutter) == SOURCE_COMMENT && pass_is_checking(base) &&
        check_is_asked(base->context)) {
        if (adds_only_wear(self, entry, cutter))
            return;
    } else if (cutter && tool_size_source(cutter) == SOURCE_COMMENT) {
        cutter = NULL;
    }
    const bool lacks_nose = cutter && cutter->shape == SHAPE_TURN &&
                            tool_size_source(cutter) >= SOURCE_LIBRARY &&
                            (cutter->corner == 0 || cutter->tip == 0) && !pass_is_checking(base);
    if (cutter && tool_has_size(cutter) && !lacks_nose) {
        if (!pass_is_checking(base) && !keeps_codes(base) &&
            (is_reshaped(base, wanted) || is_turned_true(base, wanted, entry) ||
             (job_corrects(base->context->job, CORRECT_INTERFERENCE) && !is_clear(base))))
            diag_warn_once(base->context->diag, self->start.at,
                           "cutter compensation (G41/G42) is applied to the corrected path, so the control's "
                           "radius register no longer acts");
        wanted->radius = compensated_radius(cutter);
        wanted->tip = (int)cutter->tip;
        return;
    }
    if (base->state.is_spared)
        return;
    if (pass_is_checking(base)) {
        findings_unchecked(base->context->found, self->start.at, 1,
                           "cutter compensation, without the tool's size");
        return;
    }
    diag_refuse(base->context->diag, self->start.at,
                "this control cannot %s, so Tram needs the cutter's size in mm, as in --tool %d=%s; if the "
                "path allows for the cutter already, use --set input.wear-compensation=on",
                job_corrects(base->context->job, CORRECT_INTERFERENCE) || is_reshaped(base, wanted)
                    ? "apply cutter compensation to a corrected path"
                : entry->kind == OP_ARC && post_has_code(base->context->post, compensation_code(wanted))
                    ? "start cutter compensation in an arc"
                    : "compensate the radius",
                wanted->number == LOADED_TOOL ? 1 : wanted->number,
                base->context->machine->kind == KIND_LATHE ? "turn,corner=0.8,tip=3" : "flat,d=6");
}

static void check_register(compensation_state *self)
{
    cutter_compensation *wanted = &self->start.compensation;
    const machine_state *state = &self->base.state;
    if (!post_writes(self->base.context->post, EVENT_LINE, FIELD_RADIUS_REGISTER)) {
        int own = state->length.kind == LENGTH_REGISTER ? state->length.number
                  : state->tool < 0                     ? LOADED_TOOL
                                                        : state->tool;
        if (wanted->number != own && wanted->number != state->tool)
            diag_warn(self->base.context->diag, self->start.at,
                      "this control takes the radius from the loaded tool's offset, in place of register %d",
                      wanted->number);
        wanted->number = own;
    }
    if (self->base.context->set->compensation.by_tool && wanted->square_entry && !wanted->has_radius &&
        wanted->number != self->base.state.tool)
        diag_warn(self->base.context->diag, self->start.at,
                  "this control takes D%d for the diameter of tool %d in its table", wanted->number,
                  wanted->number);
}

/* Controls agree on an entry only where it runs smoothly into the next move. */
static void watch_entry(compensation_state *self, const operation *op)
{
    const cutter_compensation *wanted = &self->start.compensation;
    stroke next = path_stroke(&self->source.position, op, wanted->flat);
    if (++self->moves == 1)
        self->entry = next;
    else if (wanted->square_entry != self->base.context->set->compensation.square_entry &&
             offset_corner(&self->entry, &next, 1, 1).kind != CORNER_SMOOTH)
        diag_warn_once(
            self->base.context->diag, op->at,
            "the entry into compensation turns a corner here, and this control enters another way than the "
            "source's; check that the start of this move is cut as meant, or enter at a tangent");
}

static void check_entry_length(const compensation_state *self, const operation *entry)
{
    const pass *base = &self->base;
    const cutter_compensation *wanted = &self->start.compensation;
    const tool *cutter = tools_find_loaded(&base->context->job->tools, wanted->number);
    const pose *from = &self->source.position;
    if (!op_is_move(entry) || entry->kind == OP_ARC || is_wear(base, wanted) ||
        entry->move.to.known & ~from->known & plane_axes(wanted->flat))
        return;
    const double radius = wanted->has_radius ? fabs(wanted->radius) : cutter ? compensated_radius(cutter) : 0;
    const double length =
        vec2_distance(pose_in_plane(from, wanted->flat), pose_in_plane(&entry->move.to, wanted->flat));
    /* LinuxCNC, whose D names a tool, refuses an entry of just the radius too. */
    if (radius > 0 && length < radius + (base->context->set->compensation.by_tool ? 1e-9 : -1e-9))
        diag_warn(base->context->diag, entry->at,
                  "this entry into compensation is %.3f mm long, %s the cutter's radius of %.3f; the "
                  "control may raise an alarm or cut into the contour",
                  length, length < radius - 1e-9 ? "less than" : "no more than", radius);
}

/* From one side to the other the cutter crosses the programmed line about halfway. */
static void change_side(compensation_state *self, const operation *entry)
{
    pass *base = &self->base;
    if (!op_is_move(entry) || entry->kind == OP_ARC || entry->move.to.known != base->state.position.known ||
        entry->move.feed.mode == FEED_INVERSE_TIME)
        return;
    const pose middle = path_point(&base->state.position, entry, 0.5);
    diag_warn(base->context->diag, entry->at,
              "this control cannot change the side of compensation in one move, so the first half of this "
              "one is made without any");
    pass_go(base, entry->at, &middle, entry->move.feed);
}

/* Two contours that share a move are both computed. */
static void count_contour(compensation_state *self)
{
    contour_survey *survey = self->base.context->contours;
    self->contours++;
    if (!survey->is_running)
        return;
    const bool shares_move = survey->is_watching;
    if (shares_move)
        survey->is_clear[survey->count - 1] = false;
    survey->is_watching =
        survey->count + 1 == self->contours &&
        memory_make_room((void **)&survey->is_clear, &survey->capacity, self->contours, sizeof(bool));
    if (survey->is_watching)
        survey->is_clear[survey->count++] = !shares_move;
    else
        diag_out_of_memory(self->base.context->diag);
}

static void begin(compensation_state *self, const operation *entry)
{
    count_contour(self);
    self->idle_blocks = 0;
    if (pass_is_editing(&self->base) && control_can(&self->base, &self->start.compensation, entry)) {
        self->stage = AS_GIVEN;
        pass_send(&self->base, &self->start);
        return;
    }
    if (self->base.context->purpose != FOR_RECHECK)
        check_entry_length(self, entry);
    if (control_can(&self->base, &self->start.compensation, entry)) {
        self->stage = BY_CONTROL;
        self->moves = 0;
        check_register(self);
        if (self->held_side != SIDE_NONE && self->held_side != self->start.compensation.side &&
            post_may(self->base.context->post, FACT_SIDE_CHANGE_NEEDS_MOVE))
            change_side(self, entry);
        self->held_side = self->start.compensation.side;
        if (self->start.compensation.wear_only)
            diag_warn_once(self->base.context->diag, self->start.at,
                           "the path is the tool's centre already, so the control's radius register must "
                           "hold only wear");
        pass_send(&self->base, &self->start);
        return;
    }
    cutter_compensation wanted = self->start.compensation;
    find_radius(self, entry, &wanted);
    /* A check follows the entry that this control will make. */
    if (pass_is_checking(&self->base) && !self->base.context->is_as_written &&
        control_would(&self->base, &wanted, entry))
        wanted.square_entry = self->base.context->set->compensation.square_entry;
    if (wanted.wear_only && !pass_is_checking(&self->base))
        diag_warn_once(self->base.context->diag, self->start.at,
                       "this compensation adds only wear, which this control cannot do, so it is left out");
    self->stage = wanted.radius == 0 ? LEFT_OUT : BY_CONTOUR;
    contour_start(&self->path, &self->base, &wanted);
}

static void finish(compensation_state *self)
{
    if (self->stage == BY_CONTROL || self->stage == AS_GIVEN)
        pass_send(&self->base, &self->end);
    if (self->stage == BY_CONTOUR)
        contour_finish(&self->path);
    self->stage = OFF;
    self->ending = false;
}

static void watch_look_ahead(compensation_state *self, const operation *op, bool in_plane)
{
    int limit = self->base.context->set->compensation.look_ahead;
    if (in_plane && limit > 0 && self->idle_blocks > limit)
        diag_warn(
            self->base.context->diag, op->at,
            "%d blocks before this one do not move in the plane, and the control's compensation sees past "
            "only %d; it may cut into this corner",
            self->idle_blocks, limit);
    self->idle_blocks =
        in_plane ? 0
                 : self->idle_blocks + (op->kind != OP_COMMENT && op->kind != OP_CONTACT &&
                                        op->kind != OP_TOOL_DATA && (op_is_move(op) || op->part == APART));
}

/* What can be done with the offset still held. */
static bool keeps_offset(const operation *op)
{
    return op_is_move(op) || op->kind == OP_COMMENT || op->kind == OP_SPINDLE || op->kind == OP_COOLANT ||
           op->kind == OP_DWELL || op->kind == OP_CONTACT || (op_is_carried(op) && op->part != APART);
}

static void follow(compensation_state *self, const operation *op)
{
    const pose *from = &self->source.position;
    bool in_plane = op->kind == OP_ARC || (op_is_move(op) && pose_moved(from, &op->move.to) &
                                                                 plane_axes(self->start.compensation.flat));
    if (self->ending && (in_plane || !keeps_offset(op)))
        finish(self);
    if (self->stage == WAITING && (in_plane || op_is_unforeseen(op)))
        begin(self, op);
    if (self->stage == BY_CONTOUR && op_is_unforeseen(op))
        diag_refuse(self->base.context->diag, op->at,
                    "only the machine can resolve this block, so Tram cannot apply cutter compensation "
                    "(G41/G42) to it");
    if (self->stage == BY_CONTROL && in_plane && self->moves < 2)
        watch_entry(self, op);
    if (self->stage == BY_CONTROL)
        watch_look_ahead(self, op, in_plane);
    if (self->stage == BY_CONTROL && op->kind == OP_SPINDLE &&
        op->spindle.speed != self->base.state.spindle.speed &&
        post_writes(self->base.context->post, EVENT_TOOL_CHANGE, FIELD_SPEED))
        diag_warn_once(
            self->base.context->diag, op->at,
            "this control changes the speed by a tool call, which it may refuse under compensation");
    if (self->stage != BY_CONTOUR)
        pass_send(&self->base, op);
    else if (in_plane)
        contour_add_move(&self->path, from, op);
    else
        contour_add_other(&self->path, op);
}

static void switch_over(compensation_state *self, const operation *op)
{
    bool off = op->compensation.side == SIDE_NONE;
    if (op->restated) {
        if (self->stage == (off ? OFF : BY_CONTROL) && !pass_is_checking(&self->base))
            pass_send(&self->base, &(operation){.kind = OP_COMPENSATION,
                                                .restated = op->restated,
                                                .at = op->at,
                                                .compensation = self->base.state.compensation});
        return;
    }
    if (off) {
        self->end = *op;
        self->ending = self->start.compensation.square_entry;
    }
    if (!off || !self->ending)
        finish(self);
    if (!off) {
        self->start = *op;
        self->stage = WAITING;
    }
}

/* After a worked-out contour the tool is beside the source's position until a straight move returns it. */
static void check_exit(const compensation_state *self, const operation *op)
{
    if (op->kind == OP_ARC && self->stage != BY_CONTOUR && self->path.holding &&
        pose_moved(&self->base.state.position, &self->source.position))
        diag_refuse(self->base.context->diag, op->at,
                    "cutter compensation cannot end in an arc; leave with a straight move");
}

static void put(sink *in, const operation *op)
{
    compensation_state *self = (compensation_state *)in;
    if (op->kind == OP_ARC && self->ending)
        finish(self);
    check_exit(self, op);
    if (op->kind == OP_COMPENSATION)
        switch_over(self, op);
    else if (self->stage == OFF)
        pass_send(&self->base, op);
    else
        follow(self, op);
    const bool leaves = op_is_move(op) ? pose_moved(&self->source.position, &op->move.to) &
                                             plane_axes(self->start.compensation.flat)
                                       : op->kind == OP_TOOL_CHANGE || op_has_place(op);
    if (leaves && self->stage != BY_CONTROL)
        self->held_side = SIDE_NONE;
    if (leaves && self->stage == OFF)
        self->base.context->contours->is_watching = false;
    state_apply(&self->source, op);
}

const pass_kind cutter_compensation_pass = {
    "compensation",
    "computes the path of cutter compensation (G41/G42) where the control cannot",
    sizeof(compensation_state),
    put,
    NULL,
    NULL};
