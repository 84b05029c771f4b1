/* Reads the command line and runs the command that it names. */
#include <errno.h>
#include <signal.h>
#include <string.h>
#include <unistd.h>
#ifdef __GLIBC__
#include <malloc.h>
#endif

#include "base/suggestion.h"
#include "cli/usage.h"

static bool same(const char *one, const char *other)
{
    return strcmp(one, other) == 0;
}

static tram_status misused(const char *before, const char *word, const char *after)
{
    fprintf(stderr, "tram: error: %s%s%s; see tram --help\n", before, word, after);
    return TRAM_BAD_INPUT;
}

/* Also gives the value that is joined to it, as in --from=grbl or -oout.nc. */
static const flag *find_flag(const char *typed, const char **joined)
{
    size_t length = typed[1] == '-' ? strcspn(typed, "=") : 2;
    *joined = typed[length] ? typed + length + (typed[1] == '-') : NULL;
    for (const flag *known = flags; known->name; known++) {
        const char *name = typed[1] == '-' ? known->name : known->short_name;
        if (name && strlen(name) == length && strncmp(name, typed, length) == 0 && (known->value || !*joined))
            return known;
    }
    return NULL;
}

static tram_status refuse_flag(const command *chosen, const char *typed)
{
    char name[SUGGESTION_NAME_SIZE];
    suggestion nearest = {.typed = name};
    snprintf(name, sizeof name, "%.*s", (int)strcspn(typed, "="), typed);
    for (const flag *known = flags; known->name; known++)
        if (known->commands & chosen->mark)
            suggestion_offer(&nearest, known->name);
    return misused("there is no flag ", typed, nearest.hint);
}

static void take_flag(invocation *call, const char *name, const char *value)
{
    if (same(name, "--output"))
        call->output = same(value, "-") ? NULL : value;
    else if (same(name, "--json"))
        call->json = true;
    else if (same(name, "--no-verify"))
        tram_option(call->engine, "verify", "off");
    else
        tram_option(call->engine, name + strlen("--"), value);
}

/* `words` ends with NULL. */
static tram_status run_command(const command *chosen, invocation *call, char *const words[])
{
    size_t count = 0;
    for (bool takes_flags = true; *words; words++) {
        const char *typed = *words;
        if (takes_flags && same(typed, "--")) {
            takes_flags = false;
        } else if (takes_flags && typed[0] == '-' && typed[1]) {
            const char *value = NULL;
            const flag *given = find_flag(typed, &value);
            if (!given)
                return refuse_flag(chosen, typed);
            if (!(given->commands & chosen->mark))
                return misused("this command does not take ", given->name, "");
            if (!value && given->value && !(value = *++words))
                return misused("", typed, " needs a value");
            take_flag(call, given->name, value ? value : "on");
        } else if (count == MOST_ARGUMENTS || !chosen->needs[count]) {
            return misused("'", typed, "' is one argument too many");
        } else {
            call->arguments[count++] = typed;
        }
    }
    return count < MOST_ARGUMENTS && chosen->needs[count] && *chosen->needs[count]
               ? misused("name ", chosen->needs[count], "")
               : chosen->run(call);
}

static const command *find_command(const char *typed, suggestion *nearest)
{
    for (const command *next = commands; typed && next->name; next++) {
        if (same(next->name, typed))
            return next;
        suggestion_offer(nearest, next->name);
    }
    return NULL;
}

static tram_status refuse_command(const suggestion *nearest)
{
    char after[sizeof nearest->hint + 1];
    snprintf(after, sizeof after, "'%s", nearest->hint);
    return misused("there is no command '", nearest->typed, after);
}

static tram_status run_line(invocation *call, char *const words[])
{
    bool asks_help = words[0] && same(words[0], "help");
    suggestion nearest = {.typed = words[asks_help]};
    const command *chosen = find_command(nearest.typed, &nearest);
    for (char *const *word = words; *word && !same(*word, "--"); word++) {
        asks_help |= same(*word, "--help") || same(*word, "-h");
        if (same(*word, "--version")) {
            fputs("tram " TRAM_VERSION "\n", stdout);
            return TRAM_DONE;
        }
    }
    if (asks_help || !words[0]) {
        help_print(chosen, asks_help ? stdout : stderr);
        return asks_help ? TRAM_DONE : TRAM_BAD_INPUT;
    }
    return chosen ? run_command(chosen, call, words + 1) : refuse_command(&nearest);
}

/* A draft has no name, so it goes with the process. */
static void stop(int cause)
{
    static const char message[] =
        "\ntram: error: interrupted; an output file is either whole, or as it was\n";
    if (write(STDERR_FILENO, message, sizeof message - 1) < 0)
        _exit(TRAM_BAD_INPUT);
    signal(cause, SIG_DFL);
    raise(cause);
}

static void catch_unless_ignored(int cause)
{
    if (signal(cause, stop) == SIG_IGN)
        signal(cause, SIG_IGN);
}

int main(int count, char *words[])
{
    /* A closed pipe and a file size limit are reported like any failed write. */
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
    catch_unless_ignored(SIGINT);
    catch_unless_ignored(SIGTERM);
#ifdef M_MMAP_THRESHOLD
    /* Large blocks then come as fresh pages, of which a small program touches few. */
    mallopt(M_MMAP_THRESHOLD, 64 << 10);
#endif
    invocation call = {.engine = tram_new()};
    if (!call.engine) {
        fputs("tram: error: out of memory\n", stderr);
        return TRAM_BAD_INPUT;
    }
    tram_status status = run_line(&call, words + (count > 0));
    tram_free(call.engine);
    if (status == TRAM_DONE && (fflush(stdout) != 0 || ferror(stdout))) {
        fprintf(stderr, "tram: error: cannot write the output: %s\n", strerror(errno));
        return TRAM_BAD_INPUT;
    }
    return (int)status;
}
