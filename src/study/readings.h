/* Columns of numbers from a CSV file. */
#ifndef STUDY_READINGS_H
#define STUDY_READINGS_H

#include "base/csv.h"

enum { READINGS_MOST_COLUMNS = 16 };

typedef struct {
    double of[READINGS_MOST_COLUMNS];
} reading_row;

/* Starts zeroed. */
typedef struct {
    csv table;
    reading_row *rows;
    size_t count, capacity;
    double steps[READINGS_MOST_COLUMNS]; /* the finest decimal place of each column of lengths */
} readings;

/* Reads the columns of an open table that are named, with blanks between; the first so many are lengths. */
bool readings_take(readings *self, const char *names, size_t lengths);

/* Some spellings of a unit, with blanks between them, and its size. A list ends with a zeroed one. */
typedef struct {
    const char *names;
    double size;
} reading_unit;

/* What a header such as "Fx [kN]" has in brackets; empty if it has none. */
span readings_unit_in(span header);
/* The size of the unit that a column is `stated` to have; 1 if that is empty. */
bool readings_unit(const csv *table, int column, span stated, const reading_unit *known, double *size);
/* The first column that has one of these names, with blanks between them; -1 where there is none. */
int readings_column(const csv *table, const char *names);
extern const reading_unit readings_force_units[];

/* z = rise_x·x + rise_y·y + height, by least squares, and the range of the residuals. */
typedef struct {
    double rise_x, rise_y, height, flatness;
    double reach; /* the farthest point from their middle */
} fitted_plane;

/* fit_plane.c: of the first three columns. */
bool readings_plane(const readings *self, fitted_plane *found);

/* An error about the table as a whole; gives false. */
bool readings_fail(const readings *self, const char *cause);
void readings_free(readings *self);

#endif
