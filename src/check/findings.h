/* The results of a check: the faults that it found, what it could not look at, and what it measured. */
#ifndef CHECK_FINDINGS_H
#define CHECK_FINDINGS_H

#include "base/diag.h"
#include "base/number.h"
#include "geom/vec3.h"
#include "ir/pose.h"
#include "setup/tools/tools.h"

typedef enum {
    FINDING_GOUGE,
    FINDING_FIXTURE,
    FINDING_SHANK,
    FINDING_HOLDER,
    FINDING_RAPID,
    FINDING_SPINDLE,
    FINDING_LIMIT,
    FINDING_LENGTH,
    FINDING_TAPPING,
    FINDING_DRILL,
    FINDING_HOME,
    FINDING_POWER,
    FINDING_TORQUE,
    FINDING_CLOSING,
    FINDING_SHOCK,
    FINDING_DRESSER,
    FINDING_MACHINE,
    FINDING_FEED,
    FINDING_POST,
    FINDING_CONTROL,
    FINDING_LEFTOVER,
    FINDING_UNCHECKED,
    FINDING_KIND_COUNT
} finding_kind;

enum { FINDINGS_MOST = 100000, FINDINGS_QUOTED = 100, FINDING_RUNS = 32, FINDING_TEXT_SIZE = 320 };

/* One faulty move. */
typedef struct {
    finding_kind kind;
    bool is_warning;
    int variant;     /* only moves of one variant form a run */
    uint64_t number; /* of the move, from 1; 0 for what stands alone */
    location at;
    int tool;
    double depth;
    bool has_point;
    vec3 point;
    vec3 tip, axis; /* of the tool, as it meets that point */
    bool is_by_end; /* of the cutter, and not by its side */
    bool is_habit;  /* of the whole program, so that it is said once */
    double width;   /* of its cutter; 0 for a fault that is not grouped by its place */
} faulty_move;

/* A run of neighbouring faulty moves; after findings_finish, all the runs of one cause. */
typedef struct {
    faulty_move worst;
    const char *format;
    uint64_t first_number, last_number;
    uint32_t first_line, last_line; /* in the worst move's file */
    vec3 least, greatest;           /* of the tip, seen along the tool */
    size_t runs;
    bool is_quoted;
    char message[FINDING_TEXT_SIZE];
    char *file, *excerpt; /* after findings_finish; only the first are quoted */
} finding;

typedef struct {
    int number;
    double seconds;
    bool is_tested, has_stickout, has_fed;
    double stickout, holder_diameter; /* the shortest that clears, for a holder of that size */
    int given_number;                 /* under which it was described */
    double given_stickout;            /* of a tool whose holder is not given; else 0 */
    bool has_cut;                     /* with a part given */
    tool sizes;                       /* as last used */
    double closest;                   /* that its cutter has then come to the part */
} tool_use;

/* Of one feed move. The mean is over the part of it that cuts; the rest are the largest. */
typedef struct {
    uint32_t line;
    int tool;
    vec3 mean;
    double peak, torque, power, chip;
    double deflection; /* NAN where it is not known */
    vec2 error;        /* the least and most stock that stays on the surface; NAN where none is formed */
} move_load;

/* Starts zeroed. */
typedef struct findings {
    bool is_made;
    bool is_verdict; /* of `tram check`, and not of a corrected path */
    finding *list;
    size_t count, capacity;
    size_t open[FINDING_RUNS], open_count; /* the latest runs */
    size_t errors, warnings, left_out;
    bool out_of_memory;
    bool in_inches; /* messages and the report are; all that is kept here is in mm */
    double allowance;
    double facet_sag;    /* the most by which a cut has entered the part within the sag of its facets */
    double marked_shift; /* by which the program says that it is moved against deflection */
    bool lacks_retracts; /* the path was followed as it is written, and a post would add some */

    axis_set reached;
    vec3 least, greatest; /* of the tip */
    double seconds;
    tool_use tools[TOOLS_MOST];
    size_t tool_count;
    struct {
        bool is_cut, is_from_program, is_on_part;
        vec3 least, greatest;
        double resolution, removed, volume;
        double left, thickest; /* outside the part */
        vec3 thickest_at;
    } stock;
    struct {
        bool is_made;
        uint64_t moved, tilted;
        double farthest, steepest;
        uint32_t first_line, last_line, farthest_line;
    } correction;
    move_load *loads;
    size_t load_count, load_capacity;
} findings;

/* A length or a feed in the program's unit. */
static inline double findings_scaled(const findings *self, double length)
{
    return self->in_inches ? length / MM_PER_INCH : length;
}

static inline const char *findings_unit(const findings *self)
{
    return self->in_inches ? "in" : "mm";
}

typedef struct {
    char text[NUMBER_TEXT_SIZE + 4];
} length_text;

/* As "0.250" or "0.0098", and the same with its unit. */
length_text findings_figure(const findings *self, double length);
length_text findings_length(const findings *self, double length);

const char *finding_name(finding_kind kind);

__attribute__((format(printf, 3, 4))) void findings_add(findings *self, const faulty_move *seen,
                                                        const char *format, ...);
void findings_unchecked(findings *self, location at, uint64_t number, const char *what);
/* Whether a line has an error already; or with `or_warning`, any finding. */
bool findings_has_line(const findings *self, location at, bool or_warning);
/* Tools without a number are told apart by their sizes, which may be NULL. */
tool_use *findings_tool(findings *self, int number, const tool *sizes);
/* grouping.c: joins the runs of one cause, and puts the worst first. */
void findings_group(findings *self);
/* Does that, and copies what they need of the source. */
void findings_finish(findings *self);
void findings_free(findings *self);

#endif
