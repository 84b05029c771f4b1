/* CAM systems differ in which way an APT CIRCLE turns about its axis. A trial reading shows which way makes
 * the circles tangent to their neighbours. */
#include "ir/path.h"
#include "read/apt/apt.h"
#include "read/reader.h"

enum { SURVEYED_BYTES = 2 << 20 };

/* Counts where an arc and a line meet at a tangent, and where the arc would turn straight back instead. */
typedef struct {
    sink in;
    pose from, at;
    operation last;
    int onward, backward;
} tangent_count;

static void count_tangents(sink *in, const operation *op)
{
    tangent_count *count = (tangent_count *)in;
    if (!op_is_move(op))
        return;
    const operation *arc = op->kind == OP_ARC ? op : &count->last;
    if ((op->kind == OP_ARC && count->last.kind == OP_LINE) ||
        (op->kind == OP_LINE && count->last.kind == OP_ARC)) {
        stroke before = path_stroke(&count->from, &count->last, arc->move.flat);
        stroke after = path_stroke(&count->at, op, arc->move.flat);
        double along = vec2_dot(stroke_direction(&before, before.end), stroke_direction(&after, after.start));
        count->onward += along > 0.995;
        count->backward += along < -0.995;
    }
    count->from = count->at;
    count->at = op->move.to;
    op_copy(&count->last, op);
}

void apt_survey(core *interpreter, const source *file)
{
    tangent_count count = {.in = {count_tangents}};
    reading trial = interpreter->how;
    source head = *file;
    trial.out = &count.in;
    head.text.length = head.text.length < SURVEYED_BYTES ? head.text.length : SURVEYED_BYTES;
    if (interpreter->set->input.circle_sense != SENSE_UNSTATED || !text_mentions(head.text, "CIRCLE"))
        return;
    read_on_trial(&trial, &head, NULL);
    ((apt *)interpreter)->is_reversed = count.backward > count.onward;
    if (count.backward > count.onward)
        diag_warn(interpreter->diag, (location){.file = file},
                  "circles are read as turning the other way from what this CAM system's files usually mean, "
                  "since they then meet their neighbours at a tangent in %d places, against %d the other "
                  "way; input.circle-sense settles it",
                  count.backward, count.onward);
}
