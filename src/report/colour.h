/* Words in colour, on a terminal only, and not under NO_COLOR. */
#ifndef REPORT_COLOUR_H
#define REPORT_COLOUR_H

#include "report/text_out.h"

typedef enum { TONE_BAD = 31, TONE_GOOD = 32, TONE_DOUBTFUL = 33 } tone;

static inline void colour_put(text_out *out, tone shade, const char *words)
{
    if (out->stream && platform_shows_colour(out->stream))
        text_out_format(out, "\033[1;%dm%s\033[0m", (int)shade, words);
    else
        text_out_put(out, words);
}

#endif
