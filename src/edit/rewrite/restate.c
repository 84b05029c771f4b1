/* Writes the pieces of the corrected path as plain moves, for a block whose own words cannot give them. */
#include "edit/rewrite/rewrite.h"
#include "ir/path.h"

/* In mm, over the length of a thread. */
static const double unseen = 1e-3;

/* The lead of a thread that the block does not give in its own words. */
static void put_lead(rewriter *self, draft_block *edited, const pose *from, const deed *piece)
{
    const double lead = (edited->leads_along_path ? piece->go.feed.rate : path_pitch(from, &piece->go)) /
                        edited->scales[AXIS_Z];
    const bool is_feed = *edited->names[USE_LEAD] == 'F';
    if (is_feed && !draft_find(edited, USE_LEAD) && self->control.feed == 0 &&
        fabs(lead / self->interpreter->feed - 1) < fmax(1e-5, unseen / path_distance(from, &piece->go.to)))
        return;
    const word_use use = is_feed && !draft_find(edited, USE_LEAD) ? USE_FEED : USE_LEAD;
    if (edited->lead_across) {
        const vec3 way = vec3_sub(pose_tip(&piece->go.to), pose_tip(from));
        draft_remove(edited, USE_LEAD, USE_LEAD);
        draft_add_number(edited, USE_LEAD,
                         fabs(way.x) > fabs(way.z) ? edited->lead_across : edited->names[USE_LEAD], lead,
                         edited->decimals + 2);
        return;
    }
    draft_put_number(edited, use, lead, edited->decimals + 2);
    self->control.feed = is_feed ? lead : self->control.feed;
}

/* It goes by the arc's exact start, which is the end of the last piece that moves. */
static computed_arc form_of(const rewriter *self, const step *made, const deed *arc)
{
    for (const deed *after = arc; self->parametric && made->is_in_scope && after > self->path->pieces;
         after--)
        if (deed_moves(after - 1))
            return emit_arc_form(&self->parametric->writer, &after[-1].go.to, &arc->go);
    return (computed_arc){0};
}

void rewrite_piece(rewriter *self, draft_block *edited, const step *made, const deed *piece)
{
    const bool is_whole = edited == self->block && edited->is_plain;
    const pose from = rewrite_plus_offset(self, is_whole ? self->start : self->end);
    const pose wanted = rewrite_from_end(self, &piece->go.to);
    axis_set axes = ALL_AXES;
    if (piece->go.feed.mode == FEED_THREAD && edited->start_angle.length > 0 &&
        self->control.motion != MOVE_THREAD)
        draft_add(edited, USE_OTHER, "", edited->start_angle);
    rewrite_tool_axis(self, edited, made, piece);
    if (piece->kind == OP_ARC)
        axes = rewrite_arc(self, edited, piece, &from, &wanted, form_of(self, made, piece));
    else
        rewrite_motion(self, edited,
                       piece->kind == OP_RAPID              ? MOVE_RAPID
                       : piece->go.feed.mode == FEED_THREAD ? MOVE_THREAD
                                                            : MOVE_LINE,
                       ARC_BY_CENTRE);
    rewrite_end(self, edited, &wanted, axes);
    if (piece->go.feed.mode == FEED_THREAD) {
        pose work = from;
        vec3_store(transform_point(&self->to_work, pose_tip(&from)), work.axis);
        put_lead(self, edited, &work, piece);
    }
    rewrite_feed(self, edited, made, piece);
    if (self->parametric && made->is_in_scope)
        rewrite_computed(self, edited, &piece->go.to, axes);
}

/* Whether the block's own words can give its first piece. */
static bool starts_alike(const rewriter *self, const step *first)
{
    const draft_block *edited = self->block;
    const deed *piece = &self->path->pieces[first->first_piece];
    const deed *const end = piece + first->piece_count;
    while (piece < end && !deed_moves(piece))
        piece++;
    return edited->form == FORM_MOVE && edited->is_plain && !rewrite_next_move(self, first) && piece < end &&
           piece->kind == first->programmed.kind && (piece->kind != OP_ARC || !edited->spelling->pole);
}

void rewrite_end_shaping(rewriter *self, draft_block *edited)
{
    if (edited->ends_shaping && !self->control.has_ended_shaping)
        draft_add(edited, USE_MODE, edited->ends_shaping, span_of(""));
    self->control.has_ended_shaping = edited->ends_shaping != NULL;
}

/* A variable that moved only the first piece would bend the move. */
static void fix_variables(rewriter *self)
{
    draft_block *edited = self->block;
    for (draft_word *next = edited->words; next < edited->words + edited->count; next++)
        if (next->is_computed && !next->new_value.start && next->use >= USE_AXIS && next->use <= USE_SHAPE) {
            rewrite_note_literal(self);
            draft_set(edited, next, next->number, edited->decimals);
        }
}

/* A block that starts or ends cutter compensation by itself, as DEP and G13 do, between its moves. */
static void put_side(rewriter *self, draft_block *edited, const step *change)
{
    const wording *spelling = edited->spelling;
    const cutter_side side = (cutter_side)change->programmed.go.centre.x;
    if (change->programmed.kind != OP_COMPENSATION || change->is_dropped ||
        &self->path->traced.runs[change->run] != self->run || draft_find(self->block, USE_SIDE))
        return;
    draft_add(edited, spelling->restates_side ? USE_NO_SIDE : USE_MODE, spelling->sides[side], span_of(""));
    if (side != SIDE_NONE && spelling->side_register)
        draft_add_number(edited, USE_NO_SIDE, spelling->side_register, change->programmed.go.centre.y, 0);
}

void rewrite_restate(rewriter *self)
{
    draft_block *edited = self->block;
    const step *const first = rewrite_next_move(self, NULL);
    size_t left = 0;
    if (!first)
        return;
    for (const step *made = first; made; made = rewrite_next_move(self, made))
        for (uint32_t i = 0; i < made->piece_count; i++)
            left += deed_moves(&self->path->pieces[made->first_piece + i]);
    const size_t late = left > 1 ? rewrite_take_late_words(self) : 0;
    edited->has_radius = draft_find(edited, USE_RADIUS) != NULL;
    if (left > 1 || self->parametric || !starts_alike(self, first))
        fix_variables(self);
    if (!starts_alike(self, first))
        rewrite_strip(self);
    rewrite_end_shaping(self, edited);
    if (left == 0)
        rewrite_line(self, edited);
    for (const step *made = first; made; made = rewrite_next_move(self, made))
        for (const deed *piece = &self->path->pieces[made->first_piece];
             piece <= step_last_piece(self->path, made) && made->piece_count > 0; piece++) {
            if (piece->kind == OP_INPUT) {
                rewrite_lines_before(self, edited, additions_input(self->parametric, piece));
                continue;
            }
            if (made != first && piece == &self->path->pieces[made->first_piece])
                put_side(self, edited, made - 1);
            rewrite_piece(self, edited, made, piece);
            if (--left == 0)
                rewrite_give_late_words(self, edited, late);
            rewrite_line(self, edited);
            draft_start_blank(&self->blank, self->block);
            edited = &self->blank;
        }
    self->control.has_own_motion = self->control.motion != self->block->motion;
}

void rewrite_computed(rewriter *self, draft_block *edited, const pose *to, axis_set axes)
{
    static const char *const letters[LINEAR_COUNT] = {"X", "Y", "Z"};
    additions *calls = self->parametric;
    const axis_set computed = calls->writer.macros->axes;
    if (!pose_knows(to, computed))
        return;
    const bool is_shifted = self->interpreter->frame.is_set || vec3_length(vec3_of(edited->shifts)) > 0;
    if (is_shifted && self->path->diag->errors == 0)
        diag_refuse(self->path->diag, self->run->at,
                    "a subprogram cannot be put under this program's own shift or rotation; leave out "
                    "--parametric, or use `tram post`");
    if (self->interpreter->diameter != calls->set.output.diameter && self->path->diag->errors == 0)
        diag_refuse(self->path->diag, self->run->at,
                    "X is a %s here, and the subprogram is to take the same; use --set output.diameter=%s",
                    self->interpreter->diameter ? "diameter" : "radius",
                    self->interpreter->diameter ? "on" : "off");
    rewrite_lines_before(self, edited, additions_call(calls, to));
    for (axes &= computed; axes; axes &= axes - 1) {
        const int axis = axis_first(axes);
        draft_put(edited, USE_AXIS + (word_use)axis, letters[axis],
                  span_of(calls->writer.spelt.in_words[axis]));
    }
    if (!edited->names[USE_AXIS] || edited->prefers_relative) {
        draft_put_code(edited, USE_DISTANCE, "G", 90);
        self->control.owes_increments = true;
    }
    self->control.is_computed = true;
}
