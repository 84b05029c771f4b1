/* What one run holds, and the steps that all commands share. A step that gives false has said why. */
#ifndef RUN_SESSION_H
#define RUN_SESSION_H

#include "emit/emitter.h"
#include "report/page.h"
#include "run/chain.h"
#include "run/checker.h"
#include "run/output.h"
#include "run/run.h"
#include "setup/tools/library.h"
#include "stock/cutting_load.h"

typedef struct {
    const request *wanted;
    job job;
    machine machine;
    post post;
    macro_set macros;
    cutting_data forces;
    contour_survey contours;
    source input;
    const char *input_path;
    subprogram_files beside;
    reading how;
    program_heading heading;
    destination to;
    draft *file;
    readback *verifier;
    scene setup;
    tool_forms forms;
    tool_library library;
    bool simulates; /* the cut, so it needs the tools' sizes */
    pass_context context;
    pass *passes;
    checker *checks;
    drawing *drawn;
    size_t reported; /* 1 more than the errors that the page has told of; 0 before it is written */
    emitter writer;
    output pages;
    outcome *result;
    diagnostics *diag;
} session;

typedef enum { TO_POST, TO_CHECK, TO_DUMP } reading_purpose;

/* NULL after an error. */
session *session_new(const request *wanted, const char *input, destination to, outcome *result,
                     diagnostics *diag);
/* Writes the page first, unless it is up to date. */
void session_free(session *self);

bool session_load_machine(session *self);
bool session_load_input(session *self);
/* reading_options.c: whether the machine's control reads the program as it stands. */
bool session_is_own(const session *self);
/* Comes after the input is loaded, and gives the heading. */
bool session_settle_reading(session *self, reading_purpose purpose);
/* Translates the program; if it is refused for a frame that its own control can apply, once more with that.
 */
void session_post(session *self);
/* setups.c: cuts the stock in the job's earlier set-ups, and makes what is left the scene's. */
bool session_inherit_stock(session *self);
/* Comes after the reading is settled. */
bool session_load_tools(session *self);
/* programs.c: all that a program needs but the stock of an earlier set-up; and the two halves of run_post. */
bool session_load_own(session *self, reading_purpose purpose);
bool session_load_all(session *self, reading_purpose purpose);
void session_translate(session *self);
/* Reads the program once beforehand for its `contours`, if a correction needs them. The real reading reports
 * whatever is wrong. */
void session_survey(session *self);
/* check.c: the check of a program that is loaded, but for what a post would refuse. */
void session_cut_stock(session *self);
/* Nothing where `first` is NULL. */
void session_read_through(session *self, sink *first);
void session_finish_checks(session *self);
void session_set_units(session *self, length_unit otherwise);
/* `library` is the subprogram's own file, if it has one. */
bool session_start_verifier(session *self, const source *library);

/* Fills in the passes' context, with no observers. */
void session_set_purpose(session *self, pass_purpose purpose);
/* Adds the observers that draw the path, if a page is asked for. */
void session_draw(session *self);
/* Takes the emitter's last page, reads back, and publishes. */
void session_end_program(session *self);

bool session_may_write(const session *self, const char *path);
bool session_open_output(session *self);
/* `failure` is the errno value of a write to it, or 0. */
void session_publish(const session *self, int failure);
/* Writes a file beside the program, whole or not at all. Nothing where the path is NULL. */
void session_write_file(const session *self, const char *path,
                        void (*write)(const session *self, text_out *out));
/* The picture and the page, where they are asked for. */
void session_finish(session *self);

#endif
