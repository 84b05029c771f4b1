#include "ir/reframe.h"

#include "ir/path.h"

enum { MOST_CHORDS = 1000000 };

axis_set reframe_sources(const transform *frame, int axis)
{
    axis_set axes = 0;
    for (int inner = 0; inner < LINEAR_COUNT; inner++)
        axes |= frame->matrix[axis][inner] != 0 ? axis_bit(inner) : 0;
    return axes;
}

bool reframe_can_place(const transform *frame, const pose *from, const pose *to)
{
    bool can = true;
    for (int axis = 0; axis < LINEAR_COUNT; axis++) {
        axis_set needs = reframe_sources(frame, axis);
        can &= pose_knows(to, needs) || !(needs & to->known & ~from->known);
    }
    return can;
}

static pose in_outer(const reframing *way, const pose *from, const pose *to, location at)
{
    const transform *frame = way->frame;
    const pose *outer = way->outer;
    double tip[LINEAR_COUNT];
    double stride[LINEAR_COUNT];
    vec3_store(transform_point(frame, pose_tip(to)), tip);
    vec3_store(transform_direction(frame, vec3_sub(pose_tip(to), pose_tip(from))), stride);
    pose result = *to;
    result.stated = 0;
    for (int axis = 0; axis < LINEAR_COUNT; axis++) {
        axis_set needs = reframe_sources(frame, axis);
        bool known = pose_knows(to, needs);
        pose_set(&result, axis, known ? tip[axis] : outer->axis[axis] + stride[axis],
                 known || axis_in(outer->known, axis));
        if (!known && needs & to->known & ~from->known)
            diag_refuse(way->diag, at,
                        "the coordinates are turned, so this move needs %c too, which is unknown here",
                        AXIS_LETTERS[axis_first(needs & ~to->known)]);
    }
    if (to->by_vector)
        pose_set_tool_axis(&result, transform_direction(frame, pose_tool_axis(to)));
    return result;
}

/* The plane that a plane becomes, and 1 or -1 for the sense of turning in it; 0 where circles do not stay
 * circles in a plane of the machine. */
static int map_plane(const transform *frame, plane flat, plane *image)
{
    vec3 first = transform_column(frame, plane_first(flat));
    vec3 second = transform_column(frame, plane_second(flat));
    double across[LINEAR_COUNT];
    vec3_store(vec3_cross(first, second), across);
    bool round =
        fabs(vec3_length(first) - vec3_length(second)) < 1e-9 && fabs(vec3_dot(first, second)) < 1e-9;
    for (*image = PLANE_XY; *image < PLANE_COUNT; ++*image) {
        int normal = plane_normal(*image);
        if (round && reframe_sources(frame, normal) == axis_bit(plane_normal(flat)) &&
            fabs(fabs(across[normal]) - vec3_length(vec3_of(across))) < 1e-12)
            return across[normal] > 0 ? 1 : -1;
    }
    *image = flat;
    return 0;
}

static int put_chords(const reframing *way, const pose *from, const operation *arc)
{
    const transform *frame = way->frame;
    double stretch = fmax(
        vec3_length(transform_column(frame, AXIS_X)),
        fmax(vec3_length(transform_column(frame, AXIS_Y)), vec3_length(transform_column(frame, AXIS_Z))));
    int count = (int)fmin(path_chords(from, arc, way->tolerance / 2 / stretch), MOST_CHORDS);
    operation line = {.kind = OP_LINE, .at = arc->at, .move.feed = arc->move.feed};
    if (line.move.feed.mode == FEED_INVERSE_TIME)
        line.move.feed.rate *= count;
    pose last = *from;
    for (int i = 1; i <= count; i++) {
        pose next = i < count ? path_point(from, arc, (double)i / count) : arc->move.to;
        line.move.to = in_outer(way, &last, &next, arc->at);
        sink_put(way->out, &line);
        last = next;
    }
    return count;
}

static int put_move(const reframing *way, const pose *from, operation op)
{
    move *go = &op.move;
    if (op.kind == OP_ARC) {
        pose centre = *from;
        pose_place(&centre, go->flat, go->centre);
        plane image = go->flat;
        int sense = map_plane(way->frame, go->flat, &image);
        if (sense == 0 || !way->keeps_arcs)
            return put_chords(way, from, &op);
        go->flat = image;
        centre = in_outer(way, from, &centre, op.at);
        go->centre = pose_in_plane(&centre, go->flat);
        go->sweep *= sense;
    }
    go->to = in_outer(way, from, &go->to, op.at);
    sink_put(way->out, &op);
    return 0;
}

static bool map_hole(const reframing *way, const pose *from, operation *op)
{
    const transform *frame = way->frame;
    hole *cycle = &op->hole;
    int normal = plane_normal(cycle->flat);
    double scale = frame->matrix[normal][normal];
    double shift =
        cycle->levels_known ? frame->shift[normal] : way->outer->axis[normal] - scale * from->axis[normal];
    vec3 aside = transform_direction(frame, (vec3){cycle->extras.aside.x, cycle->extras.aside.y, 0});
    cycle->to = in_outer(way, from, &cycle->to, op->at);
    cycle->clearance = cycle->clearance * scale + shift;
    cycle->bottom = cycle->bottom * scale + shift;
    if (vec3_length(aside) > 0)
        cycle->extras.aside = vec2_unit((vec2){aside.x, aside.y});
    return scale > 0 && reframe_sources(frame, normal) == axis_bit(normal);
}

int reframe_put(const reframing *way, const pose *from, const operation *op)
{
    if (op_is_move(op))
        return put_move(way, from, *op);
    operation mapped = *op;
    cutter_compensation *compensation = &mapped.compensation;
    bool possible = op->kind != OP_SET_POSITION && op->kind != OP_TOUCH_OFF;
    if (op->kind == OP_CONTACT)
        mapped.contact.point = op->contact.is_point
                                   ? transform_point(way->frame, op->contact.point)
                                   : vec3_unit(transform_direction(way->frame, op->contact.normal));
    if (op->kind == OP_HOLE)
        possible = map_hole(way, from, &mapped);
    if (op->kind == OP_COMPENSATION && compensation->side != SIDE_NONE) {
        const transform *frame = way->frame;
        int normal = plane_normal(compensation->flat);
        double across[LINEAR_COUNT];
        vec3_store(vec3_cross(transform_column(frame, plane_first(compensation->flat)),
                              transform_column(frame, plane_second(compensation->flat))),
                   across);
        possible = reframe_sources(frame, normal) == axis_bit(normal);
        if (across[normal] < 0)
            compensation->side = compensation->side == SIDE_LEFT ? SIDE_RIGHT : SIDE_LEFT;
    }
    if (possible)
        sink_put(way->out, &mapped);
    else
        diag_refuse(way->diag, op->at,
                    "this cannot be done in coordinates that are turned, scaled or mirrored in this way");
    return 0;
}
