/* Tram as a library: all that the tram command does.
 *
 *     tram *poster = tram_new();
 *     tram_option(poster, "machine", "mill-fanuc");
 *     if (tram_post(poster, "part.ngc", "part.nc", NULL) != TRAM_DONE)
 *         tram_report(poster, TRAM_DIAGNOSTICS, stderr);
 *     tram_free(poster);
 *
 * Nothing here prints unasked, exits, or depends on the locale. Separate objects may be used on separate
 * threads. Link with `pkg-config --cflags --libs tram`. */
#ifndef TRAM_H
#define TRAM_H

#include <stdio.h>

#ifdef __cplusplus
extern "C" {
#endif

#define TRAM_VERSION "0.1.0"

/* The command's exit status. */
typedef enum {
    TRAM_DONE = 0,      /* perhaps with warnings */
    TRAM_REFUSED = 1,   /* the program is unsafe, or cannot be written for this machine */
    TRAM_BAD_INPUT = 2, /* bad usage, or a file that cannot be read or written */
} tram_status;

typedef enum {
    TRAM_DIAGNOSTICS = 0, /* errors and warnings, each with its place and its line */
    TRAM_SUMMARY = 1,     /* what was done and found */
    TRAM_JSON = 2,        /* both, as one object */
} tram_report_form;

typedef struct tram tram;

/* NULL if memory runs out. */
tram *tram_new(void);
void tram_free(tram *self);

/* Takes a flag of the command line by its long name, such as "machine", "tool", "part" or "set"; or "verify"
 * or "parametric" with "on" or "off". After a bad option the object refuses all work. */
tram_status tram_option(tram *self, const char *name, const char *value);

/* Posts the file `input` ("-" for standard input). The program goes, whole or not at all, to the file
 * `output_path`; to `stream` if that is NULL; and nowhere if both are. */
tram_status tram_post(tram *self, const char *input, const char *output_path, FILE *stream);

/* Edits the file `input` for the corrections that the option "correct" names, within the option "only", and
 * leaves every other byte as it is. The result goes where tram_post's does. */
tram_status tram_correct(tram *self, const char *input, const char *output_path, FILE *stream);

/* Looks for gouges and collisions in the file `input`. TRAM_REFUSED if a finding is an error. */
tram_status tram_check(tram *self, const char *input);

/* Predicts the cutting forces of the file `input`. The JSON report has those of each move. */
tram_status tram_forces(tram *self, const char *input);

/* During long work, `progress` is called often with the share of the input that has been read. NULL ends
 * that. */
void tram_watch(tram *self, void (*progress)(void *context, double share), void *context);

/* Writes the toolpath of `input` as JSON Lines, whole or not at all. */
tram_status tram_dump(tram *self, const char *input, FILE *stream);

/* Writes the subprogram of the correction `name`, as tram_post writes a program. */
tram_status tram_macro(tram *self, const char *name, const char *output_path, FILE *stream);

/* Fits "centres", "plane", "forces" or "trials" to the CSV file `table`; or the "part" to the program of that
 * name. The result is in the report. */
tram_status tram_fit(tram *self, const char *kind, const char *table);

/* Predicts a face-milled surface from the tool and the settings. */
tram_status tram_surface(tram *self);

/* Plans a double-disc job from the settings, and writes its program as tram_post does. */
tram_status tram_grind(tram *self, const char *output_path, FILE *stream);

/* `what` is "machines", "posts", "macros", "materials", "dialects", "facts", "codes", "passes" or "settings".
 */
tram_status tram_list(tram *self, const char *what, FILE *stream);

/* Reports on the last call. */
void tram_report(const tram *self, tram_report_form form, FILE *stream);

#ifdef __cplusplus
}
#endif

#endif
