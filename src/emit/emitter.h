/* The emitter: writes operations as G-code, by the templates of a post. It names no control, and changes
 * nothing but what rounding forces. */
#ifndef EMIT_EMITTER_H
#define EMIT_EMITTER_H

#include "emit/macro_range.h"
#include "emit/macro_syntax.h"
#include "emit/printer.h"
#include "ir/state.h"

/* A position as written, in counts. */
typedef struct {
    int64_t axis[AXIS_COUNT];
} counts;

/* Holes that share one cycle block. */
typedef struct {
    post_code code; /* CODE_NONE outside a series */
    post_code returns;
    int64_t clearance, bottom, step;
    double dwell;
    hole first; /* for a control that is told all of a cycle at once */
} hole_series;

typedef struct {
    sink in;
    printer print;
    const post *post;
    const settings *set;
    program_heading heading;
    enum { BEFORE_START, BEFORE_PREAMBLE, IN_PROGRAM } stage;
    machine_state state;

    /* What the control has been told. */
    counts at;
    axis_set doubted; /* axes that a stop or an unknown M-code may have moved */
    bool at_home;     /* in Z */
    int64_t feed;     /* 0 for none */
    post_number feed_number;
    bool is_high; /* Z is at home, or has gone as high by position */
    spindle_state spindle;
    bool spindle_may_run;    /* by a code that Tram does not follow */
    post_code surface_mode;  /* the feed's mode under a surface speed that Tram no longer follows */
    carried_words tcp_words; /* the source's own way to start TCP */
    length_offset length;
    int work_offset; /* 0 for none */
    vec2 slip;       /* from the written X and Y to where a helix by its angle really ends */
    bool coolant_known;
    path_mode path;
    hole_series series;

    /* What waits for a move to carry it. */
    bool length_waits, compensation_waits, speed_waits;
    bool length_is_doubted; /* it waits only since a reference return may have cancelled it */
    bool length_is_restated, compensation_is_restated; /* so a block of its own would move nothing */
    location comment_at;

    /* For a parametric program. */
    const macro_set *macros; /* else NULL */
    axis_set computed;       /* the axes whose values a call has just left in variables */
    bool must_call;          /* an input has changed, so the same point is another */
    macro_inputs told;       /* those of the tool and the move */
    int labels;
    macro_syntax spelt;
} emitter;

/* Gives the sink for the operations. */
sink *emitter_init(emitter *self, const post *target, const settings *set, diagnostics *diag, page_sink *out,
                   program_heading heading);

/* Has it write a parametric program. False, with an error, if the post cannot. */
bool emitter_use_macros(emitter *self, const macro_set *macros);
/* Writes the subprograms, for a file that holds nothing else. */
void emitter_write_macros(emitter *self);

/* The emitter's own parts follow. */

/* moves.c */
/* Gives the axes on which the rounded pose differs from the written one. */
axis_set emit_round(const emitter *self, const pose *exact, counts *rounded);
void emit_distance(emitter *self, bool incremental);
void emit_feed(emitter *self, feed_rate feed);
/* The axis words and the distance mode of a move to `to`, which is then the written position. */
void emit_axes(emitter *self, const counts *to, axis_set known, axis_set axes);
void emit_straight(emitter *self, op_kind kind, const pose *to, feed_rate feed);

void emit_thread(emitter *self, const move *go);
/* The next move states its code and its feed. */
void emit_forget_motion(emitter *self);

/* arcs.c */
void emit_arc(emitter *self, const operation *arc);

/* canned_cycles.c */
void emit_canned_cycle(emitter *self, const hole *cycle);
void emit_end_series(emitter *self, op_kind next);
void emit_time(emitter *self, double seconds);

/* parametric.c */
void emit_measured(emitter *self);
void emit_subprograms(emitter *self);
void emit_input(emitter *self, const operation *op);
/* Comes before any field of the move is given. */
void emit_call(emitter *self, const counts *to);
/* How an arc is written whose end the subprogram computes. */
computed_arc emit_arc_form(const emitter *self, const pose *from, const move *arc);

/* emitter.c. Readies it for lines that no operation asks for, and gives the operation to put back. */
const operation *emit_begin_aside(emitter *self);

static inline bool emit_is_computed(const emitter *self, axis_set known)
{
    return self->macros && (known & self->macros->axes) == self->macros->axes;
}

/* pass_through.c: stops, and what Tram does not follow. */
void emit_stop(emitter *self, const operation *op);
void emit_pass_through(emitter *self, const pass_through_block *unread);
void emit_carried(emitter *self, const operation *op);
/* For a loop, whose passes start from different states. */
void emit_doubt_all(emitter *self);

/* implied.c */
void emit_implied(emitter *self, const operation *op);

/* tools.c */
void emit_status(emitter *self);
void emit_tool_change(emitter *self, const operation *change);
/* The cutting edge whose length is in force, if one is. */
void emit_edge(emitter *self, const length_offset *length);
void emit_spindle(emitter *self, const spindle_state *wanted);
/* The same, for a change that is restated or belongs to a move. */
void emit_spindle_change(emitter *self, const operation *op);
/* Gives a move the speed that waits for it. */
void emit_waiting_speed(emitter *self);
void emit_orient(emitter *self, double angle);
void emit_coolant(emitter *self, const coolant_state *wanted);
void emit_register(emitter *self, post_field field, int number);
void emit_length(emitter *self, const operation *op);
void emit_length_alone(emitter *self);
/* For a block that uses Z: adds a waiting length offset to it, or refuses if the block cannot carry one. */
void emit_waiting_length(emitter *self, bool can_carry);
/* At the end, where no move is left to carry it. */
void emit_last_length(emitter *self);
void emit_waiting_compensation(emitter *self);

/* frames.c: work offsets, reference returns, machine coordinates and tilted planes. */
void emit_work_offset(emitter *self, int number);
void emit_place(emitter *self, const operation *op);
void emit_tilt(emitter *self, const tilted_plane *tilt);
void emit_tcp(emitter *self, bool on);
void emit_stock(emitter *self, const operation *op);

#endif
