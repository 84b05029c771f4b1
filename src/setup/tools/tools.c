#include "setup/tools/tools.h"

#include <stdlib.h>
#include <string.h>

#include "base/number.h"

/* Sizes that differ by less are the same but for rounding: in mm, and as a share. */
static const double same_size = 0.02;
static const double same_share = 0.005;

static size_t index_of(const tool_table *table, int number)
{
    size_t index = 0;
    while (index < table->count && table->tools[index].number != number)
        index++;
    return index;
}

/* `shape=ball` alone changes only the shape. */
static bool is_whole_tool(const tool *cutter)
{
    return cutter->sources[KEY_SHAPE] != SOURCE_NONE && cutter->sources[KEY_DIAMETER] != SOURCE_NONE;
}

static bool is_sound(const tool *cutter, diagnostics *diag, location at)
{
    const bool is_whole = is_whole_tool(cutter);
    if (is_whole && !tool_has_size(cutter))
        return diag_error(diag, at, "tool %d needs its diameter in mm, as in d=6", cutter->number);
    if (cutter->tip > 9 || cutter->tip > floor(cutter->tip))
        return diag_error(diag, at, "tool %d: tip is a direction from 0 to 9", cutter->number);
    if (cutter->holder[0].length > 0 && cutter->holder_diameter > 0)
        return diag_error(diag, at, "tool %d has both holder and holder-d; give one", cutter->number);
    if (is_whole && cutter->holder[0].length > 0 && cutter->stickout == 0)
        return diag_error(diag, at, "tool %d needs its stickout, where its holder starts", cutter->number);
    return cutter->form != LATHE_BLADE || cutter->width > 0 ||
           diag_error(diag, at, "tool %d needs the blade's width in mm, as in width=3", cutter->number);
}

bool tools_keep(tool_table *table, const tool *cutter, diagnostics *diag, location at)
{
    const size_t index = index_of(table, cutter->number);
    if (index >= TOOLS_MOST)
        return diag_error(diag, at, "there are more than %d tools", TOOLS_MOST);
    const bool is_whole = is_whole_tool(cutter);
    const tool earlier = index < table->count ? table->tools[index] : (tool){.number = cutter->number};
    if (!is_sound(cutter, diag, at))
        return false;
    if (is_whole && is_whole_tool(&earlier) && earlier.sources[KEY_SHAPE] == cutter->source)
        return diag_error(diag, at, "tool %d is described twice", cutter->number);

    /* A whole description by a flag replaces the job's. */
    if (is_whole_tool(&earlier) && earlier.sources[KEY_SHAPE] > cutter->source)
        return true;
    tool *kept = &table->tools[index];
    *kept = *cutter;
    if (is_whole)
        tool_close(kept);
    if (kept->shape == SHAPE_TURN && kept->width > 0)
        kept->form = LATHE_BLADE;
    if (kept->form == LATHE_BORING_BAR && kept->tip == 0)
        kept->tip = 2;
    /* What only adds keys does so in either order. */
    const tool later = *kept;
    *kept = is_whole ? later : earlier;
    tool_overlay(kept, is_whole ? &earlier : &later);
    table->from_user = table->count += index == table->count;
    return true;
}

bool tools_add(tool_table *table, const char *description, diagnostics *diag)
{
    const location nowhere = {0};
    span rest = span_of(description);
    span typed = span_trim(text_split(&rest, "="));
    double number = 0;
    text_take_prefix(&typed, span_of("T"));
    if (!rest.start || !number_parse_scientific(typed, &number) || !tool_is_number(number))
        return diag_error(diag, nowhere, "'%s' is not a tool; write it like 1=flat,d=6", description);

    tool cutter = {.number = (int)number, .source = SOURCE_FLAG};
    for (bool is_first = true; rest.start; is_first = false) {
        span value = text_split(&rest, ",");
        const span key = span_trim(text_split(&value, "="));
        if (!(is_first && !value.start ? tool_set_shape(&cutter, key, diag, nowhere)
                                       : tool_set_key(&cutter, key, value, diag, nowhere)))
            return false;
        if (span_is(key, "shape") && cutter.diameter == 0)
            cutter.sources[KEY_DIAMETER] = SOURCE_NONE;
    }
    return tools_keep(table, &cutter, diag, nowhere);
}

static int by_number(const void *number, const void *listed)
{
    return (*(const int *)number > ((const tool *)listed)->number) -
           (*(const int *)number < ((const tool *)listed)->number);
}

static const tool *find_in_library(const tool_table *table, int number)
{
    return table->library_count > 0
               ? bsearch(&number, table->library, table->library_count, sizeof *table->library, by_number)
               : NULL;
}

static bool differs(double one, double other)
{
    return fabs(one - other) > fmax(same_size, same_share * fmax(one, other));
}

bool tools_disagree(const tool *known, const tool *other, bool in_inches, diagnostics *diag, location at)
{
    double corners[2];
    char texts[2][TOOL_TEXT_SIZE];
    tool_get_key(known, "corner", &corners[0]);
    tool_get_key(other, "corner", &corners[1]);
    const bool is_other_size = known->shape != SHAPE_TURN && differs(known->diameter, other->diameter);
    const bool is_other_end = other->sources[KEY_SHAPE] != SOURCE_NONE && differs(corners[0], corners[1]);
    const tool_source winner =
        is_other_size ? tool_size_source(known) : (tool_source)known->sources[KEY_CORNER];
    if (!tool_has_size(known) || !tool_has_size(other) || winner <= other->source ||
        !(is_other_size || is_other_end) || (known->shape == SHAPE_TURN) != (other->shape == SHAPE_TURN))
        return false;
    tool_spell(known, SOURCE_NONE, in_inches, texts[0]);
    tool_spell(other, SOURCE_NONE, in_inches, texts[1]);
    diag_warn(diag, at, "tool %d is %s by %s, but %s by %s; the first is used", known->number, texts[0],
              tool_source_name(winner), texts[1], tool_source_name((tool_source)other->source));
    return true;
}

void tools_use_library(tool_table *table, const tool *library, size_t count, diagnostics *diag)
{
    table->library = library;
    table->library_count = count;
    for (tool *own = table->tools; own < table->tools + table->count; own++) {
        const tool *listed = find_in_library(table, own->number);
        if (listed) {
            tool_overlay(own, listed);
            tools_disagree(own, listed, false, diag, (location){0});
        }
    }
    if (count == 1 && table->count == 0) {
        table->tools[0] = *library;
        table->from_user = table->count = 1;
    }
}

const tool *tools_find(const tool_table *table, int number)
{
    const size_t index = index_of(table, number);
    return index < table->count ? &table->tools[index] : find_in_library(table, number);
}

const tool *tools_find_loaded(const tool_table *table, int number)
{
    const tool *known = tools_find(table, number);
    return !known && number == LOADED_TOOL && (table->from_user > 0 ? table->from_user : table->count) == 1
               ? &table->tools[0]
               : known;
}

const tool *tools_find_named(const tool_table *table, span name)
{
    for (size_t i = 0; i < table->from_user + table->library_count; i++) {
        const tool *next = i < table->from_user ? &table->tools[i] : &table->library[i - table->from_user];
        if (*next->name && span_is(name, next->name))
            return next;
    }
    return NULL;
}

void tools_learn(tool_table *table, const tool *cutter)
{
    const bool is_lone =
        cutter->number == LOADED_TOOL && table->from_user == 1 && cutter->source != SOURCE_NONE;
    const size_t index = is_lone ? 0 : index_of(table, cutter->number);
    if (index == TOOLS_MOST)
        return;
    tool *kept = &table->tools[index];
    if (index == table->count) {
        const tool *listed = find_in_library(table, cutter->number);
        *kept = listed ? *listed : (tool){.number = cutter->number};
        table->count++;
    }
    if (cutter->source == SOURCE_NONE) {
        *kept = *cutter;
    } else {
        tool_forget(kept, (tool_source)cutter->source);
        tool_overlay(kept, cutter);
    }
}
