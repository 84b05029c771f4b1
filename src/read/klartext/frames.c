/* Cycles 7, 8, 10, 11 and 19, TRANS DATUM, and PLANE. A datum shift that is in force when the plane is tilted
 * places the plane; a later one moves within it. */
#include "read/core/frames.h"
#include "read/core/pass_through.h"
#include "read/klartext/klartext.h"
#include <stdio.h>

enum { DATUM = 7, MIRROR = 8, ROTATION = 10, SCALE = 11, WORKING_PLANE = 19 };

bool klartext_set_frame(klartext *self)
{
    if (self->core.how.keeps_frames)
        return true;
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
    self->asked = wanted;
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
    self->is_axial = false;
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

static bool is_frame_cycle(int number)
{
    return number == DATUM || number == MIRROR || number == ROTATION || number == SCALE ||
           number == WORKING_PLANE;
}

bool klartext_pass_frame(klartext *self, const phrase *words)
{
    const span head = words->line->terms[0].name;
    const int cycle = span_is(head, "DEF") ? (int)fmin(words->values[0], 9999) : 0;
    if (!self->core.how.keeps_frames || !(is_frame_cycle(cycle) || span_among(head, "PLANE TRANS") ||
                                          (span_is(head, "FUNCTION") && phrase_has(words, "TCPM"))))
        return false;
    const bool keeps_height =
        self->working == PLANE_XY && (cycle == ROTATION || (cycle == DATUM && !phrase_has(words, "Z IZ #")));
    const bool turns = cycle == WORKING_PLANE || phrase_has(words, "TURN MOVE A B C IA IB IC #");
    const axis_set loses = (keeps_height ? plane_axes(PLANE_XY) : LINEAR_AXES) | (turns ? ROTARY_AXES : 0);
    klartext_end_definition(self);
    core_pass_frame(&self->core, self->text, cycle && words->values[0] == cycle ? 0 : loses);
    words->account->unused = 0;
    return true;
}

bool klartext_frame_cycle(klartext *self, phrase *words, int number, int part)
{
    if (!is_frame_cycle(number))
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

/* The angles are those of the machine's own axes, so the plane follows from its chain. Without one, C is
 * taken to carry B, and B to carry A. */
static bool take_axial_angles(klartext *self, phrase *words, tilted_plane *wanted)
{
    const kinematic_chain *chain = self->core.how.chain;
    const chain_link *rotaries[2];
    const int count = chain ? kinematics_rotaries(chain, rotaries) : 0;
    double more[LINEAR_COUNT] = {0};
    axis_values angles = {0};
    if (!phrase_has(words, "A B C IA IB IC"))
        return diag_error(self->core.diag, self->core.at, "PLANE AXIAL needs the angle of a rotary axis");
    take_angles(words, (const char *const[]){"A", "B", "C"}, self->axial_angles);
    take_angles(words, (const char *const[]){"IA", "IB", "IC"}, more);
    for (int axis = AXIS_A; axis < AXIS_COUNT; axis++) {
        angles.of[axis] = self->axial_angles[axis - AXIS_A] += more[axis - AXIS_A];
        if (count > 0 && angles.of[axis] != 0 && rotaries[0]->axis != axis &&
            rotaries[count - 1]->axis != axis)
            return diag_refuse(self->core.diag, self->core.at,
                               "the machine has no %c axis to tilt this plane", AXIS_LETTERS[axis]);
    }
    wanted->frame = count > 0 ? kinematics_turn(chain, &angles) : transform_spatial(self->axial_angles);
    wanted->names_side = count > 1;
    wanted->leans_negative = count > 1 && remainder(angles.of[rotaries[1]->axis], FULL_TURN) < 0;
    return true;
}

/* PLANE RELATIV turns about one axis of the plane in force. */
static bool tilt_further(klartext *self, phrase *words, transform *turn)
{
    double angles[LINEAR_COUNT] = {0};
    if (__builtin_popcountll(phrase_slots(words, "SPA SPB SPC")) != 1)
        return diag_error(self->core.diag, self->core.at, "PLANE RELATIV takes one of SPA, SPB and SPC");
    if (!transform_is_none(&self->asked.frame) && vec3_distance(self->datum, self->datum_at_tilt) > 0)
        return diag_refuse(self->core.diag, self->core.at,
                           "Tram does not follow PLANE RELATIV after a datum shift within the plane");
    take_angles(words, (const char *const[]){"SPA", "SPB", "SPC"}, angles);
    *turn = transform_join(self->asked.frame, transform_spatial(angles));
    return true;
}

void klartext_turn_to_plane(klartext *self)
{
    operation op = {.kind = OP_TILT, .tilt = self->asked};
    op.tilt.frame = self->core.state.tilt.frame;
    op.tilt.turns_tool = true;
    core_send(&self->core, &op);
}

/* A plane that is only turned about Z is applied to the coordinates, so the table must not turn as well. */
bool klartext_take_axial_turn(klartext *self, phrase *words)
{
    if (!self->is_axial || !phrase_has(words, "A B C IA IB IC") || state_is_tilted(&self->core.state) ||
        transform_is_none(&self->asked.frame))
        return true;
    double angles[LINEAR_COUNT];
    vec3_store(vec3_of(self->axial_angles), angles);
    take_angles(words, (const char *const[]){"A", "B", "C"}, angles);
    if (phrase_has(words, "IA IB IC") || vec3_distance(vec3_of(angles), vec3_of(self->axial_angles)) > 1e-6)
        return diag_refuse(
            self->core.diag, self->core.at,
            "this turns a rotary axis away from its angle in PLANE AXIAL; give PLANE RESET first");
    klartext_turn_to_plane(self);
    return true;
}

bool klartext_plane(klartext *self, phrase *words)
{
    double angles[LINEAR_COUNT] = {0};
    const int side = phrase_take(words, "SEQ SYM");
    tilted_plane wanted = {.frame = transform_none(),
                           .turns_tool = phrase_has(words, "TURN MOVE"),
                           .keeps_tip = phrase_has(words, "MOVE"),
                           .names_side = side != NO_TERM,
                           .leans_negative =
                               side != NO_TERM && span_is(words->line->terms[side].manner, "-")};
    self->is_axial = phrase_take(words, "AXIAL") != NO_TERM;
    if (self->is_axial) {
        if (!take_axial_angles(self, words, &wanted))
            return false;
    } else if (phrase_has(words, "RESET")) {
        vec3_store((vec3){0}, self->axial_angles);
    } else if (phrase_take(words, "SPATIAL") != NO_TERM) {
        if (!phrase_has(words, "SPA") || !phrase_has(words, "SPB") || !phrase_has(words, "SPC"))
            return diag_error(self->core.diag, self->core.at, "PLANE SPATIAL needs SPA, SPB and SPC");
        take_angles(words, (const char *const[]){"SPA", "SPB", "SPC"}, angles);
        wanted.frame = transform_spatial(angles);
    } else if (phrase_take(words, "RELATIV") != NO_TERM) {
        if (!tilt_further(self, words, &wanted.frame))
            return false;
    } else if (phrase_take(words, "EULER") != NO_TERM) {
        take_angles(words, (const char *const[]){"EULPR", "EULNU", "EULROT"}, angles);
        wanted.frame = transform_euler(angles);
    } else if (phrase_take(words, "VECTOR") != NO_TERM && !take_vectors(self, words, &wanted.frame)) {
        return false;
    }
    if (phrase_has(words, "MB") && phrase_has(words, "MAX"))
        core_reference_return(&self->core, axis_bit(AXIS_Z));
    else if (phrase_has(words, "MB"))
        return diag_refuse(
            self->core.diag, self->core.at,
            "Tram does not follow a retract by a distance here; use MB MAX, or a move of its own");
    leave_out_way(self, words);
    /* Whether the table or the coordinates turn about the tool, the work is cut the same. */
    words->account->unused &= ~phrase_slots(words, "RESET TURN MOVE STAY MB TABLE COORD ROT");
    return tilt(self, wanted);
}
