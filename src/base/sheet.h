/* A sheet of results: the figures, remarks and plots of a run, from which the text, the JSON and the pictures
 * are all made. */
#ifndef BASE_SHEET_H
#define BASE_SHEET_H

#include <stdbool.h>
#include <stddef.h>

/* How people are shown a figure. JSON has the value as it is: lengths in mm, and shares from 0 to 1. */
typedef enum {
    IN_NUMBER,
    IN_COUNT,
    IN_SHARE,
    IN_MM,
    IN_MICRONS,
    IN_MM_PER_M,
    IN_DEGREES,
    IN_SECONDS,
    IN_NEWTONS,
    IN_NEWTON_METRES,
    IN_KILOWATTS,
    IN_N_PER_MM,
    IN_N_PER_MM2,
    IN_MM_A_MINUTE,
    IN_MM3_A_SECOND,
    IN_CELSIUS,
    SHOWN_UNIT_COUNT
} shown_unit;

enum { SHEET_TEXT_SIZE = 400, PLOT_MOST_CURVES = 6 };

typedef enum { SHEET_GROUP, SHEET_ITEM, SHEET_FIGURE, SHEET_SWITCH, SHEET_TEXT, SHEET_NAME } sheet_kind;

typedef struct {
    sheet_kind kind;
    const char *key;   /* NULL for what is not in the JSON */
    const char *label; /* NULL for what is only there */
    double value;
    shown_unit unit;
    char text[SHEET_TEXT_SIZE];
} sheet_entry;

typedef struct {
    double x, y;
} plot_point;

typedef struct {
    const char *name;
    plot_point *points;
    size_t count, capacity;
    bool is_dotted; /* readings, which no line joins */
} plot_curve;

/* Values are in the units that the labels name. */
typedef struct plot {
    char title[SHEET_TEXT_SIZE];
    const char *x_label, *y_label;
    bool is_square; /* both axes have one scale */
    plot_curve curves[PLOT_MOST_CURVES];
    struct {
        const char *label;
        float *heights; /* by rows, from the least y; NAN where there is none */
        int columns, rows;
        plot_point least, greatest;
    } map;
    struct plot *next;
} plot;

/* Starts zeroed. Keys and labels are not copied. */
typedef struct {
    sheet_entry *entries;
    size_t count, capacity;
    plot *plots;
    bool out_of_memory;
} sheet;

#define SHEET_FORMAT(index) __attribute__((format(printf, index, (index) + 1)))

/* What follows goes under this title, and into the object `key`, or else the report's own. */
SHEET_FORMAT(3) void sheet_group(sheet *self, const char *key, const char *format, ...);
/* The same, into the next object of the list `key`. */
SHEET_FORMAT(3) void sheet_item(sheet *self, const char *key, const char *format, ...);
void sheet_figure(sheet *self, const char *key, const char *label, double value, shown_unit unit);
void sheet_switch(sheet *self, const char *key, bool value);
/* Only for the JSON. */
void sheet_name(sheet *self, const char *key, const char *name);
/* A line for people. */
SHEET_FORMAT(3) void sheet_text(sheet *self, const char *key, const char *format, ...);

/* If memory runs out these give NULL, which the others pass over. */
SHEET_FORMAT(4)
plot *sheet_plot(sheet *self, const char *x_label, const char *y_label, const char *format, ...);
plot_curve *sheet_curve(plot *into, const char *name);
void sheet_point(sheet *self, plot_curve *into, double x, double y);
float *sheet_map(sheet *self, plot *into, const char *label, int columns, int rows,
                 const plot_point corners[2]);
void sheet_free(sheet *self);

#endif
