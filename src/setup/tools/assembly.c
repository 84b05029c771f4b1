#include "setup/tools/assembly.h"

#include <stddef.h>

/* A tool whose length is not given is longer than all that stands on the machine. */
static const double spare_length = 20;
/* Of the pitch: a little more than a 60° thread's depth. */
static const double thread_depth = 0.65;

/* Included angles, in degrees. */
static const double usual_points[SHAPE_COUNT] = {
    [SHAPE_DRILL] = 118, [SHAPE_SPOT] = 90, [SHAPE_CHAMFER] = 90, [SHAPE_V] = 60};
/* In mm: what is left of a cutter that has shrunk by its allowance. */
static const double needle = 0.01;

static solid cylinder(double diameter, double bottom, double top)
{
    return solid_lathed((lathed_form){.bottom = bottom, .radius = diameter / 2, .top = top}, 0);
}

/* The last step goes on to stand for the spindle. A cone that narrows upward is taken as a cylinder. */
static void build_holder(assembly *self, double usual_holder)
{
    const tool *sizes = &self->sizes;
    const float plain = (float)(sizes->holder_diameter > 0 ? sizes->holder_diameter : usual_holder);
    const holder_step only[HOLDER_MOST_STEPS] = {{plain, plain, (float)USUAL_HOLDER_LENGTH}};
    const bool is_stepped = sizes->holder[0].length > 0;
    const holder_step *steps = is_stepped ? sizes->holder : only;
    double height = 0;
    for (int i = 0; i < HOLDER_MOST_STEPS && steps[i].length > 0; i++) {
        const double radius = (double)steps[i].diameter / 2;
        const double length = (double)steps[i].length;
        const double flare = fmax((double)steps[i].top_diameter / 2 - radius, 0) / length;
        const bool is_last = i + 1 == HOLDER_MOST_STEPS || steps[i + 1].length == 0;
        const double bottom = sizes->stickout + height;
        const double top = is_last && flare == 0 ? fmax(length, USUAL_HOLDER_LENGTH - height) : length;
        self->has[PIECE_HOLDER + i] = sizes->stickout > 0 && (is_stepped || sizes->holder_diameter > 0);
        self->pieces[PIECE_HOLDER + i] = solid_lathed(
            (lathed_form){
                .bottom = bottom, .radius = radius - flare * bottom, .flare = flare, .top = bottom + top},
            0);
        self->holder_at_tip[i] = solid_lathed(
            (lathed_form){
                .radius = radius, .flare = flare, .top = top + (is_last && flare == 0) * self->reach},
            0);
        self->step_heights[self->step_count++] = height;
        height += length;
    }
}

static const char *fault_of(const tool *sizes)
{
    if (sizes->shape == SHAPE_TAPER && !(sizes->top >= sizes->diameter && sizes->cut > 0) &&
        !(sizes->top == 0 && sizes->point > 0 && sizes->point < 180))
        return "a taper needs cut, and a top of at least d; or its included angle as point";
    if (sizes->shape == SHAPE_BULL && sizes->corner == 0)
        return "a bull-nose cutter needs its corner";
    if (sizes->shape == SHAPE_T_SLOT && !(sizes->cut > 0 && sizes->shank_diameter > 0))
        return "a T-slot cutter needs the width of its teeth as cut, and its neck as shank-d";
    if (sizes->tip_diameter >= sizes->diameter)
        return "its tip-d is not less than its d";
    if ((sizes->shape != SHAPE_BALL && !tool_is_pointed(sizes) &&
         sizes->corner > sizes->diameter / 2 + 1e-9) ||
        sizes->point > 180)
        return "its corner is larger than its radius, or its point wider than 180 degrees";
    return NULL;
}

static lathed_form cutter_form(const tool *sizes, double corner, double reach)
{
    const double half_point = (sizes->point > 0 ? sizes->point : usual_points[sizes->shape]) / 2 * DEGREE;
    lathed_form form = {.radius = sizes->diameter / 2,
                        .top = sizes->cut > 0        ? sizes->cut
                               : sizes->stickout > 0 ? sizes->stickout
                                                     : reach};
    if (sizes->shape == SHAPE_TAPER) {
        form.flare = sizes->top > 0 ? (sizes->top - sizes->diameter) / 2 / sizes->cut : tan(half_point);
        /* A ball-ended taper is named by its ball. */
        if (corner > form.radius - 1e-9)
            form.radius = corner * (sqrt(1 + form.flare * form.flare) - form.flare);
    } else if (tool_is_pointed(sizes) && sizes->tip_diameter > 0 && sizes->point < 180) {
        form.radius = sizes->tip_diameter / 2;
        form.flare = tan(half_point);
        form.top = (sizes->diameter / 2 - form.radius) / form.flare;
    } else if (tool_is_pointed(sizes)) {
        form.slope = tan(HALF_TURN / 2 - half_point);
    }
    form.is_closed = sizes->shape == SHAPE_T_SLOT;
    if (sizes->stickout > 0)
        form.top = fmin(form.top, sizes->stickout);
    return form;
}

static void build_mill_tool(assembly *self, double reach, double usual_holder)
{
    const tool *sizes = &self->sizes;
    const double corner = sizes->shape == SHAPE_BALL ? sizes->diameter / 2
                          : tool_is_pointed(sizes)   ? 0
                                                     : sizes->corner;
    const lathed_form form = cutter_form(sizes, corner, reach);
    const double widest = sizes->shape == SHAPE_TAPER && sizes->top == 0
                              ? 2 * (form.radius + form.flare * form.top)
                              : fmax(sizes->top, sizes->diameter);
    const double shank = sizes->shank_diameter > 0 ? sizes->shank_diameter : widest;
    const double shank_top = sizes->stickout > 0 ? sizes->stickout : form.top + reach;
    self->sweeper = self->pieces[PIECE_CUTTER] = solid_lathed(form, corner);
    self->has[PIECE_SHANK] =
        (sizes->cut > 0 || (tool_is_pointed(sizes) && form.flare > 0)) && shank_top > form.top;
    self->is_necked = self->has[PIECE_SHANK] && shank < widest;
    self->pieces[PIECE_SHANK] = cylinder(shank, form.top, shank_top);
    build_holder(self, usual_holder);
}

static void build_finisher(assembly *self, double usual_allowance)
{
    const tool *sizes = &self->sizes;
    const double aside = fmax(-sizes->leave_xy, 0);
    const double down = fmax(-sizes->leave_z, 0);
    lathed_form form = self->finisher.lathed;
    if (assembly_turns(self) || aside + down + sizes->allowance == 0)
        return;
    form.bottom += down + form.slope * aside;
    form.radius -= aside + form.flare * down;
    if (form.flare == 0)
        form.radius = fmax(form.radius, sizes->allowance + usual_allowance + needle);
    self->finisher = solid_lathed(form, fmax(self->finisher.corner - aside, 0));
}

const char *assembly_piece_name(tool_piece piece)
{
    return piece >= PIECE_HOLDER ? "holder" : piece == PIECE_SHANK ? "shank" : "cutter";
}

bool assembly_gauge(const tool *sizes, vec3 *gauge)
{
    *gauge = (vec3){sizes->length_x, 0, sizes->length};
    if (sizes->length == 0 && sizes->shape != SHAPE_TURN && sizes->holder[0].length > 0) {
        gauge->z = sizes->stickout;
        for (int i = 0; i < HOLDER_MOST_STEPS; i++)
            gauge->z += (double)sizes->holder[i].length;
    }
    return gauge->x != 0 || gauge->z != 0;
}

/* Where the machine has a head of its own, the holder ends at the gauge point. */
static void end_holder(assembly *self)
{
    const int last = PIECE_HOLDER + self->step_count - 1;
    vec3 gauge;
    if (self->step_count == 0 || !assembly_gauge(&self->sizes, &gauge))
        return;
    lathed_form form = self->pieces[last].lathed;
    form.top = gauge.z;
    self->has[last] &= form.top > form.bottom;
    self->pieces[last] = solid_lathed(form, 0);
}

const char *assembly_build(assembly *self, const tool *sizes, double reach, double usual_holder,
                           bool is_lathe)
{
    *self = (assembly){.sizes = *sizes, .reach = reach, .has = {true}};
    const char *fault_found = sizes->shape != SHAPE_TURN ? fault_of(sizes)
                              : is_lathe                 ? assembly_build_turning(self)
                                                         : "a mill has no turning tools";
    if (!fault_found && sizes->shape != SHAPE_TURN)
        build_mill_tool(self, reach, usual_holder);
    self->finisher = self->pieces[PIECE_CUTTER];
    return fault_found;
}

bool assembly_mount(assembly *cutter, const placement *where, const scene *setup, const settings *set,
                    double pitch, diagnostics *diag)
{
    const tool *given = placement_tool(where);
    if (!given)
        return false;
    tool sizes = *given;
    if (pitch > 0 && sizes.shape != SHAPE_TURN) {
        sizes.diameter = fmax(sizes.diameter - 2 * thread_depth * pitch, sizes.diameter / 2);
        sizes.corner = fmin(sizes.corner, sizes.diameter / 2);
        sizes.tip_diameter = 0;
    }
    const char *fault_found = assembly_build(cutter, &sizes, scene_size(setup) + spare_length,
                                             set->check.holder_diameter, where->machine->kind == KIND_LATHE);
    if (!fault_found)
        build_finisher(cutter, set->check.allowance);
    if (!fault_found && setup->bodies.has_head)
        end_holder(cutter);
    /* A comment may tell too little, which matters only where the user has given something to check against.
     */
    const bool by_comment = tool_size_source(&sizes) == SOURCE_COMMENT;
    if (fault_found && (!by_comment || setup->part.surface.count + setup->fixtures.surface.count > 0 ||
                        setup->stock.kind != BLANK_NONE))
        diag_error(diag, (location){0}, "tool %d: %s%s", sizes.number < 0 ? 1 : sizes.number, fault_found,
                   by_comment ? "; add to what its comment says with --tool" : "");
    return !fault_found;
}
