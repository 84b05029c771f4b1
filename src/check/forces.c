/* `tram forces`: computes the cutting load of each feed move. In a check, compares it with the spindle's
 * power and torque. */
#include "base/memory.h"
#include "check/force_trace.h"
#include "check/passes.h"
#include "stock/cutting_load.h"

typedef struct {
    pass base;
    cutting cuts;
    move_load present;
    size_t stations; /* of it, in the stock */
    uint64_t number;
    load drawn; /* for the hodograph */
    uint32_t drawn_line;
    move_load worst;
    force_trace trace;
    location at;
} forces_state;

static void take_station(void *context, cut_station *next)
{
    forces_state *self = context;
    move_load *sum = &self->present;
    const uint32_t wanted = (uint32_t)self->base.context->set->forces.line;
    load found;
    wall_band bands[2] = {{0}};
    const bool cuts = cutting_engage(&self->cuts, next, (vec3){0});
    if (cuts)
        cutting_load(&self->cuts, next, 1, &found);
    if (self->base.context->forces->is_traced)
        force_trace_add(&self->trace, self->base.context, &self->cuts, next, cuts ? &found : NULL, self->at);
    if (!cuts)
        return;
    self->stations++;
    sum->mean = vec3_add(sum->mean, found.mean);
    sum->peak = fmax(sum->peak, found.peak);
    sum->torque = fmax(sum->torque, found.torque);
    sum->power = fmax(sum->power, cutting_power(next, &found));
    sum->chip = fmax(sum->chip, found.chip);
    sum->deflection = fmax(sum->deflection, found.deflection);
    if (self->base.context->forces->is_asked && self->cuts.has_bending)
        cutting_bands(&self->cuts, next, bands);
    for (int side = 0; side < 2; side++)
        if (bands[side].extent > 0) {
            const vec2 error = cutting_error(&bands[side], 0, 0);
            sum->error = (vec2){fmin(sum->error.x, error.x), fmax(sum->error.y, error.y)};
        }
    if ((wanted == 0 || wanted == sum->line) && found.peak > self->drawn.peak) {
        self->drawn = found;
        self->drawn_line = sum->line;
    }
}

static void hold_to(const forces_state *self, const operation *op, finding_kind kind, double value,
                    double limit)
{
    const faulty_move seen = {.kind = kind,
                              .number = self->number,
                              .at = op->at,
                              .tool = self->present.tool,
                              .depth = value - limit};
    if (limit > 0 && value > limit)
        findings_add(self->base.context->found, &seen, "this cut takes about %.3g %s, and the spindle has %g",
                     value, kind == FINDING_POWER ? "kW" : "N·m", limit);
}

static void finish_move(forces_state *self, const operation *op)
{
    findings *found = self->base.context->found;
    move_load *sum = &self->present;
    sum->mean = vec3_scale(sum->mean, self->stations ? 1 / (double)self->stations : 0);
    sum->deflection = self->cuts.has_bending ? sum->deflection : (double)NAN;
    self->number++;
    self->worst.line = sum->peak > self->worst.peak ? sum->line : self->worst.line;
    self->worst.peak = fmax(self->worst.peak, sum->peak);
    self->worst.torque = fmax(self->worst.torque, sum->torque);
    self->worst.power = fmax(self->worst.power, sum->power);
    self->worst.chip = fmax(self->worst.chip, sum->chip);
    self->worst.deflection = fmax(self->worst.deflection, sum->deflection);
    self->worst.error =
        (vec2){fmin(self->worst.error.x, sum->error.x), fmax(self->worst.error.y, sum->error.y)};
    if (!self->base.context->forces->is_asked && pass_is_checking(&self->base)) {
        hold_to(self, op, FINDING_POWER, sum->power, self->base.context->set->spindle.max_power);
        hold_to(self, op, FINDING_TORQUE, sum->torque, self->base.context->set->spindle.max_torque);
    }
    if (memory_make_room((void **)&found->loads, &found->load_capacity, found->load_count + 1, sizeof *sum))
        found->loads[found->load_count++] = *sum;
    else
        self->base.context->figures->out_of_memory = true;
}

/* Each step is the highest of its lines, however often they run. */
static void draw_moves(const forces_state *self)
{
    enum { MOST_STEPS = 1500 };
    const findings *found = self->base.context->found;
    sheet *figures = self->base.context->figures;
    plot *picture = sheet_plot(figures, "line", "force, N", "Force on the tool, line by line");
    plot_curve *curves[2] = {sheet_curve(picture, "peak"), sheet_curve(picture, "mean")};
    vec2 steps[MOST_STEPS] = {{0, 0}};
    uint32_t first = UINT32_MAX;
    uint32_t last = 0;
    for (size_t i = 0; i < found->load_count; i++) {
        first = found->loads[i].line < first ? found->loads[i].line : first;
        last = found->loads[i].line > last ? found->loads[i].line : last;
    }
    const uint32_t width = (last - first) / MOST_STEPS + 1;
    for (size_t i = 0; i < found->load_count; i++) {
        vec2 *highest = &steps[(found->loads[i].line - first) / width];
        *highest = (vec2){fmax(highest->x, found->loads[i].peak),
                          fmax(highest->y, vec3_length(found->loads[i].mean))};
    }
    for (uint32_t k = 0; first <= last && k <= (last - first) / width; k++)
        for (uint32_t i = 0; i < 4; i++)
            sheet_point(figures, curves[i / 2], first - 0.5 + (k + i % 2) * width,
                        i / 2 ? steps[k].y : steps[k].x);
}

static void draw_hodograph(const forces_state *self)
{
    sheet *figures = self->base.context->figures;
    const load *drawn = &self->drawn;
    plot *picture = sheet_plot(figures, "force along X, N", "force along Y, N",
                               "Hodograph of line %u, where its force is highest", self->drawn_line);
    plot_curve *tip = sheet_curve(picture, "through a turn");
    plot_curve *mean = sheet_curve(picture, "mean, from zero");
    for (int i = 0; i <= drawn->steps; i++)
        sheet_point(figures, tip, drawn->turn[i % drawn->steps].x, drawn->turn[i % drawn->steps].y);
    sheet_point(figures, mean, 0, 0);
    sheet_point(figures, mean, drawn->mean.x, drawn->mean.y);
    if (picture)
        picture->is_square = true;
}

static void report(const forces_state *self)
{
    sheet *figures = self->base.context->figures;
    const move_load *worst = &self->worst;
    sheet_group(figures, "largest", "The largest of %zu feed move%s, simulated",
                self->base.context->found->load_count, self->base.context->found->load_count == 1 ? "" : "s");
    sheet_figure(figures, "peak_force", "peak force", worst->peak, IN_NEWTONS);
    sheet_figure(figures, "line", "  in line", worst->line, IN_COUNT);
    sheet_figure(figures, "torque", "torque", worst->torque, IN_NEWTON_METRES);
    sheet_figure(figures, "power", "power", worst->power, IN_KILOWATTS);
    sheet_figure(figures, "chip", "thickness of the chip", worst->chip, IN_MM);
    sheet_figure(figures, "deflection", "deflection", worst->deflection, IN_MICRONS);
    if (!isnan(worst->error.x)) {
        sheet_figure(figures, "least_error", "stock that stays on a surface, from", worst->error.x,
                     IN_MICRONS);
        sheet_figure(figures, "most_error", "  to", worst->error.y, IN_MICRONS);
    }
    if (isnan(worst->deflection))
        sheet_text(figures, NULL, "Deflection needs %s.",
                   self->base.context->machine->kind == KIND_LATHE ? "work.holding" : "the tool's stickout");
    sheet_text(figures, "material", "Material: %s", self->base.context->forces->source_text);
    draw_moves(self);
    if (self->drawn.steps > 1)
        draw_hodograph(self);
    if (self->drawn.steps == 0 && !self->cuts.has_failed && self->base.context->found->load_count > 0)
        diag_warn(self->base.context->diag, (location){0}, "%s",
                  self->base.context->set->forces.line
                      ? "the line of forces.line cuts nothing"
                      : "no move meets the stock; check its origin, and give it in mm");
}

static void put(sink *in, const operation *op)
{
    forces_state *self = (forces_state *)in;
    if (op->kind == OP_START) {
        self->cuts.samples_each_move = true;
        self->worst = (move_load){.deflection = NAN, .error = {NAN, NAN}};
        cutting_start(&self->cuts, self->base.context, take_station, self);
    }
    self->present = (move_load){.line = op->at.line, .tool = self->base.state.tool, .error = {NAN, NAN}};
    self->stations = 0;
    self->at = op->at;
    cutting_follow(&self->cuts, op);
    self->trace.start += self->cuts.is_measured ? 60 * self->cuts.minutes
                         : op->kind == OP_DWELL ? op->seconds
                                                : 0;
    if (self->cuts.is_measured)
        finish_move(self, op);
    if (op->kind == OP_END)
        report(self);
    pass_send(&self->base, op);
}

static bool is_needed(const pass_context *context)
{
    const settings *set = &context->job->set;
    const bool has_limit = set->spindle.max_power > 0 || set->spindle.max_torque > 0;
    const bool is_drawn = context->observers[OBSERVE_CORRECTED] && context->forces->is_known &&
                          (context->scene->stock.kind != BLANK_NONE || context->purpose == FOR_CONTROL);
    if (context->purpose == FOR_CONTROL)
        return is_drawn &&
               (job_corrects(context->job, CORRECT_FEED) || job_corrects(context->job, CORRECT_DEFLECTION));
    if (has_limit && !context->forces->is_known)
        findings_unchecked(context->found, (location){0}, 0,
                           "the spindle's power and torque: no --material is given");
    return context->forces->is_known && (context->forces->is_asked || has_limit || is_drawn);
}

static void release(pass *base)
{
    cutting_free(&((forces_state *)base)->cuts);
}

const pass_kind forces_pass = {
    "forces",
    "tram forces: computes each cut's load; in a check, compares it with the spindle's power and torque",
    sizeof(forces_state),
    put,
    is_needed,
    release};
