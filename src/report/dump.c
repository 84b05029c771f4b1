#include "report/dump.h"

#include "base/memory.h"

#include <string.h>

static const char *const axis_keys[AXIS_COUNT] = {"x", "y", "z", "a", "b", "c"};
static const char *const plane_names[PLANE_COUNT] = {"xy", "yz", "zx"};

static void write_axes(json *out, const char *key, const double values[AXIS_COUNT], axis_set axes)
{
    json_open(out, key, '{');
    for (; axes; axes &= axes - 1)
        json_number(out, axis_keys[axis_first(axes)], values[axis_first(axes)]);
    json_close(out, '}');
}

static void write_vector(json *out, const char *key, vec3 vector)
{
    write_axes(out, key, (const double[AXIS_COUNT]){vector.x, vector.y, vector.z}, LINEAR_AXES);
}

typedef struct {
    const char *key;
    double value;
} entry;

static void write_unless_zero(json *out, const entry *entries, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (entries[i].value != 0)
            json_number(out, entries[i].key, entries[i].value);
}

static void write_pose(json *out, const pose *to)
{
    axis_set adrift =
        pose_moved(&(pose){.known = ALL_AXES}, to) & ~to->known & (to->by_vector ? LINEAR_AXES : ALL_AXES);
    write_axes(out, "to", to->axis, to->known);
    if (adrift)
        write_axes(out, "from-unknown", to->axis, adrift);
    if (to->by_vector)
        write_vector(out, "tool-axis", pose_tool_axis(to));
}

static void write_feed(json *out, feed_rate feed)
{
    static const char *const modes[] = {[FEED_PER_MINUTE] = "per-minute",
                                        [FEED_PER_TURN] = "per-turn",
                                        [FEED_INVERSE_TIME] = "inverse-time",
                                        [FEED_ANGULAR] = "angular",
                                        [FEED_THREAD] = "thread"};
    if (feed.mode == FEED_NONE)
        return;
    json_number(out, "feed", feed.rate);
    json_name(out, "feed-mode", modes[feed.mode]);
}

static void write_move(json *out, const operation *op)
{
    const move *go = &op->move;
    write_pose(out, &go->to);
    if (op->kind == OP_ARC) {
        pose centre = {0};
        pose_place(&centre, go->flat, go->centre);
        json_name(out, "plane", plane_names[go->flat]);
        write_axes(out, "centre", centre.axis, plane_axes(go->flat));
        json_number(out, "sweep", go->sweep);
    }
    write_feed(out, go->feed);
}

static void write_hole(json *out, const hole *cycle)
{
    json_name(out, "kind", hole_name(cycle->kind));
    write_pose(out, &cycle->to);
    json_name(out, "plane", plane_names[cycle->flat]);
    json_number(out, "clearance", cycle->clearance);
    json_number(out, "bottom", cycle->bottom);
    json_switch(out, "levels-known", cycle->levels_known);
    json_number(out, "step", cycle->step);
    json_number(out, "dwell", cycle->dwell);
    write_feed(out, cycle->feed);
    const hole_extras *more = &cycle->extras;
    const entry extras[] = {{"first-step", more->first_step},
                            {"reduction", more->reduction},
                            {"least-step", more->least_step},
                            {"factor", more->factor},
                            {"gap", more->gap},
                            {"breaks", more->breaks},
                            {"break-gap", more->break_gap},
                            {"break-depth", more->break_depth},
                            {"peck-dwell", more->peck_dwell},
                            {"top-dwell", more->top_dwell},
                            {"out-feed", more->out_feed},
                            {"first-feed", more->first_feed},
                            {"aside-x", more->aside.x},
                            {"aside-y", more->aside.y},
                            {"spindle-angle", more->spindle_angle},
                            {"lift", more->lift}};
    write_unless_zero(out, extras, COUNT(extras));
}

static void write_place(json *out, const operation *op)
{
    const place *where = &op->place;
    if (where->number)
        json_number(out, "number", where->number);
    if (op->kind != OP_REFERENCE_RETURN && op->kind != OP_CLEAR_POSITION) {
        write_axes(out, "values", where->value, where->axes);
        write_feed(out, where->feed);
        return;
    }
    json_open(out, "axes", '[');
    for (axis_set axes = where->axes; axes; axes &= axes - 1)
        json_name(out, NULL, axis_keys[axis_first(axes)]);
    json_close(out, ']');
}

static void write_register(json *out, int number)
{
    if (number >= 0)
        json_number(out, "number", number);
}

static void write_length(json *out, const length_offset *length)
{
    json_switch(out, "on", length->kind != LENGTH_OFF);
    if (length->kind == LENGTH_REGISTER)
        write_register(out, length->number);
    if (length->kind == LENGTH_VALUE)
        json_number(out, "value", length->value);
    write_unless_zero(out, &(entry){"edge", length->edge}, 1);
}

static void write_compensation(json *out, const cutter_compensation *compensation)
{
    static const char *const sides[] = {"off", "left", "right"};
    json_name(out, "side", sides[compensation->side]);
    if (compensation->side == SIDE_NONE)
        return;
    json_name(out, "plane", plane_names[compensation->flat]);
    if (compensation->has_radius)
        json_number(out, "radius", compensation->radius);
    else
        write_register(out, compensation->number);
    write_unless_zero(out, &(entry){"tip", compensation->tip}, 1);
    if (compensation->wear_only)
        json_switch(out, "wear-only", true);
}

static void write_spindle(json *out, const spindle_state *spindle)
{
    static const char *const turns[] = {"as-found", "off", "clockwise", "counter"};
    json_name(out, "turn", turns[spindle->turn]);
    if (spindle->has_speed)
        json_number(out, "speed", spindle->speed);
    write_unless_zero(out,
                      (const entry[]){{"surface-speed", spindle->surface},
                                      {"cap", spindle->cap},
                                      {"limit", spindle->limit}},
                      3);
}

static void write_m_code(json *out, const carried_words *unknown)
{
    json_number(out, "number", unknown->number);
    json_open(out, "words", '{');
    for (size_t i = 0; unknown->letters[i]; i++)
        json_number(out, (char[]){unknown->letters[i], '\0'}, unknown->values[i]);
    json_close(out, '}');
}

static void write_tilt(json *out, const tilted_plane *tilt)
{
    write_vector(out, "origin", vec3_of(tilt->frame.shift));
    write_vector(out, "x-axis", transform_direction(&tilt->frame, (vec3){1, 0, 0}));
    write_vector(out, "z-axis", transform_direction(&tilt->frame, (vec3){0, 0, 1}));
    json_switch(out, "turns-tool", tilt->turns_tool);
    json_switch(out, "by-rotaries", tilt->by_rotaries);
}

static void write_tool(json *out, const tool *cutter)
{
    const entry sizes[] = {{"d", cutter->diameter}, {"corner", cutter->corner},     {"top", cutter->top},
                           {"cut", cutter->cut},    {"stickout", cutter->stickout}, {"point", cutter->point},
                           {"tip", cutter->tip}};
    write_register(out, cutter->number);
    json_name(out, "shape", shape_name(cutter->shape));
    write_unless_zero(out, sizes, COUNT(sizes));
}

static void write_pass_through(json *out, const pass_through_block *unread)
{
    static const char *const effects[] = {"hint", "still", "moves", "rest"};
    json_text(out, "text", unread->text);
    json_name(out, "effect", effects[unread->effect]);
    json_name(out, "reason", unread->reason);
}

static void write_details(json *out, const operation *op)
{
    static const char *const paths[] = {"blend", "exact", "exact-stop"};
    switch (op->kind) {
    case OP_HOLE:
        write_hole(out, &op->hole);
        break;
    case OP_DWELL:
        json_number(out, "seconds", op->seconds);
        break;
    case OP_STORE_REFERENCE:
    case OP_WORK_OFFSET:
        json_number(out, "number", op->number);
        break;
    case OP_TOOL_SELECT:
    case OP_TOOL_CHANGE:
        write_register(out, op->number);
        if (op->tool_name.length > 0)
            json_text(out, "name", op->tool_name);
        break;
    case OP_ORIENT:
        write_unless_zero(out, &(entry){"angle", op->angle}, 1);
        break;
    case OP_CONTACT:
        write_vector(out, op->contact.is_point ? "point" : "normal", op->contact.point);
        break;
    case OP_TILT:
        write_tilt(out, &op->tilt);
        break;
    case OP_TCP:
        json_switch(out, "on", op->on);
        break;
    case OP_TOOL_DATA:
        write_tool(out, &op->tool);
        break;
    case OP_STOCK:
        write_vector(out, "least", op->stock.least);
        write_vector(out, "greatest", op->stock.greatest);
        break;
    case OP_PASS_THROUGH:
        write_pass_through(out, &op->pass_through);
        break;
    case OP_LENGTH:
        write_length(out, &op->length);
        break;
    case OP_COMPENSATION:
        write_compensation(out, &op->compensation);
        break;
    case OP_SPINDLE:
        write_spindle(out, &op->spindle);
        break;
    case OP_COOLANT:
        json_switch(out, "mist", op->coolant.mist);
        json_switch(out, "flood", op->coolant.flood);
        break;
    case OP_PATH_MODE:
        json_name(out, "mode", paths[op->path.kind]);
        if (op->path.tolerance > 0)
            json_number(out, "tolerance", op->path.tolerance);
        break;
    case OP_M_CODE:
        write_m_code(out, &op->carried);
        break;
    case OP_WORDS:
        json_name(out, "text", op->carried.text);
        break;
    case OP_COMMENT:
    case OP_MESSAGE:
        json_text(out, "text", op->text);
        break;
    default:
        break;
    }
}

static void put(sink *in, const operation *op)
{
    json *out = &((dump *)in)->out;
    if (op->kind == OP_WORDS && !op->carried.what)
        return;
    json_open(out, NULL, '{');
    json_name(out, "op", op_name(op->kind));
    json_number(out, "line", op->at.line);
    if (op_is_move(op))
        write_move(out, op);
    else if (op_has_place(op))
        write_place(out, op);
    else
        write_details(out, op);
    json_close(out, '}');
    json_end_line(out);
}

sink *dump_start(dump *self, text_out *text)
{
    *self = (dump){.in = {put}, .out = {.write = text_out_write, .context = text}};
    return &self->in;
}
