/* Pass-through blocks, which go to the TNC unread, and the Q parameters and modes that it is given before
 * them. */
#include <stdio.h>
#include <string.h>

#include "base/number.h"
#include "read/core/pass_through.h"
#include "read/klartext/klartext.h"

void klartext_pass_through(klartext *self, span text, const char *reason)
{
    core_pass_through(&self->core, &(pass_through_request){.text = text,
                                                           .effect = PASS_THROUGH_MOVES,
                                                           .reason = reason,
                                                           .may_use_motion = text_mentions(text, "PA") ||
                                                                             text_mentions(text, "PR") ||
                                                                             text_mentions(text, "DR"),
                                                           .reads_variables = true});
}

bool klartext_spell_value(const core *interpreter, variable which, double value, char out[SPELLING_SIZE])
{
    char number[NUMBER_TEXT_SIZE];
    (void)interpreter;
    *spell_with_point(number, value_is_vacant(value) ? 0 : value) = '\0';
    snprintf(out, SPELLING_SIZE, "%s = %s", which.name + (which.name[0] == '_'), number);
    for (char *letter = out; *letter; letter++)
        *letter = text_upper(*letter);
    return true;
}

/* Adds a word to the text, and gives the new end. */
static char *spell_word(char *out, const char *before, double value)
{
    out = spell_with_point((char *)memcpy(out, before, strlen(before) + 1) + strlen(before), value);
    *out = '\0';
    return out;
}

/* Adds a block of one word to the text that begins at start, on a line of its own. */
static char *spell_block(const char *start, char *out, const char *before, double value)
{
    if (out != start)
        *out++ = '\n';
    return spell_word(out, before, value);
}

bool klartext_spell_modes(const core *interpreter, bool with_motion, char out[SPELLING_SIZE])
{
    const klartext *self = (const klartext *)interpreter;
    const double unit = unit_in_mm(interpreter->units);
    const char *const start = out;
    if (self->oversize_radius != 0)
        out = spell_word(out, self->oversize_radius > 0 ? "TOOL CALL DR+" : "TOOL CALL DR",
                         self->oversize_radius / unit);
    if (self->tool_feed > 0)
        out = spell_block(start, out, "TOOL CALL F", self->tool_feed);
    if (with_motion && self->pole_plane == PLANE_XY && pose_knows(&self->pole, plane_axes(PLANE_XY)))
        out = spell_word(spell_block(start, out, "CC X", self->pole.axis[AXIS_X] / unit), " Y",
                         self->pole.axis[AXIS_Y] / unit);
    if (interpreter->feed > 0)
        spell_block(start, out, "L F", interpreter->feed * (interpreter->units == UNITS_INCH ? 10 : 1));
    return interpreter->feed_mode == FEED_PER_MINUTE;
}
