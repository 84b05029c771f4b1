/* CYCL DEF and its call: the canned cycles 1, 2, 17, 200 to 207, 209 and 240, and cycles 9, 32 and 247. */
#include "read/core/moves.h"
#include "read/klartext/klartext.h"

enum {
    PECKING = 1,
    TAPPING = 2,
    DWELL = 9,
    RIGID_TAPPING = 17,
    TOLERANCE = 32,
    FIRST_NEW = 200,
    PRESET = 247
};
/* From this feed up, a way out is a rapid. */
static const double rapid_feed = 30000;
static const double old_gap = 0.6;

/* Reads parameters, and notes any that only the machine knows. */
typedef struct {
    const klartext *self;
    bool is_unknown;
} parameters;

static double needed(parameters *from, int number)
{
    double value = klartext_parameter(from->self, number);
    from->is_unknown |= value_is_unknown(value);
    return value_is_unknown(value) ? 0 : value;
}

static double length(parameters *from, int number)
{
    return needed(from, number) * unit_in_mm(from->self->core.units);
}

/* One that older controls lack counts only if the definition gives it. */
static double optional(parameters *from, const char *name, int number)
{
    return text_mentions(from->self->cycle.text, name) ? needed(from, number) : 0;
}

static feed_rate feed_of(const klartext *self, double typed)
{
    const core *interpreter = &self->core;
    bool in_tenths = interpreter->units == UNITS_INCH && interpreter->feed_mode == FEED_PER_MINUTE;
    return (feed_rate){typed * unit_in_mm(interpreter->units) / (in_tenths ? 10 : 1), interpreter->feed_mode};
}

/* Q208 of 0 means the feed in. */
static void set_way_out(parameters *from, hole *cycle)
{
    double typed = optional(from, "Q208", 208);
    double rate = typed == 0 ? cycle->feed.rate : feed_of(from->self, typed).rate;
    bool as_usual = cycle->kind == HOLE_REAM
                        ? rate == cycle->feed.rate
                        : typed >= rapid_feed || !text_mentions(from->self->cycle.text, "Q208");
    if (cycle->kind == HOLE_REAM && typed >= rapid_feed)
        cycle->kind = HOLE_DRILL;
    else if (!as_usual)
        cycle->extras.out_feed = rate;
}

static void set_pecks(parameters *from, int number, double surface, hole *cycle)
{
    double unit = unit_in_mm(from->self->core.units);
    double peck = length(from, 202);
    if (peck <= 0 || peck >= surface - cycle->bottom - 1e-9)
        return;
    hole_extras *extras = &cycle->extras;
    cycle->kind = HOLE_PECK;
    cycle->step = peck;
    extras->first_step = cycle->clearance - surface + peck;
    extras->gap = number == 205 ? length(from, 258) : length(from, 200);
    extras->top_dwell = optional(from, "Q210", 210);
    if (number == 200)
        return;
    extras->reduction = length(from, 212);
    extras->least_step = length(from, 205) > 0 ? length(from, 205) : extras->reduction;
    extras->break_gap = optional(from, "Q256", 256) * unit;
    extras->breaks = number == 203 ? (int)fmin(needed(from, 213), MOST_PECKS) : 0;
    extras->break_depth = number == 205 ? length(from, 257) : 0;
    if (extras->breaks >= core_count_pecks(cycle)) {
        cycle->kind = HOLE_CHIP_BREAK;
        extras->gap = extras->break_gap;
        extras->top_dwell = extras->break_gap = 0;
        extras->breaks = 0;
    }
}

/* Q214: 1 and 2 are the minus directions of the plane's axes, 3 and 4 the plus. */
static void set_shift(parameters *from, double distance, hole *cycle)
{
    static const vec2 ways[] = {{-1, 0}, {0, -1}, {1, 0}, {0, 1}};
    int way = 0;
    if (formula_whole(needed(from, 214), 1, 4, &way)) {
        cycle->step = distance;
        cycle->extras.aside = ways[way - 1];
        cycle->extras.spindle_angle = optional(from, "Q336", 336) * DEGREE;
    }
}

static void plan_back_boring(parameters *from, double surface, hole *cycle)
{
    double underside = surface - length(from, 250);
    cycle->kind = HOLE_BORE_BACK;
    cycle->clearance = underside - length(from, 252) - length(from, 200);
    cycle->bottom = underside - length(from, 252) + length(from, 249);
    cycle->feed = feed_of(from->self, needed(from, 254));
    cycle->dwell = needed(from, 255);
    set_shift(from, length(from, 251), cycle);
    from->is_unknown |= cycle->step == 0;
}

/* False for a cycle that Tram cannot follow. `pitch` is signed. */
static bool plan_new(const klartext *self, hole *cycle, double *top, double *pitch)
{
    parameters from = {self, false};
    int number = self->cycle.number;
    double surface = length(&from, 203);
    *cycle = (hole){.clearance = surface + length(&from, 200)};
    *top = surface + fmax(length(&from, 200), length(&from, 204));
    if (number == 204) {
        plan_back_boring(&from, surface, cycle);
        return !from.is_unknown;
    }
    cycle->bottom = surface + length(&from, 201);
    cycle->dwell = optional(&from, "Q211", 211);
    if (number == 207 || number == 209) {
        *pitch = length(&from, 239);
        cycle->kind = HOLE_RIGID_TAP;
        cycle->feed = (feed_rate){fabs(*pitch), FEED_PER_TURN};
        cycle->step = number == 209 ? length(&from, 257) : 0;
    } else {
        cycle->feed = feed_of(self, needed(&from, 206));
        cycle->kind = number == 201   ? HOLE_REAM
                      : number == 202 ? HOLE_BORE_SHIFT
                      : number == 206 ? HOLE_TAP
                                      : HOLE_DRILL;
    }
    if (number == 200 || number == 203 || number == 205)
        set_pecks(&from, number, surface, cycle);
    if (number == 202)
        set_shift(&from, 0.2, cycle);
    if (number == 202 && cycle->step == 0)
        cycle->kind = HOLE_BORE_STOP;
    set_way_out(&from, cycle);
    /* These count from the tool's shape, or start inside the hole. */
    bool needs_more = optional(&from, "Q395", 395) != 0 || optional(&from, "Q379", 379) != 0 ||
                      optional(&from, "Q343", 343) != 0;
    return !from.is_unknown && !needs_more && cycle->bottom <= surface && cycle->feed.rate > 0;
}

/* The old cycles start with the tool at their clearance. Their lines give: clearance, depth, then
 * the rest. */
static bool plan_old(const klartext *self, hole *cycle, double *top, double *pitch)
{
    const core *interpreter = &self->core;
    const double *values = self->cycle.values;
    double unit = unit_in_mm(interpreter->units);
    int number = self->cycle.number;
    double clearance = fabs(values[1]) * unit;
    *top = interpreter->state.position.axis[plane_normal(self->working)];
    *cycle = (hole){.clearance = *top, .bottom = *top - clearance + values[2] * unit};
    if (number == RIGID_TAPPING) {
        *pitch = values[3] * unit;
        cycle->kind = HOLE_RIGID_TAP;
        cycle->feed = (feed_rate){fabs(*pitch), FEED_PER_TURN};
    } else {
        cycle->kind = number == TAPPING ? HOLE_TAP : HOLE_DRILL;
        cycle->dwell = values[number == TAPPING ? 3 : 4];
        cycle->feed = feed_of(self, values[number == TAPPING ? 4 : 5]);
    }
    if (number == PECKING && values[3] != 0 && fabs(values[3]) < fabs(values[2])) {
        cycle->kind = HOLE_PECK;
        cycle->step = fabs(values[3]) * unit;
        cycle->extras = (hole_extras){.first_step = clearance + cycle->step, .gap = old_gap};
    }
    return values[2] <= 0 && isfinite(values[1] + values[2] + values[3] + values[4] + values[5]) &&
           cycle->feed.rate > 0 && axis_in(interpreter->state.position.known, plane_normal(self->working));
}

bool klartext_is_canned_cycle(int number)
{
    return number == PECKING || number == TAPPING || number == RIGID_TAPPING ||
           (number >= FIRST_NEW && number <= 209 && number != 208) || number == 240;
}

static void pass_through_definition(klartext *self, const cycle_definition *definition,
                                    pass_through_effect effect, const char *reason)
{
    core *interpreter = &self->core;
    location at = interpreter->at;
    pass_through_request line = {.effect = effect, .reason = reason, .reads_variables = true};
    interpreter->at = definition->at;
    for (span rest = definition->text; rest.length > 0; interpreter->at.line++) {
        line.text = source_next_line(&rest);
        line.continues =
            !line.reason && text_take_prefix(&(span){line.text.start, line.text.length}, span_of("Q"));
        core_pass_through(interpreter, &line);
        line.reason = NULL;
    }
    interpreter->at = at;
}

void klartext_pass_through_cycle(klartext *self)
{
    if (klartext_is_canned_cycle(self->cycle.number))
        pass_through_definition(self, &self->cycle, PASS_THROUGH_STILL,
                                "a cycle that a later block, which Tram cannot follow, may call");
}

void klartext_lift_for_cycle(klartext *self, double height)
{
    const pose *at = &self->core.state.position;
    const int normal = plane_normal(self->working);
    hole cycle = {0};
    double top = 0;
    if (self->cycle.number >= FIRST_NEW && klartext_is_canned_cycle(self->cycle.number) &&
        plan_new(self, &cycle, &top, &(double){0}) && axis_in(at->known, normal) &&
        at->axis[normal] < height + length(&(parameters){self, false}, 203))
        core_rapid_axis(&self->core, normal, height + top, true);
}

bool klartext_call_cycle(klartext *self)
{
    core *interpreter = &self->core;
    int number = self->cycle.number;
    hole cycle = {0};
    double top = 0;
    double pitch = 0;
    if (number == 0)
        return diag_error(interpreter->diag, interpreter->at, "no cycle has been defined for this to call");
    if (!klartext_is_canned_cycle(number) ||
        !(number < FIRST_NEW ? plan_old : plan_new)(self, &cycle, &top, &pitch)) {
        if (klartext_is_canned_cycle(number))
            pass_through_definition(
                self, &self->cycle, PASS_THROUGH_STILL,
                "a cycle that lacks a value, goes upward, starts inside the hole or depends "
                "on the tool's point");
        klartext_pass_through(self, span_of("CYCL CALL"), "a call of a cycle that Tram cannot follow");
        return true;
    }
    /* A depth of 0 makes the control leave the cycle out. */
    if (number == 204 ? false
                      : (number < FIRST_NEW ? self->cycle.values[2] : klartext_parameter(self, 201)) == 0)
        return true;
    if (number == 204)
        core_rapid_axis(interpreter, plane_normal(self->working), top, true);
    if (pitch != 0)
        core_spindle(interpreter, pitch > 0 ? SPINDLE_CLOCKWISE : SPINDLE_COUNTER);
    bool sound = core_hole(interpreter, cycle, self->working, top);
    if (pitch != 0)
        core_spindle(interpreter, SPINDLE_OFF);
    return sound;
}

/* Whether the hole that Tram makes of a cycle answers to a parameter, or would be the same if it did. */
static bool is_followed(const klartext *self, int cycle, span name, int number)
{
    static const char *const lists[] = {"Q206 Q202 Q210 Q211 Q395",
                                        "Q206 Q211 Q208",
                                        "Q206 Q211 Q208 Q214 Q336",
                                        "Q206 Q202 Q210 Q212 Q213 Q205 Q211 Q208 Q256 Q395",
                                        "Q249 Q250 Q251 Q252 Q254 Q255 Q214 Q336",
                                        "Q206 Q202 Q212 Q205 Q258 Q257 Q256 Q211 Q379 Q253 Q208 Q395 Q373",
                                        "Q206 Q211",
                                        "Q239",
                                        "Q343 Q344 Q206 Q211 Q253",
                                        "Q239 Q257"};
    const double value = klartext_parameter(self, number);
    if (span_among(name, "Q200 Q203 Q204") || (number == 201 && cycle != 204) ||
        span_among(name, lists[cycle == 240 ? 8 : cycle - FIRST_NEW]))
        return true;
    return number == 253   ? value >= rapid_feed
           : number == 259 ? value == klartext_parameter(self, 258)
           : number == 256 ? value == 0 || klartext_parameter(self, 257) == 0
                           : span_among(name, "Q336 Q342 Q403") && value == (number == 403);
}

static void report_unfollowed(const klartext *self, const cycle_definition *definition)
{
    enum { PARAMETERS = 1000 };
    bool is_given[PARAMETERS] = {false};
    location at = definition->at;
    for (span rest = definition->text; rest.length > 0 && definition->number >= FIRST_NEW; at.line++) {
        span name = span_trim(source_next_line(&rest));
        int number = 0;
        size_t size = 1;
        for (; size < name.length && size < 5 && text_is_digit(name.start[size]); size++)
            number = 10 * number + name.start[size] - '0';
        name.length = size;
        if (size == 1 || text_upper(name.start[0]) != 'Q')
            continue;
        if (definition->number == PRESET ? number != 339
                                         : !is_followed(self, definition->number, name, number))
            diag_warn(self->core.diag, at, "Q%d=%g is left out: Tram's cycle %d has no use for it", number,
                      klartext_parameter(self, number), definition->number);
        else if (is_given[number % PARAMETERS])
            diag_warn(self->core.diag, at, "Q%d is given twice in this cycle, and the last counts", number);
        is_given[number % PARAMETERS] = true;
    }
}

static void set_preset(klartext *self, location at, int preset)
{
    core *interpreter = &self->core;
    if (preset == 0)
        diag_warn(interpreter->diag, at, "preset 0 is read as the first work offset");
    if (klartext_reshapes(self))
        diag_warn(interpreter->diag, at,
                  "this preset is read as ending the rotation, mirror or scale in force; older controls may "
                  "keep them");
    core_work_offset(interpreter, preset + (preset == 0));
    self->datum = (vec3){0};
    self->mirror = (vec3){1, 1, 1};
    self->rotation = 0;
    self->scale = 1;
    klartext_set_frame(self);
}

void klartext_end_definition(klartext *self)
{
    core *interpreter = &self->core;
    cycle_definition done = self->defining;
    int preset = 0;
    self->defining.number = 0;
    if (done.number == PRESET && formula_whole(klartext_parameter(self, 339), 0, 9999, &preset)) {
        report_unfollowed(self, &done);
        set_preset(self, done.at, preset);
    } else if (klartext_is_canned_cycle(done.number)) {
        report_unfollowed(self, &done);
        self->cycle = done;
    } else if (done.number != 0) {
        /* It may act at once, as a pattern of the last canned cycle does, or wait for a call. */
        klartext_pass_through_cycle(self);
        pass_through_definition(self, &done, PASS_THROUGH_MOVES,
                                "a cycle or a function that Tram cannot follow");
        variables_forget(interpreter->variables, false);
        self->cycle.number = -1;
    }
}

static void set_tolerance(core *interpreter, phrase *words, int part)
{
    if (interpreter->how.output.keeps_words || part > 1) {
        phrase_carry(words, words->account->unused | ledger_bit(0),
                     part > 1 ? "a mode and an angle for smoothing" : NULL, APART);
        return;
    }
    const double value = klartext_take_last_value(words);
    if (part == 1)
        core_path_mode(
            interpreter,
            (path_mode){PATH_BLEND, isfinite(value) ? core_length(interpreter, fabs(value), 1) : 0});
}

static void add_line(klartext *self, phrase *words, int number, int part)
{
    const int parts = number == PECKING ? 5 : number == TAPPING ? 4 : number == RIGID_TAPPING ? 3 : 0;
    if (!self->defining.number)
        self->defining = (cycle_definition){.number = number, .text = self->text, .at = self->core.at};
    self->defining.text.length = (size_t)(self->text.start + self->text.length - self->defining.text.start);
    if (!klartext_is_canned_cycle(number)) {
        words->account->unused = 0;
    } else if (part <= parts) {
        const double value = klartext_take_last_value(words);
        self->defining.values[part] = value_is_vacant(value) ? 0 : value;
    }
}

void klartext_define_cycle(klartext *self, phrase *words, double typed)
{
    core *interpreter = &self->core;
    int number = (int)fmin(typed, 9999);
    int part = (int)fmin(round((typed - number) * 10), 9);
    if (part == 0 || number != self->defining.number)
        klartext_end_definition(self);
    phrase_use(words, 0);
    if (part > 0 && number != self->opened_cycle)
        diag_warn(interpreter->diag, interpreter->at, "this line of cycle %d does not follow CYCL DEF %d.0",
                  number, number);
    self->opened_cycle = number;
    if (klartext_frame_cycle(self, words, number, part) || (number == DWELL && part == 0))
        return;
    if (number == DWELL)
        core_dwell(interpreter, klartext_take_last_value(words));
    else if (number == TOLERANCE)
        set_tolerance(interpreter, words, part);
    else if (number == 0)
        diag_error(interpreter->diag, interpreter->at, "there is no cycle 0");
    else
        add_line(self, words, number, part);
}
