/* A folder for a test to work in, and the programs that it runs there. Any failure here ends the process. */
#ifndef SUPPORT_SCRATCH_H
#define SUPPORT_SCRATCH_H

#include <stddef.h>

/* Makes an empty folder and goes into it. It is removed at exit. */
void scratch_enter(void);
void scratch_empty(void);

/* The checkout that the test was started in. Commands know it as $CHECKOUT, and the tram under test
 * as $TRAM. */
const char *scratch_checkout(void);

void write_file(const char *path, const char *text);
void write_bytes(const char *path, const char *bytes, size_t size);
/* NULL if there is no such file. The caller frees it. */
char *read_file(const char *path);

/* The caller frees it. */
__attribute__((format(printf, 1, 2))) char *text_of(const char *format, ...);

typedef struct {
    int status; /* 128 and the signal's number, if one ended it */
    double seconds;
    double megabytes;
} finished;

/* Runs a shell command. Its standard output and error go to the files "stdout" and "stderr". */
__attribute__((format(printf, 1, 2))) finished shell(const char *format, ...);

#endif
