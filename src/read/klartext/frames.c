/* Cycles 7, 8, 10, 11 and 19, TRANS DATUM, and PLANE. A datum shift that is in force when the plane is tilted
 * places the plane; a later one moves within it. */
#include "read/core/frames.h"
#include "read/core/pass_through.h"
#include "read/klartext/klartext.h"
#include <stdio.h>

enum { DATUM = 7, MIRROR = 8, ROTATION = 10, SCALE = 11, WORKING_PLANE = 19 };

bool klartext_set_frame(klartext *self)
{
    int normal = plane_normal(self->working);
    double lift[LINEAR_COUNT] = {0};
    lift[normal] = self->oversize_length;
    transform shape = transform_join(transform_scale(vec3_scale(self->mirror, self->scale)),
                                     transform_turn(normal, self->rotation));
    vec3 shift = vec3_step(vec3_sub(self->datum, self->datum_at_tilt), vec3_of(lift), 1);
    return frame_set(&self->core, transform_join(transform_shift(shift), shape));
}

bool klartext_reshapes(const klartext *self)
{
    return self->rotation != 0 || self->scale != 1 || self->mirror.x + self->mirror.y + self->mirror.z != 3;
}

bool klartext_shift_datum(klartext *self, phrase *words)
{
    pose datum = {.known = ALL_AXES};
    phrase_take(words, "DATUM");
    const bool resets = phrase_take(words, "RESET") != NO_TERM;
    for (int axis = 0; axis < LINEAR_COUNT; axis++) {
        char cancel[SPELLING_SIZE];
        snprintf(cancel, sizeof cancel, "CYCL DEF 7.0 DATUM SHIFT\nCYCL DEF 7.1 %c+0", AXIS_LETTERS[axis]);
        if (resets || phrase_has(words, (char[]){AXIS_LETTERS[axis], '\0'}))
            core_send_cancel(&self->core, cancel);
    }
    if (!resets)
        vec3_store(self->datum, datum.axis);
    phrase_take(words, "AXIS");
    if (!klartext_take_target(self, words, &datum))
        return false;
    if (vec3_length(pose_tool_axis(&datum)) > 0)
        return diag_refuse(self->core.diag, self->core.at, "Tram does not follow a shift of a rotary axis");
    self->datum = pose_tip(&datum);
    return klartext_set_frame(self);
}

static bool tilt(klartext *self, tilted_plane wanted)
{
    if (transform_is_none(&wanted.frame) && !state_is_tilted(&self->core.state))
        core_send_cancel(&self->core, "PLANE RESET STAY");
    self->datum_at_tilt = vec3_scale(self->datum, !transform_is_none(&wanted.frame));
    wanted.frame = transform_join(transform_shift(self->datum_at_tilt), wanted.frame);
    return frame_set_tilt(&self->core, wanted) && klartext_set_frame(self);
}

static void leave_out_way(klartext *self, phrase *words)
{
    words->account->unused &= ~phrase_slots(words, "FMAX MAX");
    for (int feed; (feed = phrase_find(words, "F")) != NO_TERM && value_is_vacant(words->values[feed]);)
        phrase_use(words, feed);
    ledger_leave_out(&self->core, phrase_slots(words, "F FAUTO AUTO DIST ABST"),
                     "the rotary axes are turned at rapid, with Z at its reference point");
}

static void take_angles(phrase *words, const char *const names[LINEAR_COUNT], double angles[LINEAR_COUNT])
{
    for (int i = 0; i < LINEAR_COUNT; i++) {
        double typed = angles[i] / DEGREE;
        phrase_value(words, names[i], &typed);
        angles[i] = typed * DEGREE;
    }
}

/* Whether the control turns the axes itself is a parameter; a program for one that does not turns
 * them next. */
static void tilt_by_cycle(klartext *self, phrase *words)
{
    if (!phrase_has(words, "A B C"))
        vec3_store((vec3){0}, self->plane_angles);
    take_angles(words, (const char *const[]){"A", "B", "C"}, self->plane_angles);
    transform turn = transform_spatial(self->plane_angles);
    leave_out_way(self, words);
    tilt(self, (tilted_plane){.frame = turn, .turns_tool = !transform_is_none(&turn)});
}

static void set_mirror(klartext *self, phrase *words)
{
    self->mirror = (vec3){phrase_has(words, "X") ? -1 : 1, phrase_has(words, "Y") ? -1 : 1,
                          phrase_has(words, "Z") ? -1 : 1};
    words->account->unused &= ~phrase_slots(words, "X Y Z");
    core_send_cancel(&self->core, "CYCL DEF 8.0 MIRROR IMAGE\nCYCL DEF 8.1");
}

static void turn_or_scale(klartext *self, phrase *words, int number)
{
    const bool adds = phrase_has(words, "IROT");
    const double value = klartext_take_last_value(words);
    if (value_is_vacant(value))
        diag_error(self->core.diag, self->core.at, "this cycle needs its value");
    else if (number == ROTATION)
        self->rotation = value * DEGREE + (adds ? self->rotation : 0);
    else
        self->scale = value;
    if (!adds)
        core_send_cancel(&self->core, number == ROTATION ? "CYCL DEF 10.0 ROTATION\nCYCL DEF 10.1 ROT+0"
                                                         : "CYCL DEF 11.0 SCALING\nCYCL DEF 11.1 SCL 1");
}

bool klartext_frame_cycle(klartext *self, phrase *words, int number, int part)
{
    if (number != DATUM && number != MIRROR && number != ROTATION && number != SCALE &&
        number != WORKING_PLANE)
        return false;
    if (part == 0)
        return true;
    if (words->has_unknown || phrase_has(words, "#")) {
        diag_refuse(self->core.diag, self->core.at, "only the machine knows this change of coordinates");
        return true;
    }
    if (number == DATUM)
        klartext_shift_datum(self, words);
    else if (number == WORKING_PLANE)
        tilt_by_cycle(self, words);
    else if (number == MIRROR)
        set_mirror(self, words);
    else
        turn_or_scale(self, words, number);
    klartext_set_frame(self);
    return true;
}

static bool take_vectors(const klartext *self, phrase *words, transform *turn)
{
    vec3 base = {0};
    vec3 normal = {0};
    int given = phrase_value(words, "BX", &base.x) + phrase_value(words, "BY", &base.y) +
                phrase_value(words, "BZ", &base.z) + phrase_value(words, "NX", &normal.x) +
                phrase_value(words, "NY", &normal.y) + phrase_value(words, "NZ", &normal.z);
    if (given < 6 || vec3_length(vec3_cross(base, normal)) < 1e-6)
        return diag_error(self->core.diag, self->core.at,
                          "PLANE VECTOR needs two whole vectors that are not parallel");
    *turn = transform_from_axes(base, normal);
    return true;
}

bool klartext_plane(klartext *self, phrase *words)
{
    double angles[LINEAR_COUNT] = {0};
    transform turn = transform_none();
    if (phrase_take(words, "SPATIAL") != NO_TERM) {
        if (!phrase_has(words, "SPA") || !phrase_has(words, "SPB") || !phrase_has(words, "SPC"))
            return diag_error(self->core.diag, self->core.at, "PLANE SPATIAL needs SPA, SPB and SPC");
        take_angles(words, (const char *const[]){"SPA", "SPB", "SPC"}, angles);
        turn = transform_spatial(angles);
    } else if (phrase_take(words, "EULER") != NO_TERM) {
        take_angles(words, (const char *const[]){"EULPR", "EULNU", "EULROT"}, angles);
        turn = transform_euler(angles);
    } else if (phrase_take(words, "VECTOR") != NO_TERM && !take_vectors(self, words, &turn)) {
        return false;
    }
    bool turns_tool = phrase_has(words, "TURN MOVE");
    if (phrase_has(words, "MB") && phrase_has(words, "MAX"))
        core_reference_return(&self->core, axis_bit(AXIS_Z));
    else if (phrase_has(words, "MB"))
        return diag_refuse(
            self->core.diag, self->core.at,
            "Tram does not follow a retract by a distance here; use MB MAX, or a move of its own");
    const int side = phrase_take(words, "SEQ SYM");
    leave_out_way(self, words);
    /* Whether the table or the coordinates turn about the tool, the work is cut the same. */
    words->account->unused &= ~phrase_slots(words, "RESET TURN MOVE STAY MB TABLE COORD ROT");
    return tilt(self, (tilted_plane){.frame = turn,
                                     .turns_tool = turns_tool,
                                     .names_side = side != NO_TERM,
                                     .leans_negative =
                                         side != NO_TERM && span_is(words->line->terms[side].manner, "-")});
}
