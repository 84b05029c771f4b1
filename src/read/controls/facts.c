#include "read/controls/facts.h"

#include "base/memory.h"

static const char *const statements[FACT_COUNT] = {
    [FACT_STOP_HALTS_SPINDLE] = "M0 and M1 stop the spindle",
    [FACT_STOP_HALTS_COOLANT] = "M0 and M1 stop the coolant",
    [FACT_G28_CANCELS_LENGTH] = "a reference return in Z cancels the length offset",
    [FACT_TCP_CANCELS_OFFSET] = "switching tool centre point control deselects the work offset",
    [FACT_MACHINE_MOVE_KEEPS_LENGTH] = "a move in machine coordinates keeps the tool's length",
    [FACT_OFFSET_CALL_MOVES] = "a T word alone moves the axes by the change of offset",
    [FACT_CAP_STANDS_ALONE] = "the spindle speed limit (G50 S, LIMS) is set apart from G96, and stays",
    [FACT_CAP_HOLDS_FIXED_SPEED] = "the spindle speed limit holds under G97 too",
    [FACT_STARTS_AFTER_MOTION] = "M3, M4, M8 and the machine's own M-codes act after their block's move",
    [FACT_STOPS_AFTER_MOTION] = "M5 and M9 act after their block's move",
    [FACT_FEED_COUNTS_DEGREES] = "F counts a rotary axis's degrees into the length of a move",
    [FACT_ROTARY_FEED_AT_DIAMETER] =
        "F for a rotary axis is a length a minute, at a diameter in the settings",
    [FACT_ROTARY_ROLLS_OVER] = "an endless rotary axis takes the short way to an absolute angle",
    [FACT_P_IS_SHARED] = "the P of G4 or M97 becomes the dwell of a canned cycle in force",
    [FACT_PECKS_DO_NOT_DWELL] = "G73 and G83 do not dwell",
    [FACT_COMPENSATED_ARCS_IN_XY] = "arcs under cutter compensation must lie in the XY plane",
    [FACT_SIDE_CHANGE_NEEDS_MOVE] = "a change of compensation's side needs an uncompensated move between",
    [FACT_NO_SECOND_REFERENCE] = "there is no second reference point, G30",
    [FACT_NO_OTHER_M_CODES] = "an M-code that the control does not list is an error",
};

static const fact_row rows[] = {
    {FACT_STOP_HALTS_SPINDLE, ALL_OF(HAAS), ALWAYS, "mill operator's manual, 8.1.1"},
    {FACT_STOP_HALTS_SPINDLE, ALL_OF(HEIDENHAIN), ALWAYS, "iTNC 530 manual, M functions"},
    {FACT_STOP_HALTS_SPINDLE, ALL_OF(FANUC) | ALL_OF(SINUMERIK) | ALL_OF(MACH3), MAYBE,
     "the builder's choice"},
    {FACT_STOP_HALTS_COOLANT, ALL_OF(HAAS), ALWAYS, "mill operator's manual, 8.1.1"},
    {FACT_STOP_HALTS_COOLANT, ALL_OF(HEIDENHAIN), ALWAYS, "iTNC 530 manual, M functions"},
    {FACT_STOP_HALTS_COOLANT, ALL_OF(FANUC) | ALL_OF(SINUMERIK) | ALL_OF(MACH3), MAYBE,
     "the builder's choice"},
    {FACT_G28_CANCELS_LENGTH, MILLS_OF(HAAS), MAYBE, "manual 96-8000, p. 152; newer manuals are silent"},
    {FACT_G28_CANCELS_LENGTH, MILLS_OF(FANUC), MAYBE, "B-63844EN, 14.1.2; when it returns is unconfirmed"},
    {FACT_TCP_CANCELS_OFFSET, MILLS_OF(SINUMERIK), MAYBE,
     "840D sl function manual, of TRAANG; unconfirmed for TRAORI"},
    {FACT_MACHINE_MOVE_KEEPS_LENGTH, MILLS_OF(SINUMERIK), ALWAYS,
     "ISO milling manual, 3-42: machine datum 10760 at its default"},
    {FACT_OFFSET_CALL_MOVES, LATHES_OF(FANUC) | LATHES_OF(HAAS), MAYBE, "by parameter; unconfirmed"},
    {FACT_CAP_STANDS_ALONE, LATHES_OF(FANUC), ALWAYS, "Series 16/18-C lathe manual, 10.3"},
    {FACT_CAP_STANDS_ALONE, LATHES_OF(HAAS), ALWAYS, "as Fanuc; unconfirmed"},
    {FACT_CAP_STANDS_ALONE, LATHES_OF(SINUMERIK), ALWAYS, "ONE programming manual, p. 99"},
    {FACT_CAP_HOLDS_FIXED_SPEED, LATHES_OF(SINUMERIK), ALWAYS,
     "ONE programming manual, p. 99; not under G971"},
    {FACT_CAP_HOLDS_FIXED_SPEED, LATHES_OF(HAAS), MAYBE, "unconfirmed"},
    {FACT_STARTS_AFTER_MOTION, ALL_OF(HAAS), ALWAYS, "mill operator's manual, 8.1"},
    {FACT_STOPS_AFTER_MOTION, ALL_OF(HAAS), ALWAYS, "mill operator's manual, 8.1"},
    {FACT_STOPS_AFTER_MOTION, ALL_OF(HEIDENHAIN), ALWAYS, "TNC 155 manual, M functions"},
    {FACT_STOPS_AFTER_MOTION, ALL_OF(FANUC), MAYBE, "the builder's choice"},
    {FACT_STOPS_AFTER_MOTION, ALL_OF(SINUMERIK), MAYBE, "machine datum AUXFU_GROUP_SPEC"},
    {FACT_FEED_COUNTS_DEGREES, MILLS_OF(FANUC), ALWAYS, "B-63174EN, 4.2; unconfirmed in inches"},
    {FACT_FEED_COUNTS_DEGREES, MILLS_OF(HEIDENHAIN), ALWAYS, "iTNC 530 manual, p. 506, without M116"},
    {FACT_FEED_COUNTS_DEGREES, MILLS_OF(SINUMERIK), MAYBE,
     "ONE programming manual, p. 112: by FGROUP and FGREF"},
    {FACT_ROTARY_FEED_AT_DIAMETER, MILLS_OF(HAAS), ALWAYS,
     "mill operator's manual, 7.1.50: Settings 34 and 79"},
    {FACT_ROTARY_ROLLS_OVER, MILLS_OF(FANUC), MAYBE, "B-63534EN, 20.2: parameter 1008"},
    {FACT_ROTARY_ROLLS_OVER, MILLS_OF(SINUMERIK), MAYBE, "Axes and Spindles, p. 225: machine datum 30455"},
    {FACT_ROTARY_ROLLS_OVER, MILLS_OF(HEIDENHAIN), MAYBE, "TNC 620 ISO manual, p. 338: parameter 300401"},
    {FACT_ROTARY_ROLLS_OVER, MILLS_OF(HAAS) | MILLS_OF(MACH3), MAYBE, "unconfirmed"},
    {FACT_P_IS_SHARED, MILLS_OF(HAAS), ALWAYS, "mill operator's manual, chapter 7"},
    {FACT_PECKS_DO_NOT_DWELL, MILLS_OF(LINUXCNC), ALWAYS, "its interpreter's source"},
    {FACT_PECKS_DO_NOT_DWELL, MILLS_OF(FANUC) | MILLS_OF(MACH3), ALWAYS,
     "the cycles' formats have no P; unconfirmed"},
    {FACT_COMPENSATED_ARCS_IN_XY, MILLS_OF(HAAS), ALWAYS, "mill operator's manual, chapter 7"},
    {FACT_SIDE_CHANGE_NEEDS_MOVE, ALL_OF(HEIDENHAIN), ALWAYS, "TNC 620 manual, p. 150"},
    {FACT_NO_SECOND_REFERENCE, MILLS_OF(HAAS), ALWAYS, "mill operator's manual, chapter 7"},
    {FACT_NO_SECOND_REFERENCE, LATHES_OF(HAAS), ALWAYS, "lists of its codes; unconfirmed"},
    {FACT_NO_OTHER_M_CODES, ALL_OF(GRBL), ALWAYS, "its source, gcode.c"},
};

control_facts facts_of(dialect_id id, machine_kind kind)
{
    control_facts found = {{NEVER}};
    for (size_t i = 0; i < COUNT(rows); i++)
        if (rows[i].controls & control_bit(id, kind))
            found.of[rows[i].which] = rows[i].holds;
    return found;
}

const fact_row *facts_row(size_t index)
{
    return index < COUNT(rows) ? &rows[index] : NULL;
}

const char *fact_statement(fact which)
{
    return statements[which];
}
