/* Feeds, TOOL CALL and TOOL DEF, and cutter compensation (RL, RR, R0). */
#include "read/core/pass_through.h"
#include "read/klartext/klartext.h"

/* A program in inches gives F in tenths of an inch a minute. */
static void set_feed(core *interpreter, double typed)
{
    core_set_feed(interpreter, interpreter->units == UNITS_INCH && interpreter->feed_mode == FEED_PER_MINUTE
                                   ? typed / 10
                                   : typed);
}

double klartext_count_teeth(const klartext *self, const phrase *words)
{
    const tool_table *tools = &self->core.how.job->tools;
    const tool *cutter = tools_find_loaded(tools, self->core.state.tool);
    int number = 0;
    if (span_is(words->line->terms[0].name, "TOOL") && words->line->term_count > 1) {
        if (words->line->terms[1].text.start)
            cutter = tools_find_named(tools, words->line->terms[1].text);
        else if (formula_whole(words->values[1], 0, TOOL_NUMBER_MOST, &number))
            cutter = tools_find(tools, number);
    }
    return cutter ? cutter->flutes : 0;
}

/* F, FU (for each turn) or FZ (for each tooth), as an F that means the same at this speed. */
static bool take_any_feed(klartext *self, phrase *words, double *typed)
{
    const core *interpreter = &self->core;
    const double teeth = phrase_has(words, "FZ") ? klartext_count_teeth(self, words) : 1;
    if (phrase_value(words, "F", typed))
        return true;
    if (!phrase_value(words, "FU FZ", typed))
        return false;
    const int speed = phrase_find(words, "S");
    *typed *= teeth;
    if (!self->feeds_per_turn)
        *typed *= (speed != NO_TERM && isfinite(words->values[speed]) ? words->values[speed]
                                                                      : interpreter->state.spindle.speed) *
                  (interpreter->units == UNITS_INCH ? 10 : 1);
    return true;
}

/* Where the mode is left to the control, F goes on as it is typed. */
static void set_feed_mode(klartext *self, feed_mode mode)
{
    self->feeds_per_turn = mode == FEED_PER_TURN;
    if (self->core.how.keeps_frames)
        core_pass_frame(&self->core, span_of(self->feeds_per_turn ? "M136" : "M137"), 0);
    else
        self->core.feed_mode = mode;
}

void klartext_take_feed(klartext *self, phrase *words, bool *rapid)
{
    core *interpreter = &self->core;
    double typed = 0;
    if (phrase_take_code(words, "M", 136))
        set_feed_mode(self, FEED_PER_TURN);
    if (phrase_take_code(words, "M", 137))
        set_feed_mode(self, FEED_PER_MINUTE);
    const bool is_given = take_any_feed(self, words, &typed);
    phrase_take(words, "F");
    const bool is_auto = phrase_take(words, "FAUTO AUTO") != NO_TERM;
    if (is_given || is_auto) {
        set_feed(interpreter, is_auto ? self->tool_feed : typed);
        self->held.feed = false;
    }
    *rapid = phrase_take(words, "FMAX MAX") != NO_TERM;
}

/* LOADED_TOOL where the block names none. */
static bool take_tool(klartext *self, phrase *words, int *number, span *name)
{
    int index = phrase_take(words, "CALL DEF");
    *name = words->line->terms[index].text;
    *number = name->start ? core_tool_number(&self->core, *name) : LOADED_TOOL;
    return value_is_vacant(words->values[index]) ||
           formula_whole(words->values[index], 0, TOOL_NUMBER_MOST, number) ||
           diag_error(self->core.diag, phrase_at(words, index),
                      "a tool's number must be whole; Tram does not read indexed tools");
}

bool klartext_call_tool(klartext *self, phrase *words)
{
    core *interpreter = &self->core;
    int number = LOADED_TOOL;
    span name;
    double speed = 0;
    if (!take_tool(self, words, &number, &name))
        return false;
    int axis = phrase_take(words, "X Y Z");
    if (axis != NO_TERM)
        interpreter->flat = self->working = span_is(words->line->terms[axis].name, "Z")   ? PLANE_XY
                                            : span_is(words->line->terms[axis].name, "X") ? PLANE_YZ
                                                                                          : PLANE_ZX;
    if (self->working != PLANE_XY && interpreter->how.output.is_posted && !interpreter->how.is_edited)
        diag_warn_once(interpreter->diag, interpreter->at,
                       "this tool's axis is not Z, but the output takes up its length along Z; check that");
    else if (self->working != PLANE_XY && interpreter->how.is_checked)
        diag_warn_once(interpreter->diag, interpreter->at,
                       "this tool's axis is not Z, but the check takes the tool and its length along Z");
    const bool had_oversize = self->oversize_length != 0 || self->oversize_radius != 0;
    if (self->oversize_radius != 0 && !interpreter->how.keeps_frames &&
        (number == interpreter->state.tool || phrase_has(words, "DR")))
        core_send_cancel(interpreter, "TOOL CALL DR+0");
    if (number != LOADED_TOOL) {
        self->oversize_length = self->oversize_radius = 0;
        core_compensate(interpreter, (cutter_compensation){0});
    }
    phrase_length(words, "DL", &self->oversize_length);
    phrase_length(words, "DR", &self->oversize_radius);
    self->held.tool_feed &= !take_any_feed(self, words, &self->tool_feed);
    if (number != LOADED_TOOL) {
        length_offset length = {.kind = number ? LENGTH_REGISTER : LENGTH_OFF,
                                .number = number < 0 ? LOADED_TOOL : number};
        if (!core_call_tool(interpreter, number, name, length, APART))
            return false;
    }
    if (phrase_value(words, "S", &speed) &&
        !core_speed(interpreter, speed, false, SPINDLE_AS_FOUND, interpreter->at))
        return false;
    if (interpreter->how.keeps_frames &&
        (had_oversize || self->oversize_length != 0 || self->oversize_radius != 0))
        klartext_pass_oversizes(self);
    return klartext_set_frame(self);
}

/* With sizes it describes a tool; without, it makes one ready. */
bool klartext_define_tool(klartext *self, phrase *words)
{
    tool cutter = {0};
    span name;
    double radius = 0;
    if (!take_tool(self, words, &cutter.number, &name))
        return false;
    const bool has_sizes = phrase_has(words, "L R");
    double length = 0;
    phrase_length(words, "L", &length);
    phrase_length(words, "R", &radius);
    if (has_sizes)
        phrase_carry(words, (ledger_bit(words->line->term_count - 1) * 2 - 1) & ~words->account->unused,
                     length != 0 ? "a tool's length" : NULL, APART);
    cutter.diameter = 2 * radius;
    if (radius > 0 && cutter.number >= 0)
        core_describe_tool(&self->core, &cutter);
    else if (!has_sizes && cutter.number >= 0)
        core_send(&self->core, &(operation){.kind = OP_TOOL_SELECT, .number = cutter.number});
    return true;
}

double klartext_tool_radius(const klartext *self)
{
    const tool *cutter = tools_find(&self->core.how.job->tools, self->core.state.tool);
    return cutter && tool_has_size(cutter) ? cutter->diameter / 2 + self->oversize_radius : -1;
}

cutter_side klartext_take_side(const klartext *self, phrase *words)
{
    if (phrase_take(words, "RL") != NO_TERM)
        return SIDE_LEFT;
    if (phrase_take(words, "RR") != NO_TERM)
        return SIDE_RIGHT;
    if (phrase_take_code(words, "R", 0))
        return SIDE_NONE;
    int empty = phrase_find(words, "R");
    if (empty != NO_TERM && value_is_vacant(words->values[empty]) && !words->line->terms[empty].manner.length)
        phrase_use(words, empty);
    return self->core.state.compensation.side;
}

cutter_compensation klartext_compensation(const klartext *self, cutter_side side)
{
    const int loaded = self->core.state.tool;
    return (cutter_compensation){.side = side, .number = loaded < 0 ? LOADED_TOOL : loaded};
}

/* An oversize cannot be said to another control, so the whole radius must be known. */
bool klartext_compensate(klartext *self, cutter_side side)
{
    core *interpreter = &self->core;
    cutter_compensation wanted = klartext_compensation(self, side);
    /* A pass-through block leaves the tool unknown, and the contour goes on all the same. */
    if (side == interpreter->state.compensation.side && wanted.number == LOADED_TOOL)
        wanted.number = interpreter->state.compensation.number;
    if (side != SIDE_NONE && self->oversize_radius != 0 && !interpreter->how.keeps_frames &&
        !(interpreter->how.is_edited && klartext_tool_radius(self) < 0)) {
        if (klartext_tool_radius(self) < 0)
            return diag_refuse(
                interpreter->diag, interpreter->at,
                "DR adds to a radius that only the machine knows; give it, as in --tool %d=flat,d=6",
                wanted.number < 0 ? 1 : wanted.number);
        wanted =
            (cutter_compensation){.side = side, .has_radius = true, .radius = klartext_tool_radius(self)};
    }
    core_compensate(interpreter, wanted);
    return true;
}
