/* tram fit trials: the terms of each response that are significant at the 5 % level. */
#include "study/study.h"
#include "study/trials.h"

static void report_response(const trials *model, const trial_response *response, sheet *figures)
{
    sheet_item(figures, "responses", "%s", response->name);
    sheet_name(figures, "name", response->name);
    for (size_t i = 0; i < TRIALS_MOST_TERMS; i++)
        if (response->terms[i] != 0 && trial_terms[i].other <= model->factor_count)
            sheet_figure(figures, trial_terms[i].key, trial_terms[i].key, response->terms[i], IN_NUMBER);
    sheet_figure(figures, "scatter", "scatter between repeats", response->scatter, IN_NUMBER);
    sheet_figure(figures, "lack_of_fit", "Fisher's ratio for lack of fit", response->lack_of_fit, IN_NUMBER);
    sheet_figure(figures, "critical", "  which chance keeps below", response->critical, IN_NUMBER);
    sheet_switch(figures, "is_adequate", response->lack_of_fit <= response->critical);
    sheet_text(figures, NULL, "%s",
               isnan(response->critical) ? "Without repeats and spare points, the fit cannot be tested."
               : response->lack_of_fit <= response->critical
                   ? "The model is adequate."
                   : "The model is NOT adequate: it misses the points by more than their scatter.");
}

void fit_trials(const study *work, const char *path)
{
    trials model;
    if (!trials_fit(&model, path, &work->job->set, work->diag))
        return;
    for (size_t i = 0; i < model.factor_count; i++) {
        const trial_factor *factor = &model.factors[i];
        sheet_item(work->figures, "factors",
                   "x%zu = (%s - %g) / %g, tried from %g to %g; x%zux%zu is its square less %.3f", i + 1,
                   factor->name, factor->centre, factor->step, factor->least, factor->most, i + 1, i + 1,
                   factor->mean_square);
        sheet_name(work->figures, "name", factor->name);
        sheet_figure(work->figures, "centre", NULL, factor->centre, IN_NUMBER);
        sheet_figure(work->figures, "step", NULL, factor->step, IN_NUMBER);
        sheet_figure(work->figures, "least", NULL, factor->least, IN_NUMBER);
        sheet_figure(work->figures, "most", NULL, factor->most, IN_NUMBER);
        sheet_figure(work->figures, "mean_square", NULL, factor->mean_square, IN_NUMBER);
    }
    for (size_t i = 0; i < model.response_count; i++)
        report_response(&model, &model.responses[i], work->figures);
}
