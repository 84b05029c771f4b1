#include "correct/slope_report.h"

#include "physics/face.h"

void slope_note(slope_report *self, const tool *cutter, double slope, double dip, double shift)
{
    size_t i = 0;
    while (cutter && i < self->tool_count && self->tools[i].number != cutter->number)
        i++;
    if (!cutter || i == TOOLS_MOST)
        return;
    if (i == self->tool_count) {
        self->tools[self->tool_count++].number = cutter->number;
        tool_get_key(cutter, "flat", &self->tools[i].flat);
    }
    self->tools[i].slope = fmax(self->tools[i].slope, slope);
    self->tools[i].dip = fmax(self->tools[i].dip, dip);
    self->tools[i].shift = fmax(self->tools[i].shift, shift);
}

static void report_tool(const slope_report *self, size_t index, const settings *set, sheet *figures)
{
    const double radius = self->tools[index].flat;
    const double slope = self->tools[index].slope;
    const double width = set->surface.width > 0 ? fmin(set->surface.width, 2 * radius) : 2 * radius;
    const double flatness = set->surface.flatness;
    sheet_item(figures, "slope", "Tool %d, in a sloping spindle", self->tools[index].number);
    sheet_figure(figures, "tool", NULL, self->tools[index].number, IN_COUNT);
    sheet_figure(figures, "shift", self->tools[index].shift > 0 ? "shift of the tip, taken out" : NULL,
                 self->tools[index].shift, IN_MICRONS);
    sheet_figure(figures, "dip", self->tools[index].dip > 0 ? "dip, taken out" : NULL, self->tools[index].dip,
                 IN_MICRONS);
    sheet_figure(figures, "remaining_mm_per_m", "slope that remains", 1000 * tan(slope), IN_MM_PER_M);
    if (radius == 0)
        return;
    sheet_figure(figures, "width", "over a width or stepover of", width, IN_MM);
    sheet_figure(figures, "trough", "  fed along the slope, a trough remains of",
                 face_trough(radius, width, slope), IN_MICRONS);
    sheet_figure(figures, "step", "  fed across it, steps remain of", width * sin(slope), IN_MICRONS);
    sheet_figure(figures, "flatness", "widest stepover for a flatness of", flatness, IN_MICRONS);
    sheet_figure(figures, "stepover_along", "  along the slope", face_widest_trough(radius, flatness, slope),
                 IN_MM);
    sheet_figure(figures, "stepover_across", "  across it", fmin(flatness / sin(slope), 2 * radius), IN_MM);
}

static void report_share(const char *name, double size, double sum, sheet *figures)
{
    sheet_item(figures, "balance", "%s", "");
    sheet_text(figures, NULL, "%-34s %8.2f µm %5.1f %%", name, 1000 * size, 100 * size / sum);
    sheet_name(figures, "error", name);
    sheet_figure(figures, "largest", NULL, size, IN_MM);
    sheet_figure(figures, "share", NULL, size / sum, IN_SHARE);
}

/* The worst first. */
static void report_balance(const slope_report *self, const link_errors *errors, sheet *figures)
{
    double sizes[ERRORS_MOST + 1] = {0};
    double sum = 0;
    for (size_t i = 0; i < self->tool_count; i++)
        sizes[errors->count] = fmax(sizes[errors->count], hypot(self->tools[i].shift, self->tools[i].dip));
    for (size_t i = 0; i <= errors->count; i++) {
        sizes[i] = i < errors->count ? self->errors[i] : sizes[i];
        sum += sizes[i];
    }
    if (sum == 0)
        return;
    sheet_group(figures, NULL, "Accuracy balance: the most that each error moves the tool, and its share");
    for (size_t told = 0; told <= errors->count; told++) {
        size_t worst = 0;
        for (size_t i = 1; i <= errors->count; i++)
            worst = sizes[i] > sizes[worst] ? i : worst;
        report_share(worst < errors->count ? errors->list[worst].name : "spindle slope", sizes[worst], sum,
                     figures);
        sizes[worst] = -1;
    }
}

void slope_write_report(const slope_report *self, const machine *mill, const settings *set, sheet *figures)
{
    for (size_t i = 0; i < self->tool_count; i++)
        report_tool(self, i, set, figures);
    if (self->turn > 0) {
        sheet_group(figures, NULL, "Rotary axes, which are taken to be at 0 until the program gives them");
        sheet_figure(figures, "largest_turn_mm_per_m", "largest turn against the slope",
                     1000 * tan(self->turn), IN_MM_PER_M);
    }
    report_balance(self, &mill->errors, figures);
}
