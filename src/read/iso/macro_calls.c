/* Calls: G65 and G66 with their arguments, a builder's G-codes, and M97, M98 and M99. */
#include "read/iso/iso.h"

#include <string.h>

#include "read/core/pass_through.h"

enum { LARGEST_PROGRAM = 99999999, MOST_REPEATS = 99999, PACKED = 10000, FIRST_BUILDERS_CODE = 100 };

/* I, J and K may come again, each time for the next three variables. */
static bool place_argument(char letter, int *last_of_ijk, int *number)
{
    static const char order[] = "ABCIJKDEF.H.M...QRSTUVWXYZ";
    const char *found = strchr(order, letter);
    *number = found ? (int)(found - order) + 1 : 0;
    if (letter >= 'I' && letter <= 'K') {
        while (*number <= *last_of_ijk)
            *number += 3;
        *last_of_ijk = *number;
    }
    return found && *number <= VARIABLES_MOST_LOCAL;
}

static bool read_call(iso *self, const block *line, macro_call *call)
{
    core *interpreter = &self->core;
    *call = (macro_call){.program = -1, .repeats = 1};
    for (int i = 0; i <= VARIABLES_MOST_LOCAL; i++)
        call->values[i] = VALUE_VACANT;
    int last_of_ijk = 0;
    for (const word *next = line->words; next < line->words + line->word_count; next++) {
        double value = next->number;
        int number = 0;
        location at = core_at(interpreter, next->column);
        if (next->value.count &&
            !formula_evaluate(line->steps, next->value, &interpreter->names, interpreter->at, &value))
            return false;
        if (next->letter == 'P' || next->letter == 'L') {
            if (!formula_whole(value, 0, next->letter == 'P' ? LARGEST_PROGRAM : MOST_REPEATS,
                               next->letter == 'P' ? &call->program : &call->repeats))
                return diag_error(interpreter->diag, at, "%c must be a known, whole number here",
                                  next->letter);
        } else if (place_argument(next->letter, &last_of_ijk, &number)) {
            bool counts = !next->has_point && interpreter->set->input.no_point == NO_POINT_INCREMENTS &&
                          strchr("ABCIJKQRUVWXYZ", next->letter);
            call->values[number] =
                !counts ? value : value * (interpreter->units == UNITS_INCH ? 0.0001 : 0.001);
        } else if (next->letter != 'N' && !(next->letter == 'G' && value >= 65 && value <= 66)) {
            return diag_error(interpreter->diag, at, "this cannot be an argument of a macro");
        }
    }
    return call->program >= 0 ||
           diag_error(interpreter->diag, interpreter->at, "a macro call needs the program's number as P");
}

static call_result make_call(iso *self, const macro_call *call)
{
    flow *lines = self->core.lines;
    char label[NAME_SIZE];
    flow_number_label(call->program, label);
    call_result result =
        call->repeats == 0 ? CALL_MADE : flow_call(lines, FLOW_PROGRAM, label, call->repeats, true);
    for (int i = 1; result == CALL_MADE && call->repeats > 0 && i <= VARIABLES_MOST_LOCAL; i++)
        if (!value_is_vacant(call->values[i]) && !flow_give_argument(lines, i, call->values[i]))
            result = CALL_FAILED;
    self->core.ended |= result == CALL_FAILED;
    return result;
}

void iso_run_modal_call(iso *self)
{
    size_t calls = self->core.lines->calls;
    if (self->modal_level != SIZE_MAX && calls > self->modal_level)
        return;
    self->modal_level = calls;
    make_call(self, &self->modal_call);
}

static void start_modal_call(iso *self)
{
    char label[NAME_SIZE];
    flow_number_label(self->modal_call.program, label);
    call_result result = flow_seek(self->core.lines, FLOW_PROGRAM, label, &(cursor){0});
    if (result == CALL_ABSENT)
        core_pass_through_call(&self->core, self->text, false);
    self->core.ended |= result == CALL_FAILED;
    self->modal = result == CALL_ABSENT ? MODAL_ABSENT : MODAL_ON;
    self->modal_level = SIZE_MAX;
}

static void run_macro_code(iso *self, const block *line, macro_code meaning)
{
    macro_call call;
    if (meaning == MACRO_MODAL) {
        if (read_call(self, line, &self->modal_call))
            start_modal_call(self);
    } else if (read_call(self, line, &call) && make_call(self, &call) == CALL_ABSENT) {
        core_pass_through_call(&self->core, self->text, false);
    }
}

/* G1900 and its like only describe the blank, for the control's graphics. */
static void run_builders_code(iso *self, double number)
{
    bool is_picture = number >= 1900 && number < 2000;
    core_pass_through(&self->core,
                      &(pass_through_request){.text = self->text,
                                              .effect = is_picture ? PASS_THROUGH_HINT : PASS_THROUGH_MOVES,
                                              .reason = is_picture ? "data for the control's graphics"
                                                                   : "a G-code of the machine's builder",
                                              .reads_variables = !is_picture});
    if (!is_picture)
        variables_forget(self->core.variables, false);
}

bool iso_run_macro_code(iso *self, const block *line)
{
    core *interpreter = &self->core;
    for (const word *next = line->words;
         core_has(interpreter, HAS_MACRO_B) && next < line->words + line->word_count; next++) {
        int tenths = 0;
        if (next->letter != 'G' || next->value.count)
            continue;
        const iso_code *known = formula_whole(next->number * 10, 0, CODE_TENTHS_LIMIT - 1, &tenths)
                                    ? self->known.codes.g[tenths]
                                    : NULL;
        if (known && known->group == GROUP_MACRO && known->meaning == MACRO_MODAL_END) {
            if (self->modal != MODAL_ON && interpreter->has_passed_through)
                core_pass_through(interpreter, &(pass_through_request){.text = span_of("G67"),
                                                                       .effect = PASS_THROUGH_STILL});
            self->modal = MODAL_OFF;
        } else if (known && known->group == GROUP_MACRO) {
            run_macro_code(self, line, (macro_code)known->meaning);
            return true;
        } else if (!known && next->number >= FIRST_BUILDERS_CODE && !interpreter->how.guessed &&
                   !interpreter->how.exact &&
                   !(codes_families_with('G', tenths) && next->number * 10 < CODE_TENTHS_LIMIT)) {
            run_builders_code(self, next->number);
            return true;
        }
    }
    return false;
}

typedef struct {
    stop_code kind;
    char program[NAME_SIZE], block[NAME_SIZE]; /* empty where not given */
    int repeats;
} subprogram_call;

static bool take_label(command *words, char letter, char label[NAME_SIZE], int *packed_repeats)
{
    int number = -1;
    if (!command_take_whole(words, letter, 0, LARGEST_PROGRAM, &number))
        return false;
    if (packed_repeats && number >= PACKED) {
        *packed_repeats = number / PACKED;
        number %= PACKED;
    }
    if (number >= 0)
        flow_number_label(number, label);
    command_drop(words, LETTER_BIT(letter));
    return true;
}

/* Where program numbers can have five digits or more, a P of that length may be one. */
static bool is_packed(iso *self, const command *words)
{
    char label[NAME_SIZE];
    int number = 0;
    if (!core_has(&self->core, PACKS_REPEATS) || command_has(words, 'L') || !command_has(words, 'P') ||
        !formula_whole(words->values['P' - '@'], PACKED, LARGEST_PROGRAM, &number))
        return false;
    flow_number_label(number, label);
    return flow_seek(self->core.lines, FLOW_PROGRAM, label, &(cursor){0}) != CALL_MADE;
}

static bool read_subprogram_call(iso *self, command *words, subprogram_call *call)
{
    const block *line = self->line;
    if (call->kind == STOP_RETURN)
        ledger_leave_out(&self->core, words->account->unused & LETTER_BIT('L'), "a return has no count");
    if (call->kind != STOP_CALL)
        return take_label(words, 'P', call->block, NULL) &&
               command_take_whole(words, 'L', 0, MOST_REPEATS, &call->repeats) &&
               (call->kind == STOP_RETURN || *call->block ||
                diag_error(self->core.diag, self->core.at, "M97 needs the block's number as P"));
    /* Fanuc's <NAME>, and Mach3's file name in a comment. */
    span name = !line->plain && line->flow.name.length ? line->flow.name
                : line->comment_count                  ? line->comments[0].text
                                                       : span_of("");
    if (!command_has(words, 'P'))
        variables_plain_name(name, call->program);
    char repeats = (char)(command_has(words, 'L') ? 'L' : core_has(&self->core, HAS_MACRO_B) ? 'K' : 'Q');
    char start = command_has(words, 'H') ? 'H' : 'Q';
    if (!take_label(words, 'P', call->program, is_packed(self, words) ? &call->repeats : NULL) ||
        !command_take_whole(words, repeats, 0, MOST_REPEATS, &call->repeats))
        return false;
    command_drop(words, LETTER_BIT(repeats));
    if (!take_label(words, start, call->block, NULL))
        return false;
    return *call->program || *call->block ||
           diag_error(self->core.diag, self->core.at, "M98 needs the subprogram's number as P");
}

static bool go_back(iso *self, const subprogram_call *call)
{
    core *interpreter = &self->core;
    flow *lines = interpreter->lines;
    const flow_frame *frame = flow_open_call(lines);
    bool returns = frame && frame->kind != FLOW_CALL;
    bool repeats = returns && frame->left > 0;
    if (returns)
        flow_return(lines);
    if (*call->block && !repeats)
        return flow_jump(lines, call->block, FLOW_GOTO);
    if (!returns)
        flow_end_subprogram(interpreter);
    return true;
}

static bool call_subprogram(iso *self, const subprogram_call *call, bool alone)
{
    core *interpreter = &self->core;
    flow *lines = interpreter->lines;
    if (call->repeats == 0)
        return true;
    if (!*call->program)
        return flow_call_label(lines, call->block, call->repeats);
    call_result result = flow_call(lines, FLOW_PROGRAM, call->program, call->repeats, false);
    if (result == CALL_ABSENT && !alone)
        return diag_refuse(interpreter->diag, interpreter->at,
                           "the subprogram %s is neither in this file nor beside it; to pass its call on, "
                           "give that a block of its own",
                           call->program);
    if (result == CALL_ABSENT)
        core_pass_through_call(interpreter, self->text, true);
    if (result != CALL_MADE || !*call->block)
        return result != CALL_FAILED;
    return flow_jump(lines, call->block, FLOW_GOTO);
}

bool iso_run_with_call(iso *self, command *words)
{
    subprogram_call call = {.kind = (stop_code)command_code(words, GROUP_STOP, STOP_ALWAYS), .repeats = 1};
    if (call.kind < STOP_CALL)
        return iso_execute(self, words);
    if (call.kind == STOP_CALL_LOCAL)
        iso_share_p(self, words);
    if (!read_subprogram_call(self, words, &call))
        return false;
    bool alone = !words->account->unused && !words->other_count && words->groups == 1U << GROUP_STOP;
    iso_execute(self, words);
    if (!self->core.ended &&
        !(call.kind == STOP_RETURN ? go_back(self, &call) : call_subprogram(self, &call, alone)))
        self->core.ended = true;
    return false;
}
