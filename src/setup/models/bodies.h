/* The machine's own bodies, from the <body> elements of its files: table, trunnion, head, turret. */
#ifndef SETUP_MODELS_BODIES_H
#define SETUP_MODELS_BODIES_H

#include "geom/mesh.h"
#include "setup/machine.h"

enum { MOST_BODIES = 32, BODY_NAME_SIZE = 48 };

typedef struct {
    char name[BODY_NAME_SIZE];
    char file[PATH_SIZE]; /* of its mesh; else empty */
    mesh surface;         /* on a lathe with X and Z exchanged, as the work's profile has them */
    int links;            /* of the chain, between it and the work */
    axis_set slides;      /* the linear axes among those */
} machine_body;

/* Starts zeroed. */
typedef struct {
    machine_body *list;
    size_t count, capacity;
    bool has_head; /* some body moves with the tool along a linear axis */
} machine_bodies;

/* Free them whether or not this succeeds. */
bool bodies_load(machine_bodies *self, const machine *mill, diagnostics *diag);
void bodies_free(machine_bodies *self);

#endif
