#include "study/readings.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#include "base/memory.h"

bool readings_take(readings *self, const char *names, size_t lengths)
{
    int columns[READINGS_MOST_COLUMNS];
    size_t width = 0;
    for (span rest = span_of(names); rest.length > 0 && width < READINGS_MOST_COLUMNS; width++) {
        char name[DIAG_EXCERPT_SIZE];
        span next = text_next_word(&rest);
        snprintf(name, sizeof name, "%.*s", (int)next.length, next.start);
        columns[width] = csv_column(&self->table, name);
        self->steps[width] = HUGE_VAL;
        if (columns[width] < 0)
            return diag_error(self->table.diag, csv_place(&self->table), "this header needs the column %s",
                              name);
    }
    /* So that there are rows to count from, even in an empty table. */
    if (!memory_make_room((void **)&self->rows, &self->capacity, 1, sizeof *self->rows))
        return diag_out_of_memory(self->table.diag);
    while (csv_next(&self->table)) {
        if (!memory_make_room((void **)&self->rows, &self->capacity, self->count + 1, sizeof *self->rows))
            return diag_out_of_memory(self->table.diag);
        double *values = self->rows[self->count++].of;
        for (size_t i = 0; i < width; i++) {
            double step = 0;
            if (!(i < lengths ? csv_length(&self->table, columns[i], &values[i], &step)
                              : csv_number(&self->table, columns[i], &values[i])))
                return false;
            self->steps[i] = fmin(self->steps[i], step);
        }
    }
    return true;
}

const reading_unit readings_force_units[] = {{"N Н newton newtons", 1}, {"kN кН", 1000},       {"daN", 10},
                                             {"kgf кгс", 9.80665},      {"lbf lb", 4.4482216}, {0}};

span readings_unit_in(span header)
{
    text_split(&header, "([");
    return header.start ? span_trim(text_split(&header, ")]")) : span_of("");
}

bool readings_unit(const csv *table, int column, span stated, const reading_unit *known, double *size)
{
    char room[3 * DIAG_EXCERPT_SIZE];
    char name[DIAG_EXCERPT_SIZE];
    char choices[DIAG_EXCERPT_SIZE] = "";
    size_t length = 0;
    const span decoded = stated.length < sizeof name ? text_decode(stated, room, sizeof room) : stated;
    for (size_t i = 0; i < decoded.length && length < sizeof name; i++)
        if (decoded.start[i] != ' ')
            name[length++] = decoded.start[i];
    *size = 1;
    if (length == 0)
        return true;
    for (const reading_unit *next = known; next->names; next++) {
        *size = next->size;
        if (span_among((span){name, length}, next->names))
            return true;
        text_list_add(choices, sizeof choices, (span){next->names, strcspn(next->names, " ")});
    }
    return diag_error(table->diag, csv_place(table), "the column '%.*s' cannot be in '%.*s'; give it in %s",
                      (int)table->header[column].length, table->header[column].start, (int)stated.length,
                      stated.start, choices);
}

int readings_column(const csv *table, const char *names)
{
    int column = -1;
    for (span rest = span_of(names); rest.length > 0 && column < 0;) {
        char name[DIAG_EXCERPT_SIZE];
        const span next = text_next_word(&rest);
        snprintf(name, sizeof name, "%.*s", (int)next.length, next.start);
        column = csv_column(table, name);
    }
    return column;
}

bool readings_fail(const readings *self, const char *cause)
{
    return diag_error(self->table.diag, (location){.file = &self->table.file}, "%s", cause);
}

void readings_free(readings *self)
{
    csv_free(&self->table);
    memory_free(self->rows);
}
