/* The load of each move, as JSON and as CSV. */
#ifndef REPORT_LOADS_H
#define REPORT_LOADS_H

#include "check/findings.h"
#include "report/json.h"
#include "report/text_out.h"
#include "stock/cutting_load.h"

/* Adds the key `moves` to an open object. */
void loads_write_json(const findings *found, json *out);
void loads_write_csv(const findings *found, text_out *out);
void loads_write_trace(const cutting_data *forces, text_out *out);

#endif
