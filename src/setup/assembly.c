#include "setup/assembly.h"

#include <stddef.h>

/* A tool whose length is not given is longer than all that stands on the machine. */
static const double spare_length = 20;
/* Of the pitch: a little more than a 60° thread's depth. */
static const double thread_depth = 0.65;

static const double holder_length = 200;
static const double usual_point = 118;
static const double usual_edge = 10;
/* The wedge that the common inserts of 35 to 80 degrees all contain. */
static const double usual_lead = 95;
static const double usual_minor = 52;

static solid cylinder(double diameter, double bottom, double top)
{
    return solid_lathed((lathed_form){.bottom = bottom, .radius = diameter / 2, .top = top}, 0);
}

static const char *build_mill_tool(assembly *self, double reach, double usual_holder)
{
    const tool *sizes = &self->sizes;
    double radius = sizes->diameter / 2;
    double corner = sizes->shape == SHAPE_BALL ? radius : sizes->shape == SHAPE_DRILL ? 0 : sizes->corner;
    lathed_form form = {.radius = radius,
                        .top = sizes->cut > 0        ? sizes->cut
                               : sizes->stickout > 0 ? sizes->stickout
                                                     : reach};
    if (sizes->shape == SHAPE_TAPER && !(sizes->top >= sizes->diameter && sizes->cut > 0))
        return "a taper needs cut, and a top of at least d";
    if (sizes->shape == SHAPE_BULL && corner == 0)
        return "a bull-nose cutter needs its corner";
    if (corner > radius + 1e-9 || sizes->point > 180)
        return "its corner is larger than its radius, or its point wider than 180 degrees";
    if (sizes->shape == SHAPE_TAPER)
        form.flare = (sizes->top - sizes->diameter) / 2 / sizes->cut;
    /* A ball-ended taper is named by its ball. */
    if (sizes->shape == SHAPE_TAPER && corner > radius - 1e-9)
        form.radius = corner * (sqrt(1 + form.flare * form.flare) - form.flare);
    if (sizes->shape == SHAPE_DRILL)
        form.slope = tan((90 - (sizes->point > 0 ? sizes->point : usual_point) / 2) * DEGREE);
    if (sizes->stickout > 0)
        form.top = fmin(form.top, sizes->stickout);
    self->pieces[PIECE_CUTTER] = solid_lathed(form, corner);
    double shank = sizes->shank_diameter > 0 ? sizes->shank_diameter : fmax(sizes->top, sizes->diameter);
    double shank_top = sizes->stickout > 0 ? sizes->stickout : form.top + reach;
    self->has[PIECE_SHANK] = sizes->cut > 0 && shank_top > form.top;
    self->is_necked = self->has[PIECE_SHANK] && shank < fmax(sizes->top, sizes->diameter);
    self->pieces[PIECE_SHANK] = cylinder(shank, form.top, shank_top);
    self->has[PIECE_HOLDER] = sizes->holder_diameter > 0 && sizes->stickout > 0;
    self->pieces[PIECE_HOLDER] =
        cylinder(sizes->holder_diameter, sizes->stickout, sizes->stickout + holder_length);
    self->holder_at_tip = cylinder(sizes->holder_diameter > 0 ? sizes->holder_diameter : usual_holder, 0,
                                   holder_length + reach);
    return NULL;
}

/* `away` leads from the tip into the insert. Its edges are given as for outside turning toward the chuck. */
static solid insert_of(const tool *sizes, vec2 away, double first, double second, double length)
{
    insert_form form = {vec2_scale(away, sizes->tip == 9 ? 0 : sizes->corner), {{0, 0}, {0, 0}}};
    for (int i = 0; i < 2; i++) {
        double angle = (i ? second : first) * DEGREE;
        bool is_diagonal = away.x != 0 && away.y != 0;
        vec2 edge = is_diagonal ? (vec2){away.x * cos(angle), away.y * sin(angle)}
                                : vec2_rotate(away, angle - (first + second) / 2 * DEGREE);
        form.edges[i] = vec2_scale(edge, length);
    }
    return solid_insert(form, sizes->corner);
}

static const char *build_insert(assembly *self, double reach)
{
    const tool *sizes = &self->sizes;
    vec2 away = vec2_scale(tool_tip_direction(sizes->tip == 0 || sizes->tip == 9 ? 3 : (int)sizes->tip), -1);
    bool has_angles = sizes->lead > 0 && sizes->minor > 0;
    double main_edge = 180 - (sizes->lead > 0 ? sizes->lead : usual_lead);
    double minor_edge = sizes->minor > 0 ? sizes->minor : fmin(usual_minor, main_edge - 30);
    if (main_edge - minor_edge < 5 || main_edge - minor_edge > 175)
        return "its lead and minor angles must leave a wedge of 5 to 175 degrees";
    self->pieces[PIECE_CUTTER] =
        insert_of(sizes, away, minor_edge, main_edge, sizes->cut > 0 ? sizes->cut : usual_edge);
    self->sweeper = has_angles ? insert_of(sizes, away, minor_edge, main_edge, reach)
                               : insert_of(sizes, away, 0, 90, reach);
    return NULL;
}

const char *assembly_build(assembly *self, const tool *sizes, double reach, double usual_holder,
                           bool is_lathe)
{
    *self = (assembly){.sizes = *sizes, .reach = reach, .has = {true}};
    if (sizes->shape == SHAPE_TURN)
        return is_lathe ? build_insert(self, reach) : "a mill has no turning tools";
    const char *fault_found = build_mill_tool(self, reach, usual_holder);
    self->sweeper = self->pieces[PIECE_CUTTER];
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
    }
    const char *fault_found = assembly_build(cutter, &sizes, scene_size(setup) + spare_length,
                                             set->check.holder_diameter, where->machine->kind == KIND_LATHE);
    return !fault_found || diag_error(diag, (location){0}, "tool %d: %s", sizes.number, fault_found);
}
