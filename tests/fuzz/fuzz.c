/* libFuzzer's entry for each of Tram's readers; TRAM_FUZZ names which. It works in the present folder. */
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "read/detect.h"
#include "run/session.h"
#include "support/scratch.h"
#include "tram.h"

static const char *const machines[] = {"mill-fanuc",         "router-grbl",       "mill-heidenhain",
                                       "trunnion-sinumerik", "trunnion-linuxcnc", "lathe-fanuc",
                                       "lathe-linuxcnc"};
static const char program[] =
    "G21 G17 G90 (a note)\nT1 M6\nG43 H1 S900 M3 M8\nG0 X0 Y0\nZ5\nG1 Z-1 F90\nG2 X10 I5\n"
    "G0 Z5\nG83 X20 Z-4 R1 Q2\nG80\nG4 P1\nG28\nM2\n";

static page *read_back(page_sink *in, const page *filled);

static struct {
    page_sink in;
    readback *verifier;
    page only;
} pages = {.in = {read_back}};

static page *read_back(page_sink *in, const page *filled)
{
    (void)in;
    if (filled)
        readback_page(pages.verifier, filled);
    return page_emptied(&pages.only);
}

/* Loading a machine takes far longer than a short program does, so each is loaded once. */
static session *session_for(size_t number)
{
    static request wanted[COUNT(machines)];
    static session *loaded[COUNT(machines)];
    static outcome result;
    static diagnostics diag;
    if (!loaded[number]) {
        settings_init(&wanted[number].job.set);
        wanted[number].job.set.input.max_repeats = 2000;
        wanted[number].job.set.tolerance = 0.05;
        wanted[number].machine = machines[number];
        wanted[number].verify = true;
        tools_add(&wanted[number].job.tools,
                  machines[number][0] == 'l' ? "1=turn,corner=0.8,tip=3" : "1=flat,d=6", &diag);
        loaded[number] = session_new(&wanted[number], "input", (destination){0}, &result, &diag);
        if (!loaded[number] || !session_load_machine(loaded[number]))
            abort();
    }
    outcome_clear(&result);
    diag_clear(&diag);
    return loaded[number];
}

/* The size chooses the machine, and whether the dialect is detected. */
static void post_program(const char *name, size_t size)
{
    session *run = session_for(size % COUNT(machines));
    run->how = (reading){.language = size % 11 ? dialect_named(name, run->diag, (location){0}) : NULL,
                         .job = &run->job,
                         .files = &run->beside,
                         .diag = run->diag};
    if (session_load_input(run) && session_start_verifier(run, NULL)) {
        const program_heading heading = {.path = "input"};
        pass *passes = NULL;
        session_set_purpose(run, FOR_CONTROL);
        session_set_units(run, size % 3 ? UNITS_MM : UNITS_INCH);
        pages.verifier = run->verifier;
        run->writer = (emitter){0};
        run->how.out =
            chain_start(&passes, &run->context,
                        emitter_init(&run->writer, &run->post, &run->job.set, run->diag, &pages.in, heading));
        read_program(&run->how, &run->input);
        read_back(NULL, &pages.only);
        pass_free_chain(passes);
        readback_free(run->verifier);
    }
    source_free(&run->input);
    subprogram_files_free(&run->beside);
}

static tram *engine_with(const char *name, const char *value)
{
    tram *engine = tram_new();
    tram_option(engine, "machine", "mill-fanuc");
    tram_option(engine, "tolerance", "0.05");
    tram_option(engine, "tool",
                "1=bull,d=6,corner=1,flutes=2,helix=30,cut=9,stickout=20,holder-d=20,length=90");
    tram_option(engine, name, value);
    return engine;
}

static void finish(tram *engine)
{
    FILE *nowhere = fopen("/dev/null", "w");
    for (tram_report_form form = TRAM_DIAGNOSTICS; nowhere && form <= TRAM_JSON; form++)
        tram_report(engine, form, nowhere);
    if (nowhere)
        fclose(nowhere);
    tram_free(engine);
}

/* Each line is a flag and its value. None may name a file in another folder. */
static void take_flags(char *text, size_t size)
{
    tram *engine = engine_with("set", "stock.resolution=1");
    for (char *line; (line = strsep(&text, "\n"));) {
        const char *name = strsep(&line, " ");
        if (line && span_among(span_of(name), "set tool stock correct from material") &&
            strcmp(line, "-") != 0 && (!strchr(line, '/') || strcmp(name, "set") == 0))
            tram_option(engine, name, line);
    }
    if (size % 2)
        tram_check(engine, "program.ngc");
    else
        tram_post(engine, "program.ngc", NULL, NULL);
    finish(engine);
}

/* What is no XML is one line of a post's template. */
static void take_post(const char *text, size_t size)
{
    static const char *const events[] = {"line", "rapid", "arc", "hole", "tool-change", "start", "comment"};
    char *whole =
        *text == '<' ? text_of("%s", text)
                     : text_of("<post version='1' extends='fanuc'><on event='%s'><line>%s</line></on></post>",
                               events[size % COUNT(events)], text);
    write_file("input.xml", whole);
    free(whole);
    tram *engine = engine_with("post", "input.xml");
    tram_post(engine, "program.ngc", NULL, NULL);
    finish(engine);
}

static void take_formula(size_t size)
{
    rename("input", "input.xml");
    tram *engine = engine_with("correct", "input.xml");
    tram_option(engine, "machine", size % 2 ? "mill-linuxcnc" : "lathe-sinumerik");
    tram_option(engine, "parametric", size % 3 ? "on" : "off");
    tram_post(engine, size % 2 ? "program.ngc" : "turned.ngc", NULL, NULL);
    finish(engine);
}

static void take_shape(const char *path, size_t size)
{
    static diagnostics diag;
    static job given;
    scene setup = {0};
    settings_init(&given.set);
    diag_clear(&diag);
    rename("input", path);
    snprintf(given.part, sizeof given.part, "%s", path);
    if (scene_load(&setup, &given, size % 2, &diag))
        obstacle_holds(&setup.part, (vec3){1, 1, 1});
    scene_free(&setup);
}

static void take_table(size_t size)
{
    static const char *const kinds[] = {"centres", "plane", "forces", "trials"};
    for (size_t i = 0; i < COUNT(kinds); i++) {
        tram *fitter = tram_new();
        tram_option(fitter, "tool", "1=flat,d=8,flutes=4");
        tram_fit(fitter, kinds[i], "input");
        finish(fitter);
    }
    tram *engine = tram_new();
    write_file("shaft.nc", "G21 G18 G99\nT0101\nS500 M3\nG0 X20. Z1.\nG1 Z-50. F0.2\nX30. Z-99.\nM30\n");
    tram_option(engine, "machine", "lathe-fanuc");
    tram_option(engine, "correct", "profile");
    tram_option(engine, "measured", "input");
    tram_post(engine, "shaft.nc", NULL, NULL);
    finish(engine);
    take_shape("input.csv", size);
}

/* As a tool library, and as a program whose comments describe tools. */
static void take_tools(void)
{
    tram *engine = engine_with("tools", "input");
    tram_check(engine, "program.ngc");
    finish(engine);
    engine = tram_new();
    tram_option(engine, "machine", "router-grbl");
    tram_option(engine, "set", "input.max-repeats=1000");
    tram_check(engine, "input");
    finish(engine);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    const char *name = getenv("TRAM_FUZZ");
    char *text = strndup(size ? (const char *)data : "", size);
    if (!name || !text)
        abort();
    write_bytes("input", (const char *)data, size);
    if (!platform_is_file("program.ngc")) {
        write_file("program.ngc", program);
        write_file("turned.ngc",
                   "G21 G18 G7 G95\nT1 M6\nG43 H1 S90 M3\nG0 X50 Z90\nG1 Z20 F0.2\nG2 X60 Z15 R5\nM2\n");
    }
    if (strcmp(name, "flags") == 0)
        take_flags(text, size);
    else if (strcmp(name, "template") == 0)
        take_post(text, size);
    else if (strcmp(name, "formula") == 0)
        take_formula(size);
    else if (strcmp(name, "stl") == 0)
        take_shape("input.stl", size);
    else if (strcmp(name, "tools") == 0)
        take_tools();
    else if (strcmp(name, "csv") == 0)
        take_table(size);
    else
        post_program(name, size);
    free(text);
    return 0;
}
