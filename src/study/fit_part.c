/* Tries the likely shifts in each of the 24 square orientations, settles the best, and says which fit. */
#include "study/fit_part.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/number.h"

enum { ORIENTATIONS = 24, KEPT_EACH = 3, MOST_TIES = 3, QUARTERS = 4 };

/* Of the best score: what is still worth settling, and what fits as well. */
static const double worth_settling = 0.6;
static const double as_good = 0.97;
/* Shares of the probes, for a fit that can be believed. */
static const double least_touching = 0.03;
static const double most_gouging = 0.03;
/* Probes that fix an axis. */
static const double least_hold = 2;
/* Of the cuts' length, and of the best score. */
static const double least_at_model = 0.5;
static const double close_rival = 0.8;
/* In mm: how far a good guess and a poor one may be off, what is no shift, and how far apart two placements
 * are. */
static const double near_reach = 0.2;
static const double far_reach = 3.2;
static const double no_shift = 0.02;
static const double other_place = 0.2;

static const char questions[] =
    "is it this program's part, are part.units and the tools' sizes right, and does it lie square?";

typedef struct {
    int quarters[3]; /* of the turns about X, Y and Z */
    transform frame;
    double score;
    part_fit fit;
} placing;

typedef struct {
    part_probes probes;
    placing best[ORIENTATIONS * KEPT_EACH];
    double top_score;
    bool lacks_memory[ORIENTATIONS];
} search;

static int turn_count(const placing *one)
{
    return (one->quarters[0] != 0) + (one->quarters[1] != 0) + (one->quarters[2] != 0);
}

/* Each by the fewest turns that make it. */
static void list_orientations(search *self)
{
    size_t count = 0;
    for (int code = 0; code < QUARTERS * QUARTERS * QUARTERS * QUARTERS && count < ORIENTATIONS; code++) {
        placing next = {{code / 4 % 4, code / 16 % 4, code % 4}, .score = -HUGE_VAL};
        next.frame =
            transform_spatial((double[]){next.quarters[0] * HALF_TURN / 2, next.quarters[1] * HALF_TURN / 2,
                                         next.quarters[2] * HALF_TURN / 2});
        bool is_new = turn_count(&next) == code / 64;
        for (size_t i = 0; i < count; i++)
            is_new &= !transform_equal(&self->best[i * KEPT_EACH].frame, &next.frame);
        for (size_t i = 0; is_new && i < KEPT_EACH; i++)
            self->best[count * KEPT_EACH + i] = next;
        count += is_new;
    }
}

static void try_orientation(void *context, size_t number)
{
    search *self = context;
    placing *kept = &self->best[number * KEPT_EACH];
    placing next = *kept;
    double shifts[3][SHIFTS_MOST];
    size_t counts[3];
    for (int axis = 0; axis < 3; axis++)
        counts[axis] = part_shifts(self->probes.model, &next.frame, self->probes.cuts,
                                   (vec3){axis == 0, axis == 1, axis == 2}, shifts[axis]);
    self->lacks_memory[number] = counts[0] * counts[1] * counts[2] == 0;
    for (size_t i = 0; i < counts[0] * counts[1] * counts[2]; i++) {
        vec3_store((vec3){shifts[0][i % counts[0]], shifts[1][i / counts[0] % counts[1]],
                          shifts[2][i / counts[0] / counts[1]]},
                   next.frame.shift);
        next.score = probes_score(
            &self->probes, &next.frame,
            fmax(kept[KEPT_EACH - 1].score, kept->score > 0 ? worth_settling * kept->score : kept->score));
        for (size_t rank = KEPT_EACH; rank > 0 && next.score > kept[rank - 1].score; rank--) {
            kept[rank < KEPT_EACH ? rank : rank - 1] = kept[rank - 1];
            kept[rank - 1] = next;
        }
    }
}

static bool is_free(const placing *one, int axis)
{
    return one->fit.hold[axis] < least_hold;
}

/* A shift of next to nothing, or one that no cut asks for, is none if that fits as well. */
static placing settled(const search *self, placing one, double reach)
{
    probes_settle(&self->probes, &one.frame, reach);
    one.fit = probes_judge(&self->probes, &one.frame);
    one.score = part_fit_score(&one.fit);
    for (int axis = 0; axis < 3; axis++) {
        placing plain = one;
        plain.frame.shift[axis] = 0;
        if (one.frame.shift[axis] == 0 || (fabs(one.frame.shift[axis]) > no_shift && !is_free(&one, axis)))
            continue;
        plain.fit = probes_judge(&self->probes, &plain.frame);
        if (plain.fit.touching >= 0.99 * one.fit.touching && plain.fit.gouging <= one.fit.gouging)
            one = plain;
    }
    return one;
}

/* A part with no flat face gives only rough guesses. */
static void settle(void *context, size_t number)
{
    search *self = context;
    placing *one = &self->best[number];
    const bool is_rough = self->top_score < 4 * least_touching;
    if (isinf(one->score) || (!is_rough && one->score < worth_settling * self->top_score)) {
        one->score = -HUGE_VAL;
        return;
    }
    const placing close = settled(self, *one, near_reach);
    const placing wide = is_rough && number % KEPT_EACH == 0 ? settled(self, *one, far_reach) : close;
    *one = wide.score > close.score ? wide : close;
}

static int plainest_first(const void *one, const void *other)
{
    const placing *first = one;
    const placing *second = other;
    const double shifts[2] = {round(10 * vec3_length(vec3_of(first->frame.shift))),
                              round(10 * vec3_length(vec3_of(second->frame.shift)))};
    if (turn_count(first) != turn_count(second))
        return turn_count(first) - turn_count(second);
    if (shifts[0] != shifts[1])
        return shifts[0] < shifts[1] ? -1 : 1;
    return first->score != second->score ? (first->score < second->score ? 1 : -1)
                                         : memcmp(first->quarters, second->quarters, sizeof first->quarters);
}

/* Moves the different placements that fit as well as any to the front. Gives how many, and the best other
 * score. */
static size_t keep_best(search *self, double *next_score)
{
    double top = -HUGE_VAL;
    size_t count = 0;
    for (size_t i = 0; i < COUNT(self->best); i++)
        top = fmax(top, self->best[i].score);
    qsort(self->best, COUNT(self->best), sizeof *self->best, plainest_first);
    *next_score = 0;
    for (const placing *one = self->best; one < self->best + COUNT(self->best); one++) {
        bool is_new = true;
        for (const placing *kept = self->best; kept < self->best + count; kept++)
            is_new &= memcmp(kept->quarters, one->quarters, sizeof one->quarters) != 0 ||
                      vec3_distance(vec3_of(kept->frame.shift), vec3_of(one->frame.shift)) > other_place;
        if (is_new && top > least_touching / 10 && one->score >= as_good * top)
            self->best[count++] = *one;
        else if (is_new)
            *next_score = fmax(*next_score, one->score / top);
    }
    return count;
}

static void print_flags(sheet *figures, const placing *one)
{
    static const int angles[QUARTERS] = {0, 90, 180, -90};
    char shifts[3][NUMBER_TEXT_SIZE] = {""};
    for (int axis = 0; axis < 3; axis++)
        number_spell(shifts[axis], one->frame.shift[axis], &(number_style){.decimals = 3, .least_digits = 1});
    sheet_text(figures, "flags", "--set part.turn=%d,%d,%d --set part.move=%s,%s,%s",
               angles[one->quarters[0]], angles[one->quarters[1]], angles[one->quarters[2]], shifts[0],
               shifts[1], shifts[2]);
}

/* The share of the cuts' length at which the cutter reaches the box round the model. A wrong model fits best
 * where it only touches the cuts from one side. */
static double share_at_model(const part_probes *probes, const transform *frame)
{
    vec3 ends[2];
    double lengths[2] = {0};
    mesh_bounds(probes->model, &ends[0], &ends[1]);
    for (int i = 0; i < 2; i++)
        ends[i] = transform_point(frame, ends[i]);
    for (const logged_cut *cut = probes->cuts->cuts; cut < probes->cuts->cuts + probes->cuts->count; cut++) {
        const sweep travelled = cut_sweep(cut);
        vec3 least;
        vec3 greatest;
        solid_bounds(&probes->cuts->cutters[cut->cutter].body, &travelled, &least, &greatest);
        const vec3 apart =
            vec3_box_gap(vec3_least(ends[0], ends[1]), vec3_most(ends[0], ends[1]), least, greatest);
        lengths[fmax(apart.x, fmax(apart.y, apart.z)) < near_reach] += vec3_length(travelled.way);
    }
    return lengths[1] / (lengths[0] + lengths[1]);
}

static void report(const study *work, const part_probes *probes, const placing *best, size_t count,
                   double next_score)
{
    sheet *figures = work->figures;
    sheet_group(figures, NULL, "The placement that fits the cuts best");
    print_flags(figures, best);
    sheet_figure(figures, "touching", "of the model, cut to within 0.05 mm", best->fit.touching, IN_SHARE);
    sheet_figure(figures, "gouging", "cut deeper", best->fit.gouging, IN_SHARE);
    sheet_figure(figures, "scatter", "scatter of what is cut to size", best->fit.scatter, IN_MM);
    sheet_switch(figures, "is_tied", count > 1);
    if (count == 1 && next_score > 0)
        sheet_figure(figures, NULL, "the next best placement's share of this score", next_score, IN_SHARE);
    sheet_text(
        figures, NULL,
        "The fit moves the model to the cuts, so it hides a wrong origin; compare it with the set-up sheet.");
    for (size_t i = 1; i < count && i <= MOST_TIES; i++) {
        sheet_item(figures, "ties", i == 1 ? "These fit equally well" : "%s", "");
        print_flags(figures, &best[i]);
    }
    if (count > 1)
        diag_warn(
            work->diag, (location){0},
            "%zu placements fit equally well; the part is symmetric, or these cuts do not tell them apart",
            count);
    for (int axis = 0; axis < 3; axis++)
        if (is_free(best, axis))
            diag_warn(work->diag, (location){0},
                      "no cut fixes the model along %c, so that move is only a guess", AXIS_LETTERS[axis]);
    if (best->fit.gouging > most_gouging || share_at_model(probes, &best->frame) < least_at_model ||
        (best->fit.touching < 4 * least_touching && next_score > close_rival))
        diag_warn(work->diag, (location){0}, "this fit is poor; %s", questions);
}

void fit_part(const study *work, const mesh *model, cut_log *cuts)
{
    search *self = cut_log_finish(cuts) ? memory_zeroed(sizeof *self) : NULL;
    double next_score = 0;
    if (!self) {
        diag_out_of_memory(work->diag);
        return;
    }
    self->probes.cuts = cuts;
    self->probes.model = model;
    probes_spread(&self->probes);
    list_orientations(self);
    pool_run(try_orientation, self, self->probes.count > 0 ? ORIENTATIONS : 0);
    for (size_t i = 0; i < COUNT(self->best); i++)
        self->top_score = fmax(self->top_score, self->best[i].score);
    pool_run(settle, self, COUNT(self->best));
    const size_t count = keep_best(self, &next_score);
    if (memchr(self->lacks_memory, 1, sizeof self->lacks_memory))
        diag_out_of_memory(work->diag);
    else if (count == 0)
        diag_refuse(work->diag, (location){0}, "no square placement of the model fits these cuts; %s",
                    questions);
    else
        report(work, &self->probes, self->best, count, next_score);
    memory_free(self);
}
