/* Plots as SVG pictures, with axes and units. */
#ifndef REPORT_SVG_H
#define REPORT_SVG_H

#include "base/sheet.h"
#include "report/text_out.h"

/* One plot, as an element for a page. */
void svg_write_plot(const plot *drawn, text_out *out);
/* A file that holds it and those that follow it, one under another. */
void svg_write_file(const plot *first, text_out *out);

#endif
