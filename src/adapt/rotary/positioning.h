/* Positions the rotary axes (3+2 indexing), and switches the control between machine axes, a tilted working
 * plane and TCP. It does so only when a move needs it, and with the tool retracted clear of the work. */
#ifndef ADAPT_ROTARY_POSITIONING_H
#define ADAPT_ROTARY_POSITIONING_H

#include "adapt/passes.h"

typedef enum {
    ROTARY_MACHINE_COORDINATES, /* X, Y and Z are the machine's own axes */
    ROTARY_TILTED_PLANE,        /* they lie in a tilted plane */
    ROTARY_TCP,                 /* they are the tip's place on the work */
} rotary_mode;

/* What a move asks for. */
typedef struct {
    enum {
        GOAL_AS_GIVEN,     /* the source gives the machine's axes itself */
        GOAL_INDEXED,      /* the rotary axes stand while it cuts */
        GOAL_SIMULTANEOUS, /* they may move */
    } how;
    transform frame; /* of the source's coordinates, on the work */
    axis_values angles;
    bool is_entry;    /* the tool comes to the work anew */
    bool keeps_plane; /* the source's frame may change at any move, so it is not to be the control's */
} rotary_goal;

/* Starts zeroed, but for `base`. */
typedef struct {
    sink in;
    pass *base;
    rotary_mode kind;
    transform plane;
    transform mapping; /* from the source's coordinates to the control's */
    rotary_goal held;
    axis_values angles;
    bool has_angles; /* they have been commanded */
    bool at_home;
    bool was_sent_home; /* by the source itself, when it last went there */
    bool displaced;     /* the tool is not where the source has it, and must come in from above */
    bool is_over_work;  /* it has been brought on to its axis through the place that it will come to */
    bool is_settled;    /* for `held` */
    bool has_vectors;   /* the source has given a tool axis as a vector */
    bool keeps_tip;     /* on the source's control, the tip follows the work through this index */
    bool lacks_length;
    int centred_offset; /* the work offset that table.centre has been taken to be in */

    pose source_from;
} rotary_state;

/* Whether the control can still make cycles and compensate the radius, in the source's
 * present coordinates. */
bool rotary_keeps_plane(const pass *base);

bool rotary_head_leans(const rotary_state *self);
rotary_mode rotary_mode_for(const rotary_state *self, const rotary_goal *wanted);

/* Retracts, turns and changes the control's mode, as far as needed. `tip` is where the tool will come to, in
 * the source's coordinates. */
void rotary_position(rotary_state *self, location at, const rotary_goal *wanted, const pose *tip);
/* Only retracts and turns. */
void rotary_index(rotary_state *self, location at, const axis_values *angles);
/* In place of a rapid that gives too little of a tilted position: the tool waits at home for the rest. */
void rotary_wait_retracted(rotary_state *self, location at);
void rotary_leave_mode(rotary_state *self, location at);

/* Sends what has coordinates, with the rotary axes standing. `from` is the source's position before it. */
void rotary_move_indexed(rotary_state *self, const pose *from, const operation *op);
/* A move under TCP needs no known start on a control that has TCP, so long as the tool is still where the
 * source has it. Sends it as it is, or gives false. */
bool rotary_move_from_unknown(rotary_state *self, const rotary_goal *wanted, const operation *op);
/* Sends anything as it is, outside a mode that it cannot be given in. */
void rotary_send(rotary_state *self, const operation *op);

/* simultaneous.c: a straight move of the tip, between known places, while the rotary axes turn evenly. */
void rotary_move_simultaneous(rotary_state *self, const pose *from, const operation *op,
                              const axis_values *angles);

/* For simultaneous.c. */
void rotary_approach(rotary_state *self, const pose *from, const operation *op);
/* With the table's centre in the present work offset. */
kinematic_chain rotary_chain(rotary_state *self, location at, const axis_values *angles);
double rotary_tool_length(rotary_state *self, location at, const axis_values *angles);
pose rotary_pose(const rotary_state *self, pose linear, const axis_values *angles);

#endif
