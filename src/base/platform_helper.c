/* The POSIX side of running a helper program. */
#include <errno.h>
#include <fcntl.h>
#include <spawn.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include "base/memory.h"
#include "base/platform.h"

enum { READ_SIZE = 1 << 16, ARGUMENT_SIZE = 64 };

static void find_helper(const char *name, char path[PATH_SIZE])
{
    char own[PATH_SIZE];
    if (!platform_program_path(own) ||
        snprintf(path, PATH_SIZE, "%.*s%s", (int)(platform_base_name(own) - own), own, name) >= PATH_SIZE ||
        access(path, X_OK) != 0)
        snprintf(path, PATH_SIZE, "%s", name);
}

static int start(helper_run *run, int input, int output, pid_t *child)
{
    char path[PATH_SIZE];
    char argument[ARGUMENT_SIZE];
    char *const words[] = {path, argument, NULL};
    posix_spawn_file_actions_t files;
    find_helper(run->name, path);
    snprintf(argument, sizeof argument, "%s", run->argument);
    if (posix_spawn_file_actions_init(&files) != 0)
        return ENOMEM;
    int failure = ENOMEM;
    if (posix_spawn_file_actions_adddup2(&files, input, STDIN_FILENO) == 0 &&
        posix_spawn_file_actions_adddup2(&files, output, STDOUT_FILENO) == 0 &&
        posix_spawn_file_actions_addopen(&files, STDERR_FILENO, "/dev/null", O_WRONLY, 0) == 0)
        failure = posix_spawnp(child, path, &files, NULL, words, environ);
    posix_spawn_file_actions_destroy(&files);
    run->is_missing = failure == ENOENT || failure == EACCES;
    return failure;
}

static int collect(helper_run *run, int output)
{
    for (size_t capacity = 0; run->size <= run->limit;) {
        if (!memory_make_room((void **)&run->output, &capacity, run->size + READ_SIZE, 1))
            return ENOMEM;
        const ssize_t got = read(output, run->output + run->size, READ_SIZE);
        if (got == 0 || (got < 0 && errno != EINTR))
            return got == 0 ? 0 : errno;
        run->size += got > 0 ? (size_t)got : 0;
    }
    return EFBIG;
}

static int run_on(helper_run *run, int input)
{
    struct stat about;
    int ends[2];
    int status = 0;
    pid_t child = 0;
    if (fstat(input, &about) == 0 && S_ISDIR(about.st_mode))
        return EISDIR;
    if (pipe2(ends, O_CLOEXEC) != 0)
        return errno;
    int failure = start(run, input, ends[1], &child);
    const bool has_started = failure == 0;
    close(ends[1]);
    failure = has_started ? collect(run, ends[0]) : failure;
    close(ends[0]);
    for (bool waits = has_started; waits;)
        waits = waitpid(child, &status, 0) < 0 && errno == EINTR;
    run->status = WIFEXITED(status) ? WEXITSTATUS(status) : -1;
    return failure;
}

int platform_run_helper(helper_run *run)
{
    const int input = open(run->input, O_RDONLY | O_CLOEXEC);
    if (input < 0)
        return errno;
    const int failure = run_on(run, input);
    close(input);
    return failure;
}
