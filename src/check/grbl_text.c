#include "check/grbl_text.h"

/* NULL for a byte that is none. */
static const char *real_time_command(unsigned char byte)
{
    return byte == '!'    ? "! as a feed hold"
           : byte == '~'  ? "~ as a cycle start"
           : byte == '?'  ? "? as a request for its status"
           : byte == 0x18 ? "Ctrl-X as a reset"
           : byte >= 0x80 ? "a letter beyond ASCII as an override, or as the safety door"
                          : NULL;
}

static void check_line(span line, location at, size_t longest, findings *found)
{
    const char *command = NULL;
    int closer = 0; /* of the comment that it is in */
    size_t length = 0;
    for (size_t i = 0; i < line.length; i++) {
        const unsigned char letter = (unsigned char)line.start[i];
        command = command ? command : real_time_command(letter);
        if (closer)
            closer = letter == closer ? '\0' : closer;
        else if (letter == '(' || letter == ';')
            closer = letter == '(' ? ')' : '\n';
        else
            length += letter > ' ' && letter != '/';
    }
    faulty_move seen = {.kind = FINDING_CONTROL, .number = at.line, .at = at, .tool = LOADED_TOOL};
    if (length > longest)
        findings_add(found, &seen,
                     "GRBL skips this line and runs the next: it has %zu characters, and the most is %zu",
                     length, longest);
    seen.is_warning = true;
    if (command)
        findings_add(found, &seen, "GRBL takes %s, even in a comment, unless the sender removes it", command);
}

void grbl_text_check(const source *program, size_t longest, findings *found)
{
    location at = {program, 1, 0};
    for (span rest = program->text; rest.length > 0; at.line++)
        check_line(source_next_line(&rest), at, longest, found);
}
