/* The POSIX side of platform.h, but for its threads and helper programs. */
#include "base/platform.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <locale.h>
#include <stdatomic.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

#include "base/memory.h"

enum { COPY_SIZE = 1 << 16, PART_SIZE = 2 << 20, NEW_FILE_MODE = 0666, NAME_ATTEMPTS = 100 };

/* Filling small pages one fault at a time takes longer than reading the file. */
static void ask_for_large_pages(char *bytes, size_t size)
{
#ifdef MADV_HUGEPAGE
    const size_t large = 2 << 20;
    size_t before = -(uintptr_t)bytes % large;
    if (size >= before + large)
        madvise(bytes + before, (size - before) / large * large, MADV_HUGEPAGE);
#endif
}

typedef struct {
    int file;
    char *bytes;
    atomic_bool is_short;
} shared_reading;

static void read_part(void *context, size_t part)
{
    shared_reading *whole = context;
    if (pread(whole->file, whole->bytes + part * PART_SIZE, PART_SIZE, (off_t)(part * PART_SIZE)) !=
        PART_SIZE)
        whole->is_short = true;
}

/* Reads the whole parts of a large file on all processors, and gives how much that is; or leaves all to be
 * read. */
static size_t read_parts(shared_reading *whole, size_t expected)
{
    const size_t parts = expected / PART_SIZE;
    if (parts < 2 || lseek(whole->file, 0, SEEK_CUR) != 0)
        return 0;
    pool_run(read_part, whole, parts);
    return whole->is_short || lseek(whole->file, (off_t)(parts * PART_SIZE), SEEK_SET) < 0
               ? 0
               : parts * PART_SIZE;
}

static int read_all(int file, size_t limit, char **bytes, size_t *size)
{
    struct stat about;
    if (fstat(file, &about) != 0)
        return errno;
    size_t expected = S_ISREG(about.st_mode) ? (size_t)about.st_size : 0;
    if (expected > limit)
        return EFBIG;
    for (size_t capacity = expected + COPY_SIZE;; capacity += capacity / 4) {
        char *grown = memory_resize(*bytes, capacity + 1);
        if (!grown)
            return ENOMEM;
        *bytes = grown;
        ask_for_large_pages(grown, capacity);
        if (*size == 0)
            *size = read_parts(&(shared_reading){file, grown, false}, expected);
        while (*size < capacity) {
            ssize_t got = read(file, grown + *size, capacity - *size);
            if (got < 0 && errno != EINTR)
                return errno;
            if (got == 0) {
                grown[*size] = '\0';
                return 0;
            }
            *size += got > 0 ? (size_t)got : 0;
            if (*size > limit)
                return EFBIG;
        }
    }
}

int platform_read_file(const char *path, size_t limit, char **bytes, size_t *size)
{
    *bytes = NULL;
    *size = 0;
    int file = strcmp(path, "-") == 0 ? dup(STDIN_FILENO) : open(path, O_RDONLY | O_CLOEXEC);
    if (file < 0)
        return errno;
    int failure = read_all(file, limit, bytes, size);
    close(file);
    if (failure) {
        memory_free(*bytes);
        *bytes = NULL;
    }
    return failure;
}

bool platform_is_file(const char *path)
{
    struct stat about;
    return stat(path, &about) == 0 && !S_ISDIR(about.st_mode);
}

bool platform_is_plain_file(const char *path)
{
    struct stat about;
    return lstat(path, &about) == 0 && S_ISREG(about.st_mode);
}

bool platform_same_file(const char *path, const char *other)
{
    struct stat one;
    struct stat two;
    int found = strcmp(path, "-") == 0 ? fstat(STDIN_FILENO, &one) : stat(path, &one);
    return found == 0 && stat(other, &two) == 0 && S_ISREG(one.st_mode) && one.st_dev == two.st_dev &&
           one.st_ino == two.st_ino;
}

const char *platform_base_name(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

bool platform_is_absolute(const char *path)
{
    return path[0] == '/';
}

bool platform_program_path(char path[PATH_SIZE])
{
    ssize_t length = readlink("/proc/self/exe", path, PATH_SIZE - 1);
    path[length > 0 ? length : 0] = '\0';
    return length > 0;
}

static int by_bytes(const struct dirent **one, const struct dirent **other)
{
    return strcmp((*one)->d_name, (*other)->d_name);
}

void platform_list_folder(const char *folder, void (*visit)(void *context, const char *name), void *context)
{
    struct dirent **entries = NULL;
    int count = scandir(folder, &entries, NULL, by_bytes);
    for (int i = 0; i < count; i++) {
        visit(context, entries[i]->d_name);
        free(entries[i]);
    }
    free(entries);
}

void platform_date(char text[PLATFORM_DATE_SIZE])
{
    struct tm parts;
    const time_t now = time(NULL);
    if (!gmtime_r(&now, &parts) || !strftime(text, PLATFORM_DATE_SIZE, "%Y-%m-%d at %H:%M UTC", &parts))
        *text = '\0';
}

bool platform_shows_colour(FILE *stream)
{
    const char *refused = getenv("NO_COLOR");
    const char *kind = getenv("TERM");
    return isatty(fileno(stream)) && !(refused && *refused) && kind && strcmp(kind, "dumb") != 0;
}

void platform_format(char *out, size_t size, const char *format, va_list arguments)
{
    locale_t plain = newlocale(LC_ALL_MASK, "C", (locale_t)0);
    locale_t before = uselocale(plain);
    vsnprintf(out, size, format, arguments);
    uselocale(before);
    if (plain)
        freelocale(plain);
}

/* A draft for an ordinary file is written in that file's folder and renamed over it. Any other
 * destination (a stream, a pipe, a serial port) gets a copy once the draft is whole. */
struct draft {
    int file;
    FILE *spool;
    FILE *stream;
    char path[PATH_SIZE];
    char temporary[PATH_SIZE]; /* empty while the file has no name */
};

/* Gives the draft a name beside its destination, creating the file if it is not yet open. */
static int name_draft(draft *output)
{
    char handle[32];
    snprintf(handle, sizeof handle, "/proc/self/fd/%d", output->file);
    int folder = (int)(platform_base_name(output->path) - output->path);
    for (int attempt = 0; attempt < NAME_ATTEMPTS; attempt++) {
        snprintf(output->temporary, PATH_SIZE, "%.*s.tram-%ld-%d", folder, output->path, (long)getpid(),
                 attempt);
        int result = output->file >= 0
                         ? linkat(AT_FDCWD, handle, AT_FDCWD, output->temporary, AT_SYMLINK_FOLLOW)
                         : (output->file = open(output->temporary, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC,
                                                NEW_FILE_MODE));
        if (result >= 0)
            return 0;
        if (errno != EEXIST)
            break;
    }
    output->temporary[0] = '\0';
    return errno;
}

static int open_beside(draft *output)
{
#ifdef O_TMPFILE
    /* A file with no name vanishes however the process ends. */
    char folder[PATH_SIZE + 1];
    snprintf(folder, sizeof folder, "%.*s.", (int)(platform_base_name(output->path) - output->path),
             output->path);
    if (access("/proc/self/fd", X_OK) == 0)
        output->file = open(folder, O_TMPFILE | O_WRONLY | O_CLOEXEC, NEW_FILE_MODE);
#endif
    return output->file >= 0 ? 0 : name_draft(output);
}

static int open_spool(draft *output)
{
    output->spool = tmpfile();
    if (!output->spool)
        return errno;
    output->file = fileno(output->spool);
    return 0;
}

int draft_open(draft **opened, const char *path, FILE *stream)
{
    draft *output = *opened = memory_zeroed(sizeof *output);
    if (!output)
        return ENOMEM;
    output->file = -1;
    output->stream = path ? NULL : stream;
    if (!path)
        return open_spool(output);
    if (snprintf(output->path, PATH_SIZE, "%s", path) >= PATH_SIZE)
        return ENAMETOOLONG;
    struct stat about;
    if (stat(path, &about) != 0)
        return open_beside(output);
    if (S_ISDIR(about.st_mode))
        return EISDIR;
    if (access(path, W_OK) != 0)
        return errno;
    if (!S_ISREG(about.st_mode))
        return open_spool(output);
    if (!realpath(path, output->path))
        return errno;
    int failure = open_beside(output);
    if (!failure)
        fchmod(output->file, about.st_mode & (S_IRWXU | S_IRWXG | S_IRWXO));
    return failure;
}

int draft_write(draft *output, const char *bytes, size_t size)
{
    while (size > 0) {
        ssize_t put = write(output->file, bytes, size);
        if (put < 0 && errno != EINTR)
            return errno;
        if (put > 0) {
            bytes += put;
            size -= (size_t)put;
        }
    }
    return 0;
}

static int copy_spool(const draft *output, FILE *to)
{
    char bytes[COPY_SIZE];
    off_t done = 0;
    for (ssize_t got; (got = pread(output->file, bytes, sizeof bytes, done)) != 0; done += got)
        if (got < 0 || fwrite(bytes, 1, (size_t)got, to) != (size_t)got)
            return errno;
    return fflush(to) == 0 ? 0 : errno;
}

int draft_publish(draft *output)
{
    if (output->stream)
        return copy_spool(output, output->stream);
    if (output->spool) {
        FILE *device = fopen(output->path, "wb");
        if (!device)
            return errno;
        int failure = copy_spool(output, device);
        return fclose(device) != 0 && !failure ? errno : failure;
    }
    int failure = output->temporary[0] ? 0 : name_draft(output);
    if (failure)
        return failure;
    int closed = close(output->file);
    output->file = -1;
    if (closed != 0 || rename(output->temporary, output->path) != 0)
        return errno;
    output->temporary[0] = '\0';
    return 0;
}

void draft_close(draft *output)
{
    if (!output)
        return;
    if (output->spool)
        fclose(output->spool);
    else if (output->file >= 0)
        close(output->file);
    if (output->temporary[0])
        unlink(output->temporary);
    memory_free(output);
}
