#include "run/output.h"

static span with_carriage_returns(span text, char *out)
{
    size_t used = 0;
    for (size_t i = 0; i < text.length; i++) {
        if (text.start[i] == '\n')
            out[used++] = '\r';
        out[used++] = text.start[i];
    }
    return (span){out, used};
}

static void write_page(output *self, const page *written)
{
    if (!self->file || self->failure || written->length == 0)
        return;
    span text = {written->text, written->length};
    if (self->line_end == LINE_END_CRLF)
        text = with_carriage_returns(text, self->converted);
    self->failure = draft_write(self->file, text.start, text.length);
}

static void finish_page(void *context, size_t number)
{
    output *self = context;
    const page *written = &self->pages[number % OUTPUT_PAGES];
    if (self->verifier)
        readback_page(self->verifier, written);
    write_page(self, written);
}

static page *turn(page_sink *in, const page *filled)
{
    output *self = (output *)in;
    if (filled) {
        self->turned++;
        pool_add(&self->finisher, 1);
        pool_wait(&self->finisher, OUTPUT_PAGES - 1);
    }
    return page_emptied(&self->pages[self->turned % OUTPUT_PAGES]);
}

page_sink *output_start(output *self, draft *file, readback *verifier, line_ending line_end)
{
    self->in.turn = turn;
    self->file = file;
    self->verifier = verifier;
    self->line_end = line_end;
    self->finisher = (thread_pool){.work = finish_page, .context = self, .in_order = true};
    return &self->in;
}

int output_finish(output *self)
{
    pool_add(&self->finisher, 1);
    pool_finish(&self->finisher);
    pool_free(&self->finisher);
    return self->failure;
}
