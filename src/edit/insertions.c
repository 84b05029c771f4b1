#include "edit/insertions.h"

#include <stdio.h>

enum { WIDEST_COMMENT = 250 };

static const char *line_start(const insertions *self, const char *inside)
{
    while (inside > self->path->file->text.start && inside[-1] != '\n')
        inside--;
    return inside;
}

/* Where lines have numbers, an added one takes that of the line that it goes before. */
static void add_lines(insertions *self, insertion *to, span lines)
{
    const span text = self->path->file->text;
    const char *model = line_start(self, to->before);
    const size_t digits = self->path->gate.edited->spelling->numbers_lines && model < text.start + text.length
                              ? strspn(model, "0123456789")
                              : 0;
    while (lines.length > 0) {
        growing_text_add(&to->lines, (span){model, digits});
        growing_text_add(&to->lines, span_of(digits > 0 ? " " : ""));
        growing_text_add(&to->lines, source_next_line(&lines));
        growing_text_add(&to->lines, span_of(self->has_marks ? ";\n" : "\n"));
    }
}

static void compose_mark(const insertions *self, char mark[DIAG_MESSAGE_SIZE])
{
    const job *given = self->path->job;
    snprintf(mark, DIAG_MESSAGE_SIZE, "%s", self->path->mark);
    for (size_t i = 0; i < given->only.tool_count; i++)
        snprintf(mark + strlen(mark), DIAG_MESSAGE_SIZE - strlen(mark), ", %stool %s", i == 0 ? "only " : "",
                 given->only.tools[i]);
    if (given->only.range_count > 0)
        snprintf(mark + strlen(mark), DIAG_MESSAGE_SIZE - strlen(mark), ", only in part");
}

/* The mark goes under the program's heading, and a parametric program's values before the first thing that
 * it does. Its subprogram goes before the line that closes the file, if there is one. */
void insertions_place(insertions *self)
{
    const trace *traced = &self->path->traced;
    const span text = self->path->file->text;
    const size_t longest = self->longest_line;
    char mark[DIAG_MESSAGE_SIZE];
    const block_run *first = traced->runs;
    while (first + 1 < traced->runs + traced->run_count && first->first_step == first->end_step) {
        const draft_block *edited = corrected_path_parse(self->path, first->text);
        if (!edited->is_heading && !edited->is_sealed && (edited->count > 0 || edited->is_flow) &&
            !draft_has(edited, "BEGIN PROC"))
            break;
        first++;
    }
    first += first + 1 < traced->runs + traced->run_count &&
             corrected_path_parse(self->path, first->text)->is_heading;
    compose_mark(self, mark);
    self->list[AT_MARK].before = line_start(self, first->text.start);
    if (*self->path->mark)
        add_lines(self, &self->list[AT_MARK],
                  additions_comment(self->added, mark,
                                    longest > 0 && longest < WIDEST_COMMENT ? (int)longest : WIDEST_COMMENT));
    if (!self->macros->is_parametric)
        return;
    while (first + 1 < traced->runs + traced->run_count && first[1].nest == 0 &&
           first->first_step == first->end_step &&
           draft_has(corrected_path_parse(self->path, first->text), "DEF DEFINE"))
        first++;
    self->list[AT_HEAD].before = line_start(self, first->text.start);
    add_lines(self, &self->list[AT_HEAD], additions_head(self->added));
    const char *const end = text.start + text.length;
    const char *const last = line_start(self, end);
    const draft_block *closing = corrected_path_parse(self->path, (span){last, (size_t)(end - last)});
    self->list[AT_TAIL].before =
        (closing->is_heading && closing->count == 0) || draft_has(closing, "END") ? last : end;
    add_lines(self, &self->list[AT_TAIL], additions_tail(self->added));
}

bool insertions_have_failed(const insertions *self)
{
    bool has_failed = self->added->text.has_failed;
    for (size_t i = 0; i < INSERTION_COUNT; i++)
        has_failed |= self->list[i].lines.has_failed;
    return has_failed;
}

void insertions_free(insertions *self)
{
    for (size_t i = 0; i < INSERTION_COUNT; i++)
        growing_text_free(&self->list[i].lines);
}
