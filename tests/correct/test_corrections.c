/* Corrected programs are run through rs274 and put through a model of the faulty machine, which is written
 * out here. What comes out must be the program as it was drawn. */
#include "geom/vec3.h"
#include "support/canon.h"
#include "support/scratch.h"
#include "support/testing.h"

enum { SAMPLES = 8 };

static const char on_centres[] = "-m lathe-linuxcnc --correct centres --tolerance 0.001 "
                                 "--set centres.horizontal=0.1mm/m --set centres.vertical=0.4mm/m";
static const double arc_minute = M_PI / 180 / 60;

typedef vec3 model(const double axes[CANON_AXES], const double *faults);

static toolpath run(const char *file)
{
    toolpath path = {0};
    char *complaint = canon_run(file, &path);
    if (complaint)
        fail_msg("%s: %s", file, complaint);
    return path;
}

static void post(const char *input, const char *flags, const char *more)
{
    if (shell("\"$TRAM\" post %s %s %s -o out.ngc", input, flags, more).status != 0)
        fail_msg("%s", read_file("stderr"));
}

/* The farthest that the cuts of a program lie from those of the drawing, which they follow in order. */
static double stray(const char *drawing, const char *file, model *machine, const double *faults)
{
    toolpath drawn = run(drawing);
    toolpath cut = run(file);
    double worst = 0;
    size_t near = 0;
    for (const piece *next = cut.pieces; next < cut.pieces + cut.count; next++)
        for (int i = 0; i <= SAMPLES && !next->rapid; i++) {
            double axes[CANON_AXES];
            for (int k = 0; k < CANON_AXES; k++)
                axes[k] = next->from[k] + (next->to[k] - next->from[k]) * i / SAMPLES;
            const vec3 point = machine(axes, faults);
            double least = HUGE_VAL;
            for (size_t k = near > 60 ? near - 60 : 0, end = near + 60; k < end && k < drawn.count; k++) {
                double off = vec3_off_line(point, vec3_of(drawn.pieces[k].from), vec3_of(drawn.pieces[k].to));
                near = off < least && !drawn.pieces[k].rapid ? k : near;
                least = drawn.pieces[k].rapid ? least : fmin(least, off);
            }
            worst = fmax(worst, least);
        }
    assert_near(cut.cutting_seconds, drawn.cutting_seconds, drawn.cutting_seconds / 200);
    free(drawn.pieces);
    free(cut.pieces);
    return worst;
}

/* The faults are Δ* and Δ** in mm/m, z₀ and the tool's height. */
static vec3 between_centres(const double axes[CANON_AXES], const double *faults)
{
    const vec3 along = vec3_unit((vec3){faults[0] / 1000, faults[1] / 1000, 1});
    const vec3 tip = {axes[0], faults[3], axes[2] - faults[2]};
    return (vec3){vec3_length(vec3_cross(tip, along)), 0, faults[2] + vec3_dot(tip, along)};
}

/* Without its tool's length, so that rs274 gives work coordinates. */
static void take_roll(void)
{
    shell("grep -v G43 \"$CHECKOUT\"/samples/roll.ngc >roll.ngc");
}

TEST(the_roll_is_within_two_and_a_half_microns_where_uncorrected_it_is_over_250_off)
{
    const double faults[] = {0.1, 0.4, 0, 0};
    take_roll();
    post("roll.ngc", on_centres, "");
    double before = stray("roll.ngc", "roll.ngc", between_centres, faults);
    double after = stray("roll.ngc", "out.ngc", between_centres, faults);
    print_message("the roll: %.1f µm uncorrected, %.2f corrected\n", 1000 * before, 1000 * after);
    assert_true(before > 0.25);
    assert_true(after < 0.0025);
}

TEST(the_origin_and_the_height_of_the_tool_count)
{
    take_roll();
    post("roll.ngc", on_centres, "--set centres.origin=-250 --tool 1=turn,height=-0.7");
    assert_true(stray("roll.ngc", "out.ngc", between_centres, (double[]){0.1, 0.4, -250, -0.7}) < 0.0025);
}

static void type_angles(double horizontal, double vertical)
{
    shell("sed 's/^#<_centres_horizontal> = 0.1$/#<_centres_horizontal> = %g/; "
          "s/^#<_centres_vertical> = 0.4$/#<_centres_vertical> = %g/' out.ngc >typed.ngc",
          horizontal, vertical);
}

/* At the corners of the range, on its edges, and between the values that Tram tries. */
static void assert_roll_holds_across_the_range(void)
{
    static const double faults[][4] = {{0.1, 0.4}, {-0.35, 0.83}, {0.77, -0.68}, {1, 1},  {1, -1},
                                       {-1, 1},    {-1, -1},      {0, 1},        {-1, 0}, {0, 0}};
    for (size_t i = 0; i < sizeof faults / sizeof faults[0]; i++) {
        type_angles(faults[i][0], faults[i][1]);
        double after = stray("roll.ngc", "typed.ngc", between_centres, faults[i]);
        print_message("at %g and %g mm/m: %.2f µm\n", faults[i][0], faults[i][1], 1000 * after);
        assert_true(after < 0.001);
    }
}

TEST(the_roll_holds_that_when_it_is_made_parametric_in_place)
{
    take_roll();
    assert_int_equal(shell("\"$TRAM\" correct roll.ngc %s --parametric -o out.ngc", on_centres).status, 0);
    assert_roll_holds_across_the_range();
}

TEST(the_parametric_roll_holds_that_for_other_angles_and_stops_for_larger_ones)
{
    take_roll();
    post("roll.ngc", on_centres, "--parametric");
    assert_roll_holds_across_the_range();
    type_angles(0.1, -1.01);
    assert_int_equal(shell("rs274 -g typed.ngc >all 2>&1; grep -q 'vertical out of range' all && ! grep -E "
                           "'STRAIGHT|ARC_FEED' all")
                         .status,
                     0);
}

TEST(the_subprogram_alone_serves_a_typed_program)
{
    write_file("drawn.ngc", "G21 G18 G7\n"
                            "G0 X300 Z2000\n"
                            "G1 Z1990 F100\n"
                            "M2\n");
    write_file("calls", "G21 G18 G7\n"
                        "#<_centres_horizontal> = -0.5\n"
                        "#<_centres_vertical> = 0.9\n"
                        "#<_centres_height> = 0\n"
                        "o<centres> call [300] [2000]\n"
                        "G0 X#<_tram_x> Z#<_tram_z>\n"
                        "o<centres> call [300] [1990]\n"
                        "G1 X#<_tram_x> Z#<_tram_z> F100\n"
                        "M2\n");
    shell("\"$TRAM\" macro centres -m lathe-linuxcnc | grep -v '^M2$' | cat - calls >typed.ngc");
    assert_true(stray("drawn.ngc", "typed.ngc", between_centres, (double[]){-0.5, 0.9, 0, 0}) < 0.0002);
}

/* A bar of 200 by 3000 under 5000 N, with centres that give 0.01 and 0.02 µm/N. The fault is a factor on
 * that. */
static vec3 springing(const double axes[CANON_AXES], const double *faults)
{
    const double a = axes[2];
    const double beam = a * a * (3000 - a) * (3000 - a) / (3 * 210000 * (M_PI * pow(200, 4) / 64) * 3000);
    return (vec3){axes[0] + faults[0] * 5000 * (pow(1 - a / 3000, 2) * 1e-5 + pow(a / 3000, 2) * 2e-5 + beam),
                  0, a};
}

TEST(springback_is_taken_out_along_the_bar_for_any_force)
{
    static const char flags[] =
        "-m lathe-linuxcnc --correct springback --set work.holding=centres --set work.span=3000 "
        "--set work.diameter=200 --set springback.force=5000 --set headstock.compliance=0.01 --set "
        "tailstock.compliance=0.02";
    write_file("bar.ngc", "G21 G18 G8\n"
                          "S100 M3\n"
                          "G0 X100 Z3000\n"
                          "G1 Z0 F100\n"
                          "G0 X110\n"
                          "M2\n");
    assert_true(stray("bar.ngc", "bar.ngc", springing, (double[]){1}) > 0.2);
    post("bar.ngc", flags, "");
    shell("sed -i 's/G1 \\(.*\\) F100/G0 \\1\\nG1 F100/' out.ngc");
    assert_true(stray("bar.ngc", "out.ngc", springing, (double[]){1}) < 0.002);
    post("bar.ngc", flags, "--parametric");
    shell("sed -i 's/G1 \\(.*\\) F100/G0 \\1\\nG1 F100/; s/force> = 5000/force> = 9000/' out.ngc");
    assert_true(stray("bar.ngc", "out.ngc", springing, (double[]){1.8}) < 0.002);
}

static vec3 about_x(vec3 v, double angle)
{
    return (vec3){v.x, v.y * cos(angle) - v.z * sin(angle), v.y * sin(angle) + v.z * cos(angle)};
}

static const char facing[] = "G21\n"
                             "S500 M3\n"
                             "G0 X-150 Y0 Z5\n"
                             "G1 Z-1 F500\n"
                             "X150 Y100\n"
                             "G3 I-100 J0\n"
                             "G1 Y-150\n"
                             "M2\n";

/* Y leans 40″ from X, X's screw is 0.03 long at its middle, and a flat cutter of radius 50 is 80 longer than
 * the probe. The work origin is at machine X -300. The lowest point of the rim is given at the
 * tool's middle. */
static vec3 out_of_tram(const double axes[CANON_AXES], const double *faults)
{
    const vec3 spindle = vec3_unit((vec3){tan(faults[0]), tan(faults[1]), 1});
    const double screw = 0.03 * (1 - fabs(axes[0] - 300 + 250) / 250) - 0.03 * (1 - 50.0 / 250);
    const vec3 gauge = {axes[0] + screw - axes[1] * sin(40.0 / 60 * arc_minute), axes[1], axes[2] + 80};
    const vec3 tip = vec3_step(gauge, spindle, -80);
    return (vec3){tip.x, tip.y, tip.z - 50 * hypot(spindle.x, spindle.y)};
}

TEST(slope_squareness_and_a_table_are_taken_out_together)
{
    static const char flags[] =
        "-m mill.xml --correct slope --tool 1=face,d=100,length=180 --set spindle.reference-length=100 "
        "--set spindle.slope-x=2arcmin --set spindle.slope-y=-1arcmin --set offset.g54=-300,-200,-400";
    const double faults[] = {2 * arc_minute, -arc_minute};
    write_file("mill.xml",
               "<machine version='1' extends='mill-linuxcnc'><squareness axes='XY' angle='40arcsec'/>"
               "<error axis='X' at='-500' dx='0'/><error axis='X' at='-250' dx='0.03'/><error axis='X' "
               "at='0' dx='0'/></machine>");
    write_file("face.ngc", facing);
    assert_true(stray("face.ngc", "face.ngc", out_of_tram, faults) > 0.06);
    post("face.ngc", flags, "");
    assert_true(stray("face.ngc", "out.ngc", out_of_tram, faults) < 0.001);
    post("face.ngc", flags, "--parametric");
    shell("sed -i 's/slope_y> = .*/slope_y> = 0.7/' out.ngc");
    assert_true(stray("face.ngc", "out.ngc", out_of_tram, (double[]){faults[0], 0.0007}) < 0.002);
}

/* The tool falls short in X by the fault for each mm of Y, and in Z by as much for each mm of X. */
static vec3 skewed(const double axes[CANON_AXES], const double *faults)
{
    const double x = axes[0] - faults[0] * axes[1];
    return (vec3){x, axes[1], axes[2] - faults[0] * x};
}

/* Tram's own reader runs the other controls' subprograms, and hands rs274 the result. */
TEST(a_skewed_circle_and_helix_hold_across_the_range_on_each_mill_control)
{
    static const char *const controls[] = {"linuxcnc", "fanuc", "haas", "sinumerik", "heidenhain"};
    static const double skews[] = {-0.001, 0.0007, 0.001};
    write_file("skew.xml",
               "<macro version='1' kind='mill'><measured name='skew' setting='user.skew' range='0.001'/>"
               "<let name='z'>z + skew * x</let><let name='x'>x + skew * y</let></macro>");
    write_file("bore.ngc", "G21 G17\n"
                           "S500 M3\n"
                           "G0 X100 Y0 Z0\n"
                           "G3 I8 Z-2 F500\n"
                           "G2 X90 R5\n"
                           "M2\n");
    for (size_t i = 0; i < sizeof controls / sizeof controls[0]; i++) {
        assert_int_equal(shell("\"$TRAM\" post bore.ngc -m mill-%s --correct ./skew.xml --parametric --set "
                               "user.skew=0.000123 -o out.nc",
                               controls[i])
                             .status,
                         0);
        for (size_t k = 0; k < sizeof skews / sizeof skews[0]; k++) {
            assert_int_equal(shell("sed 's/0.000123$/%g/' out.nc >typed.nc && \"$TRAM\" post typed.nc --from "
                                   "%s -m mill-linuxcnc -o typed.ngc",
                                   skews[k], controls[i])
                                 .status,
                             0);
            assert_true(stray("bore.ngc", "typed.ngc", skewed, &skews[k]) < 0.0025);
        }
    }
}

/* With the same cutter, on a table that turns about (0, 0, -50). */
static vec3 on_trunnion(const double axes[CANON_AXES], const double *faults)
{
    const double a = axes[3] * M_PI / 180;
    const vec3 spindle = vec3_unit((vec3){tan(faults[0]), tan(faults[1]), 1});
    const vec3 tip = about_x(vec3_step((vec3){axes[0], axes[1], axes[2] + 50 + 80}, spindle, -80), a);
    const vec3 lean = about_x(spindle, a);
    assert_near(lean.y, 0, 2e-6);
    assert_near(axes[5], 0, 1e-9);
    return (vec3){tip.x, tip.y, tip.z - 50 - 50 * hypot(lean.x, lean.y)};
}

TEST(a_trunnion_cancels_the_slope_about_its_tilting_axis_and_lifts_for_the_rest)
{
    write_file("face.ngc", facing);
    post("face.ngc",
         "-m trunnion-linuxcnc --correct slope --tool 1=face,d=100,length=180 --set "
         "spindle.reference-length=100",
         "--set spindle.slope-x=1arcmin --set spindle.slope-y=3arcmin");
    assert_true(stray("face.ngc", "out.ngc", on_trunnion, (double[]){arc_minute, 3 * arc_minute}) < 0.001);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_roll_is_within_two_and_a_half_microns_where_uncorrected_it_is_over_250_off),
        cmocka_unit_test(the_origin_and_the_height_of_the_tool_count),
        cmocka_unit_test(the_parametric_roll_holds_that_for_other_angles_and_stops_for_larger_ones),
        cmocka_unit_test(the_roll_holds_that_when_it_is_made_parametric_in_place),
        cmocka_unit_test(the_subprogram_alone_serves_a_typed_program),
        cmocka_unit_test(springback_is_taken_out_along_the_bar_for_any_force),
        cmocka_unit_test(slope_squareness_and_a_table_are_taken_out_together),
        cmocka_unit_test(a_skewed_circle_and_helix_hold_across_the_range_on_each_mill_control),
        cmocka_unit_test(a_trunnion_cancels_the_slope_about_its_tilting_axis_and_lifts_for_the_rest)};
    scratch_enter();
    return cmocka_run_group_tests(tests, NULL, NULL);
}
