/* The cutter's runout: that for which a simulated slot has its strong and weak teeth as far apart as the
 * recorded one. */
#include "base/memory.h"
#include "study/forces/fits.h"

enum { STEPS = 256, REVOLUTIONS = 3, SLICES = 8, HALVINGS = 14 };

typedef struct {
    const cutting_law *law;
    const test_cut *cut;
    double lag; /* of a flute over the depth, in radians */
} slot_model;

/* A tooth cuts what the nearest of the earlier teeth has left. `proud` is how far each stands out. */
static double chip_of(const test_cut *cut, const double *proud, int tooth, double sine)
{
    double chip = HUGE_VAL;
    for (int back = 1; back <= cut->flutes; back++)
        chip = fmin(chip, back * cut->feed * sine + proud[tooth] -
                              proud[(tooth + cut->flutes - back) % cut->flutes]);
    return chip;
}

/* Not to scale: only the ratio of the teeth's forces is used. */
static vec3 force_at(const slot_model *model, const double *proud, double angle)
{
    const cutting_law *law = model->law;
    vec3 force = {0, 0, 0};
    for (int tooth = 0; tooth < model->cut->flutes; tooth++)
        for (int slice = 0; slice < SLICES; slice++) {
            /* The slices also spread over one step, so that no tooth enters exactly on a step. */
            const double here = angle - FULL_TURN * tooth / model->cut->flutes -
                                (model->lag + FULL_TURN / STEPS) * (slice + 0.5) / SLICES;
            const double sine = sin(here);
            const double chip = sine > 0 ? chip_of(model->cut, proud, tooth, sine) : 0;
            if (chip <= 0)
                continue;
            const vec3 parts = {law->ktc * chip + fmax(law->kte, 0), law->krc * chip + fmax(law->kre, 0), 0};
            force = vec3_add(force, force_of_element(parts, (vec2){1, 0}, sine, cos(here)));
        }
    return force;
}

static double unevenness_with(const slot_model *model, double runout)
{
    const int flutes = model->cut->flutes;
    double proud[CUT_MOST_FLUTES] = {0};
    vec3 samples[REVOLUTIONS * STEPS];
    force_swing swing;
    for (int tooth = 0; tooth < flutes; tooth++)
        proud[tooth] = runout / 2 * cos(FULL_TURN * tooth / flutes);
    for (int i = 0; i < STEPS; i++) {
        const vec3 force = force_at(model, proud, FULL_TURN * i / STEPS);
        for (int turn = 0; turn < REVOLUTIONS; turn++)
            samples[turn * STEPS + i] = force;
    }
    trace_swing((force_trace){samples, COUNT(samples)}, STEPS, flutes, &swing);
    return swing.unevenness;
}

/* False if the weak tooth hardly cuts, since more runout then changes little. */
static bool find_runout(const slot_model *model, double *runout)
{
    const double measured = model->cut->force.swing.unevenness;
    double ends[2] = {0, 0.95 * model->cut->feed / sin(HALF_TURN / model->cut->flutes)};
    if (measured >= unevenness_with(model, ends[1]))
        return false;
    for (int i = 0; i < HALVINGS; i++) {
        *runout = (ends[0] + ends[1]) / 2;
        ends[unevenness_with(model, *runout) > measured] = *runout;
    }
    return true;
}

void fit_runout(const study *work, const test_cuts *cuts, const cutting_law *law)
{
    const tool *cutter = test_cuts_tool(work);
    const double helix = cutter ? fabs(tan(cutter->helix * DEGREE)) : 0;
    const char *hindrance = NULL;
    double sum = 0;
    double least = HUGE_VAL;
    double most = 0;
    int count = 0;
    for (const test_cut *cut = cuts->rows; cut < cuts->rows + cuts->count; cut++) {
        const slot_model model = {law, cut, cut->diameter > 0 ? 2 * helix * cut->depth / cut->diameter : 0};
        double runout = 0;
        if (cut->flutes == 1)
            continue;
        if (!cut->force.has_swing) {
            hindrance = cut->speed == 0 ? "give the spindle's speed, in a column speed in rev/min"
                                        : "record more revolutions, with four samples or more for each tooth";
        } else if (!find_runout(&model, &runout)) {
            hindrance =
                "a tooth hardly cuts, so it is as large as the feed or larger; add a slot at a higher feed";
        } else {
            sum += runout;
            least = fmin(least, runout);
            most = fmax(most, runout);
            count++;
        }
    }
    const double mean = count > 0 ? sum / count : (double)NAN;
    sheet_figure(work->figures, "runout", count > 0 ? "runout, total indicated" : NULL, mean, IN_MICRONS);
    if (count == 0 && hindrance)
        diag_warn(work->diag, test_cuts_place(cuts), "the runout was not found: %s", hindrance);
    if (count == 0)
        return;
    if (most - least > 0.005 + mean / 2)
        diag_warn(work->diag, test_cuts_place(cuts),
                  "the recordings disagree on the runout, from %.0f to %.0f µm; was the tool clamped anew?",
                  1000 * least, 1000 * most);
    sheet_text(work->figures, "tool_flags", "--tool %d=runout=%.4f",
               cutter && cutter->number > 0 ? cutter->number : 1, mean);
}
