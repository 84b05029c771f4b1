#include "check/findings.h"

#include <stdarg.h>
#include <string.h>

#include "base/memory.h"
#include "base/platform.h"

enum { EXCERPT_WIDTH = 96 };

/* Of moves that are as deep as each other, the first is named. */
static const double same_depth = 5e-4;

const char *finding_name(finding_kind kind)
{
    static const char *const names[FINDING_KIND_COUNT] = {
        "gouge",   "fixture", "shank", "holder",  "rapid",    "spindle",  "limit", "length",
        "tapping", "drill",   "home",  "power",   "torque",   "closing",  "shock", "dresser",
        "machine", "feed",    "post",  "control", "leftover", "unchecked"};
    return names[kind];
}

length_text findings_figure(const findings *self, double length)
{
    const number_style style = {.decimals = self->in_inches ? 4 : 3, .least_digits = 1, .keep_zeros = true};
    length_text shown = {0};
    number_spell(shown.text, findings_scaled(self, length), &style);
    return shown;
}

length_text findings_length(const findings *self, double length)
{
    length_text shown = findings_figure(self, length);
    memcpy(shown.text + strlen(shown.text), self->in_inches ? " in" : " mm", sizeof " mm");
    return shown;
}

static finding *find_run(const findings *self, const faulty_move *seen, const char *format)
{
    for (size_t i = 0; seen->number > 0 && i < self->open_count && i < FINDING_RUNS; i++) {
        finding *run = &self->list[self->open[(self->open_count - 1 - i) % FINDING_RUNS]];
        if (run->format == format && run->worst.kind == seen->kind && run->worst.variant == seen->variant &&
            run->last_number + 1 >= seen->number)
            return run;
    }
    return NULL;
}

static finding *start_run(findings *self, const faulty_move *seen, const char *format)
{
    if (seen->kind != FINDING_UNCHECKED)
        *(seen->is_warning ? &self->warnings : &self->errors) += 1;
    bool is_wanted = self->count < FINDINGS_MOST;
    if (!is_wanted ||
        !memory_make_room((void **)&self->list, &self->capacity, self->count + 1, sizeof *self->list)) {
        self->out_of_memory |= is_wanted;
        self->left_out++;
        return NULL;
    }
    finding *run = &self->list[self->count++];
    *run = (finding){.worst = *seen,
                     .format = format,
                     .least = vec3_across(seen->tip, seen->axis),
                     .greatest = vec3_across(seen->tip, seen->axis),
                     .runs = 1,
                     .first_number = seen->number,
                     .first_line = seen->at.line,
                     .last_line = seen->at.line};
    return run;
}

/* Gives the run if it needs a new message. A run that goes on stays among the latest. */
static finding *join_run(findings *self, const faulty_move *seen, const char *format)
{
    finding *run = find_run(self, seen, format);
    bool is_worst = !run || seen->depth > run->worst.depth + same_depth;
    if (!run && !(run = start_run(self, seen, format)))
        return NULL;
    self->open[self->open_count++ % FINDING_RUNS] = (size_t)(run - self->list);
    if (is_worst && seen->at.file != run->worst.at.file)
        run->first_line = run->last_line = seen->at.line;
    run->worst = is_worst ? *seen : run->worst;
    run->last_number = seen->number;
    run->least = vec3_least(run->least, vec3_across(seen->tip, seen->axis));
    run->greatest = vec3_most(run->greatest, vec3_across(seen->tip, seen->axis));
    if (seen->at.file == run->worst.at.file) {
        run->first_line = seen->at.line < run->first_line ? seen->at.line : run->first_line;
        run->last_line = seen->at.line > run->last_line ? seen->at.line : run->last_line;
    }
    return is_worst ? run : NULL;
}

void findings_add(findings *self, const faulty_move *seen, const char *format, ...)
{
    finding *run = join_run(self, seen, format);
    if (!run)
        return;
    va_list arguments;
    va_start(arguments, format);
    platform_format(run->message, sizeof run->message, format, arguments);
    va_end(arguments);
}

void findings_unchecked(findings *self, location at, uint64_t number, const char *what)
{
    finding *run = join_run(self, &(faulty_move){.kind = FINDING_UNCHECKED, .number = number, .at = at},
                            number ? what : NULL);
    if (run)
        text_copy_printable(run->message, sizeof run->message, span_of(what), SIZE_MAX);
}

bool findings_has_line(const findings *self, location at, bool or_warning)
{
    for (const finding *run = self->list; run && run < self->list + self->count; run++)
        if (run->worst.kind != FINDING_UNCHECKED && (or_warning || !run->worst.is_warning) &&
            run->worst.at.file == at.file && run->first_line <= at.line && at.line <= run->last_line)
            return true;
    return false;
}

static bool is_use_of(const tool_use *use, int number, const tool *sizes)
{
    return use->number == number &&
           (number >= 0 || !sizes || !tool_has_size(&use->sizes) ||
            (use->sizes.diameter == sizes->diameter && use->sizes.shape == sizes->shape));
}

tool_use *findings_tool(findings *self, int number, const tool *sizes)
{
    size_t index = 0;
    while (index < self->tool_count && index + 1 < TOOLS_MOST &&
           !is_use_of(&self->tools[index], number, sizes))
        index++;
    if (index == self->tool_count)
        self->tools[self->tool_count++].number = number;
    if (sizes)
        self->tools[index].sizes = *sizes;
    return &self->tools[index];
}

static char *printable(findings *self, span text, size_t width)
{
    char copy[DIAG_FILE_SIZE];
    text_copy_printable(copy, sizeof copy, text, width);
    char *kept = memory_copy_string(copy);
    self->out_of_memory |= !kept;
    return kept;
}

void findings_finish(findings *self)
{
    size_t quoted = 0;
    self->open_count = 0;
    findings_group(self);
    for (size_t i = 0; i < self->count; i++) {
        finding *run = &self->list[i];
        location *at = &run->worst.at;
        if (at->file)
            run->file = printable(self, span_of(at->file->name), SIZE_MAX);
        run->is_quoted = at->file && run->worst.kind != FINDING_UNCHECKED && quoted++ < FINDINGS_QUOTED;
        if (run->is_quoted && at->line)
            run->excerpt = printable(self, source_line(at->file, at->line), EXCERPT_WIDTH);
        at->file = NULL;
    }
}

void findings_free(findings *self)
{
    for (size_t i = 0; i < self->count; i++) {
        memory_free(self->list[i].file);
        memory_free(self->list[i].excerpt);
    }
    memory_free(self->list);
    memory_free(self->loads);
    *self = (findings){0};
}
