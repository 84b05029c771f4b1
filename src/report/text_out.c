#include "report/text_out.h"

#include <stdarg.h>
#include <string.h>

enum { LINE_SIZE = 1024 };

int text_out_flush(text_out *self)
{
    if (self->file && !self->failure)
        self->failure = draft_write(self->file, self->held, self->used);
    self->used = 0;
    return self->failure;
}

void text_out_write(void *self, span bytes)
{
    text_out *out = self;
    if (out->stream)
        fwrite(bytes.start, 1, bytes.length, out->stream);
    while (!out->stream && bytes.length > 0) {
        size_t room = sizeof out->held - out->used;
        size_t taken = bytes.length < room ? bytes.length : room;
        memcpy(out->held + out->used, bytes.start, taken);
        bytes = (span){bytes.start + taken, bytes.length - taken};
        out->used += taken;
        if (taken == room)
            text_out_flush(out);
    }
}

void text_out_put(text_out *self, const char *text)
{
    text_out_write(self, span_of(text));
}

void text_out_format(text_out *self, const char *format, ...)
{
    char line[LINE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    platform_format(line, sizeof line, format, arguments);
    va_end(arguments);
    text_out_put(self, line);
}

void text_out_markup(text_out *self, span text)
{
    while (text.length > 0) {
        const char *start = text.start;
        uint32_t next = text_next(&text);
        if (next == '&' || next == '<' || next == '>' || next == '"' || next == '\'')
            text_out_format(self, "&#%u;", next);
        else if (next == TEXT_INVALID || (text_is_control(next) && next != '\n' && next != '\t'))
            text_out_put(self, "\uFFFD");
        else
            text_out_write(self, (span){start, (size_t)(text.start - start)});
    }
}
