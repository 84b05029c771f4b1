#include "ir/pass.h"

#include "base/memory.h"

sink *pass_prepend(pass **chain, const pass_kind *kind, const pass_context *context, sink *out)
{
    if (kind->is_needed && !kind->is_needed(context))
        return out;
    pass *first = memory_zeroed(kind->size);
    if (!first) {
        diag_out_of_memory(context->diag);
        return NULL;
    }
    *first = (pass){.in = {kind->put},
                    .out = out,
                    .context = context,
                    .kind = kind,
                    .next = *chain,
                    .state = state_at_start()};
    *chain = first;
    return &first->in;
}

void pass_free_chain(pass *chain)
{
    while (chain) {
        pass *const next = chain->next;
        if (chain->kind->release)
            chain->kind->release(chain);
        memory_free(chain);
        chain = next;
    }
}

void pass_go(pass *self, location at, const pose *to, feed_rate feed)
{
    operation op = {
        .kind = feed.mode == FEED_NONE ? OP_RAPID : OP_LINE, .at = at, .move = {.to = *to, .feed = feed}};
    if (pose_moved(&self->state.position, to))
        pass_send(self, &op);
}
