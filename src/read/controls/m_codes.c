#include "read/controls/m_codes.h"

#include "base/memory.h"

#define M(controls, first, last, effect, what)             \
    {                                                      \
        controls, first, last, M_##effect, what, "", false \
    }
#define TNC(first, last, effect, what, words, is_late)                    \
    {                                                                     \
        ALL_OF(HEIDENHAIN), first, last, M_##effect, what, words, is_late \
    }

/* From LinuxCNC's and GRBL's sources, chapter 8 of the Haas mill's manual, and the TNC manuals' tables. The
 * Haas lathe's are from code lists, and not from its manual. */
static const m_function functions[] = {
    M(ALL_OF(LINUXCNC), 48, 53, TUNES, "a switch for an override"),
    M(ALL_OF(LINUXCNC), 60, 60, MOVES, "a pallet change"),
    M(ALL_OF(LINUXCNC), 62, 68, SWITCHES, "an output or an input"),
    M(ALL_OF(GRBL), 56, 56, TUNES, "a switch for parking"),

    M(MILLS_OF(HAAS), 7, 7, SWITCHES, "the shower coolant"),
    M(MILLS_OF(HAAS), 10, 13, SWITCHES, "a rotary axis's brake"),
    M(MILLS_OF(HAAS), 21, 29, SWITCHES, "a relay"),
    M(MILLS_OF(HAAS), 34, 35, TUNES, "a move of the coolant spigot"),
    M(MILLS_OF(HAAS), 36, 36, SWITCHES, "a wait for the pallet"),
    M(MILLS_OF(HAAS), 39, 39, SWITCHES, "a turn of the tool carousel"),
    M(MILLS_OF(HAAS), 50, 50, MOVES, "a pallet change"),
    M(MILLS_OF(HAAS), 51, 66, SWITCHES, "a relay"),
    M(MILLS_OF(HAAS), 70, 71, SWITCHES, "a clamp of the work"),
    M(MILLS_OF(HAAS), 73, 74, TUNES, "the air blast through the tool"),
    M(MILLS_OF(HAAS), 83, 84, TUNES, "the air gun"),
    M(MILLS_OF(HAAS), 88, 89, SWITCHES, "coolant through the spindle"),
    M(LATHES_OF(HAAS), 10, 11, SWITCHES, "the chuck's clamp"),
    M(LATHES_OF(HAAS), 12, 13, TUNES, "the air jet"),
    M(LATHES_OF(HAAS), 14, 15, SWITCHES, "the spindle's brake"),
    M(LATHES_OF(HAAS), 21, 22, SWITCHES, "a move of the tailstock"),
    M(LATHES_OF(HAAS), 36, 37, SWITCHES, "the parts catcher"),
    M(LATHES_OF(HAAS), 38, 39, TUNES, "a variation of the spindle's speed"),
    M(LATHES_OF(HAAS), 88, 89, SWITCHES, "high-pressure coolant"),
    M(LATHES_OF(HAAS), 133, 135, SWITCHES, "the live tool's spindle"),
    M(LATHES_OF(HAAS), 143, 145, SWITCHES, "the second spindle"),
    M(LATHES_OF(HAAS), 154, 155, SWITCHES, "a switch for the C axis"),
    M(ALL_OF(HAAS), 31, 33, TUNES, "the chip conveyor"),
    M(ALL_OF(HAAS), 41, 42, SWITCHES, "a gear range"),
    M(ALL_OF(HAAS), 109, 109, SWITCHES, "a question to the operator"),

    M(ALL_OF(SINUMERIK), 17, 17, FOLLOWED, "the end of a subprogram"),
    M(ALL_OF(SINUMERIK), 19, 19, FOLLOWED, "a spindle stop at an angle"),
    M(ALL_OF(SINUMERIK), 40, 45, SWITCHES, "a gear range"),
    M(ALL_OF(SINUMERIK), 70, 70, SWITCHES, "a switch of the spindle to an axis"),

    TNC(13, 14, FOLLOWED, "a code for the spindle and the coolant", "", false),
    TNC(19, 19, FOLLOWED, "a spindle stop at an angle", "", true),
    TNC(89, 89, FOLLOWED, "a cycle's call", "", true),
    TNC(90, 90, TUNES, "a constant speed at corners", "", false),
    TNC(91, 91, FOLLOWED, "a move in machine coordinates", "", false),
    TNC(92, 92, MOVES, "a move to a position of the machine's builder", "", false),
    TNC(94, 94, FOLLOWED, "a reduction of a rotary axis's reading", "A B C", false),
    TNC(97, 98, SHAPES, "another way round a compensated corner", "", true),
    TNC(99, 99, FOLLOWED, "a cycle's call", "", true),
    TNC(101, 102, SWITCHES, "a switch for changing to a sister tool", "BT", true),
    TNC(103, 103, TUNES, "a feed factor for plunging", "F", false),
    TNC(104, 104, MOVES, "a return to the datum that was set by hand", "", false),
    TNC(105, 106, TUNES, "a gain of the drives", "", false),
    TNC(107, 108, TUNES, "a switch for a message", "", true),
    TNC(109, 111, TUNES, "a way of measuring the feed in arcs", "", false),
    TNC(112, 113, TUNES, "a rounding of corners", "T A", false),
    TNC(114, 114, MOVES, "a compensation of the rotary axes", "", false),
    TNC(115, 115, TUNES, "the end of a compensation of the rotary axes", "", true),
    TNC(116, 117, TUNES, "a way of measuring a rotary axis's feed", "", false),
    TNC(118, 118, TUNES, "a range for the handwheel", "X Y Z A B C", false),
    TNC(120, 120, TUNES, "a look-ahead for cutter compensation", "LA", false),
    TNC(124, 124, TUNES, "a filter for the contour", "T", false),
    TNC(126, 127, FOLLOWED, "the way that a rotary axis takes", "", false),
    TNC(128, 128, FOLLOWED, "tool centre point control", "F", false),
    TNC(129, 129, FOLLOWED, "the end of tool centre point control", "", true),
    TNC(130, 130, MOVES, "a move in the untilted coordinates", "", false),
    TNC(134, 135, TUNES, "an exact stop for rotary axes", "", false),
    TNC(136, 137, FOLLOWED, "a feed mode", "", false),
    TNC(138, 138, TUNES, "a choice of the tilting axes", "A B C", false),
    TNC(140, 140, FOLLOWED, "a retract along the tool's axis", "MB MAX F FMAX", false),
    TNC(141, 141, TUNES, "a switch for the probe's monitoring", "", false),
    TNC(142, 144, MOVES, "a change of the control's coordinates", "", false),
    TNC(145, 145, TUNES, "the end of a change of the control's coordinates", "", false),
    TNC(148, 149, TUNES, "a lift at a stop", "", false),
    TNC(150, 150, MOVES, "a move that may end at a limit switch", "", false),
    TNC(197, 197, SHAPES, "a rounding of compensated corners", "DL", false),
};

const m_function *m_function_find(dialect_id id, machine_kind kind, int number)
{
    for (const m_function *next = functions; next < functions + COUNT(functions); next++)
        if (next->controls & control_bit(id, kind) && number >= next->first && number <= next->last)
            return next;
    return NULL;
}
