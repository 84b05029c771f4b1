/* The cutting coefficients from the mean forces in full slots, and how the dynamometer's axes lie. */
#include <stdio.h>

#include "study/forces/fits.h"

enum { X, Y, Z, CHANNEL_COUNT, LAYOUT_COUNT = 8, AXES_TEXT_SIZE = 40 };

/* Tram's force along each axis is a sign times one of the measured channels. */
typedef struct {
    int channels[CHANNEL_COUNT];
    double signs[CHANNEL_COUNT];
} axis_layout;

typedef enum { SWING_UNKNOWN, SWING_CLOCKWISE, SWING_ANTICLOCKWISE } swing_sense;

/* In a slot of depth a with N flutes, fy = N·a·(Ktc·f/4 + Kte/π), −fx is the same with Krc and Kre, and
 * fz = N·a·(Kac·f/π + Kae/2). So x and y have one form, and can be fitted before it is known which is which.
 */
static bool fit_channels(const test_cuts *cuts, int count, coefficient_fit fits[CHANNEL_COUNT])
{
    for (int axis = 0; axis < count; axis++) {
        for (const test_cut *cut = cuts->rows; cut < cuts->rows + cuts->count; cut++) {
            const double edges = cut->depth * cut->flutes;
            double means[CHANNEL_COUNT];
            vec3_store(cut->force.mean, means);
            coefficients_add(&fits[axis], edges * cut->feed / (axis == Z ? HALF_TURN : 4),
                             edges / (axis == Z ? 2 : HALF_TURN), means[axis]);
        }
        if (!coefficients_solve(&fits[axis], cuts))
            return false;
    }
    return true;
}

/* Number 0 is Tram's own. */
static axis_layout layout_numbered(int number)
{
    const bool is_swapped = number & 4;
    return (axis_layout){{is_swapped ? Y : X, is_swapped ? X : Y, Z},
                         {number & 1 ? -1 : 1, number & 2 ? -1 : 1, 1}};
}

static cutting_law law_in(const axis_layout *layout, const coefficient_fit fits[CHANNEL_COUNT])
{
    const coefficient_fit *along = &fits[layout->channels[X]];
    const coefficient_fit *across = &fits[layout->channels[Y]];
    return (cutting_law){.ktc = layout->signs[Y] * across->cutting,
                         .kte = layout->signs[Y] * across->edge,
                         .krc = -layout->signs[X] * along->cutting,
                         .kre = -layout->signs[X] * along->edge,
                         .kac = layout->signs[Z] * fits[Z].cutting,
                         .kae = layout->signs[Z] * fits[Z].edge};
}

static void spell_layout(const axis_layout *layout, int count, char text[AXES_TEXT_SIZE])
{
    *text = '\0';
    for (int axis = 0; axis < count; axis++) {
        char item[AXES_TEXT_SIZE];
        snprintf(item, sizeof item, "f%c=%sF%c", 'x' + axis, layout->signs[axis] < 0 ? "-" : "",
                 'x' + layout->channels[axis]);
        text_list_add(text, AXES_TEXT_SIZE, span_of(item));
    }
}

static swing_sense sense_of(const test_cuts *cuts)
{
    double clockwise = 0;
    double anticlockwise = 0;
    double least = 0;
    for (const test_cut *cut = cuts->rows; cut < cuts->rows + cuts->count; cut++) {
        clockwise += cut->force.swing.clockwise;
        anticlockwise += cut->force.swing.anticlockwise;
        least += pow(0.02 * vec3_length(cut->force.mean), 2);
    }
    return clockwise > 2 * anticlockwise + least   ? SWING_CLOCKWISE
           : anticlockwise > 2 * clockwise + least ? SWING_ANTICLOCKWISE
                                                   : SWING_UNKNOWN;
}

/* The force turns with the cutter, which is clockwise in Tram's axes; mirrored axes show the opposite. */
static bool agrees_with_swing(const axis_layout *layout, swing_sense sense)
{
    const bool is_mirrored = (layout->signs[X] * layout->signs[Y] < 0) != (layout->channels[X] == Y);
    return sense == SWING_UNKNOWN || is_mirrored == (sense == SWING_ANTICLOCKWISE);
}

/* What no real cut gives, in these axes; NULL if the coefficients make sense. */
static const char *flaw_in(const axis_layout *layout, const coefficient_fit fits[CHANNEL_COUNT])
{
    const cutting_law law = law_in(layout, fits);
    const coefficient_fit *radial = &fits[layout->channels[X]];
    const double slack = 0.02 * law.ktc + fmin(radial->cutting_spread, 0.1 * law.ktc);
    if (law.ktc <= 0)
        return "Ktc is not above zero";
    if (law.krc < -slack)
        return "Krc is below zero";
    if (law.krc > law.ktc + slack)
        return "Krc is above Ktc";
    if (law.kte < -coefficients_edge_slack(&fits[layout->channels[Y]], law.ktc))
        return "Kte is below zero";
    return law.kre < -coefficients_edge_slack(radial, law.ktc) ? "Kre is below zero" : NULL;
}

static bool refuse_axes(const test_cuts *cuts, const axis_layout *nearest,
                        const coefficient_fit fits[CHANNEL_COUNT])
{
    const cutting_law law = law_in(nearest, fits);
    char text[AXES_TEXT_SIZE];
    spell_layout(nearest, Z, text);
    return diag_error(
        cuts->table.diag, test_cuts_place(cuts),
        "these forces make no physical sense, however the dynamometer's axes lie. With %s, %s: Ktc "
        "%.0f, Kte %.1f, Krc %.0f, Kre %.1f. Check the dynamometer's zero, and that each cut is a full "
        "slot in the same direction, along one of its axes",
        text, flaw_in(nearest, fits), law.ktc, law.kte, law.krc, law.kre);
}

static bool find_axes(const test_cuts *cuts, const coefficient_fit fits[CHANNEL_COUNT], axis_layout *found)
{
    const swing_sense sense = sense_of(cuts);
    char texts[2][AXES_TEXT_SIZE];
    axis_layout nearest = layout_numbered(0);
    double best = -HUGE_VAL;
    int count = 0;
    for (int number = 0; number < LAYOUT_COUNT; number++) {
        const axis_layout next = layout_numbered(number);
        if (!agrees_with_swing(&next, sense))
            continue;
        const cutting_law law = law_in(&next, fits);
        if (law.ktc + 0.9 * law.krc > best) {
            best = law.ktc + 0.9 * law.krc;
            nearest = next;
        }
        if (!flaw_in(&next, fits)) {
            *found = next;
            spell_layout(&next, Z, texts[count++ > 0]);
        }
    }
    if (count == 0)
        return refuse_axes(cuts, &nearest, fits);
    return count == 1 ||
           diag_error(
               cuts->table.diag, test_cuts_place(cuts),
               "these forces do not show how the dynamometer's axes lie: both %s and %s make sense. Add "
               "slots at other feeds, or give unfiltered recordings and their speed",
               texts[0], texts[1]);
}

static void draw(const study *work, const test_cuts *cuts, const axis_layout *layout, int count)
{
    static const char *const names[CHANNEL_COUNT] = {"fx", "fy", "fz"};
    plot *picture = sheet_plot(work->figures, "feed for each tooth, mm", "mean force, N", "Forces in a slot");
    for (int axis = 0; axis < count && axis < CHANNEL_COUNT; axis++) {
        plot_curve *dots = sheet_curve(picture, names[axis]);
        for (const test_cut *cut = cuts->rows; cut < cuts->rows + cuts->count; cut++) {
            double means[CHANNEL_COUNT];
            vec3_store(cut->force.mean, means);
            sheet_point(work->figures, dots, cut->feed, layout->signs[axis] * means[layout->channels[axis]]);
        }
        if (dots)
            dots->is_dotted = true;
    }
}

static void show_recordings(const study *work, const test_cuts *cuts)
{
    for (const test_cut *cut = cuts->rows; cut < cuts->rows + cuts->count; cut++) {
        const recorded_cut *force = &cut->force;
        sheet_item(work->figures, "recordings", "Line %u: steady from %.2f to %.2f s; %s",
                   (unsigned)cut->place.line, force->from, force->to, recording_zero_text(force));
        sheet_figure(work->figures, "line", NULL, cut->place.line, IN_COUNT);
        sheet_figure(work->figures, "from", NULL, force->from, IN_SECONDS);
        sheet_figure(work->figures, "to", NULL, force->to, IN_SECONDS);
        sheet_figure(work->figures, "speed", cut->speed > 0 ? "spindle speed, rev/min" : NULL,
                     cut->speed > 0 ? round(cut->speed) : (double)NAN, IN_COUNT);
        sheet_figure(work->figures, "feed", "feed for each tooth", cut->feed, IN_MM);
    }
}

void fit_slots(const study *work, const test_cuts *cuts)
{
    coefficient_fit fits[CHANNEL_COUNT] = {0};
    axis_layout layout = layout_numbered(0);
    char axes[AXES_TEXT_SIZE];
    int count = CHANNEL_COUNT;
    for (const test_cut *cut = cuts->rows; cut < cuts->rows + cuts->count; cut++)
        count = cut->force.has_fz ? count : Z;
    if (!fit_channels(cuts, count, fits) || !find_axes(cuts, fits, &layout))
        return;
    coefficient_fit tangential = fits[layout.channels[Y]];
    tangential.cutting *= layout.signs[Y];
    tangential.edge *= layout.signs[Y];
    if (!coefficients_check(work, cuts, &tangential,
                            "the unit of the forces, which is N unless a header says as in fx (kN)"))
        return;
    const bool is_own = layout.channels[X] == X && layout.signs[X] > 0 && layout.signs[Y] > 0;
    const bool trusts_fz = is_own && cuts->kind == MEASURED_MEANS;
    /* Nothing in x and y shows which way z points, but a right-hand helix pulls the tool toward the work. */
    layout.signs[Z] = !trusts_fz && fits[Z].cutting > 0 ? -1 : 1;
    spell_layout(&layout, count, axes);
    if (!is_own && cuts->kind == MEASURED_MEANS)
        diag_warn(
            work->diag, test_cuts_place(cuts),
            "these forces make no sense in Tram's axes, so they are read as %s, where F is the table's. "
            "Tram's are the forces on the tool, fed along +X with M3",
            axes);
    coefficients_warn_of_fit(cuts, &tangential,
                             hypot(fits[X].scatter, fits[Y].scatter) /
                                 sqrt((fits[X].square + fits[Y].square) / (double)cuts->count));
    const cutting_law law = law_in(&layout, fits);
    const double scatter = fmax(fmax(fits[X].scatter, fits[Y].scatter), fits[Z].scatter);
    draw(work, cuts, &layout, count);
    sheet_group(work->figures, NULL, "Cutting coefficients, from %zu slots", cuts->count);
    coefficients_show(work->figures, &law, 2 * (size_t)count);
    sheet_figure(work->figures, "scatter", "scatter of the readings about the fit",
                 cuts->count > 2 ? scatter : (double)NAN, IN_NEWTONS);
    sheet_name(work->figures, "axes", axes);
    if (!trusts_fz)
        sheet_text(work->figures, NULL, "Tram's axes from the measured ones: %s%s", axes,
                   count == CHANNEL_COUNT ? "; the sign of fz assumes a right-hand helix" : "");
    coefficients_show_flags(work->figures, &law);
    if (cuts->kind == MEASURED_RECORDINGS) {
        fit_runout(work, cuts, &law);
        show_recordings(work, cuts);
    }
}
