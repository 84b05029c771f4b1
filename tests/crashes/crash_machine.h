/* The true machine: it runs a program's blocks in machine coordinates, in small steps. */
#ifndef CRASHES_CRASH_MACHINE_H
#define CRASHES_CRASH_MACHINE_H

#include "crashes/crash_program.h"

typedef struct {
    const char *harm; /* NULL if there was none */
    int block, tool;
    point where, tip; /* in work coordinates */
} crash_sighting;

typedef struct crash_machine crash_machine;

/* At the program's start, with the stock uncut. */
crash_machine *crash_machine_new(const crash_job *job);
void crash_machine_free(crash_machine *self);

/* Runs the program's next block. Gives the first crash or gouge so far. */
crash_sighting crash_machine_step(crash_machine *self, const crash_program *program);
/* Runs the rest of a program on a copy of the machine. The blocks that it has run must be the same. */
crash_sighting crash_machine_try(const crash_machine *self, const crash_program *program);

#endif
