/* Holds points of a placed model against the cuts. The right placement has most of them on a cut's surface,
 * and none within a cut. */
#include "geom/spread.h"
#include "geom/squares.h"
#include "study/fit_part.h"

enum { LEAST_PROBES = 24, QUICK_PROBES = 400, MOST_ROUNDS = 30 };

/* In mm: the gap or the depth that counts as a touch, in the quick measure and in the last. */
static const double quick_touch = 0.12;
static const double touch = 0.05;
/* In mm. A cutter's side counts only this far up, or a plate would fit best standing on its edge along one
 * cut. */
static const double deepest_pass = 8;
/* The cosine between a face's normal and that of a cut which makes it. */
static const double squarely = 0.9;

/* Near the golden share of the count and with no factor in common, so that its multiples spread, and reach
 * every place. */
static size_t stride_for(size_t count)
{
    for (size_t stride = count * 618 / 1000 + 1;; stride++) {
        size_t divisor = stride;
        for (size_t rest = count; rest > 0;) {
            const size_t next = divisor % rest;
            divisor = rest;
            rest = next;
        }
        if (divisor == 1)
            return stride;
    }
}

void probes_spread(part_probes *self)
{
    const mesh *model = self->model;
    mesh_point points[PROBES_MOST];
    self->count = spread_points(model, points, PROBES_MOST);
    const size_t stride = stride_for(self->count);
    for (size_t i = 0; i < self->count; i++) {
        const mesh_point *on = &points[i * stride % self->count];
        const vec3 normal = vec3_of_floats(model->triangles[on->triangle].normal);
        const float *sags = model->sags ? model->sags[on->triangle] : (const float[]){0, 0};
        /* An arc lies two thirds of its sag off its chord, on the whole. */
        self->list[i] =
            (part_probe){vec3_step(spread_place(model, on), normal, 2 * (double)(sags[1] - sags[0]) / 3),
                         normal, (double)fmaxf(sags[0], sags[1])};
    }
}

typedef enum { APART_FROM_CUTS, HIGH_ON_A_CUT, ON_A_CUT, WITHIN_A_CUT } probe_state;

static probe_state hold(const part_probes *self, const part_probe *probe, const transform *frame,
                        double reach, cut_search *search)
{
    reach += probe->sag;
    *search =
        (cut_search){.point = transform_point(frame, probe->point), .enough = -reach, .distance = reach};
    cut_log_nearest(self->cuts, search);
    if (search->cut && search->distance <= -reach)
        return WITHIN_A_CUT;
    if (!search->cut || fabs(vec3_dot(search->toward, transform_direction(frame, probe->normal))) <= squarely)
        return APART_FROM_CUTS;
    cut_search lower = {
        .point = search->point, .band = deepest_pass, .enough = reach, .distance = reach, .cut = search->cut};
    cut_log_nearest(self->cuts, &lower);
    return lower.cut ? ON_A_CUT : HIGH_ON_A_CUT;
}

double probes_score(const part_probes *self, const transform *frame, double wanted)
{
    part_fit sum = {0};
    size_t tried = 0;
    for (; tried < self->count && tried < QUICK_PROBES; tried++) {
        /* The sum so far strays from its mean by about the root of its terms' squares. */
        const double stray = sqrt(9 * sum.gouging + fmax(wanted, 0.02) * (double)tried);
        if (tried >= LEAST_PROBES && part_fit_score(&sum) + 2.5 * stray < wanted * (double)tried)
            return -HUGE_VAL;
        const probe_state state = hold(self, &self->list[tried], frame, quick_touch, &(cut_search){0});
        sum.made += state == ON_A_CUT;
        sum.gouging += state == WITHIN_A_CUT;
    }
    return part_fit_score(&sum) / (double)tried;
}

/* Gauss and Newton's method, with Cauchy's weights, which narrow from round to round. A coarse facet counts
 * less. */
void probes_settle(const part_probes *self, transform *frame, double reach)
{
    for (int round = 0; round < MOST_ROUNDS && reach > touch / 2; round++) {
        squares fit = {.terms = 3};
        double step[3];
        for (int axis = 0; axis < 3; axis++)
            squares_add(&fit, (double[]){0.1 * (axis == 0), 0.1 * (axis == 1), 0.1 * (axis == 2)}, 0);
        for (const part_probe *probe = self->list; probe < self->list + self->count; probe++) {
            cut_search search;
            const probe_state state = hold(self, probe, frame, reach, &search);
            if (state == APART_FROM_CUTS || state == WITHIN_A_CUT)
                continue;
            const double weight = 1 / hypot(1, (2 * fabs(search.distance) + probe->sag) / reach);
            const vec3 row = vec3_scale(search.toward, weight);
            squares_add(&fit, (double[]){row.x, row.y, row.z}, weight * search.distance);
        }
        if (!squares_solve(&fit, step))
            return;
        vec3_store(vec3_add(vec3_of(frame->shift), vec3_of(step)), frame->shift);
        reach /= vec3_length(vec3_of(step)) < reach / 20 ? 2 : 1;
    }
}

part_fit probes_judge(const part_probes *self, const transform *frame)
{
    part_fit sum = {0};
    for (const part_probe *probe = self->list; probe < self->list + self->count; probe++) {
        cut_search search;
        const probe_state state = hold(self, probe, frame, touch, &search);
        const vec3 toward = search.toward;
        sum.gouging += state == WITHIN_A_CUT;
        sum.made += state == ON_A_CUT;
        if (state == APART_FROM_CUTS || state == WITHIN_A_CUT)
            continue;
        sum.touching++;
        sum.scatter += pow(fmax(fabs(search.distance) - probe->sag, 0), 2);
        vec3_store(vec3_add(vec3_of(sum.hold),
                            (vec3){toward.x * toward.x, toward.y * toward.y, toward.z * toward.z}),
                   sum.hold);
    }
    sum.scatter = sqrt(sum.scatter / fmax(sum.touching, 1));
    sum.made /= (double)self->count;
    sum.touching /= (double)self->count;
    sum.gouging /= (double)self->count;
    return sum;
}
