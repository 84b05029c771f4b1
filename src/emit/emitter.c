/* Writes the program's start, end and comments, and sends every other operation to the file that
 * writes it. */
#include "emit/emitter.h"

#include <string.h>

#include "base/platform.h"

/* What the start line needs beside a title. */
enum { START_LINE_ROOM = 16, NAME_ROOM = 25 };

/* Letters, digits and _, as every control takes. */
static void give_name_and_units(emitter *self, char name[NAME_ROOM])
{
    const char *given =
        *self->set->output.name ? self->set->output.name : platform_base_name(self->heading.path);
    size_t length = 0;
    for (; given[length] && given[length] != '.' && length + 1 < NAME_ROOM; length++)
        name[length] =
            (char)(text_is_letter(given[length]) || text_is_digit(given[length]) ? given[length] : '_');
    printer_text(&self->print, FIELD_NAME, length ? (span){name, length} : span_of("PART"));
    printer_text(&self->print, FIELD_UNITS,
                 self->post->codes[self->post->units == UNITS_INCH ? CODE_INCH : CODE_MM]);
}

static bool heads_program(const emitter *self, const operation *op)
{
    return op->kind == OP_COMMENT && op->at.line < self->heading.first_block;
}

/* The title is the first comment if that is short, else the file's name. True if the comment was used. */
static bool write_start(emitter *self, const operation *first)
{
    const settings *set = self->set;
    size_t width = (size_t)set->output.line_length - START_LINE_ROOM;
    char room[COMMENT_LINE_SIZE];
    span rest = heads_program(self, first) ? first->text : span_of("");
    span title = comment_next_line(set, &rest, width, room);
    bool from_comment = title.length > 0 && rest.length == 0;
    if (!from_comment) {
        const char *name = first->at.file ? platform_base_name(first->at.file->name) : "";
        rest = (span){name, strcspn(name, ".")};
        title = comment_next_line(set, &rest, width, room);
    }
    int number = set->output.program_number ? set->output.program_number : self->heading.number;
    printer_count(&self->print, START_PROGRAM, NUMBER_PROGRAM, number ? number : 1);
    if (set->output.comments)
        printer_text(&self->print, START_TITLE, title);
    give_name_and_units(self, (char[NAME_ROOM]){0});
    printer_flag(&self->print, START_RETURNS, self->heading.is_subprogram);
    printer_event(&self->print, EVENT_START);
    return from_comment && post_writes(self->post, EVENT_START, START_TITLE);
}

/* Where the unit is only a guess, it must be small enough in either. */
static double usual_blend(const emitter *self)
{
    return self->set->output.blend /
           (self->post->output.keeps_unit && self->post->units != UNITS_INCH ? MM_PER_INCH : 1);
}

static void write_preamble(emitter *self)
{
    printer_release_comment(&self->print);
    if (!post_has_event(self->post, EVENT_PREAMBLE) || self->heading.needs_caller)
        return;
    if (!self->post->output.keeps_unit)
        printer_code(&self->print, self->post->units == UNITS_INCH ? CODE_INCH : CODE_MM);
    printer_flag(&self->print, START_RETURNS, self->heading.is_subprogram);
    printer_number(&self->print, FIELD_TOLERANCE, NUMBER_LENGTH, usual_blend(self));
    printer_event(&self->print, EVENT_PREAMBLE);
    self->work_offset = self->set->offset.in_preamble && !self->heading.is_subprogram;
    emit_forget_motion(self);
}

/* The start, the comments that lead the source, then the preamble. True if `op` went into the start. */
static bool open_program(emitter *self, const operation *op)
{
    const operation start = {.kind = OP_START, .at = op->at};
    self->print.op = &start;
    bool used =
        self->stage == BEFORE_START && post_has_event(self->post, EVENT_START) && write_start(self, op);
    self->stage = heads_program(self, op) ? BEFORE_PREAMBLE : IN_PROGRAM;
    if (self->stage == IN_PROGRAM)
        write_preamble(self);
    if (self->stage == IN_PROGRAM && self->macros)
        emit_measured(self);
    printer_end_passage(&self->print, PASSAGE_LAST);
    self->print.op = NULL;
    return used;
}

static void write_text(emitter *self, const operation *op)
{
    self->comment_at = op->at;
    if (op->kind == OP_MESSAGE && post_has_event(self->post, EVENT_MESSAGE))
        printer_comment(&self->print, EVENT_MESSAGE, op->text);
    else if ((self->set->output.comments || op->at.line == MARK_LINE) &&
             post_has_event(self->post, EVENT_COMMENT))
        printer_hold_comment(&self->print, op->text);
}

static void write_path_mode(emitter *self, path_mode path, bool is_restated)
{
    if (path.kind == PATH_BLEND && path.tolerance <= 0)
        path.tolerance = usual_blend(self);
    int64_t tolerance = post_count(self->post, NUMBER_LENGTH, path.tolerance);
    if (!post_has_event(self->post, EVENT_PATH_MODE) || !post_has_code(self->post, CODE_BLEND + path.kind) ||
        (!is_restated && path.kind == self->path.kind &&
         tolerance == post_count(self->post, NUMBER_LENGTH, self->path.tolerance)))
        return;
    self->path = path;
    printer_code(&self->print, CODE_BLEND + path.kind);
    /* A limit that rounds to 0 would be no limit. */
    if (path.kind == PATH_BLEND)
        printer_count(&self->print, FIELD_TOLERANCE, NUMBER_LENGTH, tolerance > 0 ? tolerance : 1);
    printer_event(&self->print, EVENT_PATH_MODE);
}

static void write_end(emitter *self, const operation *op)
{
    emit_last_length(self);
    printer_release_comment(&self->print);
    if (!op->end.is_written) {
        /* A correction's subprogram may come after the end, and must not be run into. */
        const bool returns = op->end.returns && post_has_event(self->post, EVENT_RETURN) &&
                             (self->heading.is_subprogram || !self->macros);
        if (self->heading.is_subprogram && op->end.returns && !returns)
            diag_warn(self->print.diag, op->at,
                      "this post has no return, so the subprogram is written as a main program");
        emit_distance(self, false);
        emit_status(self);
        give_name_and_units(self, (char[NAME_ROOM]){0});
        printer_event(&self->print, returns ? EVENT_RETURN : EVENT_END);
    }
    if (self->macros && !self->set->macro.before_use && !self->macros->stands_alone)
        emit_subprograms(self);
    if (!post_has_event(self->post, EVENT_CLOSE))
        return;
    give_name_and_units(self, (char[NAME_ROOM]){0});
    printer_event(&self->print, EVENT_CLOSE);
}

static void write_tool_select(emitter *self, int number)
{
    if (!post_has_event(self->post, EVENT_TOOL_SELECT))
        return;
    printer_count(&self->print, FIELD_TOOL, NUMBER_TOOL, number);
    printer_event(&self->print, EVENT_TOOL_SELECT);
}

static void write_event(emitter *self, const operation *op)
{
    printer *print = &self->print;
    switch (op->kind) {
    case OP_HOLE:
        emit_canned_cycle(self, &op->hole);
        break;
    case OP_DWELL:
        emit_time(self, op->seconds);
        printer_event(print, EVENT_DWELL);
        break;
    case OP_STORE_REFERENCE:
        printer_flag(print, FIELD_SECOND, op->number == 2);
        printer_event(print, EVENT_STORE_HOME);
        break;
    case OP_WORK_OFFSET:
        self->work_offset *= !op->restated;
        emit_work_offset(self, op->number);
        break;
    case OP_TOOL_SELECT:
        write_tool_select(self, op->number);
        break;
    case OP_TOOL_CHANGE:
        emit_tool_change(self, op);
        emit_forget_motion(self);
        break;
    case OP_LENGTH:
        emit_length(self, op);
        break;
    case OP_COMPENSATION:
        self->compensation_is_restated = op->restated && !self->compensation_waits;
        self->compensation_waits = true;
        break;
    case OP_SPINDLE:
        emit_spindle_change(self, op);
        break;
    case OP_ORIENT:
        emit_orient(self, op->angle);
        break;
    case OP_COOLANT:
        self->coolant_known &= !op->restated;
        emit_coolant(self, &op->coolant);
        break;
    case OP_PATH_MODE:
        write_path_mode(self, op->path, op->restated);
        break;
    case OP_STOP:
    case OP_OPTIONAL_STOP:
        emit_stop(self, op);
        break;
    case OP_M_CODE:
    case OP_WORDS:
        emit_carried(self, op);
        break;
    case OP_PASS_THROUGH:
        emit_pass_through(self, &op->pass_through);
        break;
    case OP_TILT:
        emit_tilt(self, &op->tilt);
        break;
    case OP_TCP:
        emit_tcp(self, op->on);
        break;
    case OP_STOCK:
        emit_stock(self, op);
        break;
    case OP_INPUT:
        emit_input(self, op);
        break;
    case OP_COMMENT:
    case OP_MESSAGE:
        write_text(self, op);
        break;
    case OP_END:
        write_end(self, op);
        break;
    default:
        emit_place(self, op);
    }
}

/* Writes what was waiting and cannot go with this operation. */
static void catch_up(emitter *self, const operation *op)
{
    if (op->at.line != self->comment_at.line)
        printer_release_comment(&self->print);
    /* These wait for the same move. */
    if (op->kind == OP_COMMENT || (op_is_carried(op) && op->part != APART))
        return;
    if (op->kind != OP_HOLE)
        emit_end_series(self, op->kind);
    if (self->speed_waits && (!op_is_move(op) || op->move.feed.mode == FEED_THREAD))
        emit_spindle(self, &self->state.spindle);
    if (self->length_waits && self->length_is_restated && op_cuts(op) &&
        (op->kind != OP_LINE || op->move.feed.mode == FEED_THREAD))
        emit_length_alone(self);
    if (op->kind == OP_REFERENCE_RETURN)
        printer_release_words(&self->print, AT_MOVE_START);
    if (self->compensation_waits &&
        (!op_is_move(op) ||
         (self->compensation_is_restated && (op->kind == OP_ARC || op->move.feed.mode == FEED_THREAD)))) {
        emit_waiting_compensation(self);
        printer_event(&self->print, EVENT_COMPENSATION);
    }
}

/* For a move that came to no line. */
static void release_unjoined(emitter *self)
{
    if (self->speed_waits)
        emit_spindle(self, &self->state.spindle);
    printer_release_words(&self->print, AT_MOVE_START);
    printer_release_words(&self->print, AT_MOVE_END);
}

static void put(sink *in, const operation *op)
{
    emitter *self = (emitter *)in;
    if (op->kind == OP_START || op->kind == OP_TOOL_DATA ||
        (op->kind == OP_STOCK && !post_has_event(self->post, EVENT_STOCK)) ||
        (self->stage != IN_PROGRAM && open_program(self, op)))
        return;
    self->print.op = op;
    if (self->print.remark_length > 0 || self->series.code != CODE_NONE || self->compensation_waits ||
        self->speed_waits || self->length_waits || self->print.has_joined)
        catch_up(self, op);
    if (op->kind == OP_ARC)
        emit_arc(self, op);
    else if (op->kind == OP_LINE && op->move.feed.mode == FEED_THREAD)
        emit_thread(self, &op->move);
    else if (op_is_move(op))
        emit_straight(self, op->kind, &op->move.to, op->move.feed);
    else if (op->is_implied)
        emit_implied(self, op);
    else
        write_event(self, op);
    if ((self->speed_waits || self->print.has_joined) && !op_is_carried(op) && op->kind != OP_SPINDLE &&
        op->kind != OP_COMMENT)
        release_unjoined(self);
    for (axis_set lost = state_apply(&self->state, op); lost; lost &= lost - 1) {
        int axis = axis_first(lost);
        self->slip = (vec2){axis == AXIS_X ? 0 : self->slip.x, axis == AXIS_Y ? 0 : self->slip.y};
        self->at.axis[axis] = post_count(self->post, axis_number(axis), self->state.position.axis[axis]);
    }
    printer_end_passage(&self->print, PASSAGE_LAST);
}

sink *emitter_init(emitter *self, const post *target, const settings *set, diagnostics *diag, page_sink *out,
                   program_heading heading)
{
    *self = (emitter){
        .in = {put},
        .print = {.post = target, .set = set, .diag = diag, .out = out, .page = out->turn(out, NULL)},
        .post = target,
        .set = set,
        .heading = heading,
        .state = state_at_start(),
        .path.kind = PATH_BLEND};
    self->path.tolerance = usual_blend(self);
    return &self->in;
}

bool emitter_use_macros(emitter *self, const macro_set *macros)
{
    bool can = macro_syntax_init(&self->spelt, self->post, macros, self->set, self->print.diag);
    self->macros = can && macros->count > 0 ? macros : NULL;
    return can;
}

void emitter_write_macros(emitter *self)
{
    self->print.op = &(const operation){.kind = OP_START};
    emit_subprograms(self);
    printer_end_passage(&self->print, PASSAGE_LAST);
    self->print.op = NULL;
}

const operation *emit_begin_aside(emitter *self)
{
    static const operation aside = {.kind = OP_START};
    const operation *const before = self->print.op;
    if (self->stage != IN_PROGRAM)
        open_program(self, &aside);
    self->print.op = &aside;
    printer_release_comment(&self->print);
    return before;
}
