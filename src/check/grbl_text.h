/* What GRBL does to a program's text before it reads a word: it refuses a long line, and takes some bytes as
 * real-time commands wherever they stand. */
#ifndef CHECK_GRBL_TEXT_H
#define CHECK_GRBL_TEXT_H

#include "check/findings.h"

/* `longest` counts neither blanks nor comments. */
void grbl_text_check(const source *program, size_t longest, findings *found);

#endif
