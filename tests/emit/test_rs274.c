/* Source and output, both run through LinuxCNC's own interpreter, must cut the same path in the same time.
 * JUDGE_SEEDS in the environment asks for more random programs. rs274 prints inches to 0.0025 mm, so among
 * several hundred a long arc may miss the margin through that alone. */
#include "support/canon.h"
#include "support/random_program.h"
#include "support/scratch.h"
#include "support/testing.h"

#define SAMPLES "/usr/share/linuxcnc/ncfiles/"
static const double margin = 0.006;

typedef enum { LINUXCNC = 1, GRBL = 2, FANUC = 4, ALL = 7, FOUR_AXES = 8, LATHE = 16 } targets;

static const char *machine_name(targets one)
{
    return one == LINUXCNC ? "mill-linuxcnc"
           : one == GRBL   ? "router-grbl"
           : one == FANUC  ? "mill-fanuc"
           : one == LATHE  ? "lathe-linuxcnc"
                           : "mill4-linuxcnc";
}

/* rs274 would take P for seconds, and knows no reason for the retract before a tool change. */
static void translate_from_fanuc(void)
{
    finished result =
        shell("sed -i -E -e '/G4 |G8[2469] /s/P([0-9]+)/P[\\1\\/1000]/' "
              "-e '/G91 G28 Z0.$/{:more;N;/(G90|M5|M9)$/b more;/ M6$/s/^[^\\n]*\\n//}' posted.ngc");
    assert_int_equal(result.status, 0);
}

static void run_rs274(const char *path, toolpath *found)
{
    char *complaint = canon_run(path, found);
    if (complaint)
        fail_msg("rs274 refuses %s: %s", path, complaint);
    assert_true(found->count > 0);
}

static char *difference_after_posting(const char *path, const toolpath *source, targets one,
                                      const char *flags)
{
    if (shell("\"$TRAM\" post '%s' --from linuxcnc -m %s %s %s -o posted.ngc", path, machine_name(one),
              canon_tool_flags, flags)
            .status != 0)
        return read_file("stderr");
    if (one == FANUC)
        translate_from_fanuc();
    toolpath posted;
    run_rs274("posted.ngc", &posted);
    char *difference = canon_compare(source, &posted, margin, one != GRBL);
    free(posted.pieces);
    return difference;
}

static void judge(const char *path, targets machines, const char *flags, const char *name)
{
    toolpath source;
    run_rs274(path, &source);
    for (targets one = LINUXCNC; one <= LATHE; one *= 2) {
        char *difference = machines & one ? difference_after_posting(path, &source, one, flags) : NULL;
        if (difference)
            fail_msg("%s for %s %s: %s", name, machine_name(one), flags, difference);
    }
    free(source.pieces);
}

TEST(the_samples_of_linuxcnc_cut_the_same)
{
    static const struct {
        const char *name;
        targets machines;
    } samples[] = {
        {"3D_Chips", ALL},
        {"3dtest", ALL},
        {"arcspiral", ALL},
        {"cds", ALL},
        {"comp", ALL},
        {"comp-g1", ALL},
        {"comp311", ALL},
        {"comp311_2", ALL},
        {"daisy", FOUR_AXES},
        {"flowsnake", ALL},
        {"gmoccapy_2_tools_with_cutter_radius_compensation", ALL},
        {"hole-circle", ALL},

        {"lathe_pawn", ALL | LATHE},
        {"lathecomp", LATHE},
        {"threading", LATHE},
        {"plasmatest", ALL},
        {"polar", ALL},
        {"skeleton", ALL},
        {"spiral", ALL},
        {"tort", ALL},
    };
    for (size_t i = 0; i < sizeof samples / sizeof samples[0]; i++) {
        char *path = text_of(SAMPLES "%s.ngc", samples[i].name);
        /* rs274 starts in millimetres. */
        judge(path, samples[i].machines, "--set input.units=mm", samples[i].name);
        free(path);
    }
}

TEST(the_sample_of_tram_cuts_the_same_in_either_unit)
{
    char *path = text_of("%s/samples/bracket.ngc", scratch_checkout());
    judge(path, ALL, "--set output.units=mm", "bracket");
    judge(path, ALL, "--set output.units=inch", "bracket");
    free(path);
}

TEST(threads_and_each_direction_of_a_tools_tip_cut_the_same)
{
    for (int tip = 1; tip <= 9; tip++) {
        char *program = text_of("G21 G18 G7 G96 D2000 S120 M3 G95 F0.2\n"
                                "G0 X10 Z8\n"
                                "G42.1 D1.6 L%d\n"
                                "G1 X20 Z2\n"
                                "Z-5\n"
                                "G2 X26 Z-8 I3\n"
                                "G1 X30\n"
                                "X36 Z-12\n"
                                "Z-20\n"
                                "G40\n"
                                "X50\n"
                                "G97 S400\n"
                                "G0 X24 Z5\n"
                                "G76 P1.5 Z-20 I%d J0.4 K1.8 R%g Q29.5 H%d E1.5 L%d\n"
                                "G0 X20 Z5\n"
                                "G33 X26 Z-9 K2\n"
                                "M2\n",
                                tip, tip % 2 ? -4 : 4, 1 + tip / 9.0, tip % 3, tip % 4);
        write_file("source.ngc", program);
        judge("source.ngc", LATHE, tip % 2 ? "" : "--set output.diameter=off", program);
        free(program);
    }
}

static void judge_seeds(void (*write_program)(const char *path, uint64_t seed), targets machines)
{
    static const char *const flags[] = {"", "--set output.units=mm", "--set output.units=inch",
                                        "--set arc.helix=off --set output.block-numbers=on"};
    const char *asked = getenv("JUDGE_SEEDS");
    uint64_t count = asked ? strtoull(asked, NULL, 10) : 40;
    for (uint64_t seed = 1; seed <= count; seed++) {
        char *name = text_of("seed %d", (int)seed);
        write_program("source.ngc", seed);
        judge("source.ngc", machines, flags[seed % 4], name);
        /* No interpreter is available for these, so they are only read back. */
        if (shell("for m in haas sinumerik heidenhain; do \"$TRAM\" post source.ngc --from linuxcnc -m "
                  "mill-$m %s %s -o posted.ngc; done 2>&1 | grep -A1 'error: read-back'",
                  canon_tool_flags, flags[seed % 4])
                .status == 0)
            fail_msg("%s: %s", name, read_file("stdout"));
        free(name);
    }
}

TEST(random_programs_cut_the_same)
{
    judge_seeds(write_random_program, ALL);
}

TEST(computed_cutter_compensation_cuts_as_linuxcnc_does)
{
    judge_seeds(write_random_contour, ALL);
}

TEST(the_judge_sees_a_small_fault_of_each_kind)
{
    static const char program[] = "G21 T%d M6\n"
                                  "S%d M3\n"
                                  "G0 X10 Y0\n"
                                  "G1 X20 Y%g F%d\n"
                                  "G%d X30 Y0 R20\n"
                                  "G4 P%g\n"
                                  "G%d X0\n"
                                  "M2\n";
    char *texts[] = {
        text_of(program, 1, 900, 0.0, 100, 2, 1.0, 0),  text_of(program, 2, 900, 0.0, 100, 2, 1.0, 0),
        text_of(program, 1, 901, 0.0, 100, 2, 1.0, 0),  text_of(program, 1, 900, 0.01, 100, 2, 1.0, 0),
        text_of(program, 1, 900, 0.0, 101, 2, 1.0, 0),  text_of(program, 1, 900, 0.0, 100, 3, 1.0, 0),
        text_of(program, 1, 900, 0.0, 100, 2, 1.01, 0), text_of(program, 1, 900, 0.0, 100, 2, 1.0, 1)};
    enum { COUNT = sizeof texts / sizeof texts[0] };
    toolpath paths[COUNT];
    for (int i = 0; i < COUNT; i++) {
        write_file("source.ngc", texts[i]);
        run_rs274("source.ngc", &paths[i]);
        char *difference = canon_compare(&paths[0], &paths[i], margin, true);
        assert_int_equal(difference != NULL, i > 0);
        free(difference);
        free(texts[i]);
    }
    for (int i = 0; i < COUNT; i++)
        free(paths[i].pieces);
}

int main(void)
{
    scratch_enter();
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_judge_sees_a_small_fault_of_each_kind),
        cmocka_unit_test(the_samples_of_linuxcnc_cut_the_same),
        cmocka_unit_test(the_sample_of_tram_cuts_the_same_in_either_unit),
        cmocka_unit_test(threads_and_each_direction_of_a_tools_tip_cut_the_same),
        cmocka_unit_test(random_programs_cut_the_same),
        cmocka_unit_test(computed_cutter_compensation_cuts_as_linuxcnc_does),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
