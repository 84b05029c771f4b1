/* The operations as JSON Lines. docs/dump.md lists the keys. */
#ifndef REPORT_DUMP_H
#define REPORT_DUMP_H

#include "base/platform.h"
#include "ir/op.h"
#include "report/json.h"
#include "report/text_out.h"

typedef struct {
    sink in;
    json out;
} dump;

sink *dump_start(dump *self, text_out *text);

#endif
