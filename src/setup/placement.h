/* Follows a stream of operations, and gives the tool's place against the part, through tilted planes, rotary
 * axes and changes of origin. The part lies in the coordinates of the program's first move. */
#ifndef SETUP_PLACEMENT_H
#define SETUP_PLACEMENT_H

#include "ir/state.h"
#include "setup/job.h"
#include "setup/machine.h"
#include "setup/models/scene.h"

typedef struct {
    vec3 tip, axis;
} tool_place;

enum { PLACED_OFFSETS = 310 };

typedef struct {
    double axis[AXIS_COUNT];
    axis_set known;
} work_origin;

typedef struct {
    const machine *machine;
    machine_state state;
    tool_table tools; /* as the program has described them so far */
    kinematic_chain chain;
    axis_values angles; /* a rotary axis is taken to be at 0 until it is given */
    axis_set has_angles;
    /* By number; 0 stands for any beyond them. In machine coordinates until the first move, and then counted
     * from the part's origin. */
    work_origin origins[PLACED_OFFSETS];
    work_origin part_origin; /* in machine coordinates */
    int part_offset;         /* 0 before the first move */
    vec3 declared;           /* the shift that the program has made by declaring a position */
    bool is_adrift, starts_declared;
    vec3 shift; /* from the present coordinates to the part's */
    const char *why_lost;
} placement;

void placement_start(placement *self, const machine *mill, const job *given);
void placement_apply(placement *self, const operation *op);

/* NULL where its sizes are not known. */
const tool *placement_tool(const placement *self);
/* Of the loaded tool, for a report. */
int placement_tool_number(const placement *self);
/* Why the tool's place at the end of a move cannot be told; else NULL. */
const char *placement_doubt(const placement *self, const pose *to);
/* Whether the way to there is known too. */
bool placement_knows_way(const placement *self, const pose *to);
/* Whether the rotary axes, or the tool's axis, stay as they are. */
bool placement_keeps_axis(const placement *self, const pose *to);
/* The present position, with the rotary axes filled in as a move to `to` starts from them. */
pose placement_from(const placement *self, const pose *to);
/* The axes at a pose, with X, Y and Z counted from the part's origin. */
axis_values placement_values(const placement *self, const pose *at);
tool_place placement_of(const placement *self, const pose *at);
/* From the coordinates in force to the machine's X, Y and Z, counted from the part's origin, with the rotary
 * axes at these angles. */
transform placement_to_machine(const placement *self, const axis_values *angles);
/* The machine's own axes at a pose. */
axis_values placement_machine_values(const placement *self, const pose *at);
/* Of the loaded tool, as far as the kinematics depend on it. */
double placement_tool_length(const placement *self);
/* A direction against the part, in the coordinates of a pose. */
vec3 placement_back(const placement *self, const pose *at, vec3 direction);

/* The block that a program for a mill both sizes and places; else none. */
blank blank_placed_by(const operation *op, bool is_turned);

#endif
