/* Tables of numbers as spreadsheets save them: with commas, semicolons or tabs, decimal commas, quotes, a
 * title above the header, and empty rows. */
#ifndef BASE_CSV_H
#define BASE_CSV_H

#include "base/diag.h"

enum { CSV_MOST_COLUMNS = 64, CSV_MOST_BYTES = 64 << 20 };

/* Starts zeroed. */
typedef struct {
    source file;
    diagnostics *diag;
    span rest;
    uint32_t line;
    char separator;
    size_t column_count, cell_count;
    span header[CSV_MOST_COLUMNS], cells[CSV_MOST_COLUMNS];
} csv;

/* The header is the first row that has all the `needed` names, which blanks separate. Free it either way. */
bool csv_open(csv *self, const char *path, const char *needed, diagnostics *diag);
/* The same for a header in which some name begins with one of those. */
bool csv_open_any(csv *self, const char *path, const char *beginnings, diagnostics *diag);
/* The same for a header that passes a test. A message names the columns as `needed`. */
bool csv_open_by(csv *self, const char *path, bool (*is_header)(const csv *self, const char *needed),
                 const char *needed, diagnostics *diag);
void csv_free(csv *self);

/* In any letter case, and with a unit in brackets after it or not; -1 where there is none. */
int csv_column(const csv *self, const char *name);

/* Goes to the next row that is not empty. */
bool csv_next(csv *self);
span csv_text(const csv *self, int column);
bool csv_number(const csv *self, int column, double *value);

/* In mm, from the unit in the column's header if it has one. `step` is the last decimal place that the cell
 * gives. */
bool csv_length(const csv *self, int column, double *value, double *step);

/* The mm in the unit that a column's header states; else 0. */
double csv_unit(const csv *self, int column);
/* In mm, from the unit in the cell, as in 1/4in; or in the header; or else `unit`. */
bool csv_size(const csv *self, int column, double unit, double *value);

static inline location csv_place(const csv *self)
{
    return (location){&self->file, self->line, 0};
}

#endif
