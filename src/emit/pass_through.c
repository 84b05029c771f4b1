/* Writes program stops, pass-through blocks and carried words, and forgets the modes that they may change. */
#include <string.h>

#include "emit/emitter.h"

/* The operator, or a code that Tram does not know, may move the axes. What else the source restates after it
 * comes marked as such. */
static void doubt_place(emitter *self)
{
    emit_forget_motion(self);
    self->doubted = ALL_AXES;
    self->at_home = self->is_high = false;
}

void emit_doubt_all(emitter *self)
{
    doubt_place(self);
    self->spindle = (spindle_state){0};
    self->coolant_known = false;
}

void emit_stop(emitter *self, const operation *op)
{
    const bool pauses = op->stop.is_pause && post_has_event(self->post, EVENT_PAUSE);
    printer_event(&self->print, pauses                ? EVENT_PAUSE
                                : op->kind == OP_STOP ? EVENT_STOP
                                                      : EVENT_OPTIONAL_STOP);
    doubt_place(self);
    if (op->stop.halts_spindle == ALWAYS && spindle_runs(&self->spindle))
        self->spindle.turn = SPINDLE_OFF;
}

/* What follows may start the spindle, at the speed that has been waiting for that. */
static void put_speed_in_force(emitter *self)
{
    self->spindle_may_run = true;
    if (self->state.spindle.turn == SPINDLE_OFF && self->spindle.turn == SPINDLE_OFF)
        emit_spindle(self, &self->state.spindle);
}

/* Where speed and feed share one group of codes, to give the feed's mode again would end a surface speed. */
static void note_surface_mode(emitter *self)
{
    const post_code mode = self->print.modes[FIELD_FEED_MODE];
    if (self->spindle.surface > 0 && post_has_code(self->post, CODE_PER_TURN_AT_SURFACE))
        self->surface_mode = mode == CODE_PER_MINUTE_AT_SURFACE || (mode != CODE_PER_TURN_AT_SURFACE &&
                                                                    self->surface_mode == CODE_PER_MINUTE)
                                 ? CODE_PER_MINUTE
                                 : CODE_PER_TURN;
    else if (mode != self->surface_mode)
        self->surface_mode = CODE_NONE;
}

void emit_pass_through(emitter *self, const pass_through_block *unread)
{
    if (unread->effect > PASS_THROUGH_HINT)
        put_speed_in_force(self);
    note_surface_mode(self);
    if (unread->effect >= PASS_THROUGH_MOVES) {
        if (self->length_waits)
            emit_length_alone(self);
        doubt_place(self);
        self->spindle = (spindle_state){.cap = self->spindle.cap, .limit = self->spindle.limit};
        self->coolant_known = false;
        self->length = (length_offset){0};
        self->work_offset = 0;
    }
    printer_verbatim(&self->print, unread);
    memset(self->print.modes, 0, sizeof self->print.modes);
    self->print.modes[FIELD_FEED_MODE] = self->surface_mode;
    self->feed = 0;
}

static void write_m_code(emitter *self, const carried_words *code)
{
    const char *words = code->text + 1 + strspn(code->text + 1, " 0123456789");
    printer_count(&self->print, FIELD_NUMBER, NUMBER_WHOLE, code->number);
    printer_text(&self->print, M_CODE_WORDS, span_of(words));
    printer_event(&self->print, EVENT_M_CODE);
}

void emit_carried(emitter *self, const operation *op)
{
    const carried_words *words = &op->carried;
    if (words->ending)
        self->tcp_words = *words;
    if (!*words->text || (words->ending && !self->state.tcp))
        return;
    if (op->kind == OP_M_CODE && !strchr(words->letters, 'S'))
        put_speed_in_force(self);
    self->spindle_may_run |= op->kind == OP_M_CODE;
    const bool is_joined = op->part != APART && printer_join(&self->print, words->text, op->part);
    if (!is_joined && op->kind == OP_M_CODE)
        write_m_code(self, words);
    else if (!is_joined)
        printer_words(&self->print, words->text);
    if (op->kind == OP_M_CODE)
        doubt_place(self);
}
