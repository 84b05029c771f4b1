#include "report/page.h"

#include <string.h>

static void write_title(const page_content *shown, text_out *out)
{
    text_out_markup(out, span_of(*shown->result->input ? platform_base_name(shown->result->input)
                                                       : "Face-milled surface"));
}

static void write_date(text_out *out)
{
    char text[PLATFORM_DATE_SIZE];
    platform_date(text);
    text_out_put(out, text);
}

static bool fill(const page_content *shown, span slot, text_out *out)
{
    if (span_is(slot, "title"))
        write_title(shown, out);
    else if (span_is(slot, "date"))
        write_date(out);
    else if (span_is(slot, "verdict"))
        page_write_verdict(shown, out);
    else if (span_is(slot, "setup"))
        page_write_setup(shown, out);
    else if (span_is(slot, "figures"))
        page_write_figures(shown, out);
    else if (span_is(slot, "style"))
        text_out_put(out, (const char *)page_style);
    else if (span_is(slot, "script"))
        text_out_put(out, (const char *)page_script);
    else if (span_is(slot, "three") && page_has_view(shown) && shown->machine->kind != KIND_LATHE)
        text_out_put(out, (const char *)page_three);
    return !span_is(slot, "data") || page_write_data(shown, out);
}

bool page_write(const page_content *shown, text_out *out)
{
    const char *rest = (const char *)page_frame;
    bool sound = true;
    for (const char *slot; (slot = strstr(rest, "{{")); rest = strstr(slot, "}}") + 2) {
        text_out_write(out, (span){rest, (size_t)(slot - rest)});
        sound &= fill(shown, (span){slot + 2, strcspn(slot + 2, "}")}, out);
    }
    text_out_put(out, rest);
    return sound;
}
