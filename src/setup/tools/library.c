#include "setup/tools/library.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"

tool library_new_tool(double number, span name)
{
    const bool has_number = tool_is_number(number);
    tool cutter = {.number = has_number ? (int)number : NAMED_TOOL, .source = SOURCE_LIBRARY};
    if (name.length > 0 && name.length < sizeof cutter.name)
        memcpy(cutter.name, name.start, name.length);
    return cutter;
}

/* In mm. A smaller diameter in a control's table is only wear. */
static const double most_wear = 0.099;

static bool is_complete(const tool *cutter)
{
    return tool_forms_is_likely(cutter) && (cutter->shape != SHAPE_BULL || cutter->corner > 0) &&
           (cutter->shape != SHAPE_TAPER || cutter->point > 0 || cutter->top > 0);
}

bool library_keep(tool_library *self, tool cutter, span kind)
{
    if (cutter.number < 0 ||
        (cutter.shape != SHAPE_TURN && tool_forms_shape(self->forms, kind, &cutter) == KIND_UNSUPPORTED) ||
        !(cutter.shape == SHAPE_TURN || (cutter.diameter >= most_wear && is_complete(&cutter))))
        return true;
    if (!memory_make_room((void **)&self->list, &self->capacity, self->count + 1, sizeof *self->list))
        return diag_out_of_memory(self->diag);
    tool_claim(&cutter, SOURCE_LIBRARY);
    self->list[self->count++] = cutter;
    return true;
}

static int by_number(const void *one, const void *other)
{
    const tool *first = one;
    const tool *second = other;
    return first->number != second->number ? (first->number > second->number ? 1 : -1)
                                           : strcmp(first->name, second->name);
}

static bool is_same_cutter(const tool *one, const tool *other)
{
    return one->shape == other->shape && one->diameter == other->diameter && one->corner == other->corner &&
           one->point == other->point && one->cut == other->cut && one->stickout == other->stickout;
}

/* CAM's libraries often number many tools alike. */
static void drop_twins(tool_library *self, const source *file)
{
    char numbers[DIAG_EXCERPT_SIZE] = "";
    size_t kept = 0;
    for (size_t first = 0, next = 0; first < self->count; first = next) {
        bool is_one = true;
        for (; next < self->count && self->list[next].number == self->list[first].number; next++)
            is_one &= is_same_cutter(&self->list[first], &self->list[next]);
        char digits[16];
        snprintf(digits, sizeof digits, "%d", self->list[first].number);
        if (is_one)
            self->list[kept++] = self->list[first];
        else
            text_list_add(numbers, sizeof numbers, span_of(digits));
    }
    self->count = kept;
    if (*numbers)
        diag_warn(self->diag, (location){.file = file},
                  "different tools share a number, and are not used: %s", numbers);
}

/* Past empty lines and a tool table's comments. */
static span first_line(span text)
{
    span line = {text.start, 0};
    while (text.length > 0 && (line.length == 0 || *line.start == ';'))
        line = span_trim(source_next_line(&text));
    return line;
}

static bool read_file(tool_library *self, const source *file, const char *path)
{
    span line = first_line(file->text);
    const bool has_word = line.length > 1 && strchr("TtPp", *line.start) && text_is_digit(line.start[1]);
    if (line.length > 3 && memcmp(line.start, "PK\3\4", 4) == 0)
        return diag_error(self->diag, (location){.file = file},
                          "this is a zip archive; export Fusion's library as JSON, and a spreadsheet as CSV");
    if (line.length > 0 && *line.start == '{')
        return library_read_json(self, file);
    if (text_take_prefix(&line, span_of("BEGIN")))
        return library_read_heidenhain(self, file);
    return has_word ? library_read_linuxcnc(self, file) : library_read_csv(self, path);
}

bool library_load(tool_library *self, const char *path)
{
    source file = {0};
    bool sound = diag_load(self->diag, &file, path, LIBRARY_MOST_BYTES) && read_file(self, &file, path);
    if (sound && self->count == 0) {
        sound = diag_error(self->diag, (location){.file = &file},
                           "this library has no tool with a number, a size and a shape that Tram knows");
    } else if (sound) {
        qsort(self->list, self->count, sizeof *self->list, by_number);
        drop_twins(self, &file);
    }
    source_free(&file);
    return sound;
}

void library_free(tool_library *self)
{
    memory_free(self->list);
}
