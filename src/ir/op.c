#include "ir/op.h"

const char *op_name(op_kind kind)
{
    static const char *const names[OP_KIND_COUNT] = {
        [OP_RAPID] = "rapid",
        [OP_LINE] = "line",
        [OP_ARC] = "arc",
        [OP_HOLE] = "hole",
        [OP_DWELL] = "dwell",
        [OP_REFERENCE_RETURN] = "home",
        [OP_STORE_REFERENCE] = "store-home",
        [OP_MACHINE_MOVE] = "machine-move",
        [OP_WORK_OFFSET] = "work-offset",
        [OP_SET_OFFSET] = "set-offset",
        [OP_TOUCH_OFF] = "touch-off",
        [OP_SET_POSITION] = "set-position",
        [OP_CLEAR_POSITION] = "clear-position",
        [OP_TILT] = "tilt",
        [OP_TCP] = "tip-control",
        [OP_CONTACT] = "contact",
        [OP_INPUT] = "input",
        [OP_TOOL_DATA] = "tool-data",
        [OP_STOCK] = "stock",
        [OP_PASS_THROUGH] = "opaque",
        [OP_TOOL_SELECT] = "tool-select",
        [OP_TOOL_CHANGE] = "tool-change",
        [OP_LENGTH] = "length",
        [OP_COMPENSATION] = "compensation",
        [OP_SPINDLE] = "spindle",
        [OP_ORIENT] = "orient",
        [OP_COOLANT] = "coolant",
        [OP_PATH_MODE] = "path-mode",
        [OP_STOP] = "stop",
        [OP_OPTIONAL_STOP] = "optional-stop",
        [OP_M_CODE] = "m-code",
        [OP_WORDS] = "words",
        [OP_COMMENT] = "comment",
        [OP_MESSAGE] = "message",
        [OP_SCOPE] = "scope",
        [OP_START] = "start",
        [OP_END] = "end",
    };
    return names[kind];
}

const char *hole_name(hole_kind kind)
{
    static const char *const names[HOLE_KIND_COUNT] = {
        [HOLE_DRILL] = "drill",           [HOLE_PECK] = "peck",
        [HOLE_CHIP_BREAK] = "chip-break", [HOLE_TAP] = "tap",
        [HOLE_RIGID_TAP] = "rigid-tap",   [HOLE_REAM] = "ream",
        [HOLE_BORE_STOP] = "bore-stop",   [HOLE_BORE_MANUAL] = "bore-manual",
        [HOLE_BORE_SHIFT] = "bore-shift", [HOLE_BORE_BACK] = "bore-back",
    };
    return names[kind];
}

const char *shape_name(tool_shape shape)
{
    static const char *const names[SHAPE_COUNT] = {"flat", "ball",    "bull", "taper",  "drill", "face",
                                                   "spot", "chamfer", "v",    "t-slot", "turn"};
    return names[shape];
}

const char *lathe_form_name(lathe_form form)
{
    static const char *const names[] = {"turn", "bore", "groove", "thread"};
    return names[form];
}

vec2 tool_tip_direction(int tip)
{
    static const vec2 tips[] = {{0, 0}, {1, 1}, {-1, 1}, {-1, -1}, {1, -1},
                                {1, 0}, {0, 1}, {-1, 0}, {0, -1},  {0, 0}};
    return tips[tip];
}

bool tool_is_number(double number)
{
    return number >= 0 && number <= TOOL_NUMBER_MOST && number == floor(number);
}

int tool_tip_of_linuxcnc(int orientation)
{
    static const int tips[] = {0, 4, 3, 2, 1, 5, 8, 7, 6, 0};
    return tips[orientation];
}

span *op_text(operation *op)
{
    if (op->kind == OP_COMMENT || op->kind == OP_MESSAGE)
        return &op->text;
    if (op->kind == OP_TOOL_CHANGE || op->kind == OP_TOOL_SELECT)
        return &op->tool_name;
    return op->kind == OP_PASS_THROUGH ? &op->pass_through.text : NULL;
}
