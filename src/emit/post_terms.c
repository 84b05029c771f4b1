#include "emit/post_terms.h"

static const char *const shared_names[FIELD_OWN] = {
    [FIELD_MOTION] = "motion",
    [FIELD_DISTANCE] = "distance",
    [FIELD_PLANE] = "plane",
    [FIELD_FEED_MODE] = "feed-mode",
    [FIELD_RETURN] = "return",
    [FIELD_UNITS] = "units",
    [FIELD_LENGTH] = "length",
    [FIELD_COMPENSATION] = "compensation",
    [FIELD_SPINDLE] = "spindle",
    [FIELD_COOLANT] = "coolant",
    [FIELD_OFFSET] = "offset",
    [FIELD_PATH] = "path",
    [FIELD_X] = "x",
    [FIELD_Y] = "y",
    [FIELD_Z] = "z",
    [FIELD_A] = "a",
    [FIELD_B] = "b",
    [FIELD_C] = "c",
    [FIELD_I] = "i",
    [FIELD_J] = "j",
    [FIELD_K] = "k",
    [FIELD_FEED] = "feed",
    [FIELD_SPEED] = "speed",
    [FIELD_TOOL] = "tool",
    [FIELD_LENGTH_REGISTER] = "length-register",
    [FIELD_RADIUS_REGISTER] = "radius-register",
    [FIELD_DIAMETER] = "diameter",
    [FIELD_BOTTOM] = "bottom",
    [FIELD_CLEARANCE] = "clearance",
    [FIELD_STEP] = "step",
    [FIELD_PITCH] = "pitch",
    [FIELD_SECONDS] = "seconds",
    [FIELD_MILLISECONDS] = "milliseconds",
    [FIELD_NUMBER] = "number",
    [FIELD_EXTRA] = "extra",
    [FIELD_TOLERANCE] = "tolerance",
    [FIELD_TEXT] = "text",
    [FIELD_AT_HOME] = "?at-home",
    [FIELD_SPINDLE_ON] = "?spindle-on",
    [FIELD_COOLANT_ON] = "?coolant-on",
    [FIELD_SECOND] = "?second",
    [FIELD_EDGE] = "edge",
    [FIELD_NAME] = "name",
    [FIELD_LENGTH_ON] = "?length-on",
    [FIELD_COMPENSATING] = "?compensating",
    [FIELD_INCREMENTAL] = "?incremental",
    [FIELD_LEFT_HAND] = "?left-hand",
};

#define F(name) FIELD_BIT(FIELD_##name)
#define AXES (F(X) | F(Y) | F(Z) | F(A) | F(B) | F(C))
#define PLACING (F(DISTANCE) | F(INCREMENTAL))
#define FEED (F(FEED_MODE) | F(FEED))
#define RADIUS (F(COMPENSATION) | F(RADIUS_REGISTER) | F(DIAMETER) | F(PLANE))
#define MOVE (F(MOTION) | PLACING | AXES | RADIUS | F(COMPENSATING))
#define LENGTH (F(LENGTH) | F(LENGTH_REGISTER))
#define MACRO (F(NAME) | F(NUMBER) | F(X) | F(Y) | F(Z))
#define TIME (F(SECONDS) | F(MILLISECONDS))
#define STATUS (F(AT_HOME) | F(SPINDLE_ON) | F(COOLANT_ON) | F(EDGE) | F(Z))

static const struct {
    const char *name;
    field_set fields;
    const char *own[FIELD_COUNT - FIELD_OWN]; /* in the order of post_field */
} events[EVENT_COUNT] = {
    [EVENT_START] = {"start", F(NAME) | F(UNITS), {"program", "title", "?returns"}},
    [EVENT_PREAMBLE] = {"preamble", F(UNITS) | F(TOLERANCE), {NULL, NULL, "?returns"}},
    [EVENT_END] = {"end", F(DISTANCE) | STATUS | F(NAME) | F(UNITS), {NULL}},
    [EVENT_COMMENT] = {"comment", F(TEXT), {NULL}},
    [EVENT_MESSAGE] = {"message", F(TEXT), {NULL}},
    [EVENT_RAPID] = {"rapid", MOVE | LENGTH | F(TOOL) | F(SPEED), {NULL}},
    [EVENT_LINE] = {"line", MOVE | LENGTH | FEED | F(TOOL) | F(SPEED), {NULL}},
    [EVENT_ARC] = {"arc",
                   MOVE | FEED | F(SPEED) | F(I) | F(J) | F(K),
                   {"turns", "extra-turns", "sweep", "?helix", "centre-x", "centre-y", "centre-z",
                    "?relative", "radius"}},
    [EVENT_THREAD] = {"thread", PLACING | F(X) | F(Y) | F(Z) | F(PITCH), {"lead", "?across"}},
    [EVENT_HOLE] = {"hole",
                    F(MOTION) | PLACING | F(PLANE) | F(RETURN) | F(X) | F(Y) | F(BOTTOM) | F(CLEARANCE) |
                        F(STEP) | TIME | FEED | F(SPEED) | F(PITCH) | F(LEFT_HAND),
                    {"?rigid", "?opens", "top", "surface", "safety", "depth", "rise", "first-depth", "pecks",
                     "gap", "out-feed", "angle", "lift", "aside-x", "aside-y"}},
    [EVENT_HOLE_END] = {"hole-end", 0, {NULL}},
    [EVENT_RIGID_TAP] = {"rigid-tap",
                         PLACING | F(BOTTOM) | F(CLEARANCE) | F(PITCH) | F(SPEED) | F(SPINDLE) | F(LEFT_HAND),
                         {NULL}},
    [EVENT_DWELL] = {"dwell", TIME, {NULL}},
    [EVENT_STOP] = {"stop", 0, {NULL}},
    [EVENT_OPTIONAL_STOP] = {"optional-stop", 0, {NULL}},
    [EVENT_TOOL_SELECT] = {"tool-select", F(TOOL), {NULL}},
    [EVENT_TOOL_CHANGE] = {"tool-change", F(TOOL) | F(NAME) | F(SPEED) | F(LENGTH_REGISTER) | STATUS, {NULL}},
    [EVENT_SPINDLE] = {"spindle", F(SPINDLE) | F(SPEED), {"surface-speed", "cap", "?new-speed", "limit"}},
    [EVENT_ORIENT] = {"orient", 0, {"angle"}},
    [EVENT_COOLANT] = {"coolant", F(COOLANT), {NULL}},
    [EVENT_LENGTH] = {"length", LENGTH | F(Z) | F(TOOL) | F(EDGE), {NULL}},
    [EVENT_COMPENSATION] = {"compensation", RADIUS, {NULL}},
    [EVENT_WORK_OFFSET] = {"work-offset", F(OFFSET) | F(NUMBER) | F(EXTRA), {"index"}},
    [EVENT_SET_OFFSET] = {"set-offset", F(DISTANCE) | F(NUMBER) | F(EXTRA) | AXES, {NULL}},
    [EVENT_TOUCH_OFF] = {"touch-off", F(DISTANCE) | F(NUMBER) | F(EXTRA) | AXES, {NULL}},
    [EVENT_SET_POSITION] = {"set-position", F(DISTANCE) | AXES, {NULL}},
    [EVENT_CLEAR_POSITION] = {"clear-position", AXES, {"?any-axis"}},
    [EVENT_HOME] = {"home", F(SECOND) | AXES, {NULL}},
    [EVENT_STORE_HOME] = {"store-home", F(SECOND), {NULL}},
    [EVENT_MACHINE_RAPID] = {"machine-rapid", F(DISTANCE) | AXES | F(EDGE) | F(LENGTH), {"?at-tip"}},
    [EVENT_MACHINE_LINE] = {"machine-line", F(DISTANCE) | AXES | FEED | F(EDGE), {"?at-tip"}},
    [EVENT_PATH_MODE] = {"path-mode", F(PATH) | F(TOLERANCE), {NULL}},
    [EVENT_M_CODE] = {"m-code", F(NUMBER), {"words"}},
    [EVENT_STOCK] = {"stock", F(X) | F(Y) | F(Z), {"far-x", "far-y", "far-z"}},
    [EVENT_TIP_CONTROL] = {"tip-control", F(LENGTH_REGISTER) | F(LENGTH_ON), {NULL}},
    [EVENT_TIP_CONTROL_END] = {"tip-control-end", 0, {NULL}},
    [EVENT_TILT] = {"tilt",
                    F(X) | F(Y) | F(Z) | F(LENGTH_ON),
                    {"?negative", "euler-1", "euler-2", "euler-3", "spatial-a", "spatial-b", "spatial-c"}},
    [EVENT_TILT_END] = {"tilt-end", F(LENGTH_ON), {NULL}},
    [EVENT_CLOSE] = {"close", F(NAME) | F(UNITS), {NULL}},
    [EVENT_ASSIGN] = {"assign", 0, {"variable", "value", "?plain"}},
    [EVENT_ASSIGN_IF] = {"assign-if",
                         0,
                         {"variable", "value", "?plain", "greater", "lesser", "label", "spare"}},
    [EVENT_ALARM_IF] = {"alarm-if", F(TEXT), {NULL, NULL, NULL, "greater", "lesser", "label", "spare"}},
    [EVENT_LOOP] = {"loop", F(NUMBER), {NULL, NULL, NULL, "greater", "lesser", "label"}},
    [EVENT_LOOP_END] = {"loop-end", F(NUMBER), {NULL, NULL, NULL, "greater", "lesser", "label"}},
    [EVENT_CALL] = {"call", MACRO, {"?alone", "capitals"}},
    [EVENT_MACRO_START] = {"macro-start", MACRO | F(UNITS), {"?alone", "capitals"}},
    [EVENT_RETURN] = {"return", F(DISTANCE), {NULL}},
    [EVENT_PAUSE] = {"pause", 0, {NULL}},
    [EVENT_TOOL_AGAIN] = {"tool-again", F(TOOL), {NULL}},
    [EVENT_MACRO_END] = {"macro-end", MACRO | F(UNITS), {"?alone", "capitals"}},
};

const char *event_name(post_event event)
{
    return events[event].name;
}

const char *field_name(post_event event, post_field field)
{
    if (field >= FIELD_OWN)
        return events[event].own[field - FIELD_OWN];
    return (events[event].fields & FIELD_BIT(field)) ? shared_names[field] : NULL;
}

static const struct {
    const char *name;
    post_field field;
} codes[CODE_COUNT] = {
    [CODE_NONE] = {"", FIELD_COUNT},
    [CODE_RAPID] = {"motion.rapid", FIELD_MOTION},
    [CODE_LINE] = {"motion.line", FIELD_MOTION},
    [CODE_CLOCKWISE] = {"motion.clockwise", FIELD_MOTION},
    [CODE_COUNTER] = {"motion.counter", FIELD_MOTION},
    [CODE_DRILL] = {"hole.drill", FIELD_MOTION},
    [CODE_PECK] = {"hole.peck", FIELD_MOTION},
    [CODE_CHIP_BREAK] = {"hole.chip-break", FIELD_MOTION},
    [CODE_TAP] = {"hole.tap", FIELD_MOTION},
    [CODE_RIGID_TAP] = {"hole.rigid-tap", FIELD_MOTION},
    [CODE_REAM] = {"hole.ream", FIELD_MOTION},
    [CODE_BORE_STOP] = {"hole.bore-stop", FIELD_MOTION},
    [CODE_BORE_MANUAL] = {"hole.bore-manual", FIELD_MOTION},
    [CODE_BORE_SHIFT] = {"hole.bore-shift", FIELD_MOTION},
    [CODE_BORE_BACK] = {"hole.bore-back", FIELD_MOTION},
    [CODE_DWELL_DRILL] = {"hole.dwell-drill", FIELD_MOTION},
    [CODE_DWELL_REAM] = {"hole.dwell-ream", FIELD_MOTION},
    [CODE_LEFT_TAP] = {"hole.left-tap", FIELD_MOTION},
    [CODE_LEFT_RIGID_TAP] = {"hole.left-rigid-tap", FIELD_MOTION},
    [CODE_ABSOLUTE] = {"distance.absolute", FIELD_DISTANCE},
    [CODE_INCREMENTAL] = {"distance.incremental", FIELD_DISTANCE},
    [CODE_PLANE_XY] = {"plane.xy", FIELD_PLANE},
    [CODE_PLANE_YZ] = {"plane.yz", FIELD_PLANE},
    [CODE_PLANE_ZX] = {"plane.zx", FIELD_PLANE},
    [CODE_PER_MINUTE] = {"feed-mode.per-minute", FIELD_FEED_MODE},
    [CODE_PER_TURN] = {"feed-mode.per-turn", FIELD_FEED_MODE},
    [CODE_INVERSE_TIME] = {"feed-mode.inverse-time", FIELD_FEED_MODE},
    [CODE_PER_MINUTE_AT_SURFACE] = {"feed-mode.per-minute-at-surface", FIELD_FEED_MODE},
    [CODE_PER_TURN_AT_SURFACE] = {"feed-mode.per-turn-at-surface", FIELD_FEED_MODE},
    [CODE_RETURN_TO_START] = {"return.start", FIELD_RETURN},
    [CODE_RETURN_TO_CLEARANCE] = {"return.clearance", FIELD_RETURN},
    [CODE_MM] = {"units.mm", FIELD_UNITS},
    [CODE_INCH] = {"units.inch", FIELD_UNITS},
    [CODE_LENGTH_OFF] = {"length.off", FIELD_LENGTH},
    [CODE_LENGTH_REGISTER] = {"length.register", FIELD_LENGTH},
    [CODE_LENGTH_VALUE] = {"length.value", FIELD_LENGTH},
    [CODE_COMPENSATION_OFF] = {"compensation.off", FIELD_COMPENSATION},
    [CODE_COMPENSATION_LEFT] = {"compensation.left", FIELD_COMPENSATION},
    [CODE_COMPENSATION_RIGHT] = {"compensation.right", FIELD_COMPENSATION},
    [CODE_LEFT_BY_DIAMETER] = {"compensation.left-by-diameter", FIELD_COMPENSATION},
    [CODE_RIGHT_BY_DIAMETER] = {"compensation.right-by-diameter", FIELD_COMPENSATION},
    [CODE_SPINDLE_OFF] = {"spindle.off", FIELD_SPINDLE},
    [CODE_SPINDLE_CLOCKWISE] = {"spindle.clockwise", FIELD_SPINDLE},
    [CODE_SPINDLE_COUNTER] = {"spindle.counter", FIELD_SPINDLE},
    [CODE_COOLANT_OFF] = {"coolant.off", FIELD_COOLANT},
    [CODE_MIST] = {"coolant.mist", FIELD_COOLANT},
    [CODE_FLOOD] = {"coolant.flood", FIELD_COOLANT},
    [CODE_BLEND] = {"path.blend", FIELD_PATH},
    [CODE_EXACT] = {"path.exact", FIELD_PATH},
    [CODE_EXACT_STOP] = {"path.exact-stop", FIELD_PATH},
    [CODE_GLOBAL] = {"variable.global", FIELD_COUNT},
    [CODE_LOCAL] = {"variable.local", FIELD_COUNT},
    [CODE_IN_WORD] = {"variable.in-word", FIELD_COUNT},
    [CODE_ARGUMENT_X] = {"variable.x", FIELD_COUNT},
    [CODE_ARGUMENT_Y] = {"variable.y", FIELD_COUNT},
    [CODE_ARGUMENT_Z] = {"variable.z", FIELD_COUNT},
    [CODE_BRACKETS] = {"formula.brackets", FIELD_COUNT},
    [CODE_SQRT] = {"formula.sqrt", FIELD_COUNT},
    [CODE_ABS] = {"formula.abs", FIELD_COUNT},
    [CODE_SIN] = {"formula.sin", FIELD_COUNT},
    [CODE_COS] = {"formula.cos", FIELD_COUNT},
    [CODE_TAN] = {"formula.tan", FIELD_COUNT},
    [CODE_ATAN] = {"formula.atan", FIELD_COUNT},
    [CODE_FIRST_OFFSET] = {"offset.1", FIELD_OFFSET},
    {"offset.2", FIELD_OFFSET},
    {"offset.3", FIELD_OFFSET},
    {"offset.4", FIELD_OFFSET},
    {"offset.5", FIELD_OFFSET},
    {"offset.6", FIELD_OFFSET},
    {"offset.7", FIELD_OFFSET},
    {"offset.8", FIELD_OFFSET},
    {"offset.9", FIELD_OFFSET},
};

const char *code_name(post_code code)
{
    return codes[code].name;
}

post_field code_field(post_code code)
{
    return codes[code].field;
}

const char *number_name(post_number number)
{
    static const char *const names[NUMBER_COUNT] = {
        [NUMBER_LENGTH] = "length",
        [NUMBER_ANGLE] = "angle",
        [NUMBER_FEED] = "feed",
        [NUMBER_FEED_PER_TURN] = "feed-per-turn",
        [NUMBER_ANGULAR_FEED] = "angular-feed",
        [NUMBER_INVERSE_TIME] = "inverse-time",
        [NUMBER_SPEED] = "speed",
        [NUMBER_SECONDS] = "seconds",
        [NUMBER_MILLISECONDS] = "milliseconds",
        [NUMBER_PROGRAM] = "program",
        [NUMBER_SURFACE_SPEED] = "surface-speed",
        [NUMBER_TOOL] = "tool",
        [NUMBER_OFFSET] = "offset",
        [NUMBER_WHOLE] = "whole",
        [NUMBER_X] = "length",
    };
    return names[number];
}
