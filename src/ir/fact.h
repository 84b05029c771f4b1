/* The side effects in which controls differ, such as whether M0 stops the spindle. read/controls/facts.c says
 * which hold for which control. */
#ifndef IR_FACT_H
#define IR_FACT_H

#include "ir/op.h"

typedef enum {
    FACT_STOP_HALTS_SPINDLE,
    FACT_STOP_HALTS_COOLANT,
    FACT_G28_CANCELS_LENGTH,
    FACT_TCP_CANCELS_OFFSET,
    FACT_MACHINE_MOVE_KEEPS_LENGTH,
    FACT_OFFSET_CALL_MOVES,
    FACT_CAP_STANDS_ALONE,
    FACT_CAP_HOLDS_FIXED_SPEED,
    FACT_STARTS_AFTER_MOTION,
    FACT_STOPS_AFTER_MOTION,
    FACT_FEED_COUNTS_DEGREES,
    FACT_ROTARY_FEED_AT_DIAMETER,
    FACT_ROTARY_ROLLS_OVER,
    FACT_P_IS_SHARED,
    FACT_PECKS_DO_NOT_DWELL,
    FACT_COMPENSATED_ARCS_IN_XY,
    FACT_SIDE_CHANGE_NEEDS_MOVE,
    FACT_NO_SECOND_REFERENCE,
    FACT_NO_OTHER_M_CODES,
    FACT_COUNT
} fact;

typedef struct {
    certainty of[FACT_COUNT];
} control_facts;

#endif
