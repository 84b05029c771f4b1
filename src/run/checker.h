/* The collision check of one run. It ends the chain of `tram check`, or takes a copy of a corrected path in
 * `tram post`. */
#ifndef RUN_CHECKER_H
#define RUN_CHECKER_H

#include "ir/pass.h"
#include "stock/stock.h"

typedef struct checker checker;

/* NULL, with an error, if memory runs out; free it either way. */
sink *checker_start(checker **made, const pass_context *context);
/* Judges all that it has been given. Other findings may still be added. */
void checker_end_path(checker *self);
/* Completes the findings. In a post, each that is an error `refuses` the program. */
void checker_finish(checker *self, bool refuses);
/* NULL where none is cut. */
const stock *checker_stock(const checker *self);
void checker_save_stock(const checker *self, const char *path);
void checker_free(checker *self);

#endif
