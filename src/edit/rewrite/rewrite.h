/* Reads the source once more, and gives each run of a block the text that makes it follow the corrected path.
 * Its parts are the files named below.
 *
 * A block's words are changed by as much as the correction has moved its end, whatever else shapes its move.
 * Where that is not enough, it is restated: plain moves replace it. All follows from `offset`, which says how
 * far the edited program has taken the tool from where the source has it. */
#ifndef EDIT_REWRITE_H
#define EDIT_REWRITE_H

#include "edit/corrected_path.h"
#include "edit/rewrite/additions.h"

/* How the edited program's control stands, where that is not as the source's does. */
typedef struct {
    double offset[AXIS_COUNT];          /* in work coordinates */
    axis_set placed;                    /* the axes whose position it has been given */
    bool is_computed;                   /* a subprogram has put the tool somewhere near */
    bool owes_increments, owes_centres; /* G90 and G91.1 have been given for that */
    bool has_own_motion;
    move_code motion;
    double feed;     /* as typed; 0 where it is the source's, and -1 where it is not known */
    vec3 tool_axis;  /* 0 where it is the source's */
    bool drops_side; /* the path takes up the compensation */
    double pole[LINEAR_COUNT];
    bool has_lost_pole;
    vec2 own_pole; /* the one that has been given in its place */
    bool has_ended_shaping, has_ended_modal_call;
    axis_set varying, skippable; /* whose position a variable has given, or a block that starts with / */
    /* Of a canned or box cycle: what has been added to the values in force. */
    bool is_in_series;
    bool turns_depth; /* the bottom in force counts from the clearance, and the source's does not, or the
                         reverse */
    double series_start;
    double added[USE_TAPER + 1];
} control_state;

typedef struct {
    uint32_t run;
    bool is_traced;
    pose start;
    size_t calls;
    control_state control;
    span counter; /* of the FOR loop that it starts or ends, with its next value */
    double count;
    draft_block edited;
} open_block;

typedef struct {
    block_watcher watcher;
    sink in;
    corrected_path *path;
    additions *parametric; /* NULL for a program with numbers */
    growing_text *made;
    control_state control;
    machine_state followed;
    axis_set lost[2];  /* in the present block, before and after its first move */
    axis_set declared; /* of those, the ones that were given a position */
    bool has_moved;
    const char *farthest; /* of the main program, where blocks have not run before */
    pose last_end;
    span modal_call;
    uint32_t next_run;
    size_t open_count;
    location first_literal, first_deletable; /* of the blocks to be warned of */

    /* Of the run that is being written. */
    const core *interpreter;
    block_run *run;
    draft_block *block;
    bool is_skippable; /* it starts with /, or a call that it runs in does */
    span slash;        /* of a call that it is copied out of */
    pose start, end;   /* as the source has them, in its own frame */
    transform to_work, to_frame;

    open_block open[TRACE_DEEPEST];
    draft_block blank, aside, definition, redefinition;
    draft_word late[BLOCK_MOST_WORDS];
} rewriter;

/* rewrite.c. The rewriter starts zeroed, but for the three pointers. */
void rewrite_program(rewriter *self, const reading *how, const wording *spelling, const house_style *style);

/* lines.c: the text of the present run. */
void rewrite_line(rewriter *self, draft_block *edited);
/* A new block to go before the run's own, whose label it takes over. */
draft_block *rewrite_block_before(rewriter *self, draft_block *next);
void rewrite_lines_before(rewriter *self, draft_block *next, span lines);
/* For the warning that a variable's value has become a number. */
void rewrite_note_literal(rewriter *self);
/* The words that belong to the end of the block are taken out of it, to be given to another. */
size_t rewrite_take_late_words(rewriter *self);
void rewrite_give_late_words(rewriter *self, draft_block *last, size_t count);

/* moves.c */
const step *rewrite_next_move(const rewriter *self, const step *after);
/* The offset in the block's own frame, and a point of the source with that added. */
pose rewrite_offset(const rewriter *self);
void rewrite_set_offset(rewriter *self, pose in_frame);
pose rewrite_plus_offset(const rewriter *self, pose base);
/* How far the correction has moved the end of a step, in the block's own frame. */
pose rewrite_displacement(const rewriter *self, const step *made);
/* Of a point in work coordinates from the source's end of the block. */
pose rewrite_from_end(const rewriter *self, const pose *work);
/* Gives a block the axis words that end it so far from the source's end, on these axes. */
void rewrite_end(rewriter *self, draft_block *edited, const pose *wanted, axis_set axes);
void rewrite_feed(rewriter *self, draft_block *edited, const step *made, const deed *piece);
void rewrite_motion(rewriter *self, draft_block *edited, move_code code, arc_form form);
/* Counts the offset from the block's start, for words that no longer take the tool to its end. */
void rewrite_strip(rewriter *self);
void rewrite_tool_axis(rewriter *self, draft_block *edited, const step *made, const deed *piece);
void rewrite_adjust_move(rewriter *self);
void rewrite_position(rewriter *self);

/* arcs.c */
void rewrite_adjust_arc(rewriter *self, const step *made);
void rewrite_adjust_via_point(rewriter *self, const pose *wanted);
/* Writes all but the end of an arc. Gives the axes that the block is to name. */
axis_set rewrite_arc(rewriter *self, draft_block *edited, const deed *arc, const pose *from,
                     const pose *wanted, computed_arc form);
void rewrite_pole(rewriter *self);

/* restate.c */
/* Ends a mode, such as polar coordinates, that would change what a plain move means. */
void rewrite_end_shaping(rewriter *self, draft_block *edited);
void rewrite_piece(rewriter *self, draft_block *edited, const step *made, const deed *piece);
void rewrite_restate(rewriter *self);
/* Has a subprogram compute a block's end. */
void rewrite_computed(rewriter *self, draft_block *edited, const pose *to, axis_set axes);

/* holes.c */
void rewrite_holes(rewriter *self);
void rewrite_levels(rewriter *self);
void rewrite_pattern(rewriter *self);

/* turning_cycles.c */
void rewrite_turning_cycle(rewriter *self);

/* copies.c: for a block that is copied out of its loop or subprogram, and for the call of that. False if
 * nothing of it is left. */
bool rewrite_copy(rewriter *self, const open_block *opened, const nest *called);
/* After the block: gives back the modes that a return would have. */
void rewrite_end_copy(rewriter *self);

#endif
