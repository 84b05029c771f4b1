/* The words of canned cycles, which stay cycles. */
#include "edit/rewrite/rewrite.h"

enum { MOST_STEPS_OF_A_MOVE = 4 };

/* How far a hole's levels are to move, along its axis in the block's own frame. */
typedef struct {
    double of[USE_TAPER + 1];
} level_shifts;

static level_shifts shifts_of(const rewriter *self, const step *made)
{
    const move *given = &made->programmed.go;
    const move *wanted = &step_last_piece(self->path, made)->go;
    const int normal = plane_normal(made->programmed.kind == OP_HOLE ? given->flat : self->interpreter->flat);
    const double scale = self->to_frame.matrix[normal][normal];
    level_shifts shifts = {{0}};
    shifts.of[USE_CLEARANCE] = scale * (wanted->centre.x - given->centre.x);
    shifts.of[USE_BOTTOM] = scale * (wanted->centre.y - given->centre.y);
    shifts.of[USE_TOP] = scale * (wanted->to.axis[normal] - given->to.axis[normal]);
    if (made->programmed.kind != OP_HOLE)
        shifts.of[USE_CLEARANCE] = shifts.of[USE_BOTTOM] = shifts.of[USE_TOP];
    return shifts;
}

static void shift_operands(rewriter *self, draft_block *edited, const level_shifts *shifts)
{
    const double surface = draft_rounded(edited, shifts->of[USE_CLEARANCE], edited->scales[AXIS_Z]);
    for (draft_word *next = edited->words; next < edited->words + edited->count; next++)
        if (next->use >= USE_BOTTOM && next->use <= USE_TOP)
            draft_shift(edited, next, shifts->of[next->use] - (next->is_relative ? surface : 0));
    for (word_use use = USE_BOTTOM; use <= USE_TOP; use++)
        self->control.added[use] = shifts->of[use];
}

/* Of a cycle that the reader gives as moves, as where it mills a bore: the move before its first cut. */
static const step *entry_of(const trace *traced, const step *cut)
{
    const block_run *run = &traced->runs[cut->run];
    for (const step *before = cut; run->end_step - run->first_step > MOST_STEPS_OF_A_MOVE &&
                                   before-- > &traced->steps[run->first_step];)
        if (deed_moves(&before->programmed))
            return before->piece_count > 0 && before->programmed.kind == OP_RAPID ? before : NULL;
    return NULL;
}

/* Or the entry of a milled one. */
static const step *next_hole(const rewriter *self)
{
    const trace *traced = &self->path->traced;
    const block_run *run = self->run;
    while (run + 1 < traced->runs + traced->run_count && run->first_step == run->end_step)
        run++;
    for (const step *next = &traced->steps[run->first_step];
         run->end_step > 0 && next < traced->steps + traced->step_count &&
         next->programmed.kind != OP_TOOL_CHANGE;
         next++)
        if (next->programmed.kind == OP_HOLE)
            return next->piece_count > 0 ? next : NULL;
        else if (self->block->positions_first && self->block->form != FORM_HOLE &&
                 deed_cuts(&next->programmed) && entry_of(traced, next))
            return entry_of(traced, next);
    return NULL;
}

/* A definition may have to be given again, for a hole whose levels move otherwise. */
static void keep_definition(rewriter *self)
{
    draft_block *kept = &self->definition;
    const draft_block *edited = self->block;
    if (edited->starts_cycle || !kept->spelling || edited->text.start < kept->text.start) {
        draft_start_blank(kept, edited);
        kept->text.start = edited->text.start;
    }
    kept->text.length = (size_t)(edited->text.start + edited->text.length - kept->text.start);
    for (const draft_word *next = edited->words;
         next < edited->words + edited->count && kept->count < DRAFT_MOST_WORDS; next++) {
        kept->words[kept->count] = *next;
        kept->words[kept->count].new_name = kept->words[kept->count].new_value = (span){0};
        kept->words[kept->count++].is_removed = next->use == USE_LABEL;
    }
}

static void amend_definition(rewriter *self)
{
    draft_block *kept = &self->definition;
    for (const draft_word *given = self->block->words;
         given < self->block->words + self->block->count && kept->spelling; given++)
        for (draft_word *next = kept->words; next < kept->words + kept->count; next++)
            if (span_among(given->name, "Q200 Q201 Q203 Q204") && span_equal(given->name, next->name) &&
                given->number != next->number)
                draft_set(kept, next, given->number, self->block->decimals + 1);
}

void rewrite_levels(rewriter *self)
{
    const step *drilled = next_hole(self);
    const level_shifts shifts = drilled ? shifts_of(self, drilled) : (level_shifts){{0}};
    if (self->block->amends_cycle)
        amend_definition(self);
    else
        keep_definition(self);
    shift_operands(self, self->block, &shifts);
    rewrite_line(self, self->block);
}

/* Those of a pattern cycle belong to its first line, which comes before its values. */
static const step *last_hole(const rewriter *self)
{
    const trace *traced = &self->path->traced;
    const block_run *run = self->run;
    while (run > traced->runs && run->first_step == run->end_step)
        run--;
    for (const step *made = &traced->steps[run->end_step]; made-- > &traced->steps[run->first_step];)
        if (made->programmed.kind == OP_HOLE)
            return made->piece_count > 0 ? made : NULL;
    return NULL;
}

/* The words that place a pattern move as one of its holes does. */
void rewrite_pattern(rewriter *self)
{
    draft_block *edited = self->block;
    const step *drilled = edited->amends_cycle ? last_hole(self) : next_hole(self);
    const pose wanted = drilled ? rewrite_displacement(self, drilled) : (pose){.known = 0};
    if (drilled && edited->amends_cycle) {
        const level_shifts shifts = shifts_of(self, drilled);
        self->run->leeway = (float)LOOSE_SLACK;
        amend_definition(self);
        shift_operands(self, edited, &shifts);
        rewrite_set_offset(self, wanted);
    }
    for (draft_word *next = edited->words; drilled && next < edited->words + edited->count; next++)
        for (axis_set axes = plane_axes(drilled->programmed.go.flat); axes; axes &= axes - 1)
            if (next->use == USE_AXIS + (word_use)axis_first(axes) && !next->is_relative)
                draft_shift(edited, next, wanted.axis[axis_first(axes)]);
    rewrite_line(self, edited);
}

static void define_again(rewriter *self, draft_block *edited, const level_shifts *shifts)
{
    bool is_in_force = true;
    for (word_use use = USE_BOTTOM; use <= USE_CLEARANCE; use++)
        is_in_force &= draft_rounded(edited, shifts->of[use], edited->scales[AXIS_Z]) ==
                       draft_rounded(edited, self->control.added[use], edited->scales[AXIS_Z]);
    if (is_in_force || !self->definition.spelling || !draft_find(&self->definition, USE_CLEARANCE))
        return;
    self->redefinition = self->definition;
    shift_operands(self, &self->redefinition, shifts);
    const span text = draft_text(&self->redefinition);
    if (draft_find(edited, USE_LABEL) && !edited->spelling->numbers_lines)
        rewrite_lines_before(self, edited, text);
    else
        rewrite_line(self, &self->redefinition);
}

/* ISO's R and Z, each of which stays in force until it is given again. `added` holds how far each level has
 * moved. A block with no hole gets no new word, which would drill one. */
static void shift_levels(rewriter *self, draft_block *edited, const level_shifts *shifts, bool may_add)
{
    control_state *control = &self->control;
    const double clearance = control->added[USE_CLEARANCE];
    const bool moves_clearance = draft_find(edited, USE_CLEARANCE) != NULL;
    for (word_use use = USE_CLEARANCE; use >= USE_BOTTOM; use--) {
        const draft_word *held = &edited->held[use];
        draft_word *given = draft_find(edited, use);
        const double base = use == USE_BOTTOM ? control->added[USE_CLEARANCE] : control->series_start;
        const double from = (given ? given : held)->is_relative ? base : 0;
        double *added = &control->added[use];
        if (use == USE_BOTTOM && edited->keeps_depth != control->turns_depth)
            *added += control->added[USE_CLEARANCE] - clearance;
        if (given) {
            *added = from + draft_shift(edited, given, shifts->of[use] - from);
        } else if (may_add && edited->names[use] &&
                   (draft_rounded(edited, 0.99 * (shifts->of[use] - *added), held->scale) != 0 ||
                    (use == USE_BOTTOM && control->turns_depth && moves_clearance))) {
            *added = from + draft_rounded(edited, shifts->of[use] - from, held->scale);
            draft_add_number(edited, use, edited->names[use], held->number + (*added - from) / held->scale,
                             edited->decimals);
        } else {
            continue;
        }
        if (use == USE_BOTTOM)
            control->turns_depth = !given && held->is_relative != edited->keeps_depth;
    }
}

static void put_levels(rewriter *self, draft_block *edited, const step *drilled)
{
    const level_shifts shifts = drilled ? shifts_of(self, drilled) : (level_shifts){{0}};
    if (!edited->positions_first) {
        shift_levels(self, edited, &shifts, drilled && &self->path->traced.runs[drilled->run] == self->run);
    } else if (draft_find(edited, USE_CLEARANCE)) {
        shift_operands(self, edited, &shifts);
    } else if (drilled) {
        define_again(self, edited, &shifts);
    }
}

/* A cycle that drills where the tool stands needs a move before it, if the hole has moved otherwise than the
 * way there. */
static void go_to_hole(rewriter *self, draft_block *edited, const step *drilled, const pose *wanted)
{
    const control_state before = self->control;
    draft_block *across = &self->blank;
    draft_start_blank(across, edited);
    rewrite_end(self, across, wanted, plane_axes(drilled->programmed.go.flat));
    if (across->count == 0)
        return;
    self->control = before;
    across = rewrite_block_before(self, edited);
    rewrite_motion(self, across, MOVE_RAPID, ARC_BY_CENTRE);
    rewrite_end(self, across, wanted, plane_axes(drilled->programmed.go.flat));
    rewrite_line(self, across);
}

static void put_absolute_levels(draft_block *edited, const deed *drilled)
{
    const int normal = plane_normal(drilled->go.flat);
    draft_remove(edited, USE_BOTTOM, USE_CLEARANCE);
    draft_add_number(edited, USE_BOTTOM, edited->relative_names[normal],
                     drilled->go.centre.y / edited->scales[normal], edited->decimals);
    draft_add_number(edited, USE_CLEARANCE, edited->names[USE_CLEARANCE],
                     drilled->go.centre.x / edited->scales[normal], edited->decimals);
}

/* The way across to a hole keeps its height, unless the block gives one or the correction has moved it far.
 */
static void put_height(rewriter *self, draft_block *edited, const step *across, int normal)
{
    const pose end = self->end;
    const pose wanted = rewrite_displacement(self, across);
    const pose way = rewrite_from_end(self, &across->programmed.go.to);
    if (!draft_find(edited, USE_AXIS + (word_use)normal) &&
        fabs(wanted.axis[normal] - self->control.offset[normal] * self->to_frame.matrix[normal][normal]) <
            LOOSE_SLACK / 2)
        return;
    self->end.axis[normal] += way.axis[normal];
    rewrite_end(self, edited, &wanted, axis_bit(normal));
    self->end = end;
}

/* A call that takes no other word gets its feed in a block before it. Klartext's cycles have their own. */
static void put_feed(rewriter *self, draft_block *edited, const step *drilled, const deed *piece)
{
    const double ratio = piece->go.feed.rate / drilled->programmed.go.feed.rate;
    if (edited->spelling->numbers_lines || (ratio == 1 && self->control.feed == 0))
        return;
    draft_block *carrier = edited->is_closed ? rewrite_block_before(self, edited) : edited;
    rewrite_feed(self, carrier, drilled, piece);
    if (carrier != edited && carrier->count > 0)
        rewrite_line(self, carrier);
}

/* `first` is the first move toward the hole, and `wanted` counts from the source's end of the block. */
static void write_hole(rewriter *self, draft_block *edited, const step *first, const step *drilled,
                       pose wanted)
{
    const int normal = plane_normal(drilled->programmed.go.flat);
    const bool has_left =
        drilled->programmed.go.to.axis[normal] != drilled->programmed.go.centre.x && !edited->positions_first;
    const deed *piece = step_last_piece(self->path, drilled);
    put_levels(self, edited, drilled);
    if (edited->positions_first && edited->fixed == ALL_AXES && first == drilled &&
        !draft_has(edited, "PAT HOLES1 HOLES2") && !draft_find(edited, USE_AXIS) &&
        !draft_find(edited, USE_AXIS + AXIS_Y))
        go_to_hole(self, edited, drilled, &wanted);
    if (edited->positions_first && first != drilled && !edited->is_closed && edited->fixed != ALL_AXES &&
        (self->control.has_own_motion || !edited->is_plain || edited != self->block))
        rewrite_motion(self, edited, first->programmed.kind == OP_LINE ? MOVE_LINE : MOVE_RAPID,
                       ARC_BY_CENTRE);
    /* The levels of Klartext's old cycles count from the tool. */
    const bool starts_at_tool = edited->positions_first && !edited->is_closed && self->definition.spelling &&
                                !draft_find(&self->definition, USE_CLEARANCE);
    const axis_set axes = starts_at_tool ? ALL_AXES : ALL_AXES & ~axis_bit(normal);
    const axis_set placed = self->control.placed;
    if (edited->positions_first && first != drilled && edited->fixed != ALL_AXES && !starts_at_tool)
        put_height(self, edited, first, normal);
    self->control.placed = placed;
    rewrite_end(self, edited, &wanted, axes);
    if (self->parametric && drilled->is_in_scope) {
        pose entry = piece->go.to;
        pose_set(&entry, normal, piece->go.centre.x, true);
        rewrite_computed(self, edited, &entry, axes);
        if (self->control.owes_increments && !edited->positions_first)
            put_absolute_levels(edited, piece);
    }
    put_feed(self, edited, drilled, piece);
    self->control.offset[normal] =
        has_left ? self->control.series_start * self->to_work.matrix[normal][normal]
                 : draft_rounded(edited, piece->go.to.axis[normal] - drilled->programmed.go.to.axis[normal],
                                 edited->scales[AXIS_Z]);
}

static const step *hole_from(const rewriter *self, const step *next)
{
    while (next && next->programmed.kind != OP_HOLE)
        next = rewrite_next_move(self, next);
    return next;
}

/* Between a pattern's holes the tool may go higher than the cycle takes it. */
static void rise_to_top(rewriter *self, const step *drilled, const pose *wanted)
{
    const axis_set normal = axis_bit(plane_normal(drilled->programmed.go.flat));
    draft_start_blank(&self->blank, self->block);
    rewrite_motion(self, &self->blank, MOVE_RAPID, ARC_BY_CENTRE);
    self->control.placed &= ~normal;
    rewrite_end(self, &self->blank, wanted, normal);
    rewrite_line(self, &self->blank);
}

/* One block for each hole of a pattern or a repeat. */
static void restate_holes(rewriter *self, const step *first)
{
    draft_block *edited = self->block;
    const size_t late =
        hole_from(self, rewrite_next_move(self, hole_from(self, first))) ? rewrite_take_late_words(self) : 0;
    const int normal = plane_normal(hole_from(self, first)->programmed.go.flat);
    const double height = self->control.offset[normal];
    rewrite_strip(self);
    rewrite_end_shaping(self, edited);
    self->control.offset[normal] = height;
    for (const step *drilled; (drilled = hole_from(self, first));) {
        pose wanted = rewrite_from_end(self, &step_last_piece(self->path, drilled)->go.to);
        /* A block with no axis word would drill nothing. */
        self->control.placed &= ~axis_bit(plane_first(drilled->programmed.go.flat));
        if (*edited->spelling->hole_call && !draft_find(edited, USE_HOLE_CALL))
            draft_add(edited, USE_HOLE_CALL, edited->spelling->hole_call, span_of(""));
        write_hole(self, edited, first, drilled, wanted);
        first = rewrite_next_move(self, drilled);
        if (!hole_from(self, first))
            rewrite_give_late_words(self, edited, late);
        rewrite_line(self, edited);
        if (draft_has(self->block, "PAT"))
            rise_to_top(self, drilled, &wanted);
        draft_start_blank(&self->blank, self->block);
        edited = &self->blank;
    }
}

static void give_inputs(rewriter *self)
{
    for (const step *made = NULL; (made = rewrite_next_move(self, made));)
        for (uint32_t i = 0; i < made->piece_count; i++)
            if (self->path->pieces[made->first_piece + i].kind == OP_INPUT)
                rewrite_lines_before(
                    self, self->block,
                    additions_input(self->parametric, &self->path->pieces[made->first_piece + i]));
}

/* A milled bore is true where the tool enters it, as a drilled one is: all its moves get that shift. NULL for
 * a block that mills none, or if the correction needs its single moves. */
static const step *shift_bore(rewriter *self, const step *first)
{
    corrected_path *path = self->path;
    const step *cut = first;
    while (cut && !deed_cuts(&cut->programmed))
        cut = rewrite_next_move(self, cut);
    const step *entry =
        cut && path->keeps_cycles && self->block->positions_first ? entry_of(&path->traced, cut) : NULL;
    if (!entry)
        return NULL;
    const vec3 shift =
        vec3_sub(pose_tip(&step_last_piece(path, entry)->go.to), pose_tip(&entry->programmed.go.to));
    for (step *made = &path->traced.steps[self->run->first_step];
         made < &path->traced.steps[self->run->end_step]; made++) {
        if (made->piece_count == 0)
            continue;
        made->first_piece += made->piece_count - 1;
        made->piece_count = 1;
        if (made <= entry)
            continue;
        deed *piece = &path->pieces[made->first_piece];
        pose by = {.known = 0};
        vec3_store(shift, by.axis);
        *piece = made->programmed;
        vec3_store(vec3_add(pose_tip(&piece->go.to), shift), piece->go.to.axis);
        if (piece->kind == OP_ARC)
            piece->go.centre = vec2_add(piece->go.centre, pose_in_plane(&by, piece->go.flat));
    }
    return entry;
}

void rewrite_holes(rewriter *self)
{
    control_state *control = &self->control;
    draft_block *edited = self->block;
    const step *first = rewrite_next_move(self, NULL);
    const step *drilled = hole_from(self, first);
    const step *coming = drilled ? drilled : next_hole(self);
    if (!control->is_in_series && !edited->positions_first && coming) {
        const int normal = plane_normal(coming->programmed.go.flat);
        control->series_start = control->offset[normal] * self->to_frame.matrix[normal][normal];
        control->is_in_series = true;
        control->added[USE_CLEARANCE] = control->added[USE_BOTTOM] = control->series_start;
    }
    control->has_own_motion &= edited->positions_first && !draft_find(edited, USE_MOTION);
    if (!drilled && first && self->run->is_restated && !edited->is_closed) {
        draft_remove(edited, USE_HOLE_CALL, USE_HOLE_CALL);
        edited->form = FORM_OTHER;
        rewrite_restate(self);
        return;
    }
    const step *bore = drilled ? NULL : shift_bore(self, first);
    if (bore) {
        const int normal = plane_normal(self->interpreter->flat);
        const pose wanted = rewrite_displacement(self, bore);
        put_levels(self, edited, bore);
        if (first != bore && edited->fixed != ALL_AXES)
            put_height(self, edited, first, normal);
        rewrite_end(self, edited, &wanted, ALL_AXES & ~axis_bit(normal));
        control->offset[normal] = draft_rounded(edited, wanted.axis[normal], edited->scales[AXIS_Z]) *
                                  self->to_work.matrix[normal][normal];
        rewrite_line(self, edited);
        return;
    }
    if (!drilled) {
        put_levels(self, edited, edited->positions_first ? NULL : coming);
        if (first && first->piece_count > 0) {
            const pose wanted = rewrite_displacement(self, first);
            rewrite_end(self, edited, &wanted,
                        coming && !edited->positions_first ? plane_axes(coming->programmed.go.flat)
                                                           : ALL_AXES);
        }
        rewrite_line(self, edited);
        return;
    }
    give_inputs(self);
    if (!edited->is_closed &&
        (self->run->is_restated || (self->parametric && draft_find(edited, USE_SHAPE)))) {
        restate_holes(self, first);
        return;
    }
    const pose wanted = rewrite_displacement(self, drilled);
    for (draft_word *next = edited->words; next < edited->words + edited->count; next++)
        if (next->use >= USE_CENTRE && next->use < USE_VECTOR)
            draft_shift(edited, next, wanted.axis[next->use - USE_CENTRE]);
    write_hole(self, edited, first, drilled, wanted);
    rewrite_line(self, edited);
}
