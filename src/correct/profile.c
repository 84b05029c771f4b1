/* --correct profile: takes the error that was measured on a turned part out of the next pass. Each tool that
 * has cut a measured diameter is moved along X by its smoothed error. */
#include "correct/path_warp.h"
#include "correct/profile/measured.h"

enum { PLOT_POINTS = 100 };

/* Of the tolerance. */
static const double own_share = 0.5;

typedef struct {
    warp way;
    recording source, written;
    measured_profile measured;
    const spline *error; /* of the present tool; NULL for one that is left alone */
    double side;
} profile_state;

static pose map(warp *way, const pose *at, int variant)
{
    const profile_state *self = (const profile_state *)way;
    pose to = *at;
    (void)variant;
    to.axis[AXIS_X] -= self->side * spline_at(self->error, at->axis[AXIS_Z]) / 2;
    return to;
}

static void take_tool(profile_state *self, int number)
{
    self->error = NULL;
    for (size_t i = 0; i < self->measured.tool_count; i++)
        if (self->measured.tools[i].number == number) {
            self->error = &self->measured.tools[i].error;
            self->side = self->measured.tools[i].side;
        }
}

static void shift(profile_state *self)
{
    warp *way = &self->way;
    operation room = {0};
    way->base.out = recording_start(&self->written);
    way->map = map;
    way->ignored = axis_bit(AXIS_Y);
    way->tolerance = own_share * way->base.context->set->tolerance;
    for (size_t i = 0; i < self->source.count; i++) {
        const operation *op = recording_at(&self->source, i, &room);
        take_tool(self, way->source.tool);
        way->grain = self->error ? fmax((self->error->last - self->error->first) / SQUARES_MOST_TERMS, 1) : 1;
        (self->error && op->kind != OP_HOLE ? warp_put : warp_pass_over)(way, op);
    }
}

static void draw(const measured_profile *measured, sheet *figures)
{
    plot *picture = sheet_plot(figures, "Z, mm", "error of the diameter, µm", "The measured profile");
    plot_curve *dots = sheet_curve(picture, "measured");
    plot_curve *line = sheet_curve(picture, "taken out");
    if (dots)
        dots->is_dotted = true;
    for (const measured_diameter *row = measured->list; row < measured->list + measured->count; row++)
        if (!isnan(row->error))
            sheet_point(figures, dots, row->z, 1000 * row->error);
    for (size_t k = 0; k < measured->tool_count; k++)
        for (int i = 0; i <= PLOT_POINTS; i++) {
            const spline *error = &measured->tools[k].error;
            const double z = error->first + (error->last - error->first) * i / PLOT_POINTS;
            sheet_point(figures, line, z, 1000 * spline_at(error, z));
        }
}

/* Afterwards each reading would be off by its own error, and by as much as the written path has moved there.
 */
static void report(profile_state *self)
{
    const pass_context *context = self->way.base.context;
    measured_profile *measured = &self->measured;
    sheet *figures = context->figures;
    vec2 ranges[2] = {{NAN, NAN}, {NAN, NAN}};
    turned_find(measured->places, measured->count, context, &self->written);
    for (size_t i = 0; i < measured->count; i++) {
        const measured_diameter *row = &measured->list[i];
        const double programmed = row->diameter - row->error;
        const double after =
            row->error + 2 * measured->places[i].sides[measured->is_in_bore].radius - programmed;
        ranges[0] = (vec2){fmin(ranges[0].x, row->error), fmax(ranges[0].y, row->error)};
        ranges[1] = (vec2){fmin(ranges[1].x, after), fmax(ranges[1].y, after)};
    }
    sheet_group(figures, "profile", "Corrected for the measured profile; error of the %s at %zu reading%s",
                measured->is_in_bore ? "bore" : "diameter", measured->used, measured->used == 1 ? "" : "s");
    sheet_figure(figures, "least_before", "as measured, from", ranges[0].x, IN_MICRONS);
    sheet_figure(figures, "most_before", "  to", ranges[0].y, IN_MICRONS);
    sheet_figure(figures, "least_after", "after, if it repeats, from", ranges[1].x, IN_MICRONS);
    sheet_figure(figures, "most_after", "  to", ranges[1].y, IN_MICRONS);
    sheet_figure(figures, "farthest", "largest shift of the radius", self->way.farthest, IN_MICRONS);
    sheet_text(figures, NULL, "The error of size is taken out too, so leave the tool's offset as it was.");
    draw(measured, figures);
}

static const recording *corrected_path(pass *base)
{
    profile_state *self = (profile_state *)base;
    if (!measured_load(&self->measured, base->context, &self->source))
        return NULL;
    shift(self);
    if (!self->written.out_of_memory)
        report(self);
    return &self->written;
}

static void put(sink *in, const operation *op)
{
    profile_state *self = (profile_state *)in;
    recording_hold(&self->source, op, &self->way.base, corrected_path);
}

static bool is_needed(const pass_context *context)
{
    return job_corrects(context->job, CORRECT_PROFILE);
}

static void release(pass *base)
{
    profile_state *self = (profile_state *)base;
    recording_clear(&self->source);
    recording_clear(&self->written);
    measured_free(&self->measured);
}

const pass_kind profile_pass = {
    "profile",
    "--correct profile: takes a turned part's measured error out of the next pass",
    sizeof(profile_state),
    put,
    is_needed,
    release};
