/* Sound programs, with one block deleted or altered at a time. Wherever a simulation that knows the true
 * offsets and home finds a crash or a gouge, `tram check` must say something; of the sound ones, nothing.
 *
 * CRASH_SEEDS in the environment is the number of jobs for each machine and dialect. CRASH_KEEP names a
 * folder, by its whole path, that gets the files of each failure. JUDGE_SEEDS makes the run a short one. */
#include "crashes/crash_machine.h"
#include "crashes/crash_models.h"
#include "support/scratch.h"
#include "support/testing.h"

enum { JOBS = 2, MUTANTS = 20, SHORT_MUTANTS = 8, FAILURES_SHOWN = 5 };
/* At least one mutant in this many must crash, for each machine and dialect. */
enum { CRASH_RARITY = 8 };

typedef struct {
    machine_kind kind;
    dialect dialect;
    const char *machine;
} pairing;

static const pairing pairings[] = {
    {MILL, LINUXCNC, "mill-linuxcnc"},
    {MILL, GRBL, "router-grbl"},
    {MILL, MACH3, "mill-linuxcnc"},
    {MILL, FANUC, "mill-fanuc"},
    {MILL, HAAS, "mill-haas"},
    {MILL, SINUMERIK, "mill-sinumerik"},
    {MILL, HEIDENHAIN, "mill-heidenhain"},
    {MILL, APT, "mill-fanuc"},
    {LATHE, LINUXCNC, "lathe-linuxcnc"},
    {LATHE, FANUC, "lathe-fanuc"},
    {LATHE, HAAS, "lathe-haas"},
    {LATHE, SINUMERIK, "lathe-sinumerik"},
    {TRUNNION, LINUXCNC, "trunnion-linuxcnc"},
    {TRUNNION, FANUC, "trunnion-fanuc"},
    {TRUNNION, HAAS, "trunnion-haas"},
    {TRUNNION, SINUMERIK, "trunnion-sinumerik"},
    {TRUNNION, HEIDENHAIN, "trunnion-heidenhain"},
};
enum { PAIRINGS = sizeof pairings / sizeof *pairings };

static const char *const kind_names[] = {"mill", "lathe", "trunnion"};
static const char *const dialect_names[] = {"linuxcnc", "grbl",      "mach3",      "fanuc",
                                            "haas",     "sinumerik", "heidenhain", "apt"};

typedef enum { SOUND, FALSE_ALARMS, MUTATED, CRASHES, MISSES, HARMLESS_FLAGGED, COLUMNS } column;

typedef struct {
    int counts[PAIRINGS][COLUMNS];
    int failures;
} results;

typedef struct {
    crash_job job;
    char *arguments;
    int *counts;
    int *failures;
} trial;

static bool is_green(const trial *self, const char *text)
{
    write_file("in.nc", text);
    int status = shell("exec \"$TRAM\" %s", self->arguments).status;
    if (status > 2)
        fail_msg("status %d from tram %s\n%s", status, self->arguments, text);
    char *report = read_file("stdout");
    bool green = status == 0 && strstr(report, "\"findings\":[]") && strstr(report, "\"diagnostics\":[]");
    /* A line that is listed as not checked makes the report's page amber too. */
    for (const char *entry = report; (entry = strstr(entry, "{\"line\":")); entry++)
        green &= entry[strlen("{\"line\":")] == '0';
    free(report);
    return green;
}

/* After is_green, whose files it shows and keeps. */
static void show_failure(const trial *self, const char *what, const char *text)
{
    const crash_job *job = &self->job;
    int number = ++*self->failures;
    printf("%d. %s, %s, job %d: %s\n", number, kind_names[job->kind], dialect_names[job->dialect],
           job->number, what);
    if (number <= FAILURES_SHOWN) {
        char *report = read_file("stdout");
        printf("%stram %s\n%s\n", text, self->arguments, report);
        free(report);
    }
    if (getenv("CRASH_KEEP"))
        shell("to=\"$CRASH_KEEP/%d\" && mkdir -p \"$to\" && cp in.nc *.stl \"$to\" && echo 'tram %s' "
              ">\"$to/run\"",
              number, self->arguments);
}

static char *sighting_text(const trial *self, const crash_program *program, const crash_sighting *seen)
{
    char *words = crash_spell_block(&self->job, &program->blocks[seen->block]);
    char *text =
        text_of("in block %d, `%s`, %s at X%.1f Y%.1f Z%.1f, with tool %d's tip at X%.1f Y%.1f Z%.1f",
                seen->block + 1, words, seen->harm, seen->where.x, seen->where.y, seen->where.z, seen->tool,
                seen->tip.x, seen->tip.y, seen->tip.z);
    free(words);
    return text;
}

static void try_sound(trial *self, const crash_program *program)
{
    char *text = crash_spell(&self->job, program);
    self->counts[SOUND]++;
    if (!is_green(self, text)) {
        self->counts[FALSE_ALARMS]++;
        show_failure(self, "a false alarm on the sound program", text);
    }
    free(text);
}

static void try_mutant(trial *self, const crash_machine *machine, const crash_mutant *mutant,
                       const char *text)
{
    crash_sighting seen = crash_machine_try(machine, &mutant->program);
    bool green = is_green(self, text);
    self->counts[MUTATED]++;
    self->counts[CRASHES] += seen.harm != NULL;
    self->counts[HARMLESS_FLAGGED] += !seen.harm && !green;
    if (seen.harm && green) {
        char *harm = sighting_text(self, &mutant->program, &seen);
        char *what = text_of("a miss: %s; %s", mutant->slip, harm);
        self->counts[MISSES]++;
        show_failure(self, what, text);
        free(what);
        free(harm);
    }
}

/* No two are alike. */
static void draw_mutants(const crash_job *job, const crash_program *sound, int wanted, crash_mutant *mutants,
                         char **texts)
{
    uint64_t seed = ~job->seed;
    for (int count = 0; count < wanted;) {
        mutants[count] = crash_mutate(job, sound, &seed);
        texts[count] = crash_spell(job, &mutants[count].program);
        bool repeated = false;
        for (int i = 0; i < count; i++)
            repeated = repeated || strcmp(texts[i], texts[count]) == 0;
        if (repeated) {
            free(mutants[count].slip);
            free(texts[count]);
        } else {
            count++;
        }
    }
}

/* The sound program is simulated once, and each mutant branches off at the block that it changes. */
static void try_mutants(trial *self, const crash_program *sound, int count)
{
    crash_mutant mutants[MUTANTS];
    char *texts[MUTANTS];
    draw_mutants(&self->job, sound, count, mutants, texts);
    crash_machine *machine = crash_machine_new(&self->job);
    for (int next = 0; next < sound->count; next++) {
        for (int i = 0; i < count; i++)
            if (mutants[i].changed == next)
                try_mutant(self, machine, &mutants[i], texts[i]);
        crash_sighting seen = crash_machine_step(machine, sound);
        if (seen.harm)
            fail_msg("this program is not sound: %s\n%s", sighting_text(self, sound, &seen),
                     crash_spell(&self->job, sound));
    }
    crash_machine_free(machine);
    for (int i = 0; i < count; i++) {
        free(mutants[i].slip);
        free(texts[i]);
    }
}

static void try_job(results *all, int index, int number, int mutants)
{
    const pairing *pair = &pairings[index];
    trial self = {crash_job_new(pair->kind, pair->dialect, number), .counts = all->counts[index],
                  .failures = &all->failures};
    char *flags = crash_describe(&self.job);
    self.arguments = text_of("check in.nc --from %s -m %s %s --set check.matching-offsets=on "
                             "--set stock.resolution=0.5 --json",
                             dialect_names[pair->dialect], pair->machine, flags);
    crash_program sound;
    crash_sound_program(&self.job, &sound);
    try_sound(&self, &sound);
    try_mutants(&self, &sound, mutants);
    free(flags);
    free(self.arguments);
}

static void print_table(const results *all)
{
    printf("%-8s %16s %16s %16s %16s %16s %16s\n", "machine", "sound", "false alarms", "mutants", "crashes",
           "called green", "harmless flagged");
    for (machine_kind kind = MILL; kind < MACHINE_KINDS; kind++) {
        printf("%-8s", kind_names[kind]);
        for (int which = 0; which < COLUMNS; which++) {
            int sum = 0;
            for (int i = 0; i < PAIRINGS; i++)
                sum += pairings[i].kind == kind ? all->counts[i][which] : 0;
            printf(" %16d", sum);
        }
        printf("\n");
    }
    fflush(stdout);
}

static int try_all(void **state)
{
    static results all;
    const char *asked = getenv("CRASH_SEEDS");
    bool brief = !asked && getenv("JUDGE_SEEDS");
    long jobs = asked ? strtol(asked, NULL, 10) : brief ? 1 : JOBS;
    for (int i = 0; i < PAIRINGS; i++)
        for (int number = 0; number < jobs; number++)
            try_job(&all, i, number, brief ? SHORT_MUTANTS : MUTANTS);
    print_table(&all);
    *state = &all;
    return 0;
}

static void require_none(const results *all, column which, const char *what)
{
    for (int i = 0; i < PAIRINGS; i++)
        if (all->counts[i][which] > 0)
            fail_msg("%s, from %s: %d %s", pairings[i].machine, dialect_names[pairings[i].dialect],
                     all->counts[i][which], what);
}

static void sound_programs_raise_nothing(void **state)
{
    require_none(*state, FALSE_ALARMS, "sound programs are not green");
}

static void no_crash_or_gouge_is_green(void **state)
{
    require_none(*state, MISSES, "crashes are green");
}

static void mutants_crash_on_every_machine_in_every_dialect(void **state)
{
    const results *all = *state;
    for (int i = 0; i < PAIRINGS; i++) {
        const int *counts = all->counts[i];
        if (counts[CRASHES] == 0 || counts[CRASHES] * CRASH_RARITY < counts[MUTATED])
            fail_msg("%s, from %s: only %d of %d mutants crash", pairings[i].machine,
                     dialect_names[pairings[i].dialect], counts[CRASHES], counts[MUTATED]);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(sound_programs_raise_nothing),
                                       cmocka_unit_test(no_crash_or_gouge_is_green),
                                       cmocka_unit_test(mutants_crash_on_every_machine_in_every_dialect)};
    scratch_enter();
    return cmocka_run_group_tests(tests, try_all, NULL);
}
