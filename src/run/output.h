/* Takes the emitter's pages of text, reads them back, and writes them to the draft of the output file. For a
 * long program this runs on a second thread. */
#ifndef RUN_OUTPUT_H
#define RUN_OUTPUT_H

#include "base/platform.h"
#include "verify/read_back.h"

/* The emitter fills them in rotation, and may be so far ahead of read-back. */
enum { OUTPUT_PAGES = 16 };

typedef struct {
    page_sink in;
    draft *file;        /* NULL to write nothing */
    readback *verifier; /* NULL to verify nothing */
    line_ending line_end;
    thread_pool finisher; /* its tasks are the pages, in order */
    size_t turned;
    int failure; /* an errno value */
    page pages[OUTPUT_PAGES];
    char converted[2 * PAGE_TEXT_SIZE];
} output;

/* The output starts zeroed. */
page_sink *output_start(output *self, draft *file, readback *verifier, line_ending line_end);
/* Takes the page that was being filled, and waits for all. Gives 0 or the errno value of a failed write. */
int output_finish(output *self);

#endif
