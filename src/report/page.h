/* The report as one HTML file. Its frame, style and scripts are the files of page/. */
#ifndef REPORT_PAGE_H
#define REPORT_PAGE_H

#include "report/drawing.h"
#include "report/outcome.h"
#include "report/text_out.h"
#include "stock/stock.h"

typedef struct {
    const outcome *result;
    const diagnostics *diag;
    const job *job;
    const machine *machine;
    const scene *scene;
    const source *input;
    const subprogram_files *beside;
    const drawing *drawn; /* NULL where there is no path */
    const stock *left;    /* NULL where none was cut */
} page_content;

/* False if memory runs out. */
bool page_write(const page_content *shown, text_out *out);

/* page_sheet.c: what can be read with no script. */
void page_write_verdict(const page_content *shown, text_out *out);
void page_write_setup(const page_content *shown, text_out *out);
void page_write_figures(const page_content *shown, text_out *out);

/* page_data.c: what the scripts draw and list. False if memory runs out. */
bool page_write_data(const page_content *shown, text_out *out);

/* Whether there is a path worth drawing. */
static inline bool page_has_view(const page_content *shown)
{
    return shown->drawn && shown->drawn->after.path.count > 0 && !shown->machine->is_grinder;
}

/* Made by the build, from the files of page/ and from three.js. */
extern const unsigned char page_frame[], page_style[], page_script[], page_three[];

#endif
