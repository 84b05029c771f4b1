/* Each fact of each control is broken in the writer, and read-back must refuse what is then written. */
#include "read/controls/facts.h"
#include "run/session.h"
#include "support/scratch.h"
#include "support/testing.h"

#define MILL     \
    "G21 G90\n"  \
    "T1 M6\n"    \
    "S1000 M3\n" \
    "M8\n"       \
    "G0 X0 Y0\n" \
    "G43 H1 Z10\n"
#define ROTARY MILL "G0 A0 C0\n"
#define LATHE       \
    "G21 G18 G7\n"  \
    "T1 M6 G43\n"   \
    "G97 S500 M3\n" \
    "M8\n"          \
    "G0 X30 Z2\n"
#define TURRET      \
    "G21 G99\n"     \
    "T0101\n"       \
    "G97 S500 M3\n" \
    "G0 X30. Z2.\n"

/* `lathe` may be NULL. Where the writer goes by its templates and not by the table, `post` breaks those. */
static const struct {
    const char *dialect, *mill, *lathe, *post;
} programs[FACT_COUNT] = {
    [FACT_STOP_HALTS_SPINDLE] = {"linuxcnc", MILL "M0\nG1 Z-1 F100\n", LATHE "M0\nG1 Z-1 F100\n"},
    [FACT_STOP_HALTS_COOLANT] = {"linuxcnc", MILL "M0\nG1 Z-1 F100\n", LATHE "M0\nG1 Z-1 F100\n"},
    [FACT_G28_CANCELS_LENGTH] = {"linuxcnc", MILL "G91 G28 Z0\nG90 G0 Z5\n"},
    [FACT_TCP_CANCELS_OFFSET] = {"fanuc", "G21 G90\n"
                                          "T1 M6\n"
                                          "S1000 M3\n"
                                          "G0 A0 C0\n"
                                          "G43.4 H1\n"
                                          "G0 X0 Y0 Z9.\n"
                                          "G1 X9. A9. F99.\n"},
    [FACT_MACHINE_MOVE_KEEPS_LENGTH] = {"linuxcnc", MILL "G53 G0 Z-9\n"},
    [FACT_OFFSET_CALL_MOVES] = {"linuxcnc", NULL, LATHE "G49\nG0 X90 Z90\n"},
    [FACT_CAP_STANDS_ALONE] = {"fanuc", NULL, TURRET "G50 S900\nG1 Z-1. F0.1\n"},
    [FACT_CAP_HOLDS_FIXED_SPEED] = {"fanuc", NULL,
                                    TURRET "G50 S900\n"
                                           "S2000\n"
                                           "G1 Z-1. F0.1\n"},
    [FACT_STARTS_AFTER_MOTION] =
        {"linuxcnc", "G21 G90 S900 M3 M8\nG1 X9 F99\n", "G21 G18 S900 M3 M8\nG1 Z9 F99\n",
         "<on event='line'><line>M9</line><line>{feed-mode} G1 X{x} Z{z} F{feed} M8</line></on>"},
    [FACT_STOPS_AFTER_MOTION] = {"linuxcnc", "G21 G90 M5\nG0 X9\n", "G21 G18 M5\nG0 Z9\n",
                                 "<on event='rapid'><line>M3</line><line>%s X{x} Z{z} M5</line></on>"},
    [FACT_FEED_COUNTS_DEGREES] = {"linuxcnc", ROTARY "G1 X9 C90 F100\n"},
    [FACT_ROTARY_FEED_AT_DIAMETER] = {"linuxcnc", ROTARY "G1 C90 F100\n"},
    [FACT_ROTARY_ROLLS_OVER] = {"linuxcnc", ROTARY "G1 C270 F100\n"},
    [FACT_P_IS_SHARED] = {"linuxcnc", MILL "G82 Z-5 R2 P0.5 F200\n"
                                           "X9\n"
                                           "G80\n"},
    [FACT_PECKS_DO_NOT_DWELL] = {"haas", "G21 G90 S900 M3\n"
                                         "G0 X0 Y0 Z9.\n"
                                         "G83 Z-9. R2. Q3. P0.5 F99.\n"
                                         "G80\n"},
    [FACT_COMPENSATED_ARCS_IN_XY] = {"linuxcnc", MILL "G18 G41 D1 G1 X20 F100\n"
                                                      "X30\n"
                                                      "G2 X40 Z0 K-10\n"
                                                      "G1 Z-20\n"
                                                      "G40 Z-40\n"},
    [FACT_SIDE_CHANGE_NEEDS_MOVE] = {"fanuc", MILL "G41 D1 G1 X20 F100\n"
                                                   "X30\n"
                                                   "G42 X50 Y20\n"
                                                   "X70\n"
                                                   "G40 X90\n"},
    [FACT_NO_SECOND_REFERENCE] = {"linuxcnc", MILL "G91 G30 Z0\nG90\n", LATHE "G91 G30 Z0\nG90\n"},
    [FACT_NO_OTHER_M_CODES] = {"grbl", "G21 G90\nM20\n"},
};

typedef struct {
    request wanted;
    outcome result;
    diagnostics diag;
} trial;

static void set(trial *run, const char *name, const char *value)
{
    assert_true(settings_set(&run->wanted.job.set, name, value, LAYER_FLAG, &run->diag, (location){0}));
}

static void prepare(trial *run, fact which)
{
    job *given = &run->wanted.job;
    settings_init(&given->set);
    run->wanted.verify = true;
    run->wanted.language = dialect_named(programs[which].dialect, &run->diag, (location){0});
    set(run, "input.no-point", "units");
    set(run, "machine.retract-to-home", "off");
    if (which != FACT_P_IS_SHARED)
        return;
    given->is_parametric = true;
    set(run, "spindle.slope-x", "1arcmin");
    set(run, "spindle.reference-length", "100");
    assert_true(job_add_corrections(given, "slope", &run->diag, (location){0}));
    assert_true(tools_add(&given->tools, "1=flat,d=6,length=150", &run->diag));
}

/* Gives the first error, which the caller frees; NULL for a program that is verified. */
static char *post_program(const char *machine_name, const char *post_name, fact which, bool forgets)
{
    trial *run = calloc(1, sizeof *run);
    char *error = NULL;
    prepare(run, which);
    run->wanted.machine = machine_name;
    run->wanted.post = post_name;
    session *self = session_new(&run->wanted, "in.nc", (destination){0}, &run->result, &run->diag);
    if (session_load_all(self, TO_POST) && session_open_output(self)) {
        self->post.facts.of[which] = forgets ? NEVER : self->post.facts.of[which];
        session_translate(self);
    }
    session_free(self);
    for (size_t i = 0; i < run->diag.count && !error; i++)
        error = run->diag.kept[i].cost != FAULT_NONE ? strdup(run->diag.kept[i].message) : NULL;
    assert_true(error || run->result.verified);
    outcome_clear(&run->result);
    free(run);
    return error;
}

static void write_broken_post(fact which, const char *control, bool is_lathe)
{
    const char *mark = strstr(programs[which].post, "%s");
    const char *text = programs[which].post;
    char *whole = text_of("<post version='1' extends='%s%s'>%.*s%s%s</post>", control,
                          is_lathe ? "-lathe" : "", (int)(mark ? (size_t)(mark - text) : strlen(text)), text,
                          !mark                                ? ""
                          : strcmp(control, "heidenhain") == 0 ? "L FMAX"
                                                               : "G0",
                          mark ? mark + 2 : "");
    write_file("broken.xml", whole);
    free(whole);
}

static void break_fact(fact which, const char *control, bool is_lathe)
{
    const bool has_templates = programs[which].post != NULL;
    char *machine_name =
        text_of("%s-%s",
                strcmp(control, "grbl") == 0                                             ? "router"
                : is_lathe                                                               ? "lathe"
                : which == FACT_TCP_CANCELS_OFFSET || strstr(programs[which].mill, "C0") ? "trunnion"
                                                                                         : "mill",
                control);
    char *text = text_of("%sM30\n", is_lathe ? programs[which].lathe : programs[which].mill);
    write_file("in.nc", text);
    char *error = post_program(machine_name, NULL, which, false);
    if (error)
        fail_msg("%s, on %s: the sound writer is refused: %s", fact_statement(which), machine_name, error);
    free(error);
    if (has_templates)
        write_broken_post(which, control, is_lathe);
    error = post_program(machine_name, has_templates ? "broken.xml" : NULL, which, !has_templates);
    if (!error || strncmp(error, "read-back: ", strlen("read-back: ")) != 0)
        fail_msg("%s, on %s: read-back does not catch it: %s", fact_statement(which), machine_name,
                 error ? error : "verified");
    free(error);
    free(text);
    free(machine_name);
}

/* Such templates are right where the fact does not hold, so it is the fact that refuses them. */
static void try_without_fact(fact which)
{
    char *text = text_of("%sM30\n", programs[which].mill);
    write_file("in.nc", text);
    write_broken_post(which, "linuxcnc", false);
    char *error = post_program("mill-linuxcnc", "broken.xml", which, false);
    if (error)
        fail_msg("%s: %s", fact_statement(which), error);
    free(error);
    free(text);
}

TEST(read_back_catches_a_writer_that_breaks_any_fact_of_any_control)
{
    size_t all = 0;
    for (fact which = 0; which < FACT_COUNT; which++) {
        size_t broken = 0;
        for (unsigned i = 0; i < 2 * DIALECT_COUNT; i++) {
            const dialect_id id = i / 2;
            const bool is_lathe = i % 2;
            /* There is no post for Mach3, nor for a lathe with Klartext or GRBL. */
            const bool has_post =
                id != DIALECT_MACH3 && !(is_lathe && (id == DIALECT_HEIDENHAIN || id == DIALECT_GRBL));
            if (!has_post || facts_of(id, is_lathe ? KIND_LATHE : KIND_MILL).of[which] == NEVER)
                continue;
            if (!(is_lathe ? programs[which].lathe : programs[which].mill))
                fail_msg("%s: there is no program for %s", fact_statement(which), dialect_get(id)->name);
            break_fact(which, dialect_get(id)->name, is_lathe);
            broken++;
        }
        if (programs[which].post)
            try_without_fact(which);
        assert_true(broken > 0);
        all += broken;
    }
    print_message("%d facts, broken %zu times\n", FACT_COUNT, all);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(read_back_catches_a_writer_that_breaks_any_fact_of_any_control),
    };
    scratch_enter();
    return cmocka_run_group_tests(tests, NULL, NULL);
}
