/* For a program that fits several dialects: finds out whether they would cut it differently. */
#ifndef READ_AMBIGUITY_H
#define READ_AMBIGUITY_H

#include "read/reader.h"

/* Reads the program in each dialect whose bit is in `alternatives`. One that finds no fault and cuts
 * elsewhere is an error, which gives false; one that only travels another way between the cuts is
 * a warning. */
bool ambiguity_is_harmless(const reading *how, const source *file, unsigned alternatives);

#endif
