/* Runs the end-to-end cases in each folder's .txt files. Each line of a case starts with a mark:
 *
 *   == name     starts a case, in an empty folder
 *   < text      a line of the file in.nc, or of the file last named
 *   ~ file      names another file
 *   $ command   runs in the shell, with tram on the path; what follows is about its result
 *   ? status    the exit status; 0 if not given
 *   > text      the next line of standard output; the first, and one after "> ...", may come anywhere later
 *   ! text      is in standard error
 *   - text      is in neither
 *   # text      a remark
 *
 * A line of output that ends in ... need only start so. The scripts in tests/cases are on the path too.
 * With NO_BROWSER in the environment, a command that names `in-page` still writes its page, and is not
 * judged. An argument is a pattern for the files to run. */
#include <glob.h>

#include "support/scratch.h"
#include "support/testing.h"

enum { MOST_CASES = 4000 };

typedef struct {
    char *out, *err;
    const char *unread; /* of `out` */
    bool anywhere, is_unseen;
    int status, expected;
    const char *command;
    FILE *file;
} trial;

static void check(const trial *run, bool holds, const char *fault, const char *text)
{
    if (holds)
        return;
    fprintf(stderr, "$ %s\n%s%s", run->command, run->out, run->err);
    fail_msg("%s: %s", fault, text);
}

static void finish_command(trial *run)
{
    check(run, run->is_unseen || run->status == run->expected, "unexpected exit status", run->command);
    check(run, !strstr(run->err, "near: "), "a number is off", run->command);
    free(run->out);
    free(run->err);
}

static void run_command(trial *run, const char *command)
{
    finish_command(run);
    fflush(run->file);
    *run = (trial){.command = command, .file = run->file, .anywhere = true};
    run->is_unseen = getenv("NO_BROWSER") && strstr(command, "in-page");
    run->status = shell("PATH=\"${TRAM%%/*}:$CHECKOUT/tests/cases:$PATH\"; %s", command).status;
    run->unread = run->out = read_file("stdout");
    run->err = read_file("stderr");
}

static void expect_line(trial *run, const char *text)
{
    if (strcmp(text, "...") == 0) {
        run->anywhere = true;
        return;
    }
    for (bool found = false; !found;) {
        size_t length = strcspn(run->unread, "\n");
        size_t wanted = strlen(text);
        bool is_start = wanted > 3 && strcmp(text + wanted - 3, "...") == 0;
        found = *run->unread && (is_start || length == wanted) &&
                strncmp(run->unread, text, is_start ? wanted - 3 : wanted) == 0;
        check(run, found || (run->anywhere && *run->unread), "this line is not where it should be", text);
        run->unread += length + (run->unread[length] != '\0');
    }
    run->anywhere = false;
}

static void follow(trial *run, char mark, char *text)
{
    if (mark == '<') {
        fprintf(run->file, "%s\n", text);
    } else if (mark == '~') {
        fclose(run->file);
        run->file = fopen(text, "w");
    } else if (mark == '$') {
        run_command(run, text);
    } else if (mark == '?') {
        run->expected = (int)strtol(text, NULL, 10);
    } else if (mark == '>') {
        if (!run->is_unseen)
            expect_line(run, text);
    } else if (mark == '!') {
        check(run, strstr(run->err, text), "standard error lacks", text);
    } else if (mark == '-') {
        check(run, !strstr(run->out, text) && !strstr(run->err, text), "this should not appear", text);
    } else {
        assert_true(mark == '#' || mark == '\0');
    }
}

static void run_case(void **state)
{
    char *rest = *state;
    scratch_empty();
    trial run = {.file = fopen("in.nc", "w"), .out = strdup(""), .err = strdup(""), .unread = ""};
    for (char *line; (line = strsep(&rest, "\n"));)
        follow(&run, line[0], line + strnlen(line, 2));
    assert_non_null(run.command);
    finish_command(&run);
    fclose(run.file);
}

static size_t add_cases(char *text, struct CMUnitTest *cases, size_t count)
{
    for (char *next = strncmp(text, "== ", 3) == 0 ? text : strstr(text, "\n== "); next && count < MOST_CASES;
         count++) {
        char *body = strchr(next, ' ') + 1;
        *next = '\0';
        const char *name = strsep(&body, "\n");
        cases[count] = (struct CMUnitTest){.name = name, .test_func = run_case, .initial_state = body};
        next = strstr(body, "\n== ");
    }
    return count;
}

int main(int argc, char **argv)
{
    static struct CMUnitTest cases[MOST_CASES];
    static char *texts[MOST_CASES];
    glob_t files;
    if (glob(argc > 1 ? argv[1] : "tests/*/*.txt", 0, NULL, &files) != 0)
        return EXIT_FAILURE;
    size_t count = 0;
    for (size_t i = 0; i < files.gl_pathc && i < MOST_CASES; i++) {
        texts[i] = read_file(files.gl_pathv[i]);
        count = add_cases(texts[i], cases, count);
    }
    globfree(&files);
    scratch_enter();
    return _cmocka_run_group_tests("cases", cases, count, NULL, NULL) > 0 || count == MOST_CASES;
}
