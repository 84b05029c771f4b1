/* Programs that are corrected for deflection and feed are run through rs274, and cut by a plain simulation
 * that is written out here: a flat end mill of 8 with 4 flutes, 8 deep, along a wall at Y0 with the stock at
 * Y below its width. */
#include "support/canon.h"
#include "support/scratch.h"
#include "support/testing.h"

enum { SLICES = 160, HEIGHTS = 33, FLUTES = 4, SPEED = 2000 };

static const char setup[] =
    "-m mill-linuxcnc --tool 1=flat,d=8,flutes=4,helix=30,cut=20,stickout=40 --set material.ktc=1800 "
    "--set material.kte=25 --set material.krc=700 --set material.kre=30";
static const double radius = 4;
static const double depth = 8;

/* The beam's curvature, summed from the holder down. */
static double give(double at, double loaded)
{
    double sum = 0;
    for (int i = 0; i < 400; i++) {
        double z = (i + 0.5) * 0.1;
        if (z > at && z > loaded)
            sum += 0.1 * (z - at) * (z - loaded) / (600000 * M_PI * pow(z < 20 ? 6.4 : 8, 4) / 64);
    }
    return sum;
}

/* On one slice of the tool, with its first tooth at an angle at the tip. Climb milling has the stock on its
 * right. */
static void slice_force(double angle, double z, double width, double feed, bool climbs, double force[2])
{
    const double reach = acos(1 - fmax(width, 0) / radius);
    force[0] = force[1] = 0;
    for (int tooth = 0; tooth < FLUTES; tooth++) {
        double phi =
            fmod(angle + tooth * 2 * M_PI / FLUTES - z * tan(M_PI / 6) / radius + 4 * M_PI, 2 * M_PI);
        if (phi > M_PI || (climbs ? phi < M_PI - reach : phi > reach))
            continue;
        double tangential = (1800 * feed * sin(phi) + 25) * depth / SLICES;
        double radial = (700 * feed * sin(phi) + 30) * depth / SLICES;
        force[0] += -tangential * cos(phi) - radial * sin(phi);
        force[1] += tangential * sin(phi) - radial * cos(phi);
    }
}

/* The least and the most stock that stays, with the tool `shift` into the wall. */
static void band(double width, double shift, bool climbs, double found[2])
{
    static double gives[HEIGHTS][SLICES];
    found[0] = HUGE_VAL;
    found[1] = -HUGE_VAL;
    for (int i = 0; i < HEIGHTS; i++) {
        const double at = depth * i / (HEIGHTS - 1);
        double error = -shift;
        for (int k = 0; k < SLICES; k++) {
            const double z = (k + 0.5) * depth / SLICES;
            double force[2];
            gives[i][k] = gives[i][k] > 0 ? gives[i][k] : give(at, z);
            slice_force((climbs ? M_PI : 0) + at * tan(M_PI / 6) / radius, z, width + shift, 0.05, climbs,
                        force);
            error += (climbs ? force[1] : -force[1]) * gives[i][k];
        }
        found[0] = fmin(found[0], error);
        found[1] = fmax(found[1], error);
    }
}

static double peak(double width, double feed)
{
    double most = 0;
    for (int step = 0; step < 90; step++) {
        double sum[2] = {0, 0};
        for (int k = 0; k < SLICES; k++) {
            double force[2];
            slice_force(step * M_PI / 180, (k + 0.5) * depth / SLICES, width, feed, true, force);
            sum[0] += force[0];
            sum[1] += force[1];
        }
        most = fmax(most, hypot(sum[0], sum[1]));
    }
    return most;
}

/* The stock is a prism from X0 to X100, whose face lies `first` and `last` from the wall. */
static void write_stock(double first, double last)
{
    shell("\"$CHECKOUT\"/tests/cases/solid prism -20 0 0 -10 100 -10 100 %g 0 %g | "
          "awk '$1 == \"vertex\" { $0 = $1 \" \" $2 \" \" $4 \" \" $3 } 1' >stock.stl",
          last, first);
}

static toolpath corrected(const char *cut, const char *flags)
{
    toolpath path = {0};
    char *program = text_of("G21\n"
                            "S%d M3\n"
                            "%s\n"
                            "M2\n",
                            SPEED, cut);
    write_file("in.ngc", program);
    free(program);
    if (shell("\"$TRAM\" post in.ngc %s --stock stock.stl %s -o out.ngc", setup, flags).status != 0)
        fail_msg("%s", read_file("stderr"));
    assert_null(canon_run("out.ngc", &path));
    return path;
}

static double shift_at(const toolpath *path, double x)
{
    for (const piece *next = path->pieces; next < path->pieces + path->count; next++)
        if (!next->rapid && (next->from[0] - x) * (next->to[0] - x) <= 0 && next->from[0] != next->to[0])
            return radius - next->from[1] -
                   (next->to[1] - next->from[1]) * (x - next->from[0]) / (next->to[0] - next->from[0]);
    fail_msg("the path does not pass X%g", x);
    return 0;
}

static const char climbing[] = "G0 X-10 Y4 Z-8\nG1 X110 F400";

/* Those were computed in coarser slices. */
TEST(the_simulation_has_the_published_bands)
{
    double found[2];
    band(1, 0, true, found);
    assert_near(found[0], 0.010, 0.003);
    assert_near(found[1], 0.054, 0.003);
    band(3, 0, true, found);
    assert_near(found[0], 0.062, 0.003);
    assert_near(found[1], 0.105, 0.003);
}

/* The largest share of the error of the band's middle that remains. The tool meets the stock some way ahead
 * of itself. */
static double remaining(const toolpath *path, double first, double last, bool climbs)
{
    double worst = 0;
    for (int x = 8; x <= 92; x += 2) {
        double width = first + (last - first) * x / 100;
        double before[2];
        double after[2];
        width += (climbs ? 1 : -1) * (last - first) / 100 * sqrt(width * (2 * radius - width));
        band(width, 0, climbs, before);
        band(width, shift_at(path, x), climbs, after);
        worst = fmax(worst, fabs(after[0] + after[1]) / fmax(fabs(before[0] + before[1]), 0.02));
    }
    free(path->pieces);
    return worst;
}

TEST(a_wall_whose_stock_grows_from_one_to_three_is_85_percent_nearer)
{
    write_stock(1, 3);
    toolpath path = corrected(climbing, "--correct deflection");
    assert_near(shift_at(&path, -5), 0, 1e-9);
    assert_near(shift_at(&path, 102), 0, 1e-9);
    double left = remaining(&path, 1, 3, true);
    print_message("climb milling: at least %.1f %% nearer\n", 100 * (1 - left));
    assert_true(left < 0.15);
    path = corrected("G0 X110 Y4 Z-8\nG1 X-10 F400", "--correct deflection");
    assert_true(remaining(&path, 1, 3, false) < 0.15);
}

/* The first pass is not moved, and leaves its own error for the second. */
TEST(a_tenth_of_stock_from_an_earlier_pass_gives_a_steady_correction)
{
    double found[2];
    write_stock(2, 2);
    /* Askew to the stock's grid, and in short blocks. */
    shell("awk 'BEGIN { for (x = -10; x <= 110; x += 0.3) printf \"G1 X%%.4f Y%%.4f F400\\n\", x, 4.1 + x / "
          "200 }' >first");
    char *first = read_file("first");
    char *cut = text_of("G0 X-10 Y4.05 Z-8\n"
                        "%sG0 Y20\n"
                        "M0\n"
                        "G0 X-10\n"
                        "Y3.95\n"
                        "G1 X110 Y4.55",
                        first);
    toolpath path = corrected(cut, "--correct deflection --tolerance 0.0004");
    toolpath second = path;
    while (second.pieces->to[1] < 20)
        second = (toolpath){.pieces = second.pieces + 1, .count = second.count - 1};
    for (int i = 0; i < 200; i++) {
        const double x = 10 + 0.37 * i;
        band(1.9 - x / 200, 0, true, found);
        band(0.1 + (found[0] + found[1]) / 2, shift_at(&second, x) + x / 200, true, found);
        assert_near((found[0] + found[1]) / 2, 0, 0.0007);
    }
    free(path.pieces);
    free(first);
    free(cut);
}

TEST(with_a_part_no_height_of_the_wall_is_gouged)
{
    write_stock(1, 3);
    shell("\"$CHECKOUT\"/tests/cases/solid box 0 -10 -20 100 0 0 >part.stl");
    for (int climbs = 0; climbs < 2; climbs++) {
        toolpath path = corrected(climbs ? climbing : "G0 X110 Y4 Z-8\nG1 X-10 F400",
                                  "--correct deflection --part part.stl");
        for (int x = 8; x <= 92; x += 4) {
            double width = 1 + x / 50.0;
            double found[2];
            band(width + (climbs ? 1 : -1) * sqrt(width * (2 * radius - width)) / 50, shift_at(&path, x),
                 climbs, found);
            assert_near(found[0], -0.005, 0.005);
        }
        free(path.pieces);
    }
}

/* The width at which a tooth leaves the stock is that of the place where it stands. */
static double peak_along(const char *text)
{
    double most = 0;
    double x = -100;
    double feed = 0;
    for (const char *line = strstr(text, "\nG1"); line[1] != 'M'; line = strchr(line + 1, '\n')) {
        const double from = x;
        x = strtod(strchr(line, 'X') + 1, NULL);
        feed = strchr(line, 'F') && strchr(line, 'F') < strchr(line + 1, '\n')
                   ? strtod(strchr(line, 'F') + 1, NULL)
                   : feed;
        for (int i = (int)ceil(4 * fmax(from, -radius)); i <= 4 * x; i++) {
            const double width = 0.5 + i / 4.0 * 0.025;
            const double ahead = fmin(sqrt(width * (2 * radius - width)), fmax(100 - i / 4.0, 0));
            const double at_end = radius - sqrt(radius * radius - ahead * ahead);
            if (i > 370 || i % 8 == 0 || i + 1 > 4 * x)
                most = fmax(most, peak(at_end < width - 1e-9 ? at_end : width + 0.025 * ahead,
                                       feed / SPEED / FLUTES));
        }
    }
    return most;
}

TEST(half_air_and_half_a_widening_edge_is_a_quarter_quicker_with_no_higher_force)
{
    write_stock(0.5, 3);
    toolpath path = corrected("G0 X-100 Y4 Z-8\nG1 X105 F400", "--correct feed");
    char *texts[2] = {read_file("in.ngc"), read_file("out.ngc")};
    const double saved = 1 - path.cutting_seconds / (205 / 400.0 * 60);
    print_message("%.1f %% quicker; peak %.0f N before, %.0f N after\n", 100 * saved, peak_along(texts[0]),
                  peak_along(texts[1]));
    assert_true(saved > 0.25);
    assert_true(peak_along(texts[0]) > 100 && peak_along(texts[1]) <= peak_along(texts[0]));
    for (size_t i = 1; i < path.count; i++)
        assert_true(path.pieces[i].to[1] == 4 && path.pieces[i].to[2] == -8);
    free(texts[0]);
    free(texts[1]);
    free(path.pieces);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_simulation_has_the_published_bands),
        cmocka_unit_test(a_wall_whose_stock_grows_from_one_to_three_is_85_percent_nearer),
        cmocka_unit_test(a_tenth_of_stock_from_an_earlier_pass_gives_a_steady_correction),
        cmocka_unit_test(with_a_part_no_height_of_the_wall_is_gouged),
        cmocka_unit_test(half_air_and_half_a_widening_edge_is_a_quarter_quicker_with_no_higher_force)};
    scratch_enter();
    return cmocka_run_group_tests(tests, NULL, NULL);
}
