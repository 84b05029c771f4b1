/* Says what a check has not looked at, and warns where part or stock seem to lie elsewhere than the program
 * cuts. */
#include <stdio.h>

#include "check/motion/inspection.h"

/* In mm: a distance that is small beside a machine, but more than a slip. */
static const double near_distance = 20;
/* More than roughing leaves on a part, in mm. */
static const double farthest_cut = 5;
/* By how much a part may stand out of a blank that the program gives, in mm. */
static const double blank_fit = 0.05;

bool coverage_holds_part(const blank *raw, vec3 least, vec3 greatest)
{
    vec3 beyond = vec3_most(vec3_sub(raw->least, least), vec3_sub(greatest, raw->greatest));
    return fmax(beyond.x, fmax(beyond.y, beyond.z)) <= blank_fit;
}

void coverage_note_tool(inspection *self)
{
    const assembly *cutter = &self->legs.cutter;
    const bool has_holder = cutter->has[PIECE_HOLDER];
    const bool has_shank = assembly_turns(cutter) ? cutter->has[PIECE_SHANK] : cutter->sizes.cut > 0;
    const char *shank_key = assembly_turns(cutter) ? "shank-d" : "cut";
    char what[FINDING_TEXT_SIZE];
    char name[NUMBER_TEXT_SIZE] = "the tool";
    if (cutter->sizes.number >= 0)
        snprintf(name, sizeof name, "tool %d", cutter->sizes.number);
    snprintf(what, sizeof what, "the %s of %s: give its %s%s%s",
             has_shank    ? "holder"
             : has_holder ? "shank"
                          : "shank and holder",
             name, has_shank ? "" : shank_key, has_shank || has_holder ? "" : ", ",
             has_holder ? "" : "stickout and holder-d");
    if (!has_holder || !has_shank)
        findings_unchecked(self->found, (location){0}, 0, what);
    if (self->scene->bodies.has_head && !assembly_gauge(&cutter->sizes, &(vec3){0}))
        diag_warn(self->diag, (location){0},
                  "the machine's %s is NOT checked with tool %d; give the tool's %s",
                  inspection_is_lathe(self) ? "turret" : "head", cutter->sizes.number,
                  inspection_is_lathe(self) ? "length and length-x" : "length");
}

/* A part in another unit, or at another origin, would pass any check. */
static void check_overlap(const inspection *self)
{
    const findings *found = self->found;
    vec3 least;
    vec3 greatest;
    mesh_bounds(&self->scene->part.surface, &least, &greatest);
    double size = vec3_distance(least, greatest);
    double closest = HUGE_VAL;
    for (size_t i = 0; i < found->tool_count; i++)
        closest = found->tools[i].has_cut ? fmin(closest, found->tools[i].closest) : closest;
    vec3 apart = vec3_box_gap(least, greatest, found->least, found->greatest);
    if (vec3_length(apart) > fmax(size / 2, near_distance) ||
        (size < near_distance && 15 * size < vec3_distance(found->least, found->greatest)))
        diag_warn(self->diag, (location){0},
                  "the part, from (%g, %g, %g) to (%g, %g, %g), is far from the path or much smaller; check "
                  "its origin and stl.units",
                  least.x, least.y, least.z, greatest.x, greatest.y, greatest.z);
    else if (isfinite(closest) && closest > farthest_cut)
        diag_warn(self->diag, (location){0},
                  "no cut comes nearer to the part than %.*f %s; check that the model has the program's "
                  "origin, which `tram fit part` finds",
                  found->in_inches ? 2 : 1, findings_scaled(found, closest), findings_unit(found));
}

/* So would a stock. */
static void check_blank(const inspection *self)
{
    const findings *found = self->found;
    const mesh *part = &self->scene->part.surface;
    const blank raw = {.kind = BLANK_BOX, .least = found->stock.least, .greatest = found->stock.greatest};
    if (found->stock.removed < 1e-3 && found->errors == 0 && self->has_fed)
        diag_warn(self->diag, (location){0},
                  "nothing is cut from the stock; check its origin, and give it in mm");
    else if (part->count > 0 && !found->stock.is_from_program &&
             !coverage_holds_part(&raw, vec3_of_floats(part->nodes->least),
                                  vec3_of_floats(part->nodes->greatest)))
        diag_warn(self->diag, (location){0},
                  "the part stands out of the stock; check their origins and units");
}

static void check_stickouts(const inspection *self)
{
    const findings *found = self->found;
    for (const tool_use *use = found->tools; use < found->tools + found->tool_count; use++)
        if (use->given_stickout > 0 && use->stickout > use->given_stickout + self->legs.allowance)
            diag_warn(self->diag, (location){0},
                      "tool %d sticks out %g %s, and a holder of %.4g %s needs %.*f; give its holder-d to "
                      "find where",
                      use->given_number, findings_scaled(found, use->given_stickout), findings_unit(found),
                      findings_scaled(found, use->holder_diameter), findings_unit(found),
                      found->in_inches ? 3 : 2, findings_scaled(found, use->stickout));
}

/* An axis that a program never gives is part of the set-up. One that it gives later may stand anywhere. */
static void note_start_angles(const inspection *self)
{
    for (axis_set axes = self->assumed_level & self->where.has_angles; axes; axes &= axes - 1) {
        const char letter = AXIS_LETTERS[axis_first(axes)];
        char what[FINDING_TEXT_SIZE];
        snprintf(what, sizeof what,
                 "that %c stands at 0 for the cuts before it is first given; start with %c0", letter, letter);
        findings_unchecked(self->found, self->first_cut, 0, what);
    }
}

static void note_facets(findings *found)
{
    char what[FINDING_TEXT_SIZE];
    snprintf(what, sizeof what,
             "cuts that enter the part's curved faces by no more than their facets sag, here up to %s; give "
             "a finer model, or set check.facets=off",
             findings_length(found, found->facet_sag).text);
    if (found->facet_sag > found->allowance)
        findings_unchecked(found, (location){0}, 0, what);
}

/* A model at another origin gouges nearly everywhere. */
static void check_origin(const inspection *self)
{
    const findings *found = self->found;
    size_t gouging = 0;
    size_t cutting = 0;
    for (const tool_use *use = found->tools; use < found->tools + found->tool_count; use++) {
        const finding *run = found->list;
        while (run && run < found->list + found->count &&
               !(run->worst.kind == FINDING_GOUGE && run->worst.tool == use->number &&
                 run->worst.depth > use->sizes.diameter / 4))
            run++;
        cutting += use->has_cut;
        gouging += run && run < found->list + found->count;
    }
    if (found->is_verdict && !inspection_is_lathe(self) && gouging >= 3 && 2 * gouging > cutting)
        diag_warn(self->diag, (location){0},
                  "most tools cut deep into the part; if the model has another origin than the program, "
                  "`tram fit part` finds it");
}

void coverage_report(const inspection *self)
{
    findings *found = self->found;
    const obstacle *part = &self->scene->part;
    const axis_set axes = self->where.machine->axes;
    check_stickouts(self);
    note_start_angles(self);
    note_facets(found);
    check_origin(self);
    if (part->surface.count == 0)
        findings_unchecked(found, (location){0}, 0, "gouges: no --part is given");
    else if (found->reached)
        check_overlap(self);
    if (self->scene->fixtures.surface.count == 0)
        findings_unchecked(
            found, (location){0}, 0,
            part->is_turned
                ? "chuck and tailstock: no chuck.diameter, tailstock.diameter or --fixture is given"
                : "fixtures: no --fixture is given");
    if (!self->material.tops)
        findings_unchecked(found, (location){0}, 0,
                           "rapids, shank and holder against the stock: no --stock is given");
    if (self->scene->bodies.count == 0)
        findings_unchecked(found, (location){0}, 0, "the machine itself: its file has no <body>");
    if (axes & ~self->where.part_origin.known && !self->set->offset.origins[0].given)
        findings_unchecked(found, (location){0}, 0,
                           "where the program lies within the travel: no offset.g54 is given");
    if (self->legs.material)
        check_blank(self);
}
