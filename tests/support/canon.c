#include "support/canon.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "support/scratch.h"

/* rs274 takes its table in inches. */
static const char tool_table[] =
    "T1 P1 D0.25 Z0\nT2 P2 D0.125 Z0\nT3 P3 D0.1 Z0\nT4 P4 D0.5 Z0\nT7 P7 D0.1 Q2\nT9 P9 D0\n";
const char canon_tool_flags[] =
    "--tool 1=flat,d=6.35 --tool 2=flat,d=3.175 --tool 3=flat,d=2.54 --tool 4=flat,d=12.7";

static const double chord_error = 0.0002;

typedef struct {
    toolpath *path;
    double at[CANON_AXES], work[CANON_AXES], shift[CANON_AXES];
    double unit, feed, feed_unit, speed, turn;
    double lead; /* while moves are locked to the spindle */
    double cap;  /* of a surface speed, whose number then stands in for the speed */
    bool per_turn;
    int units_set, first_axis, selected, tool;
} machine;

static double distance(const double *one, const double *other, int first, int last)
{
    double sum = 0;
    for (int axis = first; axis < last; axis++)
        sum += (one[axis] - other[axis]) * (one[axis] - other[axis]);
    return sqrt(sum);
}

static void add_piece(machine *mill, const double to[CANON_AXES], bool rapid)
{
    toolpath *path = mill->path;
    if (path->count == path->capacity) {
        path->capacity = 2 * path->capacity + 1024;
        path->pieces = reallocarray(path->pieces, path->capacity, sizeof *path->pieces);
    }
    piece *next = &path->pieces[path->count++];
    *next = (piece){.rapid = rapid, .spindle = (mill->speed + mill->cap) * mill->turn, .tool = mill->tool};
    memcpy(next->from, mill->at, sizeof next->from);
    memcpy(next->to, to, sizeof next->to);
    memcpy(mill->at, to, sizeof mill->at);

    double length = distance(next->from, to, 0, 3);
    double rate = mill->lead > 0 ? mill->lead * mill->speed : mill->feed * (mill->per_turn ? mill->speed : 1);
    if (rapid)
        path->rapid_length += length;
    else if (length > 1e-9)
        path->cutting_seconds += 60 * length / (rate * (mill->lead > 0 ? mill->unit : mill->feed_unit));
    else if (distance(next->from, to, 3, CANON_AXES) > 0)
        path->cutting_seconds += 60 * distance(next->from, to, 3, CANON_AXES) / rate;
}

static double in_machine(const machine *mill, int axis, double value)
{
    return value * (axis < 3 ? mill->unit : 1) + mill->work[axis] + mill->shift[axis];
}

static void go_straight(machine *mill, const double *values, bool rapid)
{
    double to[CANON_AXES];
    for (int axis = 0; axis < CANON_AXES; axis++)
        to[axis] = in_machine(mill, axis, values[axis]);
    add_piece(mill, to, rapid);
}

/* The values: the end and the centre in the plane, the turns, the end along the normal, and A, B and C. */
static void go_round(machine *mill, const double *values)
{
    int one = mill->first_axis;
    int two = (one + 1) % 3;
    double from[CANON_AXES];
    double to[CANON_AXES];
    memcpy(from, mill->at, sizeof from);
    to[one] = in_machine(mill, one, values[0]);
    to[two] = in_machine(mill, two, values[1]);
    to[(one + 2) % 3] = in_machine(mill, (one + 2) % 3, values[5]);
    for (int axis = 3; axis < CANON_AXES; axis++)
        to[axis] = in_machine(mill, axis, values[axis + 3]);
    double u = in_machine(mill, one, values[2]);
    double v = in_machine(mill, two, values[3]);
    double first_radius = hypot(from[one] - u, from[two] - v);
    double last_radius = hypot(to[one] - u, to[two] - v);
    double start = atan2(from[two] - v, from[one] - u);
    double sense = copysign(1, values[4]);
    double sweep = fmod(sense * (atan2(to[two] - v, to[one] - u) - start) + 2 * M_PI, 2 * M_PI);
    if (sweep < 1e-9)
        sweep = 2 * M_PI;
    sweep += 2 * M_PI * (fabs(values[4]) - 1);
    int count = (int)ceil(sweep / fmin(sqrt(8 * chord_error / first_radius), 0.05));
    for (int i = 1; i <= count; i++) {
        double share = (double)i / count;
        double point[CANON_AXES];
        for (int axis = 0; axis < CANON_AXES; axis++)
            point[axis] = from[axis] + share * (to[axis] - from[axis]);
        double radius = first_radius + share * (last_radius - first_radius);
        point[one] = u + radius * cos(start + sense * sweep * share);
        point[two] = v + radius * sin(start + sense * sweep * share);
        add_piece(mill, i < count ? point : to, false);
    }
}

static void set_offset(const machine *mill, double *offset, const double *values)
{
    for (int axis = 0; axis < CANON_AXES; axis++)
        offset[axis] = values[axis] * (axis < 3 ? mill->unit : 1);
}

/* The first call is rs274's own. In "G20 F60" the feed comes before the unit, and is taken as a machine
 * that starts in that unit would take it. */
static void set_unit(machine *mill, double unit)
{
    mill->unit = unit;
    if (++mill->units_set == 2)
        mill->feed_unit = unit;
}

static bool is_call(const char *call, const char *name)
{
    return strncmp(call, name, strlen(name)) == 0;
}

static void follow_tools(machine *mill, const char *call, const double *values)
{
    if (is_call(call, "SET_SPINDLE_SPEED("))
        mill->speed = values[1];
    else if (is_call(call, "SET_SPINDLE_MODE("))
        mill->cap = fmin(strtod(strchr(call, ' '), NULL), 1e6);
    else if (is_call(call, "START_SPEED_FEED_SYNC") || is_call(call, "STOP_SPEED_FEED_SYNC"))
        mill->lead = values[0];
    else if (is_call(call, "START_SPINDLE_"))
        mill->turn = strstr(call, "COUNTER") ? -1 : 1;
    else if (is_call(call, "STOP_SPINDLE_TURNING("))
        mill->turn = 0;
    else if (is_call(call, "SELECT_TOOL("))
        mill->selected = (int)values[0];
    else if (is_call(call, "CHANGE_TOOL("))
        mill->tool = mill->selected;
}

static void follow(machine *mill, const char *call)
{
    double values[12] = {0};
    char *next = strchr(call, '(');
    for (int i = 0; next && i < 12 && (*next == '(' || *next == ','); i++)
        values[i] = strtod(next + 1, &next);
    if (is_call(call, "STRAIGHT_TRAVERSE(") || is_call(call, "STRAIGHT_FEED("))
        go_straight(mill, values, is_call(call, "STRAIGHT_TRAVERSE("));
    else if (is_call(call, "ARC_FEED("))
        go_round(mill, values);
    else if (is_call(call, "DWELL("))
        mill->path->dwell_seconds += values[0];
    else if (is_call(call, "SET_FEED_RATE("))
        mill->feed = values[0], mill->feed_unit = mill->unit;
    else if (is_call(call, "SET_FEED_MODE("))
        mill->per_turn = values[1] != 0;
    else if (is_call(call, "USE_LENGTH_UNITS("))
        set_unit(mill, strstr(call, "INCH") ? 25.4 : 1);
    else if (is_call(call, "SELECT_PLANE("))
        mill->first_axis = strstr(call, "_XY") ? 0 : strstr(call, "_YZ") ? 1 : 2;
    else if (is_call(call, "SET_G5X_OFFSET("))
        set_offset(mill, mill->work, values + 1);
    else if (is_call(call, "SET_G92_OFFSET("))
        set_offset(mill, mill->shift, values);
    else
        follow_tools(mill, call, values);
}

char *canon_run(const char *path, toolpath *path_found)
{
    write_file("tools.tbl", tool_table);
    shell("rm -f rs274ngc.var*; rs274 -g -t tools.tbl '%s'", path);
    char *complaint = read_file("stderr");
    char *calls = read_file("stdout");
    machine mill = {.path = path_found, .unit = 1};
    *path_found = (toolpath){0};
    char *rest = calls;
    for (const char *line; (line = strsep(&rest, "\n"));) {
        int start = 0;
        line += strspn(line, " 0123456789");
        if (*line == 'N')
            start = (int)strcspn(line, " ");
        follow(&mill, line + start + strspn(line + start, " "));
    }
    free(calls);
    if (strcmp(complaint, "executing\n") != 0)
        return complaint;
    free(complaint);
    return NULL;
}

static double distance_to_piece(const double *point, const piece *part)
{
    double along = 0;
    double length = distance(part->from, part->to, 0, CANON_AXES);
    for (int axis = 0; axis < CANON_AXES && length > 0; axis++)
        along += (point[axis] - part->from[axis]) * (part->to[axis] - part->from[axis]) / (length * length);
    double nearest[CANON_AXES];
    for (int axis = 0; axis < CANON_AXES; axis++)
        nearest[axis] = part->from[axis] + fmin(fmax(along, 0), 1) * (part->to[axis] - part->from[axis]);
    return distance(point, nearest, 0, CANON_AXES);
}

static bool runs_alike(const piece *one, const piece *other, bool compare_tools)
{
    return one->rapid == other->rapid && (one->rapid || fabs(one->spindle - other->spindle) <= 0.5) &&
           (!compare_tools || one->tool == other->tool);
}

/* Looks for the middle and the end of each piece of one path on the other, never going back. */
static char *find_along(const toolpath *path, const toolpath *other, double margin, bool compare_tools,
                        const char *whose)
{
    size_t reached = 0;
    for (const piece *part = path->pieces; part < path->pieces + path->count; part++) {
        /* Rounding may swallow a whole move that is shorter than the margin. */
        bool slight = distance(part->from, part->to, 0, CANON_AXES) < margin;
        for (int half = 1; half <= 2; half++) {
            double point[CANON_AXES];
            for (int axis = 0; axis < CANON_AXES; axis++)
                point[axis] = part->from[axis] + half / 2.0 * (part->to[axis] - part->from[axis]);
            while (reached < other->count &&
                   (distance_to_piece(point, &other->pieces[reached]) > margin ||
                    (!slight && !runs_alike(part, &other->pieces[reached], compare_tools))))
                reached++;
            if (reached == other->count && !(slight && part == path->pieces))
                return text_of("the %s's %s through X%.4f Y%.4f Z%.4f A%.4f is not in the other program",
                               whose, part->rapid ? "rapid" : "cut", point[0], point[1], point[2], point[3]);
            reached %= other->count + !other->count;
        }
    }
    return NULL;
}

static char *compare_totals(const char *what, double source, double posted, double least)
{
    return fabs(source - posted) <= 0.003 * source + least
               ? NULL
               : text_of("%s: %.4f in the source, %.4f posted", what, source, posted);
}

char *canon_compare(const toolpath *source, const toolpath *posted, double margin, bool compare_tools)
{
    char *difference = find_along(source, posted, margin, compare_tools, "source");
    if (!difference)
        difference = find_along(posted, source, margin, compare_tools, "output");
    if (!difference)
        difference =
            compare_totals("seconds of cutting", source->cutting_seconds, posted->cutting_seconds, 0.01);
    if (!difference)
        difference = compare_totals("seconds of dwell", source->dwell_seconds, posted->dwell_seconds, 0.001);
    if (!difference)
        difference = compare_totals("mm of rapids", source->rapid_length, posted->rapid_length, 0.05);
    return difference;
}
