#include "ir/path.h"

#include "geom/arc.h"

pose path_point(const pose *from, const operation *op, double share)
{
    const move *go = &op->move;
    pose point = {.known = go->to.known, .by_vector = go->to.by_vector};
    for (int axis = 0; axis < AXIS_COUNT; axis++)
        point.axis[axis] = from->axis[axis] + share * (go->to.axis[axis] - from->axis[axis]);
    if (op->kind == OP_ARC) {
        vec2 spoke = vec2_sub(pose_in_plane(from, go->flat), go->centre);
        double radius = vec2_length(spoke);
        double growth = vec2_distance(pose_in_plane(&go->to, go->flat), go->centre) / radius - 1;
        pose_place(&point, go->flat,
                   vec2_step(go->centre, vec2_rotate(spoke, share * go->sweep), 1 + share * growth));
    }
    return point;
}

pose path_pose(const pose *from, const operation *op, double share)
{
    if (share >= 1)
        return op->move.to;
    pose at = path_point(from, op, share);
    if (at.by_vector)
        pose_set_tool_axis(&at, vec3_turn_toward(pose_tool_axis(from), pose_tool_axis(&op->move.to), share));
    return at;
}

double path_turn(const pose *from, const pose *to)
{
    double sum = 0;
    for (int axis = AXIS_A; axis < AXIS_COUNT; axis++)
        sum += (to->axis[axis] - from->axis[axis]) * (to->axis[axis] - from->axis[axis]);
    return sqrt(sum);
}

double path_length(const pose *from, const operation *op)
{
    const move *go = &op->move;
    if (op->kind != OP_ARC)
        return path_distance(from, &go->to);
    double first = vec2_distance(pose_in_plane(from, go->flat), go->centre);
    double last = vec2_distance(pose_in_plane(&go->to, go->flat), go->centre);
    double around = go->sweep * (first + last) / 2;
    double rise = go->to.axis[plane_normal(go->flat)] - from->axis[plane_normal(go->flat)];
    return sqrt(around * around + rise * rise + (last - first) * (last - first));
}

double path_pitch(const pose *from, const move *thread)
{
    vec3 way = vec3_sub(pose_tip(&thread->to), pose_tip(from));
    return thread->feed.rate * fmax(fabs(way.x), fmax(fabs(way.y), fabs(way.z))) / vec3_length(way);
}

void path_arc_bounds(const pose *from, const operation *arc, vec2 *least, vec2 *greatest)
{
    static const vec2 compass[] = {{1, 0}, {0, 1}, {-1, 0}, {0, -1}};
    const move *go = &arc->move;
    vec2 start = pose_in_plane(from, go->flat);
    vec2 end = pose_in_plane(&go->to, go->flat);
    double radius = fmax(vec2_distance(start, go->centre), vec2_distance(end, go->centre));
    *least = (vec2){fmin(start.x, end.x), fmin(start.y, end.y)};
    *greatest = (vec2){fmax(start.x, end.x), fmax(start.y, end.y)};
    for (int i = 0; i < 4; i++) {
        vec2 extreme = vec2_step(go->centre, compass[i], radius);
        if (fabs(arc_sweep(start, extreme, go->centre, go->sweep < 0)) > fabs(go->sweep))
            continue;
        *least = (vec2){fmin(least->x, extreme.x), fmin(least->y, extreme.y)};
        *greatest = (vec2){fmax(greatest->x, extreme.x), fmax(greatest->y, extreme.y)};
    }
}

stroke path_stroke(const pose *from, const operation *op, plane flat)
{
    stroke part = {.start = pose_in_plane(from, flat), .end = pose_in_plane(&op->move.to, flat)};
    if (op->kind == OP_ARC) {
        part.centre = op->move.centre;
        part.sweep = op->move.sweep;
    }
    return part;
}

void path_follow(operation *op, plane flat, const stroke *part)
{
    pose_place(&op->move.to, flat, part->end);
    op->move.centre = part->centre;
    op->move.sweep = part->sweep;
    op->move.flat = flat;
    if (op->kind != OP_RAPID)
        op->kind = part->sweep == 0 ? OP_LINE : OP_ARC;
}

double path_chords(const pose *from, const operation *arc, double tolerance)
{
    const move *go = &arc->move;
    double radius = vec2_distance(pose_in_plane(from, go->flat), go->centre);
    return fmax(ceil(fabs(go->sweep) / (2 * acos(fmax(1 - tolerance / radius, 0)))), 1);
}

void path_part(const pose *from, const operation *op, double first, double last, operation *part)
{
    op_copy(part, op);
    part->move.to = path_pose(from, op, last);
    part->move.sweep *= last - first;
    part->move.feed.rate /= op->move.feed.mode == FEED_INVERSE_TIME ? last - first : 1;
}
