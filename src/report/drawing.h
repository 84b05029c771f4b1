/* Collects what the HTML report draws: the path against the part, before and after correction, and
 * the tools. */
#ifndef REPORT_DRAWING_H
#define REPORT_DRAWING_H

#include "check/run_time.h"
#include "ir/pass.h"
#include "read/flow/subprogram_files.h"
#include "read/macro/macro.h"
#include "report/shifts.h"
#include "setup/placement.h"

enum { DRAWING_MOST_OFFSETS = 24 };

typedef struct {
    int number;
    tool sizes; /* zeroed where they are not known */
    length_offset length;
    double seconds, lowest, fastest; /* the last in rev/min */
} drawn_tool;

/* Follows the operations at one place of the chain. */
typedef struct {
    sink in;
    struct drawing *whole;
    pass *cycles; /* expands the canned cycles that a post keeps */
    placement where;
    track path;
    track_point next;
    bool is_joined; /* the tool is where the path ends */
} follower;

typedef struct drawing {
    follower before, after;
    const pass_context *context;
    pass_context recheck; /* for the followers' passes */
    const source *input;
    const subprogram_files *beside;
    bool is_corrected;

    shifts moved;
    size_t next_load;
    macro_inputs inputs;
    timing clock;

    drawn_tool tools[TOOLS_MOST];
    size_t tool_count;
    int offsets[DRAWING_MOST_OFFSETS];
    size_t offset_count;
    vec3 least, greatest;
    travel angles[AXIS_COUNT]; /* of the rotary axes, with 0 */
    uint64_t undrawn;          /* moves whose place is not known */
    bool has_contours;         /* beside which the control will run the tool */
} drawing;

/* Gives the context its observers. NULL, with an error, if memory runs out. */
drawing *drawing_new(pass_context *context, const source *input, const subprogram_files *beside);
void drawing_free(drawing *self);

/* The input is 0, and the subprogram files follow. */
int drawing_file_number(const subprogram_files *beside, const source *file);

#endif
