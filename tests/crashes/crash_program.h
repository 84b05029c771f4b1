/* A program as blocks that belong to no dialect, and mean the same to the simulation as in the text. */
#ifndef CRASHES_CRASH_PROGRAM_H
#define CRASHES_CRASH_PROGRAM_H

#include "crashes/crash_job.h"

enum { AXIS_X, AXIS_Y, AXIS_Z, AXIS_A, AXIS_C, AXES };
enum { HAS_X = 1, HAS_Y = 2, HAS_Z = 4, HAS_A = 8, HAS_C = 16, HAS_XY = 3, HAS_XZ = 5, HAS_AC = 24 };
enum { MOST_BLOCKS = 160 };

typedef enum {
    MOVE,
    REFERENCE_RETURN, /* G91 G28, which leaves G91 in force; a lathe's G28 U W or G75; APT's GOHOME */
    RETURN_BY_ZERO,   /* G90 G28, which goes through the work's zero */
    MACHINE_MOVE,     /* to machine zero: G53, SUPA with D0, M91 */
    ABSOLUTE,
    TOOL_CALL,
    LENGTH_OFFSET,
    WORK_OFFSET,
    SPINDLE_ON,
    SPINDLE_OFF,
    CYCLE_OFF,
    PLANE_ON, /* G68.2 and G254 swing nothing; CYCLE800 and PLANE SPATIAL do */
    PLANE_SWING,
    PLANE_OFF
} block_kind;

typedef enum { MODAL, RAPID, FEED, DRILL_CYCLE } motion;

typedef struct {
    block_kind kind;
    motion motion;
    unsigned axes;
    double to[AXES];  /* a lathe's X is a radius */
    double r_plane;   /* of a canned cycle */
    int number;       /* of the tool, or 0 for G54 and 1 for G55 */
    bool sets_length; /* by H, D or the last digits of a lathe's T */
    int length;       /* the tool whose length that is; 0 for none */
} block;

typedef struct {
    block blocks[MOST_BLOCKS];
    int count;
} crash_program;

/* What a careful machinist writes for the job. */
void crash_sound_program(const crash_job *job, crash_program *program);

/* The program in the job's dialect. The caller frees it. */
char *crash_spell(const crash_job *job, const crash_program *program);
/* One block, with no line end. The caller frees it. */
char *crash_spell_block(const crash_job *job, const block *which);

typedef struct {
    crash_program program;
    int changed; /* the first block that differs */
    char *slip;  /* what was done; the caller frees it */
} crash_mutant;

/* Deletes, alters or inserts one block. */
crash_mutant crash_mutate(const crash_job *job, const crash_program *sound, uint64_t *seed);

static inline bool has_axis(const block *which, int axis)
{
    return which->axes >> axis & 1;
}

static inline bool is_home(const block *which)
{
    return which->kind == REFERENCE_RETURN || which->kind == RETURN_BY_ZERO || which->kind == MACHINE_MOVE;
}

#endif
