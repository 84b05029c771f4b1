/* For --correct interference: the stock as the corrected path has left it so far, which its rapids must
 * clear. */
#ifndef CORRECT_INTERFERENCE_REMAINING_STOCK_H
#define CORRECT_INTERFERENCE_REMAINING_STOCK_H

#include "correct/interference/remedy.h"
#include "ir/pass.h"
#include "stock/stock.h"

/* Starts zeroed. */
typedef struct remaining_stock {
    stock material;
    placement where;
    bool is_known; /* there is one, and all that has cut it has been followed */
    bool is_given; /* by the job, and not only by the program's own blank */
} remaining_stock;

/* Takes each operation that is sent on. `cutter` is NULL where its sizes are not known. False if memory runs
 * out. */
bool remaining_follow(remaining_stock *self, const pass_context *context, const assembly *cutter,
                      const operation *op);
/* Whether the tool meets it in a move from the present place. */
bool remaining_is_met(const clearing *near, const placement *where, const operation *op, bool has_dog_legs);
/* How far a leg must be lifted to be clear of it; 0 if no lift helps. */
double remaining_lift(const clearing *near, const leg *part);

#endif
