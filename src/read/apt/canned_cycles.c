/* APT's canned cycles. From CYCLE to CYCLE/OFF each point is the top of a hole, and the cycle's distances
 * count from it. */
#include "read/apt/apt.h"

#include "read/core/moves.h"
#include "read/core/phrase.h"

static bool take_kind(const record *next, hole *shape)
{
    static const struct {
        const char *words;
        hole_kind kind;
    } kinds[] = {{"BRKCHP", HOLE_CHIP_BREAK},
                 {"DEEP DEEP2 DEEPHL", HOLE_PECK},
                 {"TAP", HOLE_TAP},
                 {"DRAG", HOLE_BORE_STOP},
                 {"MANUAL", HOLE_BORE_MANUAL},
                 {"NODRAG ORIENT", HOLE_BORE_SHIFT},
                 {"REAM BORE", HOLE_REAM},
                 {"DRILL FACE SPOT CSINK CBORE", HOLE_DRILL}};
    for (size_t i = 0; i < sizeof kinds / sizeof kinds[0]; i++)
        if (record_find(next, kinds[i].words) != NO_TERM) {
            shape->kind = kinds[i].kind;
            record_take(next,
                        "BRKCHP DEEP DEEP2 DEEPHL TAP DRAG MANUAL REAM BORE DRILL FACE SPOT CSINK CBORE");
            return record_find(next, "BACK DIAM") == NO_TERM;
        }
    return false;
}

/* CATIA's own table writes bare values: the depth and the clearance, beside the feed with its unit. */
static bool take_bare_values(const record *next, canned_cycle *cycle)
{
    const double depth = record_bare(next);
    const double clearance = record_bare(next);
    if (value_is_vacant(clearance))
        return false;
    cycle->depth = fabs(record_length(next, depth));
    cycle->clearance = fabs(record_length(next, clearance));
    diag_warn_once(next->interpreter->diag, next->interpreter->at,
                   "this cycle's values have no names, and are read as depth and clearance");
    return true;
}

/* STEP and INCR may list the pecks, of which the last is repeated. Gives the least after the first. */
static double take_later_pecks(const record *next, double first)
{
    const int index = record_find(next, "STEP INCR SUBPECK");
    double least = 0;
    for (int i = index + 2; first > 0 && i < next->count && !value_is_vacant(next->values[i]) &&
                            next->interpreter->account->unused & ledger_bit(i);
         i++) {
        const double peck = fabs(record_length(next, next->values[i]));
        next->interpreter->account->unused &= ~ledger_bit(i);
        if (peck > 0 && least > 0 && peck != least)
            diag_warn_once(next->interpreter->diag, next->interpreter->at,
                           "after the first, all pecks are made as deep as the least of this list");
        least = peck > 0 && (least == 0 || peck < least) ? peck : least;
    }
    return least;
}

static void take_dwell(const record *next, hole *shape)
{
    const bool in_turns = record_find(next, "REV") != NO_TERM;
    double amount = record_after(next, "DWELL");
    if (value_is_vacant(amount))
        amount = record_after(next, "REV");
    if (value_is_vacant(amount))
        return;
    record_take(next, "DWELL REV");
    shape->dwell = record_seconds(next, amount, in_turns);
}

/* A tap follows its pitch, whatever feed is given. */
static void take_pitch(const record *next, hole *shape)
{
    const core *interpreter = next->interpreter;
    if (shape->kind != HOLE_TAP)
        return;
    const double per_inch = record_after(next, "TPI");
    const double pitch =
        per_inch > 0 ? MM_PER_INCH / per_inch : fabs(record_length(next, record_after(next, "PITCH LEAD")));
    const double fed =
        shape->feed.rate / (shape->feed.mode == FEED_PER_TURN ? 1 : interpreter->state.spindle.speed);
    if (pitch > 0 && record_find(next, "MMPM IPM PERMIN MMPR IPR PERREV") != NO_TERM &&
        !(fabs(fed / pitch - 1) < 0.005))
        diag_warn(interpreter->diag, interpreter->at,
                  "this tap is fed by its pitch, %g mm a turn, and not by its feed, which makes %g", pitch,
                  fed);
    if (pitch > 0)
        shape->feed = (feed_rate){pitch, FEED_PER_TURN};
}

static void take_pecks(const record *next, canned_cycle *cycle)
{
    hole *shape = &cycle->shape;
    double first = fabs(record_length(next, record_after(next, "1STPECK")));
    shape->step = fabs(record_length(next, record_after(next, "STEP INCR SUBPECK")));
    const double later = take_later_pecks(next, shape->step);
    first = later > 0 ? shape->step : first;
    shape->step = later > 0 ? later : shape->step;
    if (shape->step > 0 && shape->kind > HOLE_CHIP_BREAK)
        diag_warn(next->interpreter->diag, next->interpreter->at,
                  "this cycle's peck of %g mm is left out: it is made in one pass", shape->step);
    if (shape->kind == HOLE_DRILL && shape->step > 0)
        shape->kind = HOLE_PECK;
    if (shape->kind != HOLE_PECK && shape->kind != HOLE_CHIP_BREAK)
        shape->step =
            shape->kind == HOLE_BORE_SHIFT ? fabs(record_length(next, record_after(next, "NODRAG"))) : 0;
    if (shape->kind == HOLE_BORE_SHIFT && record_after(next, "ORIENT") > 0)
        shape->extras.spindle_angle = record_after(next, "ORIENT") * DEGREE;
    if (record_take(next, "NODRAG ORIENT") && shape->step == 0)
        diag_warn(next->interpreter->diag, next->interpreter->at,
                  "with no distance after NODRAG the bar is not oriented, and is drawn out with the spindle "
                  "stopped");
    if (shape->step == 0 && shape->kind != HOLE_TAP && shape->kind != HOLE_REAM &&
        shape->kind != HOLE_BORE_MANUAL)
        shape->kind = shape->kind >= HOLE_BORE_STOP ? HOLE_BORE_STOP : HOLE_DRILL;
    if (first > 0 && shape->step > 0 && first != shape->step)
        shape->extras.first_step = cycle->clearance + first;
}

static void take_heights(const record *next, canned_cycle *cycle, bool changes)
{
    const double clearance = record_after(next, "RAPTO CLEAR");
    const double top = record_after(next, "RTRCTO RETURN");
    if (!value_is_vacant(clearance))
        cycle->clearance = record_length(next, clearance);
    if (record_take(next, "RTRCTO RETURN") || !changes)
        cycle->top = record_take(next, "AUTO") ? -1 : record_length(next, top);
}

void apt_cycle(apt *self, const record *next)
{
    core *interpreter = &self->core;
    canned_cycle *cycle = &self->cycle;
    if (next->count == 1 && record_take(next, "ON OFF INIT")) {
        cycle->is_on = record_find(next, "ON") != NO_TERM && cycle->is_defined;
        return;
    }
    bool changes = cycle->is_defined && record_find(next, "ON") == 0 && record_take(next, "ON");
    if (!changes)
        *cycle = (canned_cycle){.shape.feed = {interpreter->feed, interpreter->feed_mode}};
    const bool is_known = changes || take_kind(next, &cycle->shape);
    const double depth = record_after(next, "DEPTH FEDTO");
    const bool is_bare = !changes && value_is_vacant(depth);
    /* The feed's unit may be the first that the file states, and no length may come before it. */
    for (const char *const *names = (const char *const[]){"RAPTO CLEAR", "RTRCTO RETURN", "DWELL",
                                                          "STEP INCR SUBPECK", "1STPECK", NULL};
         *names; names++)
        record_after(next, *names);
    /* Bare numbers before the unit may be a depth, or a list of pecks. */
    record_feed(next, record_find(next, "STEP INCR") != NO_TERM ? next->count : is_bare, &cycle->shape.feed);
    take_dwell(next, &cycle->shape);
    if (!is_known || (is_bare && !take_bare_values(next, cycle))) {
        diag_refuse(interpreter->diag, interpreter->at,
                    "Tram cannot follow this kind of cycle, or its depth is not named");
        cycle->is_on = false;
        return;
    }
    if (!value_is_vacant(depth))
        cycle->depth = fabs(record_length(next, depth));
    take_heights(next, cycle, changes);
    take_pitch(next, &cycle->shape);
    if (!changes || record_find(next, "STEP INCR SUBPECK 1STPECK") != NO_TERM)
        take_pecks(next, cycle);
    cycle->is_on = cycle->is_defined = true;
}

bool apt_drill(apt *self, const pose *top_of_hole)
{
    core *interpreter = &self->core;
    const pose *at = &interpreter->state.position;
    const canned_cycle *cycle = &self->cycle;
    hole shape = cycle->shape;
    double surface = top_of_hole->axis[AXIS_Z];
    shape.clearance = surface + cycle->clearance;
    shape.bottom = surface - cycle->depth;
    /* Up first, then across. */
    if (!axis_in(at->known, AXIS_Z) || at->axis[AXIS_Z] < shape.clearance)
        core_rapid_axis(interpreter, AXIS_Z, surface + fmax(cycle->clearance, cycle->top), true);
    pose above = *top_of_hole;
    above.axis[AXIS_Z] = at->axis[AXIS_Z];
    if (pose_moved(at, &above) && !core_rapid(interpreter, &above))
        return false;
    return core_hole(interpreter, shape, PLANE_XY,
                     cycle->top < 0 ? above.axis[AXIS_Z] : surface + fmax(cycle->top, cycle->clearance));
}
