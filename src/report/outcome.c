#include "report/outcome.h"

#include <inttypes.h>

#include "report/colour.h"
#include "report/figures.h"
#include "report/loads.h"
#include "report/verdict.h"

void outcome_clear(outcome *result)
{
    findings_free(&result->found);
    sheet_free(&result->figures);
    *result = (outcome){0};
}

void outcome_name(char kept[PATH_SIZE], const char *name)
{
    text_copy_printable(kept, PATH_SIZE, span_of(name ? name : ""), SIZE_MAX);
}

static const char *severity(const diagnostic *entry)
{
    return entry->cost == FAULT_NONE ? "warning" : "error";
}

static void print_diagnostic(const diagnostic *entry, FILE *stream)
{
    fputs(entry->file[0] ? entry->file : "tram", stream);
    if (entry->line)
        fprintf(stream, ":%" PRIu32 ":%" PRIu32, entry->line, entry->column ? entry->column : 1);
    fputs(": ", stream);
    colour_put(&(text_out){.stream = stream}, entry->cost == FAULT_NONE ? TONE_DOUBTFUL : TONE_BAD,
               severity(entry));
    fprintf(stream, ": %s\n", entry->message);
    if (entry->excerpt[0]) {
        int margin = fprintf(stream, "%5" PRIu32 " ", entry->line);
        fprintf(stream, "| %s\n", entry->excerpt);
        if (entry->column)
            fprintf(stream, "%*s| %*s^\n", margin, "", (int)entry->caret, "");
    }
    if (entry->more)
        fprintf(stream, "      and %zu more like this\n", entry->more);
}

void report_diagnostics(const diagnostics *diag, FILE *stream)
{
    for (size_t i = 0; i < diag->count; i++)
        print_diagnostic(&diag->kept[i], stream);
    if (diag_full(diag))
        fprintf(stream, "tram: stopped after %d errors\n", DIAG_MOST_ERRORS);
}

static void print_count(const char *before, size_t count, const char *noun, FILE *stream)
{
    if (count > 0)
        fprintf(stream, "%s%zu %s%s", before, count, noun, count == 1 ? "" : "s");
}

/* As the reader sees them: one for each shown, and those said to be like it. */
static size_t count_shown(const diagnostics *diag, bool errors)
{
    size_t count = 0;
    for (size_t i = 0; i < diag->count; i++)
        count += (diag->kept[i].cost != FAULT_NONE) == errors ? 1 + diag->kept[i].more : 0;
    return count;
}

outcome_tally outcome_count(const outcome *result, const diagnostics *diag)
{
    return (outcome_tally){count_shown(diag, true) + (result->is_check ? result->found.errors : 0),
                           count_shown(diag, false) + result->found.warnings};
}

const char *outcome_check_words(const outcome *result, const diagnostics *diag)
{
    return diag->worst == FAULT_UNREADABLE          ? "NOT fully checked"
           : outcome_count(result, diag).errors > 0 ? "NOT SAFE to run"
                                                    : "no error in what was checked";
}

static void print_scope(const outcome *result, FILE *stream)
{
    if (result->verified)
        fputs("\"verified\" covers the path, feeds, speeds, tools, offsets, coolant and stops, and not "
              "gouges; ",
              stream);
    fprintf(stream, "%zu block%s %s\n", result->passed_on, result->passed_on == 1 ? "" : "s",
            result->is_edit ? "not followed, and left untouched" : "passed on unchecked");
}

static void print_edit(const edit_counts *edit, FILE *stream)
{
    fprintf(stream, "%zu of %zu lines changed, %zu added", edit->changed,
            edit->lines + edit->removed - edit->added, edit->added);
    if (edit->removed > 0)
        fprintf(stream, ", %zu removed", edit->removed);
    if (edit->expanded > 0)
        fprintf(stream, ", %zu %s expanded", edit->expanded,
                edit->expanded == 1 ? "loop, call or cycle" : "loops, calls or cycles");
}

void report_summary(const outcome *result, const diagnostics *diag, FILE *stream)
{
    const findings *found = &result->found;
    const outcome_tally counts = outcome_count(result, diag);
    text_out out = {.stream = stream};
    if (diag->errors == 0)
        figures_print(&result->figures, &out);
    if (!result->dialect && !result->units)
        return;
    if (result->is_check && found->is_made)
        verdict_print(found, &out);
    else if (diag->errors == 0)
        verdict_print_correction(found, &out);
    if (result->dialect && result->units && diag->errors == 0)
        print_scope(result, stream);
    if (!result->dialect)
        fprintf(stream, "%s: ", result->input);
    else
        fprintf(stream, "%s, read as %s%s: ", result->input, result->dialect,
                result->guessed    ? " (assumed)"
                : result->detected ? " (detected)"
                                   : "");
    if (result->is_check) {
        colour_put(&out, counts.errors ? TONE_BAD : TONE_GOOD, outcome_check_words(result, diag));
    } else if (result->is_forces) {
        fputs(diag->errors > 0 ? "no forces" : "--json or --csv FILE gives each move", stream);
    } else if (diag->errors > 0) {
        colour_put(&out, TONE_BAD, result->is_fit ? "no fit" : "nothing written");
    } else if (!result->units) {
        fputs(result->is_fit ? "fitted" : "dumped", stream);
    } else {
        if (result->is_edit)
            print_edit(&result->edit, stream);
        else
            fprintf(stream, "%" PRIu64 " lines in %s for %s", result->lines, result->units, result->machine);
        if (result->output[0])
            fprintf(stream, "%s written to %s", result->is_edit ? "," : "", result->output);
        fputs(", ", stream);
        colour_put(&out, result->verified ? TONE_GOOD : TONE_DOUBTFUL,
                   result->verified ? "verified by read-back" : "NOT verified");
    }
    print_count("; ", counts.errors, "error", stream);
    print_count("; ", counts.warnings, "warning", stream);
    fputs("\n", stream);
}

static void write_diagnostic(json *out, const diagnostic *entry)
{
    json_open(out, NULL, '{');
    json_name(out, "severity", severity(entry));
    json_name(out, "file", entry->file);
    json_number(out, "line", entry->line);
    json_number(out, "column", entry->column);
    json_name(out, "message", entry->message);
    json_number(out, "more", (double)entry->more);
    json_close(out, '}');
}

void report_json(const outcome *result, const diagnostics *diag, FILE *stream)
{
    json out = {.write = text_out_write, .context = &(text_out){.stream = stream}};
    json_open(&out, NULL, '{');
    json_number(&out, "status", diag->worst);
    json_name(&out, "input", result->input);
    json_name(&out, "dialect", result->dialect);
    json_name(&out, "machine", result->machine);
    json_name(&out, "post", result->post);
    json_name(&out, "units", result->units);
    json_name(&out, "output", result->written ? result->output : NULL);
    json_number(&out, "lines", diag->errors ? 0 : (double)result->lines);
    json_switch(&out, "verified", result->verified);
    if (result->units)
        json_number(&out, "passed-on", diag->errors ? 0 : (double)result->passed_on);
    if (result->is_edit) {
        json_number(&out, "lines-changed", (double)result->edit.changed);
        json_number(&out, "lines-added", (double)result->edit.added);
        json_number(&out, "lines-removed", (double)result->edit.removed);
        json_number(&out, "expanded", (double)result->edit.expanded);
    }
    if (result->is_check || result->found.is_made)
        verdict_write(&result->found, &out);
    figures_write(&result->figures, &out);
    if (result->is_forces)
        loads_write_json(&result->found, &out);
    json_open(&out, "diagnostics", '[');
    for (size_t i = 0; i < diag->count; i++)
        write_diagnostic(&out, &diag->kept[i]);
    json_close(&out, ']');
    json_close(&out, '}');
    json_end_line(&out);
}
