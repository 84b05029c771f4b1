#include "ir/queue.h"

#include <string.h>

#include "base/memory.h"

queued *queue_push(queue *self, const operation *op, diagnostics *diag)
{
    queued *entry = &self->entries[(self->first + self->count++) % QUEUE_SIZE];
    op_copy(&entry->op, op);
    entry->has_direction = entry->is_break = false;
    span *text = op_text(&entry->op);
    if (text && text->length > 0) {
        entry->text = memory_zeroed(text->length + 1);
        if (entry->text)
            text->start = memcpy(entry->text, text->start, text->length);
        else
            text->length = diag_out_of_memory(diag);
    }
    return entry;
}

void queue_pop(queue *self)
{
    queued *entry = &self->entries[self->first];
    memory_free(entry->text);
    entry->text = NULL;
    self->first = --self->count > 0 ? (self->first + 1) % QUEUE_SIZE : 0;
}

void queue_clear(queue *self)
{
    while (self->count > 0)
        queue_pop(self);
}
