/* How one program is to be read: its dialect, its machine, and where its operations and errors go. */
#ifndef READ_CORE_READING_H
#define READ_CORE_READING_H

#include "ir/op.h"
#include "physics/kinematics.h"
#include "read/controls/dialect.h"
#include "setup/job.h"

enum { READER_MOST_BYTES = 2000 << 20 };

struct block;
struct core;

/* Is told of each block that is run. A block may run others before it is over, as G70 does. */
typedef struct block_watcher {
    void (*before)(struct block_watcher *self, struct core *interpreter, const struct block *line, span text);
    void (*after)(struct block_watcher *self, struct core *interpreter);
} block_watcher;

/* Is told of each jump back that may start the next part, after it has been made. */
typedef struct turn_watcher {
    void (*turn)(struct turn_watcher *self, struct core *interpreter);
} turn_watcher;

typedef struct {
    const dialect *language;
    target_match output;
    length_unit likely_units; /* of a program that states none */
    axis_set rolls_over,
        may_roll_over;        /* rotary axes that take the short way, and those of which that is unknown */
    const char *passes_whole; /* why it goes to its own control unread, as in "this is …"; else NULL */
    const char **wish_for_own_text; /* takes a reason for that from the reader; NULL where it cannot be */
    bool keeps_frames;  /* its own control applies its shifts, turns and tilts: see core_pass_frame */
    bool calls_routine; /* it only defines subroutines, and one is run with the given variables */
    bool guessed;       /* nothing decided the dialect: stop where another would move differently */
    bool exact;         /* take only what the control itself would take, as for a written program */
    machine_kind kind;
    const kinematic_chain *chain;      /* the target's; NULL, or with no links, where it has none */
    code_system system;                /* of a Fanuc lathe */
    job *job;                          /* its tools gain what the program says of them */
    const struct builder_codes *codes; /* may be NULL */
    const source *library; /* where a subprogram is that the program lacks, before any file; may be NULL */
    struct subprogram_files *files; /* NULL where no other file may be read */
    diagnostics *diag;
    sink *out;
    turn_watcher *turns;    /* NULL for the reader's own, which ends a production loop */
    block_watcher *watcher; /* may be NULL */
    bool is_checked;        /* for gouges and collisions */
    bool is_edited;         /* its own text is kept, with any word that moves no point */
    bool outlines_cycles; /* a turning cycle with a contour sends that contour once, in place of its passes */
} reading;

#endif
