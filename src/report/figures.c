#include "report/figures.h"

#include <math.h>
#include <string.h>

#include "base/number.h"

enum { LABEL_WIDTH = 46 };

void figures_say_value(const sheet_entry *figure, text_out *out)
{
    static const struct {
        const char *name;
        double scale;
        int decimals;
    } units[SHOWN_UNIT_COUNT] = {[IN_NUMBER] = {"", 1, 3},
                                 [IN_COUNT] = {"", 1, 0},
                                 [IN_SHARE] = {" %", 100, 1},
                                 [IN_MM] = {" mm", 1, 3},
                                 [IN_MICRONS] = {" µm", 1000, 2},
                                 [IN_MM_PER_M] = {" mm/m", 1, 4},
                                 [IN_DEGREES] = {"°", 1, 2},
                                 [IN_SECONDS] = {" s", 1, 1},
                                 [IN_NEWTONS] = {" N", 1, 1},
                                 [IN_NEWTON_METRES] = {" N·m", 1, 2},
                                 [IN_KILOWATTS] = {" kW", 1, 3},
                                 [IN_N_PER_MM] = {" N/mm", 1, 2},
                                 [IN_N_PER_MM2] = {" N/mm²", 1, 1},
                                 [IN_MM_A_MINUTE] = {" mm/min", 1, 0},
                                 [IN_MM3_A_SECOND] = {" mm³/s", 1, 2},
                                 [IN_CELSIUS] = {" °C", 1, 0}};
    int decimals = units[figure->unit].decimals;
    double power = number_power_of_ten(decimals);
    if (isfinite(figure->value))
        text_out_format(out, "%.*f%s", decimals,
                        round(figure->value * units[figure->unit].scale * power) / power + 0.0,
                        units[figure->unit].name);
    else
        text_out_put(out, isnan(figure->value) ? "not known" : "any");
}

static int width_of(span text)
{
    int width = 0;
    for (; text.length > 0; text_next(&text))
        width++;
    return width;
}

void figures_print(const sheet *figures, text_out *out)
{
    for (size_t i = 0; i < figures->count; i++) {
        const sheet_entry *next = &figures->entries[i];
        char safe[SHEET_TEXT_SIZE];
        text_copy_printable(safe, sizeof safe, span_of(next->text), SIZE_MAX);
        if (*safe && next->kind != SHEET_NAME) {
            text_out_format(out, "%s%s\n", next->kind == SHEET_TEXT ? "  " : "", safe);
        } else if (next->label) {
            int room = LABEL_WIDTH - width_of(span_of(next->label));
            text_out_format(out, "  %s%*s", next->label, room > 1 ? room : 1, "");
            figures_say_value(next, out);
            text_out_put(out, "\n");
        }
    }
}

/* Closes one group and opens the next; either may be NULL. */
static void change_group(const sheet_entry *open, const sheet_entry *next, json *out)
{
    bool was_item = open && open->kind == SHEET_ITEM;
    bool is_item = next && next->kind == SHEET_ITEM;
    bool goes_on = was_item && is_item && strcmp(open->key, next->key) == 0;
    if (open && open->key)
        json_close(out, '}');
    if (was_item && !goes_on)
        json_close(out, ']');
    if (is_item && !goes_on)
        json_open(out, next->key, '[');
    if (next && next->key)
        json_open(out, is_item ? NULL : next->key, '{');
}

void figures_write(const sheet *figures, json *out)
{
    const sheet_entry *open = NULL;
    for (size_t i = 0; i < figures->count; i++) {
        const sheet_entry *next = &figures->entries[i];
        if (next->kind <= SHEET_ITEM) {
            change_group(open, next, out);
            open = next;
        } else if (next->key && next->kind == SHEET_SWITCH) {
            json_switch(out, next->key, next->value != 0);
        } else if (next->key && next->kind == SHEET_FIGURE) {
            json_known(out, next->key, next->value);
        } else if (next->key) {
            json_name(out, next->key, next->text);
        }
    }
    change_group(open, NULL, out);
}
