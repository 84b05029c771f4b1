/* With Ktc alone, the power is Ktc times the volume that is removed in a second. Seeded cutters go up and
 * down a slab in two passes, side by side. The second's cross-section comes from the cutter's own formula. */
#include "support/scratch.h"
#include "support/shapes.h"
#include "support/testing.h"

enum { KTC = 2000, FEED = 600, STRIPS = 300, DRAWS = 12, HALF_LENGTH = 30 };

typedef struct {
    shape cutter;
    double slope;     /* of the slab and the feed, upward */
    double depth;     /* of the cutter's lowest point under the slab's top, square to it */
    double thickness; /* of the slab */
    double step;      /* between the passes */
    double aside, height;
} slab_cut;

static vec3 on_slope(const slab_cut *cut, double along, double aside, double height)
{
    return (vec3){along * cos(cut->slope) - height * sin(cut->slope), aside,
                  along * sin(cut->slope) + height * cos(cut->slope)};
}

static double distance_along(void *context, double along)
{
    const slab_cut *cut = context;
    return shape_distance(&cut->cutter, (vec3){0, 0, 0}, (vec3){0, 0, 1},
                          on_slope(cut, along, cut->aside, cut->height));
}

/* How low the cutter sweeps at a distance from its path, counted from its tip. */
static double sweeps_to(slab_cut cut, double aside)
{
    double ends[2] = {-6, 10};
    cut.aside = aside;
    for (int i = 0; i < 22; i++) {
        cut.height = (ends[0] + ends[1]) / 2;
        ends[least_between(distance_along, &cut, -HALF_LENGTH, HALF_LENGTH) <= 1e-5] = cut.height;
    }
    return cut.height;
}

static double cross_section(const slab_cut *cut, double top)
{
    double width = 2.8 * cut->cutter.radius;
    for (int i = 1; i < 16; i++)
        width -= sweeps_to(*cut, (width - ldexp(2.8 * cut->cutter.radius, -i)) / 2) > top
                     ? ldexp(2.8 * cut->cutter.radius, -i)
                     : 0;
    double area = 0;
    for (int i = 0; i < STRIPS; i++) {
        const double aside = width * ((i + 0.5) / STRIPS - 0.5);
        const double now = fmax(sweeps_to(*cut, aside), top - cut->thickness);
        if (now < top)
            area += fmax(fmin(sweeps_to(*cut, aside + cut->step), top) - now, 0) * width / STRIPS;
    }
    return area;
}

static double simulated_watts(const slab_cut *cut, double top)
{
    FILE *program = fopen("in.ngc", "w");
    fprintf(program, "G21\nS6000 M3\nG0 X0 Y0 Z200\n");
    for (int pass = 1; pass >= 0; pass--) {
        static const double stops[] = {-HALF_LENGTH, -1, 1, HALF_LENGTH};
        for (size_t i = 0; i < 4; i++) {
            const vec3 at = on_slope(cut, stops[i], -pass * cut->step, 0);
            if (i == 0)
                fprintf(program, "G0 X%.5f Y%.5f\n", at.x, at.y);
            fprintf(program, "G1 X%.5f Z%.5f F%d\n", at.x, at.z, FEED);
        }
        fprintf(program, "G0 Z200\n");
    }
    fprintf(program, "M2\n");
    fclose(program);
    vec3 corners[4];
    for (int i = 0; i < 4; i++)
        corners[i] = on_slope(cut, i == 0 || i == 3 ? -22 : 22, 0, i < 2 ? top - cut->thickness : top);
    if (shell("\"$CHECKOUT\"/tests/cases/solid prism -16 7 %f %f %f %f %f %f %f %f >stock.stl && \"$TRAM\" "
              "forces "
              "in.ngc -m mill-linuxcnc --set material.ktc=%d --stock stock.stl --tool 1=%s,flutes=2,helix=30 "
              "--csv "
              "loads.csv >report && awk -F, '$1 == 13 { print $8 }' loads.csv",
              corners[0].x, corners[0].z, corners[1].x, corners[1].z, corners[2].x, corners[2].z,
              corners[3].x, corners[3].z, KTC, cut->cutter.description)
            .status != 0)
        fail_msg("%s", read_file("stderr"));
    char *text = read_file("stdout");
    const double watts = 1000 * strtod(text, NULL);
    free(text);
    return watts;
}

/* A finishing pass, a roughing pass, a slot, and a slot through a sheet. */
static slab_cut draw(int which, int kind, int band, uint64_t *seed)
{
    slab_cut cut = {.cutter = shape_at(which), .thickness = 6, .step = 9};
    cut.slope = (-75 + 50 * (band + random_share(seed))) * DEGREE;
    cut.depth = kind == 0 ? random_between(seed, 0.15, 0.5) : random_between(seed, 0.5, 3);
    if (kind < 2)
        cut.step = kind == 0 ? random_between(seed, 0.25, 0.6) : random_between(seed, 0.6, 4);
    if (kind == 3) {
        cut.thickness = random_between(seed, 0.1, 0.5);
        cut.depth += 1;
        cut.slope = band == 1 ? 0 : cut.slope;
    }
    return cut;
}

TEST(the_power_is_that_of_the_volume_for_each_shape_slope_and_depth)
{
    const char *given = getenv("POWER_SEED");
    uint64_t seed = given ? strtoull(given, NULL, 10) : 1;
    double worst = 0;
    for (int i = 0; i < SHAPES * DRAWS; i++) {
        const slab_cut cut = draw(i / DRAWS, i % 4, i % DRAWS / 4, &seed);
        const double top = sweeps_to(cut, 0) + cut.depth;
        const double expected = KTC * cross_section(&cut, top) * FEED / 60 / 1000;
        const double off = simulated_watts(&cut, top) / expected - 1;
        if (fabs(off) > 0.05)
            print_message("%s on %.1f degrees, %.3f deep in %.3f, step %.3f: %+.1f %% of %.2f W\n",
                          cut.cutter.description, cut.slope / DEGREE, cut.depth, cut.thickness, cut.step,
                          100 * off, expected);
        worst = fmax(worst, fabs(off));
    }
    print_message("%d cuts: the power is within %.1f %%\n", SHAPES * DRAWS, 100 * worst);
    assert_true(worst <= 0.05);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_power_is_that_of_the_volume_for_each_shape_slope_and_depth)};
    scratch_enter();
    return cmocka_run_group_tests(tests, NULL, NULL);
}
