/* What must hold for any program, tried on seeded ones. */
#include "support/random_program.h"
#include "support/scratch.h"
#include "support/testing.h"
#include "tram.h"

enum { SEEDS = 10, POINTS = 12 };

static const char *const mills[] = {"mill-linuxcnc", "router-grbl",    "mill-fanuc",
                                    "mill-haas",     "mill-sinumerik", "mill-heidenhain"};

/* Gives the program; or NULL after a refusal. `said` takes the diagnostics and the summary. */
static char *post(const char *input, const char *machine, const char *const options[], char said[4096])
{
    tram *engine = tram_new();
    FILE *stream = fmemopen(said, 4096, "w");
    tram_option(engine, "machine", machine);
    for (; *options; options += 2)
        assert_int_equal(tram_option(engine, options[0], options[1]), TRAM_DONE);
    const tram_status status = tram_post(engine, input, "out.nc", NULL);
    tram_report(engine, TRAM_SUMMARY, stream);
    tram_report(engine, TRAM_DIAGNOSTICS, stream);
    fclose(stream);
    tram_free(engine);
    return status == TRAM_DONE ? read_file("out.nc") : NULL;
}

#define POST(input, machine, said, ...) post(input, machine, (const char *[]){__VA_ARGS__, NULL}, said)

/* A control may lack what a program needs, but read-back must never be what refuses it. */
TEST(any_program_reads_back_the_same_through_any_post)
{
    for (size_t i = 0; i < sizeof mills / sizeof *mills; i++) {
        int written = 0;
        for (uint64_t seed = 1000; seed < 1000 + 3 * SEEDS; seed++) {
            char said[4096];
            (seed % 3 ? write_random_program : write_random_contour)("in.ngc", seed);
            char *text =
                POST("in.ngc", mills[i], said, "set", seed % 2 ? "output.units=inch" : "output.units=mm",
                     "tool", "1=flat,d=2", "tool", "2=flat,d=3", "tool", "3=flat,d=4");
            if (text ? !strstr(said, "verified by read-back") : strstr(said, "read-back") != NULL)
                fail_msg("seed %d for %s: %s", (int)seed, mills[i], said);
            written += text != NULL;
            free(text);
        }
        if (written < SEEDS)
            fail_msg("only %d were written for %s", written, mills[i]);
    }
}

/* Toward the chuck, with each radius and Z. */
static void write_contour(uint64_t *seed, double radii[POINTS], double places[POINTS])
{
    FILE *file = fopen("in.ngc", "w");
    fputs("G21 G18 G8 G95 F0.2\nT1 M6\nG43 H1 S100 M3\n", file);
    for (int i = 0; i < POINTS; i++) {
        radii[i] = 10 + random_below(seed, 200);
        places[i] = (i ? places[i - 1] : 4000) - 20 - random_below(seed, 300);
        fprintf(file, "G%d X%.0f Z%.0f\n", i > 0, radii[i], places[i]);
    }
    fputs("M2\n", file);
    fclose(file);
}

TEST(a_correction_of_zero_changes_nothing)
{
    static const char *const lathes[] = {"lathe-linuxcnc", "lathe-fanuc", "lathe-haas", "lathe-sinumerik"};
    for (uint64_t seed = 0; seed < 2 * SEEDS; seed++) {
        char said[4096];
        const bool is_turned = seed % 2;
        const char *machine = is_turned ? lathes[seed / 2 % 4] : mills[seed / 2 % 6];
        const char *cutter = is_turned ? "1=turn,corner=0.8,tip=3" : "1=ball,d=6";
        if (is_turned)
            write_contour(&(uint64_t){seed}, (double[POINTS]){0}, (double[POINTS]){0});
        else
            write_random_contour("in.ngc", seed);
        char *plain =
            POST("in.ngc", machine, said, "tool", cutter, "tool", "2=ball,d=3", "tool", "3=ball,d=4");
        char *corrected = POST("in.ngc", machine, said, "tool", cutter, "tool", "2=ball,d=3", "tool",
                               "3=ball,d=4", "correct", is_turned ? "centres" : "slope");
        if (!plain || !corrected || strcmp(plain, corrected) != 0)
            fail_msg("seed %d for %s: %s\n%s\n%s", (int)seed, machine, said, plain, corrected);
        free(plain);
        free(corrected);
    }
}

static double off_contour(double radius, double z, const double radii[POINTS], const double places[POINTS])
{
    double least = HUGE_VAL;
    for (int i = 1; i < POINTS; i++) {
        const double way[2] = {radii[i] - radii[i - 1], places[i] - places[i - 1]};
        const double from[2] = {radius - radii[i - 1], z - places[i - 1]};
        const double share =
            fmin(fmax((from[0] * way[0] + from[1] * way[1]) / (way[0] * way[0] + way[1] * way[1]), 0), 1);
        least = fmin(least, hypot(from[0] - share * way[0], from[1] - share * way[1]));
    }
    return least;
}

/* The work turns about the line of centres, so the tip leaves its distance from that line, at its place along
 * it. */
TEST(the_centres_undo_their_correction)
{
    for (uint64_t number = 0; number < 2 * SEEDS; number++) {
        uint64_t seed = number;
        double radii[POINTS];
        double places[POINTS];
        char said[4096];
        const double across = random_between(&seed, -2e-3, 2e-3);
        const double up = random_between(&seed, -2e-3, 2e-3);
        char *given[2] = {text_of("centres.horizontal=%.9fmm/m", 1000 * across),
                          text_of("centres.vertical=%.9fmm/m", 1000 * up)};
        write_contour(&seed, radii, places);
        char *text = POST("in.ngc", "lathe-linuxcnc", said, "correct", "centres", "set", given[0], "set",
                          given[1], "set", "output.diameter=off");
        double at[2] = {0, 0};
        int count = 0;
        for (char *rest = text, *line; (line = strsep(&rest, "\n"));) {
            const double from[2] = {at[0], at[1]};
            if (*line == '(' || !strpbrk(line, "XZ"))
                continue;
            for (int i = 0; i < 2; i++)
                at[i] = strchr(line, "XZ"[i]) ? strtod(strchr(line, "XZ"[i]) + 1, NULL) : at[i];
            for (int half = count++ ? 1 : 2; half <= 2; half++) {
                const double x = from[0] + (at[0] - from[0]) * half / 2;
                const double z = from[1] + (at[1] - from[1]) * half / 2;
                const double along = (x * across + z) / sqrt(1 + across * across + up * up);
                assert_near(off_contour(sqrt(x * x + z * z - along * along), along, radii, places), 0,
                            0.0025);
            }
        }
        assert_true(count >= POINTS);
        free(text);
        free(given[0]);
        free(given[1]);
    }
}

/* Wherever a transfer breaks off before the end, the program is refused or warned of. */
TEST(a_program_that_is_cut_short_is_never_taken_in_silence)
{
    static const char *const dialects[] = {"linuxcnc",  "grbl",       "fanuc", "haas",
                                           "sinumerik", "heidenhain", "apt"};
    uint64_t seed = 1;
    shell("cp \"$CHECKOUT\"/samples/* .");
    for (size_t i = 0; i < sizeof dialects / sizeof *dialects; i++) {
        char said[4096];
        char *text =
            i < 6 ? POST("bracket.ngc", mills[i], said, "verify", "on") : read_file("blade-channel.apt");
        const char *end = text;
        for (const char *next = text; (next = strstr(next + 1, i < 6 ? "Z" : "GOTO"));)
            end = next;
        for (int k = 0; k < 2 * SEEDS; k++) {
            write_bytes("short.nc", text, (size_t)random_between(&seed, 0, (double)(end - text)));
            char *posted = POST("short.nc", "trunnion-fanuc", said, "from", dialects[i]);
            if (posted && !strstr(said, "cut short"))
                fail_msg("%s: %s", said, read_file("short.nc"));
            free(posted);
        }
        free(text);
    }
}

int main(void)
{
    scratch_enter();
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(any_program_reads_back_the_same_through_any_post),
        cmocka_unit_test(a_correction_of_zero_changes_nothing),
        cmocka_unit_test(the_centres_undo_their_correction),
        cmocka_unit_test(a_program_that_is_cut_short_is_never_taken_in_silence),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
