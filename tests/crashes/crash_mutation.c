/* The slips that an edit at the control makes, one block at a time. */
#include "crashes/crash_program.h"

#include "support/scratch.h"
#include "support/testing.h"

typedef struct {
    const crash_job *job;
    uint64_t *seed;
} editor;

/* Gives false if the slip cannot be made in this block. */
typedef bool alteration(const editor *self, block *which);

static int another_tool(const editor *self, int tool)
{
    return 1 + (tool + random_below(self->seed, self->job->tool_count - 1)) % self->job->tool_count;
}

static bool alter_coordinate(const editor *self, block *which)
{
    int axis = random_below(self->seed, AXIS_Z + 1);
    if (which->kind != MOVE || !has_axis(which, axis))
        return false;
    double old = which->to[axis];
    double error = (1 + random_below(self->seed, 12)) * (random_below(self->seed, 3) ? -1 : 1);
    const double slips[] = {-old, 10 * old, old + error, old + error};
    which->to[axis] = slips[random_below(self->seed, 4)];
    return which->to[axis] != old;
}

static bool alter_angle(const editor *self, block *which)
{
    int axis = AXIS_A + random_below(self->seed, 2);
    if (is_home(which) || !has_axis(which, axis))
        return false;
    double old = which->to[axis];
    const double slips[] = {-old, old + 10, old - 25, old - 90};
    which->to[axis] = slips[random_below(self->seed, 4)];
    return which->to[axis] != old;
}

static bool make_rapid(const editor *self, block *which)
{
    (void)self;
    if (which->motion != FEED && which->motion != DRILL_CYCLE)
        return false;
    which->motion = RAPID;
    return true;
}

static bool alter_length(const editor *self, block *which)
{
    if (!which->sets_length || !which->length)
        return false;
    bool to_none = self->job->dialect == SINUMERIK || random_below(self->seed, 3) == 0;
    which->length = to_none ? 0 : another_tool(self, which->length);
    return true;
}

/* On a lathe, the offset changes with the station or stays behind. */
static bool alter_tool(const editor *self, block *which)
{
    if (which->kind != TOOL_CALL || self->job->tool_count == 1)
        return false;
    which->number = another_tool(self, which->number);
    if (random_below(self->seed, 2))
        which->length = which->number;
    return true;
}

static bool alter_work_offset(const editor *self, block *which)
{
    (void)self;
    if (which->kind != WORK_OFFSET)
        return false;
    which->number = 1;
    return true;
}

static bool alter_home_axis(const editor *self, block *which)
{
    const unsigned choices[] = {HAS_X, HAS_Z, HAS_XZ, HAS_Y, HAS_XY, HAS_A, HAS_C};
    const int counts[] = {[LATHE] = 3, [MILL] = 5, [TRUNNION] = 7};
    unsigned axes = choices[random_below(self->seed, counts[self->job->kind])];
    if (!is_home(which) || self->job->dialect == APT || axes == which->axes)
        return false;
    which->axes = axes;
    return true;
}

static bool return_by_zero(const editor *self, block *which)
{
    if (which->kind != REFERENCE_RETURN || calls_length(self->job->dialect))
        return false;
    which->kind = RETURN_BY_ZERO;
    return true;
}

static char *described(const crash_job *job, const char *verb, int index, const block *old, const block *new)
{
    char *before = crash_spell_block(job, old);
    char *after = crash_spell_block(job, new ? new : old);
    char *text = new ? text_of("block %d, `%s`, %s `%s`", index + 1, before, verb, after)
                     : text_of("block %d, `%s`, %s", index + 1, before, verb);
    free(before);
    free(after);
    return text;
}

static char *delete_block(const crash_job *job, crash_program *program, int index)
{
    block *at = &program->blocks[index];
    char *text = described(job, "is deleted", index, at, NULL);
    memmove(at, at + 1, (size_t)(--program->count - index) * sizeof *at);
    return text;
}

static char *cancel_length(const crash_job *job, crash_program *program, int index)
{
    block *at = &program->blocks[index];
    memmove(at + 1, at, (size_t)(program->count++ - index) * sizeof *at);
    *at = (block){LENGTH_OFFSET, .sets_length = true};
    return described(job, "now follows", index, at + 1, at);
}

static bool can_cancel_length(const crash_job *job)
{
    if (job->kind == LATHE)
        return !is_fanuc_like(job->dialect);
    return job->dialect != GRBL && job->dialect != HEIDENHAIN && job->dialect != APT;
}

crash_mutant crash_mutate(const crash_job *job, const crash_program *sound, uint64_t *seed)
{
    static alteration *const alterations[] = {
        alter_coordinate, alter_coordinate,  alter_coordinate, alter_angle,     make_rapid,    alter_length,
        alter_tool,       alter_work_offset, alter_home_axis,  alter_home_axis, return_by_zero};
    enum { ALTERATIONS = sizeof alterations / sizeof *alterations, DELETIONS = 8, TRIES = 200 };
    crash_mutant self = {.program = *sound};
    /* The kind of slip is drawn before the block, so that slips in the rarer blocks come up as often. */
    while (!self.slip) {
        int kind = random_below(seed, ALTERATIONS + 1 + DELETIONS);
        self.changed = random_below(seed, sound->count);
        if (kind > ALTERATIONS)
            self.slip = delete_block(job, &self.program, self.changed);
        if (kind == ALTERATIONS && can_cancel_length(job))
            self.slip = cancel_length(job, &self.program, self.changed);
        for (int i = 0; kind < ALTERATIONS && i < TRIES && !self.slip; i++) {
            self.changed = random_below(seed, sound->count);
            block altered = sound->blocks[self.changed];
            if (!alterations[kind](&(editor){job, seed}, &altered))
                continue;
            self.program.blocks[self.changed] = altered;
            self.slip = described(job, "becomes", self.changed, &sound->blocks[self.changed], &altered);
        }
    }
    return self;
}
