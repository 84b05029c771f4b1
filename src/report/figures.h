/* A sheet of figures as text and as JSON. */
#ifndef REPORT_FIGURES_H
#define REPORT_FIGURES_H

#include "base/sheet.h"
#include "report/json.h"
#include "report/text_out.h"

/* A figure's value with its unit. */
void figures_say_value(const sheet_entry *figure, text_out *out);
void figures_print(const sheet *figures, text_out *out);
/* Adds its keys to an open object. */
void figures_write(const sheet *figures, json *out);

#endif
