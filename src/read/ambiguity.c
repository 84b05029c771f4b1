#include "read/ambiguity.h"

#include "base/memory.h"

/* Programs that are longer come from CAM, whose dialect shows at once. */
enum { HEAD_BYTES = 64 << 10, MOST_MARKS = 4096, MOST_REPEATS = 200000 };

typedef struct {
    location at;
    pose to;
    double bottom, step;
} mark;

typedef struct {
    size_t count;
    mark marks[MOST_MARKS];
} trail;

typedef struct {
    sink in;
    trail cuts, returns, threads;
    pose at;
    bool is_threading;
    size_t absent; /* calls and other blocks that only the machine can resolve */

} track;

static void add_mark(trail *marks, mark next)
{
    if (marks->count < MOST_MARKS)
        marks->marks[marks->count++] = next;
}

static void put(sink *in, const operation *op)
{
    track *self = (track *)in;
    self->absent += op_is_unforeseen(op);
    if (op_is_unforeseen(op))
        add_mark(&self->cuts, (mark){.at = op->at, .step = -1});
    /* Where a thread starts is a cut; how it runs out is a parameter of each control. */
    const bool is_thread = op->kind == OP_LINE && op->move.feed.mode == FEED_THREAD;
    if (is_thread && !self->is_threading)
        add_mark(&self->cuts, (mark){op->at, self->at, 0, 0});
    if (op->kind == OP_LINE || op->kind == OP_ARC)
        add_mark(is_thread ? &self->threads : &self->cuts, (mark){op->at, op->move.to, 0, 0});
    self->is_threading = is_thread;
    if (op_is_move(op))
        self->at = op->move.to;
    if (op->kind == OP_HOLE) {
        mark cut = {op->at, op->hole.to, op->hole.bottom, op->hole.step};
        pose_set(&cut.to, plane_normal(op->hole.flat), op->hole.clearance, true);
        add_mark(&self->cuts, cut);
        add_mark(&self->returns, (mark){op->at, op->hole.to, 0, 0});
    }
}

/* NULL where there is none. */
static const mark *first_difference(const trail *one, const trail *other)
{
    size_t shared = one->count < other->count ? one->count : other->count;
    for (size_t i = 0; i < shared; i++) {
        const mark *next = &one->marks[i];
        const mark *alternative = &other->marks[i];
        if (pose_moved(&next->to, &alternative->to) ||
            fabs(next->bottom - alternative->bottom) + fabs(next->step - alternative->step) > 1e-6)
            return next;
    }
    return one->count == other->count ? NULL : &(one->count > other->count ? one : other)->marks[shared];
}

static bool follow(reading how, const source *file, track *found)
{
    found->in.put = put;
    found->at = (pose){0};
    found->is_threading = false;
    found->cuts.count = found->returns.count = found->threads.count = found->absent = 0;
    how.out = &found->in;
    return read_on_trial(&how, file, NULL);
}

static bool compare(const reading *how, const source *file, const track *own, const track *other,
                    const dialect *alternative)
{
    const mark *cut = first_difference(&own->cuts, &other->cuts);
    const mark *thread = first_difference(&own->threads, &other->threads);
    const mark *found = cut ? cut : thread ? thread : first_difference(&own->returns, &other->returns);
    /* Haas has no repeats in the P of M98, and would seek a program that is not there. */
    if (!found || (alternative->id == DIALECT_HAAS && other->absent > own->absent))
        return true;
    /* The trial read a copy of the file, cut short. */
    location at = found->at;
    at.file = at.file->bytes == file->bytes ? file : at.file;
    if (cut)
        return diag_error(how->diag, at,
                          "%s and %s would cut this differently, and nothing shows which is meant; name the "
                          "dialect with --from",
                          how->language->name, alternative->name);
    if (thread)
        diag_warn_once(how->diag, at,
                       "this thread ends as %s would end it, and %s would run out another way; name the "
                       "dialect with --from",
                       how->language->name, alternative->name);
    else
        diag_warn_once(
            how->diag, at,
            "this hole is left as %s would leave it, and %s would go to another height; give G98 or "
            "G99, or name the dialect with --from",
            how->language->name, alternative->name);
    return true;
}

bool ambiguity_is_harmless(const reading *how, const source *file, unsigned alternatives)
{
    if (!alternatives)
        return true;
    struct {
        track own, other;
        job job;
    } *room = memory_zeroed(sizeof *room);
    if (!room)
        return diag_out_of_memory(how->diag);
    reading trial = *how;
    trial.job = &room->job;
    room->job = *how->job;
    room->job.set.input.max_repeats = MOST_REPEATS;
    source head = *file;
    if (head.text.length > HEAD_BYTES)
        for (head.text.length = HEAD_BYTES;
             head.text.length > 0 && head.text.start[head.text.length] != '\n';)
            head.text.length--;
    bool sound = true;
    alternatives = follow(trial, &head, &room->own) ? alternatives : 0;
    for (; sound && alternatives; alternatives &= alternatives - 1) {
        trial.language = dialect_get((dialect_id)__builtin_ctz(alternatives));
        sound = !follow(trial, &head, &room->other) ||
                compare(how, file, &room->own, &room->other, trial.language);
    }
    memory_free(room);
    return sound;
}
