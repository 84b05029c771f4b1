/* Fails each of Tram's own allocations in turn. The linker sends them here; libxml2's are not reached. */
#include <stdatomic.h>
#include <unistd.h>

#include "support/scratch.h"
#include "support/testing.h"
#include "tram.h"

static atomic_long until_failure = -1;

static bool may_allocate(void)
{
    return until_failure-- != 0;
}

// NOLINTBEGIN(bugprone-reserved-identifier): the linker's names
void *__real_malloc(size_t size);
void *__real_calloc(size_t count, size_t size);
void *__real_realloc(void *block, size_t size);

void *__wrap_malloc(size_t size)
{
    return may_allocate() ? __real_malloc(size) : NULL;
}

void *__wrap_calloc(size_t count, size_t size)
{
    return may_allocate() ? __real_calloc(count, size) : NULL;
}

void *__wrap_realloc(void *block, size_t size)
{
    return may_allocate() ? __real_realloc(block, size) : NULL;
}
// NOLINTEND(bugprone-reserved-identifier)

static tram_status work(tram *engine, const char *input)
{
    return !input                                            ? tram_grind(engine, "out", NULL)
           : strstr(input, ".csv")                           ? tram_fit(engine, "centres", input)
           : strstr(input, "check") || strstr(input, ".apt") ? tram_check(engine, input)
           : strstr(input, "edit")                           ? tram_correct(engine, input, "out", NULL)
                                                             : tram_post(engine, input, "out", NULL);
}

/* Gives what it said, and what it wrote in `written`. */
static char *run(const char *input, const char *const options[], long failing, char **written,
                 bool *has_failed)
{
    tram *engine = tram_new();
    for (; *options; options += 2)
        assert_int_equal(tram_option(engine, options[0], options[1]), TRAM_DONE);
    unlink("out");
    until_failure = failing;
    const tram_status status = work(engine, input);
    *has_failed = failing >= 0 && until_failure < 0;
    until_failure = -1;
    char *said = NULL;
    FILE *stream = open_memstream(&said, &(size_t){0});
    fprintf(stream, "%d\n", status);
    tram_report(engine, TRAM_DIAGNOSTICS, stream);
    tram_report(engine, TRAM_SUMMARY, stream);
    fclose(stream);
    tram_free(engine);
    *written = read_file("out");
    return said;
}

/* Either the run says that memory ran out and writes nothing, or it does just what it does with enough. */
static void fail_each(const char *input, const char *const options[])
{
    char *whole = NULL;
    bool has_failed = false;
    char *usual = run(input, options, -1, &whole, &has_failed);
    long failing = 0;
    assert_true(*usual != '2');
    for (has_failed = true; has_failed; failing++) {
        char *written = NULL;
        char *said = run(input, options, failing, &written, &has_failed);
        const bool is_usual =
            strcmp(said, usual) == 0 && strcmp(written ? written : "", whole ? whole : "") == 0;
        if (!is_usual && !(*said == '2' && strstr(said, "memory") && !written))
            fail_msg("allocation %ld of %s gave: %s", failing, input ? input : "grind", said);
        free(said);
        free(written);
    }
    assert_true(failing > 3);
    free(usual);
    free(whole);
}

#define FAIL_EACH(input, ...) fail_each(input, (const char *[]){__VA_ARGS__, NULL})

TEST(each_reader_and_writer_says_when_memory_runs_out)
{
    FAIL_EACH("bracket.ngc", "machine", "mill-heidenhain", "report", "page.html");
    FAIL_EACH("bracket.ngc", "machine", "mill-sinumerik");
    FAIL_EACH("roll.ngc", "machine", "lathe-fanuc", "correct", "centres", "parametric", "on");
    FAIL_EACH("test-cut.csv", "picture", "plot.svg");
}

TEST(each_check_and_correction_says_when_memory_runs_out)
{
    write_file("wall.ngc", "G21 S900 M3\n"
                           "G0 X-5 Y0 Z-2\n"
                           "G1 X5 F90\n"
                           "G0 Z5\n"
                           "M2\n");
    FAIL_EACH("blade-channel.apt", "machine", "mill4-linuxcnc", "job", "blade-channel.xml", "report",
              "page.html");
    FAIL_EACH("wall.ngc", "machine", "mill-haas", "correct", "feed,deflection", "material", "brass", "stock",
              "box:0,2,-5,4,5,0", "set", "stock.resolution=0.5", "tool",
              "1=flat,d=6,flutes=2,helix=30,stickout=20", "report", "page.html");
    write_file("diameters.csv", "z,diameter\n500,300.02\n1000,300.03\n");
    FAIL_EACH("roll.ngc", "machine", "lathe-fanuc", "correct", "profile", "measured", "diameters.csv");
    FAIL_EACH(NULL, "machine", "double-disc-linuxcnc", "job", "rollers.xml", "parametric", "on", "set",
              "grind.nu=0.14", "set", "grind.gamma=0.23");
}

TEST(tools_models_and_set_ups_say_when_memory_runs_out)
{
    write_file("check.ngc", "G21 S900 M3\nG0 X-5 Y0 Z-0.5\nG1 X9 F90\nM2\n");
    write_file("bit.fctb", "{\"shape\": \"endmill\", \"parameter\": {\"Diameter\": \"3 mm\"}}");
    write_file("two.xml", "<job version='1'><tools file='bit.fctb'/><stock box='0,-2,-3,4,2,0'/>"
                          "<set name='stock.resolution' value='1'/><setup program='first.ngc'/>"
                          "<setup program='check.ngc' turn='0,0,180'><part file='p.stl'/></setup></job>");
    shell("cp check.ngc first.ngc; \"$CHECKOUT\"/tests/cases/solid box 0 -2 -3 4 2 -1 >p.stl");
    FAIL_EACH("check.ngc", "machine", "mill-linuxcnc", "job", "two.xml");
}

TEST(an_edit_says_when_memory_runs_out)
{
    shell("cp roll.ngc edit.ngc");
    FAIL_EACH("edit.ngc", "machine", "lathe-linuxcnc", "correct", "centres", "set",
              "centres.horizontal=0.1mm/m");
    FAIL_EACH("edit.ngc", "machine", "lathe-linuxcnc", "correct", "centres", "parametric", "on", "set",
              "macro.range=0.1mm/m");
}

int main(void)
{
    scratch_enter();
    shell("cp \"$CHECKOUT\"/samples/* .");
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_reader_and_writer_says_when_memory_runs_out),
        cmocka_unit_test(tools_models_and_set_ups_say_when_memory_runs_out),
        cmocka_unit_test(an_edit_says_when_memory_runs_out),
        cmocka_unit_test(each_check_and_correction_says_when_memory_runs_out),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
