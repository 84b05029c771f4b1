/* The depth that `tram check` gives, against sampling of the move, for seeded triangles beside it. */
#include "support/scratch.h"
#include "support/shapes.h"
#include "support/testing.h"
#include "tram.h"

enum { SEEDS = 16, SAMPLES = 100 };

typedef enum { BY_LINE, BY_HELIX, BY_TURN } way_kind;

typedef struct {
    shape cutter;
    way_kind kind;
    vec3 end;
    double angle;
    vec3 corners[3];
    vec3 tip, axis; /* at the sample */
    double across;
} trial;

static const vec3 start = {8, 0, 2};

static void stand(trial *self, double share)
{
    self->tip = vec3_between(start, self->end, share);
    self->axis = (vec3){0, 0, 1};
    if (self->kind == BY_HELIX)
        self->tip =
            (vec3){start.x * cos(share * self->angle), start.x * sin(share * self->angle), self->tip.z};
    if (self->kind == BY_TURN) {
        self->tip = vec3_turn(self->tip, (vec3){1, 0, 0}, share * self->angle);
        self->axis = vec3_turn(self->axis, (vec3){1, 0, 0}, share * self->angle);
    }
}

static double at_point(void *context, double along)
{
    const trial *self = context;
    vec3 point =
        vec3_between(vec3_between(self->corners[0], self->corners[1], along), self->corners[2], self->across);
    return shape_distance(&self->cutter, self->tip, self->axis, point);
}

static double on_line(void *context, double across)
{
    ((trial *)context)->across = across;
    return least_between(at_point, context, 0, 1);
}

static double on_triangle(void *context, double share)
{
    stand(context, share);
    return least_between(on_line, context, 0, 1);
}

static double sampled_depth(trial *self)
{
    double distances[SAMPLES + 1];
    double least = INFINITY;
    for (int i = 0; i <= SAMPLES; i++)
        distances[i] = on_triangle(self, (double)i / SAMPLES);
    for (int i = 0; i <= SAMPLES; i++) {
        int before = i - (i > 0);
        int after = i + (i < SAMPLES);
        if (distances[i] <= distances[before] && distances[i] <= distances[after])
            least = fmin(least,
                         least_between(on_triangle, self, (double)before / SAMPLES, (double)after / SAMPLES));
    }
    return -least;
}

static trial random_trial(int which, way_kind kind, uint64_t *seed)
{
    trial self = {.cutter = shape_at(which), .kind = kind};
    self.end =
        (vec3){random_between(seed, -20, 20), random_between(seed, -20, 20), random_between(seed, -3, 6)};
    self.angle = random_between(seed, 0.3, kind == BY_HELIX ? 5 : 0.8);
    stand(&self, random_share(seed));
    vec3 away = vec3_unit(
        (vec3){random_between(seed, -1, 1), random_between(seed, -1, 1), random_between(seed, -1, 0.3)});
    vec3 near = vec3_step(self.tip, self.axis, 3);
    while (shape_distance(&self.cutter, self.tip, self.axis, near) < -0.1)
        near = vec3_step(near, away, 0.05);
    for (int i = 0; i < 3; i++) {
        vec3 aside = {random_between(seed, -3, 3), random_between(seed, -3, 3), random_between(seed, -3, 3)};
        self.corners[i] =
            vec3_step(vec3_add(near, vec3_across(aside, away)), away, random_between(seed, -0.3, 0.8));
    }
    return self;
}

static double checked_depth(trial *self)
{
    const vec3 *at = self->corners;
    char *text = text_of("solid\nfacet\nouter loop\nvertex %.7f %.7f %.7f\nvertex %.7f %.7f %.7f\nvertex "
                         "%.7f %.7f %.7f\nendloop\nendfacet\nendsolid\n",
                         at[0].x, at[0].y, at[0].z, at[1].x, at[1].y, at[1].z, at[2].x, at[2].y, at[2].z);
    write_file("part.stl", text);
    free(text);
    stand(self, 1);
    vec3 end = self->kind == BY_HELIX ? self->tip : self->end;
    text = text_of("G21\n"
                   "S1 M3\n"
                   "G0 X8 Y0 Z2 A0\n"
                   "%s X%.6f Y%.6f Z%.6f A%.6f F100\n"
                   "M2\n",
                   self->kind == BY_HELIX ? "G3 I-8" : "G1", end.x, end.y, end.z,
                   self->kind == BY_TURN ? self->angle / DEGREE : 0);
    write_file("in.ngc", text);
    free(text);
    tram *checker = tram_new();
    text = text_of("1=%s", self->cutter.description);
    tram_option(checker, "machine", "mill4-linuxcnc");
    tram_option(checker, "part", "part.stl");
    tram_option(checker, "tool", text);
    free(text);
    const tram_status status = tram_check(checker, "in.ngc");
    FILE *stream = open_memstream(&text, &(size_t){0});
    tram_report(checker, TRAM_JSON, stream);
    fclose(stream);
    tram_free(checker);
    const char *gouge = strstr(text, "\"kind\":\"gouge\"");
    const char *depth = gouge ? strstr(gouge, "\"depth\":") : NULL;
    double found = depth ? strtod(depth + strlen("\"depth\":"), NULL) : 0;
    assert_int_equal(status, depth != NULL);
    free(text);
    return found;
}

static void compare(way_kind kind)
{
    for (int which = 0; which < SHAPES; which++) {
        uint64_t seed = 100 * (uint64_t)kind + (uint64_t)which;
        int gouges = 0;
        for (int i = 0; i < SEEDS; i++) {
            trial self = random_trial(which, kind, &seed);
            double expected = sampled_depth(&self);
            double found = checked_depth(&self);
            gouges += expected > 0.012 && expected < 2.9;
            if (expected < 0.008 ? found != 0
                : expected > 2.9 ? found < 2.89
                                 : expected > 0.012 && fabs(found - expected) > 0.002)
                fail_msg("%s, trial %d: %.4f found, and %.4f sampled", self.cutter.description, i, found,
                         expected);
        }
        assert_true(gouges >= SEEDS / 3);
    }
}

TEST(a_line_is_as_deep_as_sampling_finds)
{
    compare(BY_LINE);
}

TEST(a_helix_is_as_deep_as_sampling_finds)
{
    compare(BY_HELIX);
}

TEST(a_rotary_move_is_as_deep_as_sampling_finds)
{
    compare(BY_TURN);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(a_line_is_as_deep_as_sampling_finds),
                                       cmocka_unit_test(a_helix_is_as_deep_as_sampling_finds),
                                       cmocka_unit_test(a_rotary_move_is_as_deep_as_sampling_finds)};
    scratch_enter();
    return cmocka_run_group_tests(tests, NULL, NULL);
}
