#include "verify/compare.h"

#include <string.h>

#include "ir/path.h"

margins margins_of(const post *target, const settings *set)
{
    margins within = {.post = target, .path = set->tolerance + 1.5 * post_step(target, NUMBER_LENGTH)};
    for (int axis = 0; axis < AXIS_COUNT; axis++)
        within.axis[axis] = 0.501 * post_step(target, axis_number(axis));
    return within;
}

static bool same_time(const margins *within, double meant, double read)
{
    return compare_numbers(within, NUMBER_SECONDS, meant, read) ||
           compare_numbers(within, NUMBER_MILLISECONDS, meant, read);
}

static const char *compare_holes(const margins *within, const hole *meant, const hole *read)
{
    if (meant->kind != read->kind || meant->flat != read->flat)
        return "the kind of hole differs";
    if (!compare_poses(within, &meant->to, &read->to))
        return "the hole's position or return height differs";
    /* From an unknown height the depth is rounded, as well as the height. */
    double margin = within->axis[AXIS_Z] * (meant->levels_known ? 1 : 2);
    if (meant->levels_known != read->levels_known || fabs(meant->bottom - read->bottom) > margin ||
        fabs(meant->clearance - read->clearance) > margin)
        return "the hole's depth or clearance differs";
    if (!compare_numbers(within, NUMBER_LENGTH, meant->step, read->step) ||
        !same_time(within, meant->dwell, read->dwell))
        return "the hole's peck, shift or dwell differs";
    const hole_extras *more = &meant->extras;
    bool pecks = meant->kind == HOLE_PECK || meant->kind == HOLE_CHIP_BREAK;
    if ((pecks && fabs(hole_surface(meant) - hole_surface(read)) > 2 * margin) ||
        read->extras.reduction + read->extras.factor + read->extras.breaks > 0 ||
        vec2_distance(more->aside, read->extras.aside) * meant->step > 2 * margin ||
        !compare_numbers(within, NUMBER_LENGTH, more->lift, read->extras.lift) ||
        !compare_numbers(within, NUMBER_ANGLE, more->spindle_angle, read->extras.spindle_angle))
        return "the hole's pecks or its way off the wall differ";
    if (!compare_numbers(within, feed_number(meant->feed.mode), more->out_feed, read->extras.out_feed))
        return "the hole's feed out differs";
    return compare_feeds(within, meant->feed, read->feed) ? NULL : "the hole's feed differs";
}

static const char *compare_places(const margins *within, const place *meant, const place *read)
{
    bool same = meant->axes == read->axes && meant->number == read->number &&
                compare_feeds(within, meant->feed, read->feed);
    for (int axis = 0; axis < AXIS_COUNT; axis++)
        same &=
            !axis_in(meant->axes, axis) || fabs(meant->value[axis] - read->value[axis]) <= within->axis[axis];
    if (same && meant->at_tip != read->at_tip && within->post->output.is_posted)
        return "one of the two positions is that of the tool's tip, and the other the spindle's";
    return same ? NULL : "its axes or values differ";
}

const char *compare_events(const margins *within, const operation *meant, const operation *read)
{
    if (op_has_place(meant))
        return compare_places(within, &meant->place, &read->place);
    switch (meant->kind) {
    case OP_HOLE:
        return compare_holes(within, &meant->hole, &read->hole);
    case OP_DWELL:
        return same_time(within, meant->seconds, read->seconds) ? NULL : "the dwell differs";
    case OP_TOOL_SELECT:
    case OP_TOOL_CHANGE:
        return meant->number == read->number ? NULL : "the tool differs";
    case OP_ORIENT:
        return compare_numbers(within, NUMBER_ANGLE, remainder(meant->angle - read->angle, FULL_TURN), 0)
                   ? NULL
                   : "the spindle's angle differs";
    case OP_STORE_REFERENCE:
        return meant->number == read->number ? NULL : "the reference point differs";

    default:
        return NULL;
    }
}

/* What the program never set, a post may set, short of starting the spindle. */
static bool same_spindle(const margins *within, const spindle_state *meant, const spindle_state *read)
{
    if (meant->turn == SPINDLE_AS_FOUND ? spindle_runs(read) : meant->turn != read->turn)
        return false;
    const bool has_cap =
        meant->cap > 0 && post_writes(within->post, EVENT_SPINDLE, SPINDLE_CAP) && within->cap_stands_alone;
    if ((has_cap && !compare_numbers(within, NUMBER_SPEED, meant->cap, read->cap)) ||
        (post_writes(within->post, EVENT_SPINDLE, SPINDLE_LIMIT) &&
         !compare_numbers(within, NUMBER_SPEED, meant->limit, read->limit)))
        return false;
    if (meant->turn != SPINDLE_OFF && meant->surface > 0)
        return compare_numbers(within, NUMBER_SURFACE_SPEED, meant->surface, read->surface) &&
               (meant->cap == 0 || compare_numbers(within, NUMBER_SPEED, meant->cap, read->cap));
    return meant->turn == SPINDLE_OFF || !meant->has_speed ||
           (read->has_speed && compare_numbers(within, NUMBER_SPEED, meant->speed, read->speed));
}

static bool same_length(const margins *within, const length_offset *meant, const length_offset *read)
{
    /* Before its first tool a lathe has no word for cancelling, unless the source gave one. */
    return meant->kind == LENGTH_AS_FOUND ||
           (meant->turning && meant->kind == LENGTH_OFF && read->kind == LENGTH_AS_FOUND) ||
           (meant->kind == read->kind && meant->number == read->number && meant->edge == read->edge &&
            compare_numbers(within, NUMBER_LENGTH, meant->value, read->value));
}

static bool same_compensation(const margins *within, const cutter_compensation *meant,
                              const cutter_compensation *read)
{
    return meant->side == read->side && meant->flat == read->flat && meant->number == read->number &&
           meant->has_radius == read->has_radius &&
           compare_numbers(within, NUMBER_LENGTH, meant->radius, read->radius);
}

static bool same_tilt(const margins *within, const tilted_plane *meant, const tilted_plane *read)
{
    bool same = meant->by_rotaries == read->by_rotaries &&
                (meant->turns_tool == read->turns_tool || transform_is_none(&meant->frame));
    for (int axis = 0; axis < LINEAR_COUNT; axis++)
        same &= fabs(meant->frame.shift[axis] - read->frame.shift[axis]) <= within->axis[AXIS_Z] &&
                vec3_distance(transform_column(&meant->frame, axis), transform_column(&read->frame, axis)) <=
                    3 * within->axis[AXIS_A];
    return same;
}

const char *compare_states(const margins *within, const machine_state *meant, const machine_state *read,
                           bool uses_z)
{
    if (!same_spindle(within, &meant->spindle, &read->spindle))
        return "the spindle's speed or direction differs";
    if (meant->tcp != read->tcp || !same_tilt(within, &meant->tilt, &read->tilt))
        return "the tilted plane or the tool centre point control differs";
    if (meant->tool != read->tool)
        return "the tool differs";
    if (meant->work_offset != read->work_offset)
        return "the work offset differs";
    if (uses_z && !same_length(within, &meant->length, &read->length))
        return "the length offset differs";
    return same_compensation(within, &meant->compensation, &read->compensation)
               ? NULL
               : "the cutter compensation differs";
}

/* The angle that the meant arc's centre sees between two points, nearest to `about`. */
static double angle_between(const arc_trace *trace, const pose *from, const pose *to, double about)
{
    const move *go = &trace->arc->move;
    double seen = vec2_angle(vec2_sub(pose_in_plane(from, go->flat), go->centre),
                             vec2_sub(pose_in_plane(to, go->flat), go->centre));
    return about + remainder(seen - about, FULL_TURN);
}

static double radius_at(const arc_trace *trace, const pose *point)
{
    const move *go = &trace->arc->move;
    return vec2_distance(pose_in_plane(point, go->flat), go->centre);
}

/* How far a point lies from the arc, across its direction, near where the arc has swept so far. */
static double stray(const arc_trace *trace, const pose *point, double swept)
{
    double share = swept / trace->arc->move.sweep;
    pose on = path_point(&trace->from, trace->arc, share);
    pose ahead =
        path_point(&trace->from, trace->arc, share + 1e-4 / fmax(fabs(trace->arc->move.sweep), 1e-3));
    double apart = path_distance(&on, point);
    double step = path_distance(&on, &ahead);
    double along = 0;
    for (int axis = 0; axis < LINEAR_COUNT; axis++)
        along += (point->axis[axis] - on.axis[axis]) * (ahead.axis[axis] - on.axis[axis]);
    along = step > 0 ? along / step : 0;
    return sqrt(fmax(apart * apart - along * along, 0));
}

/* Rounding hides which way a point lies from so near a centre; only the distance can be told. */
static bool is_pinpoint(const margins *within, const arc_trace *trace)
{
    return radius_at(trace, &trace->from) < 4 * within->path;
}

static double stray_in_radius(const arc_trace *trace, const pose *point)
{
    double first = radius_at(trace, &trace->from);
    double last = radius_at(trace, &trace->arc->move.to);
    return fabs(radius_at(trace, point) - (first + last) / 2) - fabs(last - first) / 2;
}

static bool is_whole_arc(const margins *within, const arc_trace *trace, const move *read)
{
    const move *meant = &trace->arc->move;
    return trace->swept == 0 && fabs(meant->sweep - read->sweep) < 0.1 &&
           vec2_distance(meant->centre, read->centre) <= 1.5 * within->axis[AXIS_Z] &&
           compare_poses(within, &meant->to, &read->to);
}

static const char *trace_feed(const margins *within, arc_trace *trace, feed_rate read)
{
    feed_rate meant = trace->arc->move.feed;
    if (meant.mode != FEED_INVERSE_TIME || read.mode != FEED_INVERSE_TIME)
        return compare_feeds(within, meant, read) ? NULL : "the feed differs";
    trace->minutes += 1 / read.rate;
    trace->minutes_doubt += post_step(within->post, NUMBER_INVERSE_TIME) / (read.rate * read.rate);
    return NULL;
}

const char *trace_move(const margins *within, arc_trace *trace, const pose *from, const operation *read)
{
    enum { SAMPLES = 4 };
    const move *go = &read->move;
    bool is_arc = read->kind == OP_ARC;
    if (read->kind == OP_RAPID || (is_arc && go->flat != trace->arc->move.flat))
        return "the kind of move differs";
    if (is_arc && is_whole_arc(within, trace, go)) {
        trace->swept = trace->arc->move.sweep;
        return trace_feed(within, trace, go->feed);
    }
    double sweep = is_arc ? go->sweep : 0;
    double base = angle_between(trace, &trace->from, from, trace->swept);
    for (int i = 1; i <= SAMPLES; i++) {
        double share = i == SAMPLES ? 1 : (double)i / SAMPLES * fmin(1, FULL_TURN / fmax(fabs(sweep), 1));
        pose point = path_point(from, read, share);
        trace->swept = base + angle_between(trace, from, &point, sweep * share);
        if ((is_pinpoint(within, trace) ? stray_in_radius(trace, &point)
                                        : stray(trace, &point, trace->swept)) > within->path)
            return "the path leaves the arc";
    }
    return trace_feed(within, trace, go->feed);
}

const char *trace_end(const margins *within, const arc_trace *trace)
{
    const move *go = &trace->arc->move;
    if (!is_pinpoint(within, trace) &&
        fabs(trace->swept - go->sweep) * radius_at(trace, &trace->from) > 2 * FULL_TURN * within->path)
        return "the arc's sweep differs";
    if (trace->minutes > 0 &&
        fabs(trace->minutes - 1 / go->feed.rate) > trace->minutes_doubt + 0.01 / go->feed.rate)
        return "the feed differs";
    return NULL;
}
