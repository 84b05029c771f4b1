/* Corrected paths: against the closed forms of the channel method, and against each cutter's own formula. */
#include "correct/interference/remedy.h"
#include "physics/taper.h"
#include "support/scratch.h"
#include "support/shapes.h"
#include "support/testing.h"

enum { SEEDS = 5, HUMP = 4, SAMPLES = 3 };

TEST(an_overlap_reduces_tip_and_top_in_proportion)
{
    taper smaller = taper_reduced((taper){6, 10}, 0.15);
    assert_near(smaller.tip, 5.7, 1e-12);
    assert_near(smaller.top, 9.5, 1e-12);
}

static void add_quad(mesh *into, vec3 one, vec3 other)
{
    const vec3 along = {20, 0, 0};
    assert_true(mesh_add(into, vec3_sub(one, along), vec3_add(one, along), vec3_add(other, along)));
    assert_true(mesh_add(into, vec3_sub(one, along), vec3_add(other, along), vec3_sub(other, along)));
}

TEST(a_taper_that_cuts_the_hub_rises_along_the_wall_that_it_forms)
{
    const double lean = 5 * DEGREE;
    const vec3 axis = {0, -sin(lean), cos(lean)};
    const vec3 rim = {0, -3 * cos(lean), -3 * sin(lean)};
    const vec3 flank = {0, -sin(lean + atan(0.05)), cos(lean + atan(0.05))};
    scene setup = {0};
    add_quad(&setup.part.surface, vec3_step(rim, flank, -5), vec3_step(rim, flank, 30));
    add_quad(&setup.part.surface, (vec3){0, -10, rim.z + 0.2}, (vec3){0, 10, rim.z + 0.2});
    assert_true(mesh_finish(&setup.part.surface));
    clearing tapered = {.scene = &setup, .allowance = 0.01};
    assert_null(assembly_build(
        &tapered.cutter, &(tool){.shape = SHAPE_TAPER, .diameter = 6, .top = 10, .cut = 40}, 50, 50, false));
    remedy found = remedy_find(&tapered, (tool_place){{0, 0, 0}, axis}, (vec3){1, 0, 0});
    assert_near(found.shift.x, 0, 1e-4);
    assert_near(found.shift.y, -0.027619, 1e-4);
    assert_near(found.shift.z, 0.2, 5e-4);
    scene_free(&setup);
}

/* A ridge along Y, cut across it: the nearest point of it lies in the plane of the path. */
typedef struct {
    shape cutter;
    vec3 outline[HUMP], tip;
    int side;
} ridge;

static double on_side(void *context, double share)
{
    const ridge *self = context;
    return shape_distance(&self->cutter, self->tip, (vec3){0, 0, 1},
                          vec3_between(self->outline[self->side], self->outline[self->side + 1], share));
}

static double gap_at(ridge *self, vec3 tip)
{
    double gap = INFINITY;
    self->tip = tip;
    for (self->side = 0; self->side + 1 < HUMP; self->side++)
        gap = fmin(gap, least_between(on_side, self, 0, 1));
    return gap;
}

static double number_after(const char *line, const char *key)
{
    const char *found = strstr(line, key);
    assert_non_null(found);
    return strtod(found + strlen(key), NULL);
}

static void follow_path(ridge *self)
{
    char *text = read_file("stdout");
    vec3 from = {-20, 0, 0};
    int raised = 0;
    for (const char *line = text; (line = strstr(line + 1, "\"op\":\"line\""));) {
        vec3 to = {number_after(line, "\"x\":"), number_after(line, "\"y\":"), number_after(line, "\"z\":")};
        for (int i = 1; i <= SAMPLES; i++) {
            vec3 tip = vec3_between(from, to, (double)i / SAMPLES);
            double gap = gap_at(self, tip);
            raised += tip.z > 0.001;
            if (gap < -0.004 || fmin(fabs(tip.z), gap) > 0.02 || fabs(tip.y) > 0.1)
                fail_msg("%s: a gap of %.4f at X%.4f Y%.4f Z%.4f", self->cutter.description, gap, tip.x,
                         tip.y, tip.z);
        }
        from = to;
    }
    assert_near(vec3_distance(from, (vec3){40, 0, 0}), 0, 1e-9);
    assert_true(raised > SAMPLES);
    free(text);
}

TEST(a_path_over_a_ridge_is_clear_and_within_two_hundredths_of_it)
{
    uint64_t seed = 5;
    write_file("in.ngc", "G21\n"
                         "S1000 M3\n"
                         "G0 X-20 Y0 Z0\n"
                         "G1 X40 F100\n"
                         "M2\n");
    for (int i = 0; i < SEEDS * SHAPES; i++) {
        double height = random_between(&seed, 0.2, 8);
        double width = random_between(&seed, 0.2, 8);
        ridge self = {shape_at(i % SHAPES),
                      {{5 - (i % SEEDS ? random_between(&seed, 0, 12) : 0), 0, -1},
                       {5, 0, height},
                       {5 + width, 0, height},
                       {5 + width + random_between(&seed, 0, 3), 0, -1}},
                      {0, 0, 0},
                      0};
        const vec3 *at = self.outline;
        assert_int_equal(shell("\"$CHECKOUT\"/tests/cases/solid prism -30 30 %f -1 5 %f %f %f %f -1 "
                               ">part.stl && \"$TRAM\" post in.ngc -m mill-linuxcnc "
                               "--part part.stl --tool 1=%s --correct interference --set "
                               "interference.limit=20 -o out.ngc >log && "
                               "\"$TRAM\" dump out.ngc",
                               at[0].x, height, at[2].x, height, at[3].x, self.cutter.description)
                             .status,
                         0);
        follow_path(&self);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_overlap_reduces_tip_and_top_in_proportion),
        cmocka_unit_test(a_taper_that_cuts_the_hub_rises_along_the_wall_that_it_forms),
        cmocka_unit_test(a_path_over_a_ridge_is_clear_and_within_two_hundredths_of_it)};
    scratch_enter();
    return cmocka_run_group_tests(tests, NULL, NULL);
}
