/* The M-codes that each control defines and Tram does not simulate: what each one is, and whether it is
 * carried, left out or refused. */
#ifndef READ_CONTROLS_M_CODES_H
#define READ_CONTROLS_M_CODES_H

#include "read/controls/facts.h"

typedef enum {
    M_TUNES,    /* changes nothing that Tram follows */
    M_SWITCHES, /* works something on the machine */
    M_SHAPES,   /* changes the compensated path */
    M_MOVES,    /* may move an axis or shift the coordinates */
    M_FOLLOWED, /* the interpreter runs it */
} m_effect;

typedef struct {
    unsigned controls;
    int first, last;
    m_effect effect;
    const char *what;  /* as in "M88 is …" */
    const char *words; /* in Klartext, those after it that are its own */
    bool is_late;      /* in Klartext, it acts at the end of its block */
} m_function;

/* NULL for a number that is the builder's to give a meaning. */
const m_function *m_function_find(dialect_id id, machine_kind kind, int number);

#endif
