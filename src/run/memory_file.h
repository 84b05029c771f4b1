/* Collects what an emitter writes as a file in memory, so that read-back can run it whole, loops included,
 * before it is written out. */
#ifndef RUN_MEMORY_FILE_H
#define RUN_MEMORY_FILE_H

#include "run/session.h"

typedef struct {
    page_sink in;
    source file;
    size_t capacity;
    bool out_of_memory;
    page written;
} memory_file;

/* NULL, with an error, if memory runs out. `name` must outlast it. */
memory_file *memory_file_new(char *name, diagnostics *diag);
/* Takes the last page. False after any error. */
bool memory_file_finish(memory_file *self, diagnostics *diag);
void memory_file_publish(const memory_file *self, session *run);
void memory_file_free(memory_file *self);

#endif
