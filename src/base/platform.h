/* All that the library asks of the operating system: files, folders, helper programs, threads and the C
 * locale. A function that gives an int gives 0 or an errno value. */
#ifndef BASE_PLATFORM_H
#define BASE_PLATFORM_H

#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdio.h>

enum { PATH_SIZE = 4096, PLATFORM_DATE_SIZE = 40 };
#define PATH_LIST_SEPARATOR ":"

/* Reads a file, or standard input for "-", and adds a NUL. EFBIG past `limit` bytes. */
int platform_read_file(const char *path, size_t limit, char **bytes, size_t *size);
bool platform_is_file(const char *path);
/* Not a link, which could lead out of its folder, nor a device. */
bool platform_is_plain_file(const char *path);
bool platform_same_file(const char *path, const char *other);
/* The part of a path after its folder. */
const char *platform_base_name(const char *path);
bool platform_is_absolute(const char *path);
bool platform_program_path(char path[PATH_SIZE]);
/* Visits the names in a folder in byte order. */
void platform_list_folder(const char *folder, void (*visit)(void *context, const char *name), void *context);

/* One run of a program that comes with Tram. It lies beside this one, or on the PATH. No shell is used. */
typedef struct {
    const char *name, *argument;
    const char *input; /* the file that becomes its standard input */
    size_t limit;      /* of its output */

    char *output; /* free it either way */
    size_t size;
    int status; /* -1 if a signal ended it */
    bool is_missing;
} helper_run;

int platform_run_helper(helper_run *run);

void platform_date(char text[PLATFORM_DATE_SIZE]);
bool platform_shows_colour(FILE *stream);

/* vsnprintf with a decimal point in any locale. */
__attribute__((format(printf, 3, 0))) void platform_format(char *out, size_t size, const char *format,
                                                           va_list arguments);

/* Output that reaches its destination whole or not at all. */
typedef struct draft draft;
/* The destination is `path`, or `stream` where path is NULL. */
int draft_open(draft **opened, const char *path, FILE *stream);
int draft_write(draft *output, const char *bytes, size_t size);
int draft_publish(draft *output);
/* Frees the draft; one that was not published leaves nothing behind. */
void draft_close(draft *output);

/* Does numbered tasks on the other processors while its owner goes on, and on the owner's thread when that
 * waits. So it works with no thread at all. Starts zeroed, but for the first three. */
typedef struct {
    void (*work)(void *context, size_t task);
    void *context;
    bool in_order; /* a task begins only when the one before it is done */

    size_t added, begun, done;
    struct pool_threads *threads; /* NULL until one is worth starting */
} thread_pool;

/* Makes more tasks ready. They are numbered on from the last. */
void pool_add(thread_pool *self, size_t count);
/* Returns when no more than so many tasks are unfinished. */
void pool_wait(thread_pool *self, size_t most_unfinished);
/* Waits for all tasks. The next is then numbered 0 again. */
void pool_finish(thread_pool *self);
/* Ends the threads, and drops the tasks that have not begun. */
void pool_free(thread_pool *self);
/* Does `count` tasks in a pool of their own, and waits for them. */
void pool_run(void (*work)(void *context, size_t task), void *context, size_t count);

#endif
