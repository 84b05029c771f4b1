#include "report/verdict.h"

#include <inttypes.h>
#include <string.h>

#include "report/colour.h"

enum { MOST_UNCHECKED_SHOWN = 12 };

/* Of the allowance. */
static const double deepest_graze = 3;

static void say_point(const findings *found, text_out *out, vec3 point, axis_set axes)
{
    if (axes != plane_axes(PLANE_ZX))
        text_out_format(out, "X%s Y%s Z%s", findings_figure(found, point.x).text,
                        findings_figure(found, point.y).text, findings_figure(found, point.z).text);
    else
        text_out_format(out, "radius %s, Z%s", findings_figure(found, point.x).text,
                        findings_figure(found, point.z).text);
}

void verdict_say_time(text_out *out, double seconds)
{
    double whole = round(seconds);
    text_out_format(out, "%.0f:%02.0f:%02.0f", floor(whole / 3600), floor(fmod(whole, 3600) / 60),
                    fmod(whole, 60));
}

static void print_finding(const findings *found, const finding *run, text_out *out)
{
    const faulty_move *worst = &run->worst;
    text_out_put(out, run->file ? run->file : "tram");
    text_out_format(out, worst->at.line ? ":%" PRIu32 ":1: " : ": ", worst->at.line);
    colour_put(out, worst->is_warning ? TONE_DOUBTFUL : TONE_BAD, worst->is_warning ? "warning" : "error");
    text_out_format(out, ": %s [%s]\n", run->message, finding_name(worst->kind));
    if (run->excerpt)
        text_out_format(out, "%5" PRIu32 " | %s\n", worst->at.line, run->excerpt);
    if (!worst->has_point && run->runs > 1)
        text_out_format(out, "      and %zu more like it, up to line %" PRIu32 "\n", run->runs - 1,
                        run->last_line);
    if (!worst->has_point)
        return;
    text_out_put(out, "      at ");
    say_point(found, out, worst->point, found->reached);
    if (worst->tool >= 0)
        text_out_format(out, ", with tool %d", worst->tool);
    if (run->first_line != run->last_line)
        text_out_format(out, "; the worst of lines %" PRIu32 " to %" PRIu32, run->first_line, run->last_line);
    if (run->runs > 1)
        text_out_format(out, ", in %zu passes", run->runs);
    if (worst->kind == FINDING_GOUGE && worst->depth < deepest_graze * found->allowance)
        text_out_format(out, "; a graze, where %s is allowed", findings_length(found, found->allowance).text);
    text_out_put(out, "\n");
}

void verdict_visit_unchecked(const findings *found,
                             void (*visit)(void *context, const char *what, const char *lines), void *context)
{
    const char *said[FINDINGS_QUOTED];
    size_t said_count = 0;
    for (size_t i = 0; i < found->count && said_count < FINDINGS_QUOTED; i++) {
        const finding *run = &found->list[i];
        bool is_new = run->worst.kind == FINDING_UNCHECKED;
        for (size_t k = 0; is_new && k < said_count; k++)
            is_new = !span_equal(span_of(said[k]), span_of(run->message));
        if (!is_new)
            continue;
        said[said_count++] = run->message;
        char lines[DIAG_MESSAGE_SIZE] = "";
        size_t count = 0;
        for (const finding *like = run; like < found->list + found->count && count <= MOST_UNCHECKED_SHOWN;
             like++) {
            const size_t used = strlen(lines);
            if (like->first_line == 0 || !span_equal(span_of(like->message), span_of(run->message)))
                continue;
            if (count++ == MOST_UNCHECKED_SHOWN)
                snprintf(lines + used, sizeof lines - used, " and more");
            else
                snprintf(lines + used, sizeof lines - used,
                         like->last_line == like->first_line ? "%s%u" : "%s%u-%u",
                         count == 1 ? ": line " : ", ", like->first_line, like->last_line);
        }
        visit(context, run->message, lines);
    }
}

typedef struct {
    text_out *out;
    const char *heading;
} unchecked_list;

static void print_unchecked(void *context, const char *what, const char *lines)
{
    unchecked_list *list = context;
    text_out_format(list->out, "%s  %s%s\n", list->heading, what, lines);
    list->heading = "";
}

static void print_stock(const findings *found, text_out *out)
{
    if (!found->stock.is_cut)
        return;
    const double volume = pow(findings_scaled(found, 1), 3);
    const int decimals = found->in_inches ? 3 : 0;
    const char *unit = findings_unit(found);
    text_out_format(out, "Stock       %.*f %s³ removed and %.*f remain, simulated on a grid of %.3g %s\n",
                    decimals, found->stock.removed * volume, unit, decimals, found->stock.volume * volume,
                    findings_scaled(found, found->stock.resolution), unit);
    if (found->stock.is_from_program) {
        text_out_put(out, "            the program's blank, from ");
        say_point(found, out, found->stock.least, LINEAR_AXES);
        text_out_put(out, " to ");
        say_point(found, out, found->stock.greatest, LINEAR_AXES);
        text_out_put(out, "\n");
    }
    if (!found->stock.is_on_part)
        return;
    text_out_format(out, "Stock left  %.*f %s³ outside the part", decimals, found->stock.left * volume, unit);
    if (findings_scaled(found, found->stock.thickest) >= (found->in_inches ? 5e-5 : 5e-4)) {
        text_out_format(out, "; up to %s thick on it, at ",
                        findings_length(found, found->stock.thickest).text);
        say_point(found, out, found->stock.thickest_at, found->reached);
    }
    text_out_put(out, "\n");
}

static void print_sources(const findings *found, const tool *sizes, text_out *out)
{
    const char *before = "            ";
    for (tool_source giver = SOURCE_COMMENT; giver <= SOURCE_FLAG; giver++) {
        char keys[TOOL_TEXT_SIZE];
        tool_spell(sizes, giver, found->in_inches, keys);
        if (*keys)
            text_out_format(out, "%s%s from %s", before, keys, tool_source_name(giver));
        before = *keys ? "; " : before;
    }
    text_out_put(out, sizes->sources[KEY_SHAPE] == SOURCE_NONE ? "; taken to be flat\n" : "\n");
}

static void print_tool(const findings *found, const tool_use *use, text_out *out)
{
    const int decimals = found->in_inches ? 3 : 2;
    const char *unit = findings_unit(found);
    if (use->number < 0)
        text_out_put(out, "The tool    ");
    else
        text_out_format(out, "Tool %-6d ", use->number);
    verdict_say_time(out, use->seconds);
    if (use->has_stickout)
        text_out_format(out, "; shortest stick-out %.*f %s, with a holder of %.4g %s", decimals,
                        verdict_stickout(found, use), unit, findings_scaled(found, use->holder_diameter),
                        unit);
    text_out_put(out, "\n");
    if (use->has_cut)
        text_out_format(out, "            closest approach to the part %.*f %s\n", decimals,
                        findings_scaled(found, use->closest), unit);
    if (tool_has_size(&use->sizes))
        print_sources(found, &use->sizes, out);
}

static void print_measures(const findings *found, text_out *out)
{
    double least[LINEAR_COUNT];
    double greatest[LINEAR_COUNT];
    vec3_store(found->least, least);
    vec3_store(found->greatest, greatest);
    for (axis_set axes = found->reached; axes; axes &= axes - 1) {
        int axis = axis_first(axes);
        text_out_format(out, "%s%s%c %s to %s%s", axes == found->reached ? "Extents     " : "",
                        axis == AXIS_X && !axis_in(axes, AXIS_Y) ? "radius " : "", AXIS_LETTERS[axis],
                        findings_figure(found, least[axis]).text, findings_figure(found, greatest[axis]).text,
                        (axes & (axes - 1)) ? ", "
                        : found->in_inches  ? " in\n"
                                            : "\n");
    }
    text_out_put(out, "Run time    ");
    verdict_say_time(out, found->seconds);
    text_out_put(out, "\n");
    for (const tool_use *use = found->tools; use < found->tools + found->tool_count; use++)
        if (use->number >= 0 || use->has_stickout || use->has_cut ||
            (use->has_fed && tool_has_size(&use->sizes)))
            print_tool(found, use, out);
}

void verdict_print_correction(const findings *found, text_out *out)
{
    if (found->correction.is_made) {
        text_out_format(out, "Corrected   %" PRIu64 " move%s lifted or slid, by up to %s",
                        found->correction.moved, found->correction.moved == 1 ? "" : "s",
                        findings_length(found, found->correction.farthest).text);
        if (found->correction.moved > 0)
            text_out_format(out, " in line %" PRIu32, found->correction.farthest_line);
        if (found->correction.first_line != found->correction.last_line)
            text_out_format(out, ", from line %" PRIu32 " to %" PRIu32, found->correction.first_line,
                            found->correction.last_line);
        if (found->correction.tilted > 0)
            text_out_format(out, "; %" PRIu64 " tilted, by up to %.2f°", found->correction.tilted,
                            found->correction.steepest / DEGREE);
        text_out_put(out, found->stock.is_cut || found->correction.moved == 0
                              ? "\n"
                              : "; stock stays there, which --stock measures\n");
    }
    print_stock(found, out);
}

void verdict_print(const findings *found, text_out *out)
{
    size_t printed = 0;
    for (size_t i = 0; i < found->count; i++)
        if (found->list[i].is_quoted) {
            print_finding(found, &found->list[i], out);
            printed++;
        }
    if (found->errors + found->warnings > printed)
        text_out_format(out, "and %zu more, which --json lists\n", found->errors + found->warnings - printed);
    text_out_put(out, printed ? "\n" : "");
    verdict_visit_unchecked(found, print_unchecked, &(unchecked_list){out, "Not checked:\n"});
    print_measures(found, out);
    verdict_print_correction(found, out);
}

/* To a tenth of a micron, beyond which nothing here is exact. */
static void write_length(json *out, const char *key, double length)
{
    json_rounded(out, key, length, 4);
}

static void write_point(json *out, const char *key, vec3 point)
{
    json_open(out, key, '[');
    json_point(out, point, 4);
    json_close(out, ']');
}

static void write_tool_number(json *out, int number)
{
    if (number >= 0)
        json_number(out, "tool", number);
    else
        json_name(out, "tool", NULL);
}

static void write_runs(const findings *found, json *out, bool are_unchecked)
{
    json_open(out, are_unchecked ? "unchecked" : "findings", '[');
    for (size_t i = 0; i < found->count; i++) {
        const finding *run = &found->list[i];
        if ((run->worst.kind == FINDING_UNCHECKED) != are_unchecked)
            continue;
        json_open(out, NULL, '{');
        if (!are_unchecked) {
            json_name(out, "severity", run->worst.is_warning ? "warning" : "error");
            json_name(out, "kind", finding_name(run->worst.kind));
        }
        json_number(out, "line", run->worst.at.line);
        if (!are_unchecked) {
            write_length(out, "depth", run->worst.depth);
            if (run->worst.has_point)
                write_point(out, "at", run->worst.point);
            else
                json_name(out, "at", NULL);
            write_tool_number(out, run->worst.tool);
            json_number(out, "passes", (double)run->runs);
        }
        json_number(out, "first_line", run->first_line);
        json_number(out, "last_line", run->last_line);
        json_name(out, "file", run->file);
        json_name(out, "message", run->message);
        json_close(out, '}');
    }
    json_close(out, ']');
}

static void write_stock(const findings *found, json *out)
{
    json_open(out, "stock", '{');
    write_point(out, "least", found->stock.least);
    write_point(out, "greatest", found->stock.greatest);
    write_length(out, "resolution", found->stock.resolution);
    write_length(out, "removed", found->stock.removed);
    write_length(out, "volume", found->stock.volume);
    if (found->stock.is_on_part) {
        write_length(out, "left", found->stock.left);
        write_length(out, "thickest", found->stock.thickest);
        write_point(out, "thickest_at", found->stock.thickest_at);
    }
    json_close(out, '}');
}

static void write_sizes(const tool *sizes, json *out)
{
    double corner = 0;
    tool_get_key(sizes, "corner", &corner);
    json_name(out, "shape",
              sizes->shape == SHAPE_TURN ? lathe_form_name(sizes->form) : shape_name(sizes->shape));
    write_length(out, "d", sizes->diameter);
    write_length(out, "corner", corner);
    json_name(out, "source", tool_source_key(tool_size_source(sizes)));
    json_open(out, "sources", '{');
    for (tool_source giver = SOURCE_COMMENT; giver <= SOURCE_FLAG; giver++) {
        char keys[TOOL_TEXT_SIZE];
        tool_spell(sizes, giver, false, keys);
        if (*keys)
            json_name(out, tool_source_key(giver), keys);
    }
    json_close(out, '}');
}

void verdict_write(const findings *found, json *out)
{
    write_runs(found, out, false);
    write_runs(found, out, true);
    json_number(out, "left_out", (double)found->left_out);
    if (found->reached) {
        json_open(out, "extents", '{');
        write_point(out, "least", found->least);
        write_point(out, "greatest", found->greatest);
        json_close(out, '}');
    }
    write_length(out, "seconds", found->seconds);
    json_open(out, "tools", '[');
    for (const tool_use *use = found->tools; use < found->tools + found->tool_count; use++) {
        json_open(out, NULL, '{');
        write_tool_number(out, use->number);
        write_length(out, "seconds", use->seconds);
        if (use->has_cut)
            json_rounded(out, "closest", use->closest, 2);
        if (use->has_stickout) {
            write_length(out, "stickout", use->stickout);
            write_length(out, "holder_d", use->holder_diameter);
        }
        if (tool_has_size(&use->sizes))
            write_sizes(&use->sizes, out);
        json_close(out, '}');
    }
    json_close(out, ']');
    if (found->stock.is_cut)
        write_stock(found, out);
    if (found->correction.is_made) {
        json_open(out, "interference", '{');
        json_number(out, "moved", (double)found->correction.moved);
        write_length(out, "farthest", found->correction.farthest);
        json_number(out, "tilted", (double)found->correction.tilted);
        write_length(out, "steepest", found->correction.steepest / DEGREE);
        json_close(out, '}');
    }
}
