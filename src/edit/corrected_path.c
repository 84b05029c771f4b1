#include "edit/corrected_path.h"

#include <stdio.h>
#include <string.h>

#include "adapt/rotary/solutions.h"
#include "base/memory.h"
#include "ir/path.h"

/* How many steps a pass may drop in a row, or send out of their order. */
enum { FARTHEST_STEP = 1024 };

static bool is_from(const corrected_path *self, size_t index, location at)
{
    const step *made = &self->traced.steps[index];
    const location own = self->traced.runs[made->run].at;
    return own.line == at.line && own.file == at.file && own.column * made->has_column == at.column;
}

static bool add_piece(corrected_path *self, const deed *piece)
{
    if (self->count == UINT32_MAX ||
        !memory_make_room((void **)&self->pieces, &self->room, self->count + 1, sizeof *piece)) {
        self->traced.has_failed = true;
        return diag_out_of_memory(self->diag);
    }
    self->pieces[self->count++] = *piece;
    return true;
}

/* Pieces come in the order of their steps. One that names no later move belongs to the last. */
static void take_piece(corrected_path *self, const operation *op)
{
    step *const steps = self->traced.steps;
    deed piece;
    bool was_at_surface = false;
    deed_of(op, &was_at_surface, &piece);
    for (size_t index = self->reached, moves = 0; index < self->traced.step_count && moves < FARTHEST_STEP;
         index++) {
        moves += deed_moves(&steps[index].programmed);
        if (deed_moves(&steps[index].programmed) && is_from(self, index, op->at)) {
            self->reached = index;
            break;
        }
    }
    step *owner = &steps[self->reached];
    owner->first_piece = owner->piece_count == 0 ? (uint32_t)self->count : owner->first_piece;
    owner->piece_count += add_piece(self, &piece);
}

/* Until the passes send it on, a start of compensation counts as taken up by the path. */
static void note_compensation(corrected_path *self, const operation *op)
{
    for (size_t index = self->reached > FARTHEST_STEP ? self->reached - FARTHEST_STEP : 0;
         index < self->traced.step_count; index++) {
        step *made = &self->traced.steps[index];
        if (made->programmed.kind == OP_COMPENSATION && !made->is_left_to_control &&
            is_from(self, index, op->at)) {
            made->is_left_to_control = true;
            return;
        }
    }
}

static void put(sink *in, const operation *op)
{
    corrected_path *self = (corrected_path *)in;
    const size_t used = strlen(self->mark);
    if (op_is_move(op) || op->kind == OP_HOLE || op->kind == OP_INPUT)
        take_piece(self, op);
    else if (op->kind == OP_COMPENSATION && !op->restated)
        note_compensation(self, op);
    else if (op->kind == OP_COMMENT && op->at.line == MARK_LINE)
        snprintf(self->mark + used, sizeof self->mark - used, "%s%.*s", used > 0 ? ". " : "",
                 (int)op->text.length, op->text.start);
}

void corrected_path_start(corrected_path *self)
{
    self->in.put = put;
    self->gate.in.put = scope_gate_put;
    self->gate.path = self;
    self->gate.is_inside = true;
    trace_start(&self->traced, self->diag);
}

/* How the steps are gone through once more. */
typedef struct {
    corrected_path *path;
    deed *old;
    pose programmed, corrected; /* where the tool is */
    axis_values angles;         /* as the correction has set them */
    axis_set turned;            /* the rotary axes that it has left elsewhere than the source does */
    bool only_feeds, takes_up, was_in_scope, was_compensated;
} settling;

/* The control keeps the compensation, so the move stays whole, at the slowest of its feeds. */
static void add_slowest(settling *self, const step *made, const deed *pieces)
{
    deed whole = made->programmed;
    for (uint32_t i = 0; i < made->piece_count && whole.go.feed.mode != FEED_INVERSE_TIME; i++)
        whole.go.feed.rate =
            i == 0 ? pieces[i].go.feed.rate : fmin(whole.go.feed.rate, pieces[i].go.feed.rate);
    add_piece(self->path, &whole);
}

/* A cut that is out of scope starts where it always did. */
static void add_untouched(settling *self, const step *made)
{
    const deed *given = &made->programmed;
    deed back = {OP_LINE, .go = {.to = self->programmed, .feed = given->go.feed}};
    const bool is_displaced = path_distance(&self->programmed, &self->corrected) > 1e-4 ||
                              (self->was_in_scope && self->path->job->is_parametric);
    if (is_displaced && given->kind != OP_HOLE && deed_cuts(given)) {
        back.kind = given->go.feed.mode == FEED_PER_MINUTE || given->go.feed.mode == FEED_PER_TURN ? OP_LINE
                                                                                                   : OP_RAPID;
        back.go.feed = back.kind == OP_LINE ? back.go.feed : (feed_rate){0, FEED_NONE};
        add_piece(self->path, &back);
    }
    add_piece(self->path, given);
}

/* No block that is added may make more than half a turn. */
static void add_in_halves(settling *self, const deed *arc)
{
    const operation op = deed_operation(arc, (location){0});
    const pose from = self->corrected;
    const int count = (int)ceil(fabs(arc->go.sweep) / HALF_TURN - 1e-9);
    for (int i = 1; i <= count; i++) {
        deed part = *arc;
        part.go.to = path_pose(&from, &op, (double)i / count);
        part.go.sweep /= count;
        part.go.feed.rate *= part.go.feed.mode == FEED_INVERSE_TIME ? count : 1;
        add_piece(self->path, &part);
    }
}

/* A tool's axis becomes angles where the source gives angles. Only under tool centre point control does the
 * tip then stay where it is meant to be. */
static void give_angles(settling *self, const step *made, deed *piece)
{
    const corrected_path *path = self->path;
    const pose *given = &made->programmed.go.to;
    const location at = path->traced.runs[made->run].at;
    const vec3 axis = pose_tool_axis(&piece->go.to);
    pose *to = &piece->go.to;
    axis_values own;
    memcpy(own.of, given->axis, sizeof own.of);
    const bool is_own = vec3_angle(kinematics_tool_axis(&path->machine->chain, &own), axis) < 1e-7;
    if (!is_own && !made->is_under_tcp && piece->kind != OP_RAPID && path->diag->errors == 0)
        diag_refuse(path->diag, at,
                    "the cutter can be tilted in place only under tool centre point control (TCP), and this "
                    "cut has none; write the program anew with `tram post`");
    to->by_vector = false;
    if (!made->is_under_tcp && !is_own) {
        *to = *given;
        return;
    }
    if (!is_own && (!solutions_step(path->machine, axis, &self->angles) ||
                    !solutions_within_limits(path->machine, &self->angles)))
        diag_refuse(path->diag, at,
                    "the rotary axes cannot follow the tilted cutter here; `tram post` may find another way");
    for (int rotary = AXIS_A; rotary < AXIS_COUNT; rotary++)
        pose_set(to, rotary, is_own ? own.of[rotary] : self->angles.of[rotary],
                 !is_own || axis_in(given->known, rotary));
}

/* The passes know only the machine's own axes. */
static void fit_axes(settling *self, const step *made, deed *piece)
{
    const pose *given = &made->programmed.go.to;
    pose *to = &piece->go.to;
    if (given->by_vector && !to->by_vector)
        pose_set_tool_axis(to, pose_tool_axis(given));
    if (!given->by_vector && to->by_vector)
        give_angles(self, made, piece);
    for (axis_set axes = to->by_vector ? 0 : ALL_AXES & ~self->path->machine->axes; axes; axes &= axes - 1)
        pose_set(to, axis_first(axes), given->axis[axis_first(axes)],
                 axis_in(given->known, axis_first(axes)));
    if (!to->by_vector)
        memcpy(self->angles.of, to->axis, sizeof self->angles.of);
}

/* A rotary axis stays where the correction has turned it, even when its position is lost. */
static void watch_turned_axes(settling *self, const step *made)
{
    const pose *given = &made->programmed.go.to;
    const pose *to = &self->corrected;
    if (self->turned & ~to->known && deed_cuts(&made->programmed) && self->path->diag->errors == 0)
        diag_refuse(
            self->path->diag, self->path->traced.runs[made->run].at,
            "the correction has turned %c before this cut, which does not say where that axis stands; "
            "give its angle here",
            AXIS_LETTERS[axis_first(self->turned & ~to->known)]);
    for (axis_set axes = to->by_vector ? 0 : to->known & ROTARY_AXES; axes; axes &= axes - 1) {
        const int axis = axis_first(axes);
        self->turned = fabs(to->axis[axis] - given->axis[axis]) > 1e-6 ? self->turned | axis_bit(axis)
                                                                       : self->turned & ~axis_bit(axis);
    }
}

/* A cycle that drills along the spindle's axis cannot lead the drill sideways. */
static bool drills_on_axis(const settling *self, const step *made)
{
    const block_run *run = &self->path->traced.runs[made->run];
    return self->path->machine->kind == KIND_LATHE && !self->path->job->is_parametric && run->is_cycle &&
           made->programmed.kind <= OP_LINE && pose_knows(&self->programmed, axis_bit(AXIS_X)) &&
           self->programmed.axis[AXIS_X] == 0 && made->programmed.go.to.axis[AXIS_X] == 0;
}

static void add_corrected(settling *self, const step *made, deed *pieces)
{
    const block_run *run = &self->path->traced.runs[made->run];
    /* A cycle takes its own way there and back. */
    const bool stays_whole =
        (run->has_hole || (self->path->keeps_cycles && (run->is_cycle || run->is_closing))) &&
        made->programmed.kind == OP_RAPID && made->piece_count > 0;
    for (deed *piece = stays_whole ? pieces + made->piece_count - 1 : pieces;
         piece < pieces + made->piece_count; piece++) {
        if (deed_moves(piece))
            fit_axes(self, made, piece);
        if (drills_on_axis(self, made))
            piece->go.to.axis[AXIS_X] = self->corrected.axis[AXIS_X];
        if (piece->kind == OP_ARC && (made->piece_count > 1 || self->path->job->is_parametric) &&
            fabs(piece->go.sweep) > 0.9 * FULL_TURN)
            add_in_halves(self, piece);
        else
            add_piece(self->path, piece);
        self->corrected = deed_moves(piece) ? piece->go.to : self->corrected;
    }
}

static void settle_move(settling *self, step *made)
{
    corrected_path *path = self->path;
    const size_t first = path->count;
    deed *pieces = self->old + made->first_piece;
    /* An axis that has been lost is no longer displaced. */
    for (axis_set axes = self->programmed.known & ~made->programmed.go.to.known; axes; axes &= axes - 1)
        self->corrected.axis[axis_first(axes)] = self->programmed.axis[axis_first(axes)];
    if (made->is_in_scope != self->was_in_scope && made->is_compensated && self->was_compensated)
        diag_refuse(
            path->diag, path->traced.runs[made->run].at,
            "--only %s the correction here, under cutter compensation (G41/G42); take in the whole contour",
            made->is_in_scope ? "starts" : "ends");
    if (!made->is_in_scope)
        add_untouched(self, made);
    else if (self->only_feeds && (made->is_compensated || self->was_compensated))
        add_slowest(self, made, pieces);
    else
        add_corrected(self, made, pieces);
    made->first_piece = (uint32_t)first;
    made->piece_count = (uint32_t)(path->count - first);
    self->programmed = made->programmed.go.to;
    self->corrected = made->piece_count > 0 ? step_last_piece(path, made)->go.to : self->corrected;
    watch_turned_axes(self, made);
    self->was_in_scope = made->is_in_scope;
    self->was_compensated = made->is_compensated;
}

/* Whether a move in scope follows before the compensation changes again. */
static bool starts_corrected_contour(const trace *traced, size_t index)
{
    while (++index < traced->step_count && traced->steps[index].programmed.kind != OP_COMPENSATION)
        if (deed_moves(&traced->steps[index].programmed) && traced->steps[index].is_in_scope)
            return true;
    return false;
}

bool corrected_path_finish(corrected_path *self)
{
    trace *traced = &self->traced;
    settling going = {self, self->pieces,
                      .only_feeds =
                          self->job->corrections == 1U << CORRECT_FEED && self->job->macro_count == 0};
    self->pieces = NULL;
    self->count = self->room = 0;
    trace_finish(traced);
    for (size_t i = 0; i < traced->step_count && !traced->has_failed; i++) {
        step *made = &traced->steps[i];
        if (made->programmed.kind == OP_COMPENSATION && made->is_compensated)
            going.takes_up =
                !made->is_left_to_control && !going.only_feeds && starts_corrected_contour(traced, i);
        made->is_dropped = made->programmed.kind == OP_COMPENSATION && going.takes_up;
        if (made->programmed.kind == OP_TOOL_CHANGE || made->programmed.kind == OP_REFERENCE_RETURN ||
            made->programmed.kind == OP_WORK_OFFSET)
            going.corrected = going.programmed;
        if (deed_moves(&made->programmed))
            settle_move(&going, made);
    }
    memory_free(going.old);
    if (self->diag->errors == 0 && repeats_even_out(self) && self->keeps_cycles)
        contours_keep_one_way(self);
    return self->diag->errors == 0;
}

const draft_block *corrected_path_parse(corrected_path *self, span text)
{
    draft_block *edited = self->gate.edited;
    draft_take(edited, NULL, edited->spelling->grammar->parse(self->gate.parser, text), text);
    return edited;
}

void corrected_path_free(corrected_path *self)
{
    trace_free(&self->traced);
    memory_free(self->pieces);
}
