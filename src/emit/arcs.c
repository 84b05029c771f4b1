/* Writes arcs (G2, G3). Each is rounded first, and then judged as the control will see it. One that fails is
 * given a better centre, written as a line, or split. In a parametric program, one whose ends the subprogram
 * shifts unequally is given by its radius. */
#include "emit/emitter.h"

#include "geom/arc.h"
#include "ir/path.h"

/* Ends that the centre sees under a smaller angle are as bad as those nearer than LEAST_CHORD. */
static const double least_angle = 1e-4;
/* LinuxCNC refuses a radius under 0.00127. */
static const double least_radius = 0.01;
enum { SAMPLES = 3, DEEPEST_SPLIT = 40 };

/* A part of an arc, between the written position and its rounded end. */
typedef struct {
    const operation *arc;
    computed_arc form;
    double first, last; /* shares of the whole */
    double sweep;
    pose to;
    counts end;
    axis_set moves;
    vec2 start_point, end_point; /* as written, in mm */
    vec2 samples[SAMPLES];       /* of the exact arc */
} arc_piece;

typedef struct {
    vec2 centre; /* in counts from the written start */
    int turns;
    double fault; /* as a share of what is allowed; above 1 it cannot be written */
} arc_fit;

static vec2 written_point(const emitter *self, const counts *at, plane flat)
{
    int first = plane_first(flat);
    int second = plane_second(flat);
    return (vec2){(double)at->axis[first] * post_step(self->post, axis_number(first)),
                  (double)at->axis[second] * post_step(self->post, axis_number(second))};
}

/* What the written centre counts from. Beside computed ends it is an increment, from where the tool really
 * is. */
static vec2 centre_origin(const emitter *self, const arc_piece *piece)
{
    return emit_is_computed(self, piece->to.known) ? piece->start_point
                                                   : written_point(self, &self->at, piece->arc->move.flat);
}

/* Within the first turn, so that the samples of a long helix do not all fall on one side. */
static double sample_share(const arc_piece *piece, int index)
{
    return (index + 1.0) / (SAMPLES + 1) * fmin(1, FULL_TURN / fabs(piece->sweep));
}

static arc_fit judge(const emitter *self, const arc_piece *piece, vec2 centre_counts)
{
    const number_format *format = &self->post->numbers[NUMBER_LENGTH];
    double unit = post_step(self->post, NUMBER_LENGTH);
    vec2 centre = vec2_step(centre_origin(self, piece), centre_counts, unit);
    double first = vec2_distance(piece->start_point, centre);
    double last = vec2_distance(piece->end_point, centre);
    double sweep = fabs(arc_sweep(piece->start_point, piece->end_point, centre, piece->sweep < 0));
    /* Between ends that are written alike lies a whole turn, whichever way the slip went. */
    if (vec2_distance(vec2_sub(piece->start_point, self->slip), piece->end_point) < SAME_POINT)
        sweep = FULL_TURN;
    double extra_turns = round((fabs(piece->sweep) - sweep) / FULL_TURN);
    arc_fit fit = {centre_counts, (int)extra_turns + 1, INFINITY};
    if (fmin(first, last) < fmax(2 * unit, least_radius) || first >= (double)format->most * unit ||
        fit.turns < 1 || fit.turns > self->set->arc.turns ||
        fabs(sweep + extra_turns * FULL_TURN - fabs(piece->sweep)) > 1)
        return fit;
    fit.fault = fabs(first - last) / self->set->arc.radius_error;
    /* A helix that is given by its angle keeps the radius of its start. */
    if (post_writes(self->post, EVENT_ARC, ARC_SWEEP) && piece->moves & ~plane_axes(piece->arc->move.flat))
        fit.fault = fmax(fit.fault, fabs(first - last) / (self->set->tolerance / 2 + unit));
    for (int i = 0; i < SAMPLES; i++) {
        double radius = first + (last - first) * sample_share(piece, i);
        double stray = fabs(vec2_distance(piece->samples[i], centre) - radius);
        fit.fault = fmax(fit.fault, stray / (self->set->tolerance / 2 + unit));
    }
    return fit;
}

static vec2 nearest_counts(const emitter *self, const arc_piece *piece, vec2 centre)
{
    vec2 point = vec2_sub(centre, centre_origin(self, piece));
    return (vec2){(double)post_count(self->post, NUMBER_LENGTH, point.x),
                  (double)post_count(self->post, NUMBER_LENGTH, point.y)};
}

/* The source's centre if it will do; else the best of those around the one that suits both ends. */
static arc_fit fit_centre(const emitter *self, arc_piece *piece)
{
    const move *go = &piece->arc->move;
    for (int i = 0; i < SAMPLES; i++) {
        double share = piece->first + (piece->last - piece->first) * sample_share(piece, i);
        pose point = path_point(&self->state.position, piece->arc, share);
        piece->samples[i] = pose_in_plane(&point, go->flat);
    }
    arc_fit best = judge(self, piece, nearest_counts(self, piece, go->centre));
    if (best.fault <= 1)
        return best;
    vec2 middle =
        nearest_counts(self, piece, arc_centre_between(piece->start_point, piece->end_point, go->centre));
    for (int x = -1; x <= 1; x++)
        for (int y = -1; y <= 1; y++) {
            arc_fit fit = judge(self, piece, vec2_add(middle, (vec2){x, y}));
            best = fit.fault < best.fault ? fit : best;
        }
    return best;
}

static feed_rate piece_feed(const arc_piece *piece)
{
    feed_rate feed = piece->arc->move.feed;
    if (feed.mode == FEED_INVERSE_TIME)
        feed.rate /= piece->last - piece->first;
    return feed;
}

/* A helix that is given by its angle ends at its start's radius, a little off its rounded end. Gives that
 * slip. */
static vec2 give_sweep(emitter *self, const arc_piece *piece, vec2 centre, int turns)
{
    if (turns == 1 && !(piece->moves & ~plane_axes(piece->arc->move.flat)))
        return (vec2){0, 0};
    double sweep = arc_sweep(piece->start_point, piece->end_point, centre, piece->sweep < 0);
    int64_t count =
        post_count(self->post, NUMBER_ANGLE, sweep + FULL_TURN * round((piece->sweep - sweep) / FULL_TURN));
    printer_flag(&self->print, ARC_HELIX, true);
    printer_count(&self->print, ARC_SWEEP, NUMBER_ANGLE, count);
    vec2 end = vec2_add(centre, vec2_rotate(vec2_sub(piece->start_point, centre),
                                            (double)count * post_step(self->post, NUMBER_ANGLE)));
    vec2 slip = vec2_sub(end, piece->end_point);
    return vec2_scale(slip, post_writes(self->post, EVENT_ARC, ARC_SWEEP) && vec2_length(slip) > 1e-9);
}

/* Gives the slip. */
static vec2 give_centre(emitter *self, const arc_piece *piece, const arc_fit *fit)
{
    printer *print = &self->print;
    const plane flat = piece->arc->move.flat;
    const int first = plane_first(flat);
    const int second = plane_second(flat);
    printer_count(print, FIELD_I + (unsigned)first, NUMBER_LENGTH, (int64_t)fit->centre.x);
    printer_count(print, FIELD_I + (unsigned)second, NUMBER_LENGTH, (int64_t)fit->centre.y);
    if (fit->turns > 1) {
        printer_count(print, ARC_TURNS, NUMBER_WHOLE, fit->turns);
        printer_count(print, ARC_EXTRA_TURNS, NUMBER_WHOLE, fit->turns - 1);
    }
    const vec2 centre =
        vec2_step(centre_origin(self, piece), fit->centre, post_step(self->post, NUMBER_LENGTH));
    printer_number(print, ARC_CENTRE + (unsigned)first, axis_number(first), centre.x);
    printer_number(print, ARC_CENTRE + (unsigned)second, axis_number(second), centre.y);
    return give_sweep(self, piece, centre, fit->turns);
}

/* `fit` is NULL for an arc that is given by its radius. */
static void write_arc(emitter *self, const arc_piece *piece, const arc_fit *fit)
{
    printer *print = &self->print;
    const plane flat = piece->arc->move.flat;
    const axis_set axes = piece->moves | plane_axes(flat);
    if (emit_is_computed(self, piece->to.known))
        emit_call(self, &piece->end);
    /* The third axis of a flat arc must not make it a helix. */
    self->computed &= axes;
    printer_flag(print, ARC_RELATIVE, self->computed || axes & ~piece->to.known);
    printer_mode(print, FIELD_PLANE, CODE_PLANE_XY + flat);
    /* Every arc names its direction, for whoever reads the program. */
    print->modes[FIELD_MOTION] = CODE_NONE;
    printer_mode(print, FIELD_MOTION, piece->sweep < 0 ? CODE_CLOCKWISE : CODE_COUNTER);
    const vec2 slip = fit ? give_centre(self, piece, fit) : (vec2){0, 0};
    if (!fit)
        printer_number(print, ARC_RADIUS, NUMBER_LENGTH, piece->form.radius);
    emit_feed(self, piece_feed(piece));
    emit_waiting_speed(self);
    if (axis_in(axes, AXIS_Z))
        emit_waiting_length(self, false);
    if (self->compensation_waits && self->state.compensation.side == SIDE_NONE)
        diag_refuse(print->diag, print->op->at,
                    "cutter compensation cannot end in an arc; leave with a straight move");
    emit_waiting_compensation(self);
    emit_axes(self, &piece->end, piece->to.known, axes);
    printer_event(print, EVENT_ARC);
    self->slip = slip;
}

/* False where the piece must be split. */
static bool write_piece(emitter *self, const operation *arc, computed_arc form, double first, double last)
{
    const pose *from = &self->state.position;
    const move *go = &arc->move;
    arc_piece piece = {
        .arc = arc, .form = form, .first = first, .last = last, .sweep = go->sweep * (last - first)};
    piece.to = last < 1 ? path_point(from, arc, last) : go->to;
    self->print.is_mid_move = last < 1;
    piece.moves =
        emit_round(self, &piece.to, &piece.end) | (form.rises ? axis_bit(plane_normal(go->flat)) : 0);
    if (form.radius > 0) {
        write_arc(self, &piece, NULL);
        return true;
    }
    piece.start_point = vec2_add(written_point(self, &self->at, go->flat), self->slip);
    piece.end_point = written_point(self, &piece.end, go->flat);

    double radius = vec2_distance(pose_in_plane(&piece.to, go->flat), go->centre);
    double chord = vec2_distance(written_point(self, &self->at, go->flat), piece.end_point);
    double sagitta = arc_sagitta(radius, piece.sweep);
    bool is_long = fabs(piece.sweep) > HALF_TURN;
    bool closes = chord < SAME_POINT;
    bool ends_are_near = chord < LEAST_CHORD || chord < least_angle * radius;
    bool is_exact = vec2_length(self->slip) == 0 || piece.moves & ~plane_axes(go->flat);
    bool may_be_arc = closes ? is_long && self->set->arc.full_circles && is_exact
                             : !ends_are_near || (!is_long && sagitta > self->set->tolerance);
    arc_fit fit = may_be_arc ? fit_centre(self, &piece) : (arc_fit){.fault = INFINITY};
    if (fit.fault <= 1)
        write_arc(self, &piece, &fit);
    else if (sagitta <= self->set->tolerance)
        emit_straight(self, OP_LINE, &piece.to, piece_feed(&piece));
    else
        return false;
    return true;
}

/* Halves what cannot be written, keeping the ends still to be reached on a stack. */
static void write_between(emitter *self, const operation *arc, computed_arc form, double first, double last)
{
    double ends[DEEPEST_SPLIT] = {last};
    for (size_t depth = 1; depth > 0;) {
        if (write_piece(self, arc, form, first, ends[depth - 1])) {
            first = ends[--depth];
        } else if (depth < DEEPEST_SPLIT) {
            ends[depth] = (first + ends[depth - 1]) / 2;
            depth++;
        } else {
            diag_refuse(self->print.diag, arc->at, "this arc cannot be written within the tolerance");
            return;
        }
    }
}

void emit_arc(emitter *self, const operation *arc)
{
    const computed_arc form =
        self->macros ? emit_arc_form(self, &self->state.position, &arc->move) : (computed_arc){0};
    double blocks = fabs(arc->move.sweep) / (FULL_TURN * self->set->arc.turns);
    int pieces = blocks > 1 ? (int)ceil(blocks - 1e-9) : 1;
    for (int i = 0; i < pieces; i++)
        write_between(self, arc, form, (double)i / pieces, (double)(i + 1) / pieces);
    self->print.is_mid_move = false;
}
