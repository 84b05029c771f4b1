/* No word is dropped in silence. The .txt files here hold a program for each construct of docs/dialects.md.
 * Each number in them is changed in turn, and the program for the same control, or the diagnostics, must
 * change too.
 *
 *   == name          starts a program
 *   $ machine [name=value ...]   the machine, and settings
 *   < block
 *   - word: reason   this word of the block above truly has no effect, and that is checked too */
#include <ctype.h>

#include "support/scratch.h"
#include "support/testing.h"
#include "tram.h"

enum { MOST_LINES = 128, MOST_IDLE = 64, SAID_SIZE = 1 << 16 };

static const char *const dialects[] = {"linuxcnc", "grbl",      "mach3",      "fanuc",
                                       "haas",     "sinumerik", "heidenhain", "apt"};

typedef struct {
    const char *dialect, *name, *machine;
    size_t count, idle_count;
    const char *lines[MOST_LINES];
    struct {
        size_t line;
        const char *text;
        bool is_found;
    } idle[MOST_IDLE];
} program;

static size_t faults, changed_words, idle_words;

/* The program and the messages, without the quoted source lines, which always differ. */
static char *post(const program *source, size_t line, const char *changed, tram_status *status)
{
    FILE *file = fopen("in.nc", "w");
    for (size_t i = 0; i < source->count; i++)
        fprintf(file, "%s\n", i == line ? changed : source->lines[i]);
    fclose(file);

    char *said = calloc(SAID_SIZE, 1);
    FILE *stream = fmemopen(said, SAID_SIZE - 1, "w");
    char *options = strdup(source->machine);
    char *rest = options;
    tram *engine = tram_new();
    tram_option(engine, "from", source->dialect);
    /* A changed number may make a loop endless. */
    tram_option(engine, "set", "input.max-repeats=2000");
    tram_option(engine, "machine", strsep(&rest, " "));
    for (const char *next; (next = strsep(&rest, " "));)
        assert_int_equal(tram_option(engine, isdigit(*next) ? "tool" : "set", next), TRAM_DONE);
    *status = tram_post(engine, "in.nc", NULL, stream);
    tram_report(engine, TRAM_DIAGNOSTICS, stream);
    tram_free(engine);
    fclose(stream);
    free(options);
    for (char *quote; (quote = strstr(said, " | "));) {
        const char *end = quote + strcspn(quote, "\n");
        memmove(quote, end, strlen(end) + 1);
    }
    return said;
}

/* The word is named by its letters and its number, or in a list by its number alone. */
static bool is_listed(program *source, size_t line, const char *number, size_t length)
{
    for (size_t i = 0; i < source->idle_count; i++) {
        const char *listed = source->idle[i].text;
        const size_t size = strcspn(listed, ":");
        const char *start = number + length - size;
        if (source->idle[i].line == line && size >= length && start >= source->lines[line] &&
            strncmp(start, listed, size) == 0)
            return source->idle[i].is_found = true;
    }
    return false;
}

static void change_numbers(program *source, size_t line, const char *before)
{
    const char *text = source->lines[line];
    for (const char *next = text; *next;) {
        const size_t length = isdigit(*next) ? strspn(next, "0123456789.") : 0;
        if (length == 0) {
            next++;
            continue;
        }
        const int digits = (int)strspn(next, "0123456789");
        char *changed = text_of("%.*s%0*ld%s", (int)(next - text), text, digits, strtol(next, NULL, 10) + 1,
                                next + digits);
        tram_status status = TRAM_DONE;
        char *after = post(source, line, changed, &status);
        const bool is_idle = is_listed(source, line, next, length);
        if ((strcmp(before, after) == 0) != is_idle) {
            faults++;
            fprintf(stderr, "%s, %s: `%s` for `%s` %s\n", source->dialect, source->name, changed, text,
                    is_idle ? "has an effect, and is listed as having none" : "changes nothing");
        }
        changed_words++;
        idle_words += is_idle;
        free(changed);
        free(after);
        next += length;
    }
}

static void try_program(program *source)
{
    tram_status status = TRAM_DONE;
    char *before = post(source, MOST_LINES, NULL, &status);
    if (status != TRAM_DONE) {
        faults++;
        fprintf(stderr, "%s, %s is refused:\n%s", source->dialect, source->name, before);
    }
    for (size_t line = 0; line < source->count && status == TRAM_DONE; line++)
        change_numbers(source, line, before);
    for (size_t i = 0; i < source->idle_count && status == TRAM_DONE; i++)
        if (!source->idle[i].is_found)
            fail_msg("%s, %s has no such word: %s", source->dialect, source->name, source->idle[i].text);
    free(before);
}

static char *programs_of(const char *dialect)
{
    char *path = text_of("%s/tests/read/words/%s.txt", scratch_checkout(), dialect);
    char *text = read_file(path);
    assert_non_null(text);
    free(path);
    return text;
}

static void try_dialect(const char *dialect)
{
    char *text = programs_of(dialect);
    program source = {.machine = ""};
    char *rest = text;
    for (const char *line; (line = strsep(&rest, "\n"));) {
        if (*line == '=' && source.count > 0)
            try_program(&source);
        if (*line == '=')
            source = (program){.dialect = dialect, .name = line + 3, .machine = source.machine};
        if (*line == '$')
            source.machine = line + 2;
        assert_true(source.count < MOST_LINES && source.idle_count < MOST_IDLE);
        if (*line == '<')
            source.lines[source.count++] = line + 2;
        if (*line == '-') {
            assert_non_null(strstr(line, ": "));
            source.idle[source.idle_count].line = source.count - 1;
            source.idle[source.idle_count++].text = line + 2;
        }
    }
    try_program(&source);
    free(text);
}

TEST(each_number_of_a_program_changes_the_output_or_the_diagnostics)
{
    for (size_t i = 0; i < sizeof dialects / sizeof *dialects; i++)
        try_dialect(dialects[i]);
    print_message("%zu numbers changed, of which %zu have no effect\n", changed_words, idle_words);
    assert_int_equal(faults, 0);
}

/* Of a range, the two ends. */
static size_t count_missing(const char *cell, const char *programs, const char *dialect)
{
    size_t missing = 0;
    for (const char *next = cell; *next;) {
        const size_t length = strspn(next, "ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789.");
        char *word = text_of("%.*s", (int)length, next);
        if (length > 1 && isupper(*word) && !islower(next[length]) && next[length] != '\'' &&
            !strstr(programs, word)) {
            fprintf(stderr, "no program of %s has %s\n", dialect, word);
            missing++;
        }
        free(word);
        next += length + !length;
    }
    return missing;
}

TEST(the_programs_have_each_code_that_the_manual_names)
{
    char *path = text_of("%s/docs/dialects.md", scratch_checkout());
    char *manual = read_file(path);
    char *rest = strstr(manual, "| machines |");
    size_t missing = 0;
    assert_non_null(rest);
    for (char *row; (row = strsep(&rest, "\n")) && *row == '|';) {
        const char *before = "";
        strsep(&row, "|");
        strsep(&row, "|");
        for (size_t i = 0; i < sizeof dialects / sizeof *dialects; i++) {
            const char *cell = strsep(&row, "|");
            char *programs = programs_of(dialects[i]);
            missing += count_missing(cell, programs, dialects[i]);
            missing += strstr(cell, "the same") ? count_missing(before, programs, dialects[i]) : 0;
            before = strstr(cell, "the same") ? before : cell;
            free(programs);
        }
    }
    assert_int_equal(missing, 0);
    free(manual);
    free(path);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_number_of_a_program_changes_the_output_or_the_diagnostics),
        cmocka_unit_test(the_programs_have_each_code_that_the_manual_names),
    };
    scratch_enter();
    return cmocka_run_group_tests(tests, NULL, NULL);
}
