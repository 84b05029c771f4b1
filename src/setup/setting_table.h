/* The name, kind, default and meaning of every setting. */
#ifndef SETUP_SETTING_TABLE_H
#define SETUP_SETTING_TABLE_H

#include "setup/settings.h"

typedef enum {
    A_SWITCH,
    A_CHOICE,
    A_COUNT,
    A_NUMBER,
    AN_ANGLE,
    A_POINT,
    A_TURN,
    A_TEXT,
    A_FREE /* a number, or auto */
} setting_type;

typedef struct {
    const char *name;
    size_t offset;
    setting_type type;
    const char *initial;
    const char *meaning;
    double least, most;
    const char *choices[6]; /* in the order of the field's enum */
} setting;

extern const setting setting_table[];
extern const size_t setting_count;

#endif
