/* APPR and DEP. Their lengths and radii are those of the tool's centre, so on the contour's side an arc is
 * larger by the tool's radius. An approach waits for the first move of the contour, which gives its
 * direction. */
#include "read/core/tangents.h"
#include "read/klartext/klartext.h"

static bool take_shape(klartext *self, phrase *words, approach *way)
{
    static const char *const names[] = {"LT PLT", "LN PLN", "CT PCT", "LCT PLCT"};
    core *interpreter = &self->core;
    bool rapid = false;
    bool has_path = false;
    *way = (approach){
        .from = interpreter->state.position, .to = interpreter->state.position, .at = interpreter->at};
    for (approach_path path = PATH_TANGENT_LINE; path <= PATH_LINE_AND_ARC; path++)
        if (phrase_take(words, names[path]) != NO_TERM) {
            way->path = path;
            has_path = true;
        }
    bool has_size = way->path < PATH_ARC ? phrase_length(words, "LEN", &way->length)
                                         : phrase_length(words, "R", &way->radius) && way->radius != 0;
    if (!has_path || !has_size ||
        (way->path == PATH_ARC &&
         !(phrase_value(words, "CCA", &way->angle) && way->angle > 0 && way->angle <= 360)))
        return diag_error(interpreter->diag, interpreter->at,
                          "this needs LT or LN with LEN, CT with CCA and R, or LCT with R");
    way->angle *= DEGREE;
    if (!self->was_rapid && interpreter->feed > 0)
        core_feed(interpreter, &way->feed_before);
    klartext_take_feed(self, words, &rapid);
    way->side = klartext_take_side(self, words);
    return core_feed(interpreter, &way->feed) && klartext_take_target(self, words, &way->to) &&
           klartext_run_m_codes(self, words, true, false);
}

/* Negative after an error. */
static double tool_radius(const klartext *self, const approach *way)
{
    const core *interpreter = &self->core;
    double radius = klartext_tool_radius(self);
    int number = interpreter->state.tool < 0 ? 1 : interpreter->state.tool;
    if (way->path == PATH_TANGENT_LINE)
        return 0;
    if (way->side == SIDE_NONE) {
        diag_error(interpreter->diag, way->at, "without RL or RR this has no side to come from");
        return -1;
    }
    if (radius >= 0)
        return radius;
    if (way->path == PATH_NORMAL_LINE || way->radius < 0) {
        diag_refuse(interpreter->diag, way->at,
                    "this path depends on the tool's radius; give it, as in --tool %d=flat,d=6", number);
        return -1;
    }
    diag_warn_once(interpreter->diag, way->at,
                   "the tool's radius is not known, so this arc is smaller by that radius than on the "
                   "source's control; give it, as in --tool %d=flat,d=6",
                   number);
    return 0;
}

static void send(core *interpreter, const pose *to, feed_rate feed, vec2 centre, double sweep)
{
    operation op = {.kind = sweep != 0               ? OP_ARC
                            : feed.mode == FEED_NONE ? OP_RAPID
                                                     : OP_LINE,
                    .move = {*to, feed, centre, sweep, interpreter->flat}};
    if (sweep != 0 || pose_moved(&interpreter->state.position, to))
        core_send(interpreter, &op);
}

static void go_in_plane(core *interpreter, vec2 point, feed_rate feed, vec2 centre, double sweep)
{
    pose to = interpreter->state.position;
    pose_place(&to, interpreter->flat, point);
    to.known |= plane_axes(interpreter->flat);
    send(interpreter, &to, feed, centre, sweep);
}

static void go_to_height(core *interpreter, const approach *way)
{
    pose to = way->to;
    pose_place(&to, interpreter->flat, pose_in_plane(&interpreter->state.position, interpreter->flat));
    send(interpreter, &to, way->feed, (vec2){0}, 0);
}

typedef struct {
    vec2 centre, other_end;
    double sweep;
} lead_arc;

/* The arc that touches the contour at `point`. `onward` is 1 to leave it, and -1 to come to it; `far` is
 * where the line of an LCT starts or ends. */
static bool find_arc(const core *interpreter, const approach *way, vec2 point, vec2 aside, double radius,
                     vec2 far, double onward, lead_arc *arc)
{
    double sense = (way->side == SIDE_LEFT ? 1 : -1) * copysign(1, way->radius);
    arc->centre = vec2_step(point, aside, way->radius + radius);
    arc->sweep = sense * way->angle;
    if (way->radius < 0 && (way->path != PATH_ARC || -way->radius <= radius))
        return diag_error(interpreter->diag, way->at,
                          "a negative R must be larger than the tool's radius, and is only for CT");
    if (way->path == PATH_LINE_AND_ARC) {
        vec2 out = vec2_sub(far, arc->centre);
        if (vec2_length(out) < way->radius)
            return diag_error(interpreter->diag, way->at, "the line's far end lies inside this arc");
        vec2 touch = vec2_rotate(out, -onward * sense * acos(way->radius / vec2_length(out)));
        double turn = onward * sense * vec2_angle(vec2_sub(point, arc->centre), touch);
        arc->sweep = sense * (turn < -1e-9 ? turn + FULL_TURN : fmax(turn, 0));
    }
    arc->other_end = vec2_add(arc->centre, vec2_rotate(vec2_sub(point, arc->centre), onward * arc->sweep));
    return true;
}

static void run_approach(klartext *self, const stroke *first)
{
    core *interpreter = &self->core;
    const approach *way = &self->entry;
    vec2 point = first->start;
    vec2 ahead = stroke_direction(first, point);
    if (!(vec2_length(ahead) > 0.5)) {
        diag_error(interpreter->diag, way->at, "no contour follows this approach, to give it a direction");
        return;
    }
    vec2 aside = vec2_scale(vec2_left(ahead), way->side == SIDE_RIGHT ? -1 : 1);
    double radius = tool_radius(self, way);
    lead_arc arc = {.other_end = way->path == PATH_TANGENT_LINE
                                     ? vec2_step(point, ahead, -way->length)
                                     : vec2_step(point, aside, way->length + radius)};
    if (radius < 0 ||
        (way->path >= PATH_ARC && !find_arc(interpreter, way, point, aside, radius,
                                            pose_in_plane(&way->from, interpreter->flat), -1, &arc)))
        return;
    interpreter->state.position = way->from;
    if (way->path != PATH_NORMAL_LINE)
        klartext_compensate(self, way->side);
    go_in_plane(interpreter, arc.other_end, way->path == PATH_LINE_AND_ARC ? way->feed : way->feed_before,
                (vec2){0}, 0);
    go_to_height(interpreter, way);
    klartext_compensate(self, way->side);
    go_in_plane(interpreter, point, way->feed, arc.centre, arc.sweep);
}

static void before_first_move(core *interpreter, const stroke *first)
{
    klartext *self = (klartext *)interpreter;
    location at = interpreter->at;
    bool expects_corner = interpreter->corners.expects_corner;
    interpreter->corners.expects_corner = false;
    interpreter->at = self->entry.at;
    run_approach(self, first);
    interpreter->at = at;
    interpreter->corners.expects_corner = expects_corner;
}

bool klartext_approach(klartext *self, phrase *words)
{
    core *interpreter = &self->core;
    approach *way = &self->entry;
    if (!core_uncompensated(interpreter, "APPR") || !take_shape(self, words, way))
        return false;
    if (!pose_knows(&way->to, plane_axes(interpreter->flat)) ||
        (way->path == PATH_LINE_AND_ARC && !pose_knows(&way->from, plane_axes(interpreter->flat))))
        return diag_refuse(interpreter->diag, interpreter->at,
                           "this approach counts from a position that is unknown");
    bool sound = klartext_run_m_codes(self, words, true, true);
    interpreter->state.position = way->to;
    interpreter->corners.before_move = before_first_move;
    self->was_rapid = false;
    return sound;
}

bool klartext_depart(klartext *self, phrase *words)
{
    core *interpreter = &self->core;
    approach way;
    vec2 ahead = {0};
    if (!take_shape(self, words, &way) || !tangent_direction(interpreter, &ahead))
        return false;
    way.side = interpreter->state.compensation.side;
    vec2 point = pose_in_plane(&way.from, interpreter->flat);
    vec2 far = pose_in_plane(&way.to, interpreter->flat);
    vec2 aside = vec2_scale(vec2_left(ahead), way.side == SIDE_RIGHT ? -1 : 1);
    double radius = tool_radius(self, &way);
    lead_arc arc = {.other_end = vec2_step(point, ahead, way.length)};
    if (radius < 0 ||
        (way.path >= PATH_ARC && !find_arc(interpreter, &way, point, aside, radius, far, 1, &arc)))
        return false;
    if (way.path != PATH_NORMAL_LINE)
        go_in_plane(interpreter, arc.other_end, way.feed, arc.centre, arc.sweep);
    core_compensate(interpreter, (cutter_compensation){0});
    if (way.path == PATH_NORMAL_LINE || way.path == PATH_LINE_AND_ARC)
        go_in_plane(interpreter,
                    way.path == PATH_NORMAL_LINE ? vec2_step(point, aside, way.length + radius) : far,
                    way.feed, (vec2){0}, 0);
    go_to_height(interpreter, &way);
    return klartext_run_m_codes(self, words, true, true);
}
