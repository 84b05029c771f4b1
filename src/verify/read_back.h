/* Read-back: reads the written program in the control's dialect, and compares it with the operations that the
 * emitter was given. It shares no state with the emitter, and may run on another thread. */
#ifndef VERIFY_READ_BACK_H
#define VERIFY_READ_BACK_H

#include "emit/page.h"
#include "emit/post.h"
#include "read/macro/macro.h"
#include "read/reader.h"
#include "setup/machine.h"

typedef struct readback readback;

/* `macros` is NULL unless the program is parametric; `library`, unless their subprogram is a file of its own.
 * NULL if memory runs out. */
readback *readback_new(const post *target, const dialect *language, const machine *mill, const settings *set,
                       const macro_set *macros, const source *library);
void readback_free(readback *self);

/* Pages come in order. Nothing is checked after the first difference. */
void readback_page(readback *self, const page *written);

/* Reports the first difference at its source line. True if there was none, and the program has ended. */
bool readback_report(readback *self, diagnostics *diag);

#endif
