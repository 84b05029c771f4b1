/* The JSON that the page's scripts draw and list; page/data.d.ts describes it. */
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "report/page.h"
#include "report/shapes.h"

/* In bytes of all the sources, and of one line; then in lines and findings. */
enum { MOST_SOURCE = 1 << 20, LINE_WIDTH = 160, CONTEXT = 4, MOST_WITH_CONTEXT = 1000 };

typedef struct {
    int file;
    uint32_t first, last;
} stretch_of_lines;

typedef struct {
    const page_content *shown;
    json out;
    stretch_of_lines *wanted;
    size_t count, capacity;
    bool out_of_memory;
} page_data;

/* No text of the user's can close the script that holds it. */
static void write_guarded(void *out, span bytes)
{
    for (const char *mark; (mark = memchr(bytes.start, '<', bytes.length));) {
        text_out_write(out, (span){bytes.start, (size_t)(mark - bytes.start)});
        text_out_put(out, "\\u003c");
        bytes = (span){mark + 1, bytes.length - (size_t)(mark + 1 - bytes.start)};
    }
    text_out_write(out, bytes);
}

static const source *file_at(const page_content *shown, size_t number)
{
    return number == 0 ? shown->input : &shown->beside->files[number - 1];
}

/* Below 0 for a file that is no program. */
static int number_of(const page_content *shown, const char *name)
{
    for (size_t i = 0; name && shown->result->dialect && i <= shown->beside->count; i++) {
        char printed[PATH_SIZE];
        outcome_name(printed, file_at(shown, i)->name);
        if (strcmp(printed, name) == 0)
            return (int)i;
    }
    return -1;
}

static void write_place(page_data *self, const char *name, uint32_t line)
{
    const int file = number_of(self->shown, name);
    const uint32_t around = self->count < MOST_WITH_CONTEXT ? CONTEXT : 0;
    json_number(&self->out, "line", line);
    json_number(&self->out, "file", file);
    if (file < 0 && name && *name)
        json_name(&self->out, "name", name);
    if (file < 0 || line == 0)
        return;
    if (memory_make_room((void **)&self->wanted, &self->capacity, self->count + 1, sizeof *self->wanted))
        self->wanted[self->count++] =
            (stretch_of_lines){file, line > around ? line - around : 1, line + around};
    else
        self->out_of_memory = true;
}

static void write_finding(page_data *self, const finding *run)
{
    json *out = &self->out;
    json_open(out, NULL, '{');
    write_place(self, run->file, run->worst.at.line);
    json_name(out, "kind", finding_name(run->worst.kind));
    json_name(out, "text", run->message);
    if (run->worst.is_warning)
        json_switch(out, "is_warning", true);
    if (run->first_line != run->last_line) {
        json_number(out, "first", run->first_line);
        json_number(out, "last", run->last_line);
    }
    if (run->worst.has_point) {
        json_open(out, "at", '[');
        json_point(out, run->worst.point, 3);
        json_point(out, run->worst.tip, 3);
        json_point(out, run->worst.axis, 4);
        json_number(out, NULL, run->worst.tool);
        json_close(out, ']');
    }
    json_close(out, '}');
}

static void write_findings(page_data *self)
{
    const outcome *result = self->shown->result;
    const diagnostics *diag = self->shown->diag;
    json *out = &self->out;
    json_open(out, "findings", '[');
    for (const diagnostic *entry = diag->kept; entry < diag->kept + diag->count; entry++) {
        json_open(out, NULL, '{');
        write_place(self, entry->file, entry->line);
        json_name(out, "text", entry->message);
        json_switch(out, "is_warning", entry->cost == FAULT_NONE);
        json_number(out, "more", (double)entry->more);
        json_close(out, '}');
    }
    for (size_t i = 0; i < result->found.count; i++) {
        const faulty_move *worst = &result->found.list[i].worst;
        /* In a post, each error is among the diagnostics too. */
        if (worst->kind != FINDING_UNCHECKED && (result->is_check || worst->is_warning))
            write_finding(self, &result->found.list[i]);
    }
    json_close(out, ']');
    json_switch(out, "in_inches", result->found.in_inches);
    json_number(out, "left_out", (double)result->found.left_out);
}

static int by_place(const void *first, const void *second)
{
    const stretch_of_lines *one = first;
    const stretch_of_lines *other = second;
    return one->file != other->file ? one->file - other->file
                                    : (one->first > other->first) - (one->first < other->first);
}

/* A number in the list is that of the next line. */
static void write_lines(page_data *self, size_t number, bool is_whole, size_t *next)
{
    span rest = file_at(self->shown, number)->text;
    uint32_t until = is_whole ? UINT32_MAX : 0;
    json_open(&self->out, "lines", '[');
    for (uint32_t line = 1, expected = 1; rest.length > 0; line++) {
        span text = source_next_line(&rest);
        for (; *next < self->count && self->wanted[*next].file <= (int)number &&
               (self->wanted[*next].first <= line || self->wanted[*next].file < (int)number);
             ++*next)
            if (self->wanted[*next].file == (int)number && self->wanted[*next].last > until)
                until = self->wanted[*next].last;
        if (line > until)
            continue;
        char room[12 * LINE_WIDTH];
        char shown[4 * LINE_WIDTH + 1];
        text.length = text.length < 4 * LINE_WIDTH ? text.length : 4 * LINE_WIDTH;
        text_copy_printable(shown, sizeof shown, text_decode(text, room, sizeof room), LINE_WIDTH);
        if (line != expected)
            json_number(&self->out, NULL, line);
        json_text(&self->out, NULL, span_of(shown));
        expected = line + 1;
    }
    json_close(&self->out, ']');
}

static void write_sources(page_data *self)
{
    size_t total = 0;
    size_t next = 0;
    if (self->count > 0)
        qsort(self->wanted, self->count, sizeof *self->wanted, by_place);
    json_open(&self->out, "sources", '[');
    for (size_t i = 0; self->shown->result->dialect && i <= self->shown->beside->count; i++) {
        const source *file = file_at(self->shown, i);
        const bool is_whole = total + file->text.length <= MOST_SOURCE;
        total += is_whole ? file->text.length : 0;
        json_open(&self->out, NULL, '{');
        json_name(&self->out, "name", file->name);
        write_lines(self, i, is_whole, &next);
        json_close(&self->out, '}');
    }
    json_close(&self->out, ']');
}

enum { COLUMN_WAY = 3, COLUMN_COUNT = 16 };

static double cell_of(const track_point *point, int column)
{
    const double cells[COLUMN_COUNT] = {point->tip.x,   point->tip.y,   point->tip.z,  point->way,
                                        point->axis.x,  point->axis.y,  point->axis.z, point->shift.x,
                                        point->shift.y, point->shift.z, point->line,   point->file,
                                        point->tool,    point->feed,    point->force,  point->deflection};
    return cells[column];
}

/* A column that never changes has one cell. */
static void write_track(const char *key, const track *path, int columns, json *out)
{
    static const struct {
        const char *key;
        int decimals;
    } styles[COLUMN_COUNT] = {{"x", 4},    {"y", 4},    {"z", 4},     {"way", 0},
                              {"i", 3},    {"j", 3},    {"k", 3},     {"dx", 5},
                              {"dy", 5},   {"dz", 5},   {"line", 0},  {"file", 0},
                              {"tool", 0}, {"feed", 3}, {"force", 0}, {"deflection", 4}};
    json_open(out, key, '{');
    json_number(out, "count", (double)path->count);
    json_number(out, "given", (double)path->given);
    json_rounded(out, "stray", track_stray(path), 4);
    for (int column = 0; column < columns; column++) {
        size_t alike = 0;
        while (alike < path->count && cell_of(&path->points[alike], column) == cell_of(path->points, column))
            alike++;
        json_open(out, styles[column].key, '[');
        for (size_t i = 0; i < (alike == path->count ? alike > 0 : path->count); i++)
            json_rounded(out, NULL, cell_of(&path->points[i], column), styles[column].decimals);
        json_close(out, ']');
    }
    json_close(out, '}');
}

static void write_view(page_data *self)
{
    const page_content *shown = self->shown;
    const drawing *drawn = shown->drawn;
    const findings *found = &shown->result->found;
    const bool is_lathe = shown->machine->kind == KIND_LATHE;
    json *out = &self->out;
    scene setup = *shown->scene;
    if (found->stock.is_from_program)
        setup.stock =
            (blank){.kind = BLANK_BOX, .least = found->stock.least, .greatest = found->stock.greatest};
    json_open(out, "view", '{');
    json_switch(out, "is_lathe", is_lathe);
    json_switch(out, "has_contours", drawn->has_contours);
    json_switch(out, "is_cut_short", shown->diag->worst == FAULT_UNREADABLE);
    json_number(out, "undrawn", (double)drawn->undrawn);
    write_track("path", &drawn->after.path, COLUMN_COUNT, out);
    if (drawn->before.path.count > 0)
        write_track("original", &drawn->before.path, COLUMN_WAY + 1, out);
    json_open(out, "tools", '[');
    for (const drawn_tool *used = drawn->tools; used < drawn->tools + drawn->tool_count; used++) {
        json_open(out, NULL, '{');
        json_number(out, "number", used->number);
        shapes_write_tool(&used->sizes, is_lathe, out);
        json_close(out, '}');
    }
    json_close(out, ']');
    self->out_of_memory |= !shapes_write_scene(&setup, shown->left, out) || drawn->after.path.out_of_memory ||
                           drawn->before.path.out_of_memory;
    json_close(out, '}');
}

bool page_write_data(const page_content *shown, text_out *out)
{
    page_data self = {.shown = shown, .out = {.write = write_guarded, .context = out}};
    json_open(&self.out, NULL, '{');
    write_findings(&self);
    write_sources(&self);
    if (page_has_view(shown))
        write_view(&self);
    json_close(&self.out, '}');
    memory_free(self.wanted);
    return !self.out_of_memory;
}
