/* The words of an arc: its centre or its radius, and the block that gives a centre. */
#include "edit/rewrite/rewrite.h"
#include "geom/arc.h"

enum { ANGLE_DECIMALS = 4 };

/* A radius places a wider arc badly. */
static const double widest_by_radius = 2.1;

static vec3 centre_in_frame(const rewriter *self, const deed *arc)
{
    pose centre = arc->go.to;
    pose_place(&centre, arc->go.flat, arc->go.centre);
    return transform_point(&self->to_frame, pose_tip(&centre));
}

/* `from` is where the edited program has the tool. */
static void put_centre(draft_block *edited, plane flat, vec3 point, const pose *from, bool from_origin)
{
    double centre[LINEAR_COUNT];
    vec3_store(point, centre);
    for (axis_set axes = plane_axes(flat); axes; axes &= axes - 1) {
        const int axis = axis_first(axes);
        const word_use use = USE_CENTRE + (word_use)axis;
        draft_word *given = draft_find(edited, use);
        const bool is_absolute = from_origin || (given && given->is_absolute);
        const double value = centre[axis] - (is_absolute ? edited->shifts[axis] : from->axis[axis]);
        const double scale = edited->scales[AXIS_Z];
        if (given)
            draft_shift(edited, given, value - given->number * given->scale);
        else if (draft_rounded(edited, value, scale) != 0 || edited->needs_centre)
            draft_add_number(edited, use, edited->names[use], value / scale, edited->decimals);
    }
}

/* In the block's own plane, as it would be typed as a distance from `base`. */
static vec2 rounded_centre(const rewriter *self, const draft_block *edited, const deed *arc, vec2 base)
{
    pose centre = {.known = 0};
    vec3_store(centre_in_frame(self, arc), centre.axis);
    const vec2 exact = vec2_sub(pose_in_plane(&centre, self->interpreter->flat), base);
    return vec2_add(base, (vec2){draft_rounded(edited, exact.x, edited->scales[AXIS_Z]),
                                 draft_rounded(edited, exact.y, edited->scales[AXIS_Z])});
}

/* A block of its own gives the centre, unless that in force is the one. */
static void put_pole(rewriter *self, draft_block *edited, const deed *arc, const vec3 *programmed,
                     const pose *from)
{
    control_state *control = &self->control;
    const vec3 centre = centre_in_frame(self, arc);
    const vec3 shift = vec3_sub(centre, programmed ? *programmed : centre);
    const plane flat = self->to_work.matrix[AXIS_Z][AXIS_Z] == 0 ? self->interpreter->flat : arc->go.flat;
    const vec2 typed = rounded_centre(self, edited, arc, (vec2){0, 0});
    double values[LINEAR_COUNT];
    double shifts[LINEAR_COUNT];
    bool is_in_force = programmed && !control->has_lost_pole && !self->parametric;
    vec3_store(centre, values);
    vec3_store(shift, shifts);
    for (axis_set axes = plane_axes(flat); axes; axes &= axes - 1)
        is_in_force &=
            draft_rounded(edited, 0.99 * (shifts[axis_first(axes)] - control->pole[axis_first(axes)]),
                          edited->scales[AXIS_Z]) == 0;
    if (is_in_force || (!programmed && control->has_lost_pole && arc->go.flat == self->interpreter->flat &&
                        !self->parametric && pose_knows(&arc->go.to, plane_axes(flat)) &&
                        vec2_distance(typed, control->own_pole) < 1e-6))
        return;
    control->own_pole = typed;
    draft_block *pole = rewrite_block_before(self, edited);
    draft_add(pole, USE_MOTION, edited->spelling->pole, span_of(""));
    for (axis_set axes = plane_axes(flat); axes; axes &= axes - 1) {
        const int axis = axis_first(axes);
        const bool is_relative = self->parametric || !axis_in(arc->go.to.known, axis);
        draft_add_number(pole, USE_AXIS + (word_use)axis,
                         is_relative ? edited->relative_names[axis] : edited->names[USE_AXIS + axis],
                         (values[axis] - (is_relative ? from->axis[axis] : 0)) / edited->scales[axis],
                         edited->decimals);
        control->pole[axis] = shifts[axis];
    }
    control->has_lost_pole = !programmed;
    rewrite_line(self, pole);
}

static double radius_of(const rewriter *self, const deed *arc)
{
    return vec3_distance(centre_in_frame(self, arc), transform_point(&self->to_frame, pose_tip(&arc->go.to)));
}

void rewrite_adjust_arc(rewriter *self, const step *made)
{
    draft_block *edited = self->block;
    const deed *piece = step_last_piece(self->path, made);
    const pose from = rewrite_plus_offset(self, self->start);
    const vec3 programmed = centre_in_frame(self, &made->programmed);
    const vec3 centre = centre_in_frame(self, piece);
    draft_word *radius = draft_find(edited, USE_RADIUS);
    if (radius)
        draft_shift(edited, radius,
                    copysign(1, radius->number) *
                        (radius_of(self, piece) - radius_of(self, &made->programmed)));
    else if (edited->uses_pole)
        put_pole(self, edited, piece, &programmed, &from);
    else if (draft_find(edited, USE_CENTRE + AXIS_X) || draft_find(edited, USE_CENTRE + AXIS_Y) ||
             draft_find(edited, USE_CENTRE + AXIS_Z))
        put_centre(edited, self->interpreter->flat, centre, &from, edited->has_absolute_centre);
}

void rewrite_adjust_via_point(rewriter *self, const pose *wanted)
{
    const pose have = rewrite_offset(self);
    for (int axis = 0; axis < LINEAR_COUNT; axis++) {
        draft_word *given = draft_find(self->block, USE_CENTRE + (word_use)axis);
        if (given)
            draft_shift(self->block, given,
                        (wanted->axis[axis] + (given->is_relative ? -1 : 1) * have.axis[axis]) / 2);
    }
}

static move_code code_of(const rewriter *self, const deed *piece)
{
    const plane flat = self->interpreter->flat;
    const vec3 normal = vec3_cross(transform_column(&self->to_work, plane_first(flat)),
                                   transform_column(&self->to_work, plane_second(flat)));
    double parts[LINEAR_COUNT];
    vec3_store(normal, parts);
    return (piece->go.sweep > 0) == (parts[plane_normal(piece->go.flat)] >= 0) ? MOVE_COUNTER
                                                                               : MOVE_CLOCKWISE;
}

/* Its end follows from its start, its centre and its angle. So the centre is aimed from where the tool really
 * is, and the offset takes what rounding leaves. */
static void put_helix(rewriter *self, draft_block *edited, const deed *arc, const pose *from, move_code code)
{
    const plane flat = self->interpreter->flat;
    pose work = *from;
    deed aimed = *arc;
    vec3_store(transform_point(&self->to_work, pose_tip(from)), work.axis);
    const vec2 ends[2] = {pose_in_plane(&work, arc->go.flat), pose_in_plane(&arc->go.to, arc->go.flat)};
    if (vec2_distance(ends[0], ends[1]) > radius_of(self, arc) / 4)
        aimed.go.centre = arc_centre_between(ends[0], ends[1], arc->go.centre);
    draft_remove(edited, USE_RADIUS, USE_RADIUS);
    put_pole(self, edited, &aimed, NULL, from);

    pose end = rewrite_from_end(self, &arc->go.to);

    const vec2 source_end = pose_in_plane(&self->end, flat);
    const vec2 middle =
        rounded_centre(self, edited, &aimed, self->parametric ? pose_in_plane(from, flat) : (vec2){0, 0});
    const vec2 spoke = vec2_sub(pose_in_plane(from, flat), middle);
    double angle = copysign(arc->go.sweep, code == MOVE_COUNTER ? 1 : -1);
    if (pose_knows(&arc->go.to, plane_axes(arc->go.flat))) {
        angle += vec2_angle(vec2_rotate(spoke, angle),
                            vec2_sub(vec2_add(source_end, pose_in_plane(&end, flat)), middle));
        pose_place(&end, flat, vec2_sub(vec2_add(middle, vec2_rotate(spoke, angle)), source_end));
    }
    draft_add_number(edited, USE_CYCLE, edited->spelling->helix_angle, angle / DEGREE, ANGLE_DECIMALS);
    pose offset = rewrite_offset(self);
    pose_place(&offset, flat, pose_in_plane(&end, flat));
    rewrite_set_offset(self, offset);
}

axis_set rewrite_arc(rewriter *self, draft_block *edited, const deed *arc, const pose *from,
                     const pose *wanted, computed_arc form)
{
    const plane flat = self->interpreter->flat;
    const move_code code = code_of(self, arc);
    const bool rises =
        form.rises || fabs(self->end.axis[plane_normal(flat)] + wanted->axis[plane_normal(flat)] -
                           from->axis[plane_normal(flat)]) > 1e-4;
    const bool by_radius = form.radius > 0 || (edited->has_radius && fabs(arc->go.sweep) < widest_by_radius &&
                                               !(rises && edited->spelling->pole));
    const bool by_angle = rises && !by_radius && edited->spelling->helix_angle;
    rewrite_motion(self, edited, code, by_radius ? ARC_BY_RADIUS : by_angle ? ARC_AS_HELIX : ARC_BY_CENTRE);
    if (by_angle) {
        put_helix(self, edited, arc, from, code);
        return ALL_AXES & ~plane_axes(flat);
    }
    draft_remove(edited, by_radius ? USE_CENTRE : USE_RADIUS, by_radius ? USE_VECTOR - 1 : USE_RADIUS);
    edited->needs_centre = !draft_find(edited, USE_CENTRE + (word_use)plane_first(flat)) &&
                           !draft_find(edited, USE_CENTRE + (word_use)plane_second(flat));
    /* The centre must go with the start, wherever a subprogram puts that. */
    if (self->parametric && !by_radius && !edited->spelling->pole) {
        draft_remove(edited, USE_CENTRE, USE_VECTOR - 1);
        edited->needs_centre = true;
        self->control.owes_centres = self->block->has_absolute_centre;
        if (self->control.owes_centres)
            draft_put(edited, USE_CENTRES, "G", span_of("91.1"));
    }
    if (self->parametric && form.radius > 0)
        draft_put_number(edited, USE_RADIUS, form.radius / edited->scales[AXIS_Z],
                         (int)fmax(edited->decimals,
                                   self->parametric->writer.post->numbers[NUMBER_LENGTH].style.decimals));
    else if (by_radius)
        draft_put_number(edited, USE_RADIUS, radius_of(self, arc) / edited->scales[AXIS_Z], edited->decimals);
    else if (edited->spelling->pole)
        put_pole(self, edited, arc, NULL, from);
    else
        put_centre(edited, flat, centre_in_frame(self, arc), from,
                   edited->has_absolute_centre && !self->parametric);
    /* Some controls take no arc without its end. */
    self->control.placed &= edited->is_plain && edited == self->block ? ALL_AXES : ~plane_axes(flat);
    /* The third axis of a flat arc must not make it a helix. */
    const int normal = plane_normal(flat);
    return form.radius > 0 && !rises && !draft_find(edited, USE_AXIS + (word_use)normal)
               ? ALL_AXES & ~axis_bit(normal)
               : ALL_AXES;
}

/* A centre moves as the next arc's does, or else with the next move. */
void rewrite_pole(rewriter *self)
{
    const trace *traced = &self->path->traced;
    const pose have = rewrite_offset(self);
    const step *next = NULL;
    pose wanted = have;
    for (const block_run *run = self->run; run < traced->runs + traced->run_count && !next; run++)
        for (const step *made = &traced->steps[run->first_step];
             made < &traced->steps[run->end_step] && !next; made++)
            next = deed_moves(&made->programmed) ? made : NULL;
    if (next && next->piece_count > 0 && next->programmed.kind == OP_ARC &&
        step_last_piece(self->path, next)->kind == OP_ARC)
        vec3_store(vec3_sub(centre_in_frame(self, step_last_piece(self->path, next)),
                            centre_in_frame(self, &next->programmed)),
                   wanted.axis);
    else if (next && next->piece_count > 0)
        wanted = rewrite_displacement(self, next);
    for (int axis = 0; axis < LINEAR_COUNT; axis++) {
        draft_word *given = draft_find(self->block, USE_AXIS + (word_use)axis);
        const double from = !given || given->is_relative ? have.axis[axis] : 0;
        self->control.pole[axis] =
            from + (given ? draft_shift(self->block, given, wanted.axis[axis] - from) : 0);
    }
    self->control.has_lost_pole = false;
    rewrite_line(self, self->block);
}
