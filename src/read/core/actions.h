/* What a block can do besides moving, in any dialect: tool changes, offsets, cutter compensation, spindle,
 * coolant, stops, reference returns and one hole of a canned cycle. Each sends an operation only for a
 * change, or for what the program restates while it is in doubt. */
#ifndef READ_CORE_ACTIONS_H
#define READ_CORE_ACTIONS_H

#include "read/core/core.h"

/* The number of a tool that is called by name: the user's for it, or NAMED_TOOL. */
int core_tool_number(const core *self, span name);
/* A lathe's spindle runs on through the change. */
bool core_change_tool(core *self, int number, span name);
bool core_length_offset(core *self, length_offset length);
/* A tool with its offset, on a control that does not change a tool for itself. */
bool core_call_tool(core *self, int number, span name, length_offset length, block_part part);
bool core_tcp(core *self, bool on);
/* A change of side or radius goes by way of none. */
void core_compensate(core *self, cutter_compensation wanted);
bool core_work_offset(core *self, int number);
/* What the program says of a tool, in mm. */
void core_describe_tool(core *self, const tool *cutter);

/* `typed` is rev/min, or under a surface speed m/min or ft/min. SPINDLE_AS_FOUND leaves the direction. */
bool core_speed(core *self, double typed, bool at_surface, spindle_turn turn, location at);
void core_spindle(core *self, spindle_turn turn);
/* Ends a surface speed, at the speed that it gives here. */
void core_fix_speed(core *self);
void core_cap_speed(core *self, double cap);
void core_limit_speed(core *self, double limit);
/* M0, or M1 if it is optional, with what they halt on this control. */
void core_stop(core *self, bool optional);
void core_path_mode(core *self, path_mode path);
void core_coolant(core *self, coolant_state coolant);
bool core_dwell(core *self, double seconds);
void core_reference_return(core *self, axis_set axes);
void core_reference_return_to(core *self, axis_set axes, int number);
/* An M-code that Tram does not follow, with its text and its words. */
void core_m_code(core *self, const carried_words *code, block_part part);

/* M0 to M9, M13, M14 and M19, as most controls have them; false for any other number. Each acts either
 * `after` the block's move or before it. */
bool core_common_m_code(core *self, int number, bool after);

/* At most how many pecks a hole takes. */
double core_count_pecks(const hole *cycle);
/* A hole where the tool stands, which ends at the height `top`. Sets `to`, the plane and the levels' kind. */
bool core_hole(core *self, hole cycle, plane flat, double top);

void core_comment(core *self, op_kind kind, span text);
/* Sends the end of the program, or its return. */
void core_finish(core *self, bool returns);

#endif
