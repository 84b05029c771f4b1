#include "stock/bar.h"

#include "base/number.h"
#include "stock/passage.h"

enum { BAR_LENGTHS = 200 };

static bool add_steadies(turned_bar *self, const settings *set, diagnostics *diag)
{
    double places[BAR_MOST_SUPPORTS - 1];
    size_t count = *set->steady.places != '\0';
    for (const char *next = set->steady.places; *next; next++)
        count += *next == ',';
    if (count >= BAR_MOST_SUPPORTS || !number_parse_list(set->steady.places, places, count))
        return diag_error(diag, (location){0}, "steady.z takes up to %d numbers in mm, with commas between",
                          BAR_MOST_SUPPORTS - 1);
    for (size_t i = 0; i < count; i++) {
        if (places[i] <= self->start || places[i] > self->start + self->beam.span)
            return diag_error(diag, (location){0},
                              "the steady rest at Z%g is not on the work, which runs from Z%g to Z%g",
                              places[i], self->start, self->start + self->beam.span);
        self->beam.supports[self->beam.support_count++] =
            (bar_support){places[i] - self->start, set->steady.compliance / 1000};
    }
    return true;
}

bool bar_hold(turned_bar *self, const settings *set, double modulus, const blank *raw, diagnostics *diag)
{
    const bool is_in_chuck = set->work.holding >= IN_CHUCK;
    self->start = settings_is_given(set, "centres.origin")              ? set->centres.origin
                  : is_in_chuck && settings_is_given(set, "chuck.face") ? set->chuck.face
                                                                        : raw->least.z;
    const double length = set->work.holding == HELD_UNSTATED ? 0
                          : set->work.span > 0               ? set->work.span
                                                             : fmax(raw->greatest.z - self->start, 0);
    self->beam = (held_bar){length,
                            modulus,
                            set->headstock.compliance / 1000,
                            is_in_chuck,
                            set->work.holding != IN_CHUCK,
                            {{length, set->tailstock.compliance / 1000}}};
    return length == 0 || add_steadies(self, set, diag);
}

double bar_give(const turned_bar *self, const stock *material, double z)
{
    double inertias[BAR_LENGTHS];
    for (size_t i = 0; i < BAR_LENGTHS; i++) {
        const double column =
            (self->start + self->beam.span * ((double)i + 0.5) / BAR_LENGTHS - material->first.x) /
            material->pitch.x;
        const stretch *layer = stock_first(material, (int)clamped(column + 0.5, 0, material->columns - 1), 0);
        for (inertias[i] = 0; layer; layer = stock_below(material, layer))
            inertias[i] += beam_inertia(2 * (double)layer->top) - beam_inertia(2 * (double)layer->bottom);
    }
    return beam_bar_give(&self->beam, inertias, BAR_LENGTHS, z - self->start);
}
