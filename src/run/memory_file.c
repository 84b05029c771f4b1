#include "run/memory_file.h"

#include <string.h>

#include "base/memory.h"

static page *keep(page_sink *in, const page *filled)
{
    memory_file *self = (memory_file *)in;
    const size_t before = self->file.text.length;
    const size_t length = filled ? filled->length : 0;
    self->out_of_memory |=
        !memory_make_room((void **)&self->file.bytes, &self->capacity, before + length + 1, 1);
    if (!self->out_of_memory) {
        memcpy(self->file.bytes + before, self->written.text, length);
        self->file.bytes[before + length] = '\0';
        self->file.text = (span){self->file.bytes, before + length};
    }
    return page_emptied(&self->written);
}

memory_file *memory_file_new(char *name, diagnostics *diag)
{
    memory_file *self = memory_zeroed(sizeof *self);
    if (!self) {
        diag_out_of_memory(diag);
        return NULL;
    }
    self->in.turn = keep;
    self->file.name = name;
    return self;
}

bool memory_file_finish(memory_file *self, diagnostics *diag)
{
    keep(&self->in, &self->written);
    return self->out_of_memory ? diag_out_of_memory(diag) : diag->errors == 0;
}

void memory_file_publish(const memory_file *self, session *run)
{
    text_out out = {.file = run->file};
    for (span rest = self->file.text; rest.length > 0; run->result->lines++) {
        text_out_write(&out, source_next_line(&rest));
        text_out_put(&out, run->job.set.output.line_end == LINE_END_CRLF ? "\r\n" : "\n");
    }
    session_publish(run, text_out_flush(&out));
}

void memory_file_free(memory_file *self)
{
    if (self)
        memory_free(self->file.bytes);
    memory_free(self);
}
