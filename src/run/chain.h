/* The chain of passes: which run for a post and for a check, and in what order. */
#ifndef RUN_CHAIN_H
#define RUN_CHAIN_H

#include "ir/pass.h"

/* Fills an empty chain, and gives the sink of its first pass; NULL, with an error, if memory runs out. Free
 * the chain either way. */
sink *chain_start(pass **chain, const pass_context *context, sink *out);

/* The passes in order; NULL past the last. */
const pass_kind *chain_kind(size_t index);

#endif
