/* Work offsets, G500, which switches them off, and moves in machine coordinates (G53, G153, SUPA).
 *
 * Only a Sinumerik has G500. For another control the moves under it are moves in machine coordinates, as far
 * as they can be. */
#include <stdlib.h>
#include <string.h>

#include "read/core/moves.h"
#include "read/sinumerik/sinumerik.h"

enum { NO_OFFSET = 0, NOT_GIVEN = -1, FIRST_MORE_OFFSET = 505, LAST_MORE_OFFSET = 599 };

/* On the smaller controls G58 and G59 are work offsets. Only a block with nothing but axes is a shift. */
static void take_fifth_offset(sinumerik *self, phrase *words, bool has_motion, int *number)
{
    core *interpreter = &self->core;
    const int code = phrase_has_code(words, "G", 58) ? 58 : 59;
    if (!phrase_has_code(words, "G", code) || (!has_motion && phrase_has(words, "X Y Z")))
        return;
    phrase_take_code(words, "G", code);
    if (interpreter->how.output.is_own) {
        core_pass_through(interpreter,
                          &(pass_through_request){
                              .text = span_of(code == 58 ? "G58" : "G59"),
                              .effect = PASS_THROUGH_MOVES,
                              .reason = "a work offset on some Sinumerik controls, and a shift on others"});
        return;
    }
    *number = code - 53;
    diag_warn_once(interpreter->diag, interpreter->at,
                   "G58 and G59 are read as the fifth and sixth work offsets, as on an 828D");
}

static int offset_number(double typed)
{
    int code = 0;
    if (formula_whole(typed, 54, 57, &code))
        return code - 53;
    return typed == 500                                                       ? NO_OFFSET
           : formula_whole(typed, FIRST_MORE_OFFSET, LAST_MORE_OFFSET, &code) ? code - 500
                                                                              : NOT_GIVEN;
}

bool sinumerik_selects_offset(const phrase *words)
{
    for (uint64_t slots = phrase_slots(words, "G"); slots; slots &= slots - 1)
        if (offset_number(words->values[__builtin_ctzll(slots)]) > NO_OFFSET)
            return true;
    return false;
}

static int take_offset(sinumerik *self, phrase *words)
{
    int number = NOT_GIVEN;
    uint64_t taken = 0;
    for (uint64_t slots = phrase_slots(words, "G"); slots; slots &= slots - 1) {
        const int index = __builtin_ctzll(slots);
        if (offset_number(words->values[index]) == NOT_GIVEN)
            continue;
        ledger_leave_out(&self->core, taken, "another code of its group is in this block");
        taken = ledger_bit(index);
        phrase_use(words, index);
        number = offset_number(words->values[index]);
    }
    return number;
}

static void lose_position(core *interpreter)
{
    core_send(interpreter, &(operation){.kind = OP_WORDS, .carried.loses = ALL_AXES});
}

bool sinumerik_set_offset(sinumerik *self, phrase *words, bool has_motion)
{
    core *interpreter = &self->core;
    int number = take_offset(self, words);
    take_fifth_offset(self, words, has_motion, &number);
    if (number == NOT_GIVEN)
        return true;
    self->has_stale_offset = false;
    const bool was_off = self->has_no_offset;
    const bool is_own = interpreter->how.output.is_own;
    self->has_no_offset = number == NO_OFFSET;
    /* After a work offset, G500 is most often for a retract. */
    const bool may_retract = !is_own || (interpreter->has_work_offset && !interpreter->how.exact);
    self->in_machine = self->has_no_offset && (was_off ? self->in_machine : may_retract);
    if (is_own && self->has_no_offset)
        core_send(interpreter, &(operation){.kind = OP_WORDS, .carried.text = "G500"});
    if (is_own && was_off != self->has_no_offset)
        lose_position(interpreter);
    if (self->has_no_offset && !was_off)
        self->machine_place = (pose){0};
    interpreter->in_doubt |= was_off && is_own ? RESTATED_OFFSET : 0U;
    return self->has_no_offset || core_work_offset(interpreter, number);
}

/* CTRANS takes pairs of an axis and its shift. */
static bool take_shifts(sinumerik *self, const phrase *words, place *zero)
{
    const term *shifts = &words->line->terms[0];
    for (int i = shifts->first_operand; i + 1 < shifts->first_operand + shifts->operand_count; i += 2) {
        const formula name = words->line->operands[i].value;
        const formula_step *step = &words->line->steps[name.first];
        const char *letter = name.count == 1 && step->kind == STEP_NAMED && step->name.length == 1
                                 ? strchr(AXIS_LETTERS, text_upper(step->name.start[0]))
                                 : NULL;
        const double shift = words->operands[i + 1];
        if (!letter || !isfinite(shift))
            return false;
        const int axis = (int)(letter - AXIS_LETTERS);
        zero->value[axis] =
            axis < LINEAR_COUNT ? core_length(&self->core, shift, shifts->column) : shift * DEGREE;
    }
    return shifts->operand_count % 2 == 0;
}

/* The whole frame is replaced, so an axis that is not named gets no shift. Machine data decide whether a
 * lathe's X is a diameter here, and under G70 the unit is the one that the machine was set up in. */
bool sinumerik_write_offset(sinumerik *self, phrase *words)
{
    core *interpreter = &self->core;
    const term *shifts = &words->line->terms[0];
    operation op = {.kind = OP_SET_OFFSET, .place.axes = ALL_AXES};
    if (words->line->term_count != 1 || !span_is(shifts->manner, "CTRANS") ||
        interpreter->how.output.is_own || core_is_lathe(interpreter) ||
        (!self->feeds_in_units &&
         (interpreter->units == UNITS_INCH || interpreter->set->input.units == UNITS_INCH)) ||
        !formula_whole(strtod(shifts->name.start + strlen("$P_UIFR["), NULL), 1, LAST_MORE_OFFSET - 500,
                       &op.place.number) ||
        !take_shifts(self, words, &op.place))
        return false;
    if (interpreter->how.output.is_posted)
        diag_warn_once(interpreter->diag, interpreter->at,
                       "this overwrites a work offset with values that count from the source machine's zero "
                       "and base frame; check that they hold on this machine");
    self->has_stale_offset |=
        op.place.number == (interpreter->has_work_offset ? interpreter->state.work_offset : 1);
    core_send(interpreter, &op);
    phrase_use(words, 0);
    return true;
}

bool sinumerik_leave_machine(sinumerik *self, const char *what)
{
    core *interpreter = &self->core;
    if (self->has_stale_offset) {
        self->has_stale_offset = false;
        return diag_refuse(interpreter->diag, interpreter->at,
                           "this moves in the old work offset, since $P_UIFR acts only when the offset is "
                           "selected again; give G54 or the like first");
    }
    if (!self->in_machine)
        return true;
    if (interpreter->how.output.is_own) {
        self->in_machine = false;
        return true;
    }
    if (interpreter->how.output.is_posted)
        return diag_refuse(
            interpreter->diag, interpreter->at,
            "this is %s under G500, and only a Sinumerik can switch the work offset off; select one, "
            "such as G54",
            what);
    self->in_machine = false;
    core_send(interpreter, &(operation){.kind = OP_WORK_OFFSET, .number = NO_OFFSET});
    return !self->machine_place.known || core_has_frame(interpreter) ||
           core_rapid(interpreter, &self->machine_place);
}

bool sinumerik_is_machine_move(const sinumerik *self, const phrase *words)
{
    const core *interpreter = &self->core;
    const target_match *output = &interpreter->how.output;
    /* A check looks at the cuts of a program that never selects a work offset, and takes no cut for a
     * retract. */
    const bool is_cut = self->motion == WAY_LINE && !output->is_posted &&
                        (!interpreter->has_work_offset ||
                         (interpreter->how.is_checked && spindle_runs(&interpreter->state.spindle)));
    if (!self->in_machine || output->is_own || is_cut)
        return false;
    for (uint64_t slots = phrase_slots(words, "X Y Z A B C"); slots; slots &= slots - 1)
        if (span_is(words->line->terms[__builtin_ctzll(slots)].manner, "IC"))
            return false;
    return self->motion <= WAY_LINE && !self->incremental && self->modal == MCALL_OFF &&
           !core_has_frame(interpreter) && interpreter->state.compensation.side == SIDE_NONE &&
           !phrase_has(words, "AP RP ANG RND CHF CHR");
}

bool sinumerik_move_machine(sinumerik *self, phrase *words)
{
    core *interpreter = &self->core;
    operation op = {.kind = OP_MACHINE_MOVE, .place = sinumerik_take_place(self, words)};
    if (!op.place.axes)
        return true;
    op.place.at_tip = core_fact(interpreter, FACT_MACHINE_MOVE_KEEPS_LENGTH) == ALWAYS &&
                      axis_in(op.place.axes, AXIS_Z) && interpreter->state.length.kind != LENGTH_OFF;
    if (self->motion > WAY_LINE || self->incremental)
        return diag_error(interpreter->diag, interpreter->at,
                          "a move in machine coordinates must be straight and absolute");
    if (!core_uncompensated(interpreter, "a move in machine coordinates") ||
        (self->motion == WAY_LINE && !core_feed(interpreter, &op.place.feed)))
        return false;
    for (int axis = 0; axis < AXIS_COUNT; axis++)
        if (axis_in(op.place.axes, axis))
            pose_set(&self->machine_place, axis, op.place.value[axis], true);
    core_send(interpreter, &op);
    return true;
}

/* Only the machine's data say where its fixed point is, so its own control is given the same code. */
bool sinumerik_go_home(sinumerik *self, phrase *words, bool seeks_marks)
{
    core *interpreter = &self->core;
    const target_match *output = &interpreter->how.output;
    static const char *const codes[FIXED_POINTS] = {"G75 FP=1", "G75 FP=2", "G75 FP=3", "G75 FP=4"};
    operation op = {.kind = OP_REFERENCE_RETURN};
    double typed = 1;
    int point = 1;
    const bool names_point = phrase_value(words, "FP", &typed);
    for (int axis = 0; axis < LINEAR_COUNT; axis++) {
        const int index = phrase_find(words, (const char[]){AXIS_LETTERS[axis], '\0'});
        if (index != NO_TERM && words->line->terms[index].index.count)
            op.place.numbered |= axis_bit(axis);
    }
    op.place.axes = sinumerik_take_place(self, words).axes;
    if (!op.place.axes)
        return diag_error(interpreter->diag, interpreter->at,
                          "say which axes return to the reference point, as in G75 Z0");
    if (!formula_whole(typed, 1, FIXED_POINTS, &point) || (seeks_marks && names_point))
        return diag_error(interpreter->diag, interpreter->at,
                          "FP goes with G75, and is a whole number from 1 to %d", FIXED_POINTS);
    op.place.number = point == 1 ? 1 : 2;
    if (output->is_own)
        op.place.own_code = seeks_marks ? "G74" : names_point ? codes[point - 1] : "G75";
    else if (seeks_marks && output->is_posted)
        diag_warn_once(interpreter->diag, interpreter->at,
                       "G74 seeks the reference marks; it is written as a plain reference return");
    core_send(interpreter, &op);
    return true;
}
