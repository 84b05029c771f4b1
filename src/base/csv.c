#include "base/csv.h"

#include <string.h>

#include "base/memory.h"
#include "base/number.h"

static size_t split(span row, char separator, span cells[CSV_MOST_COLUMNS])
{
    size_t count = 0;
    bool in_quotes = false;
    for (size_t start = 0, i = 0; i <= row.length && count < CSV_MOST_COLUMNS; i++) {
        /* Only a cell that opens with a quote is quoted; in another it is the sign for inches. */
        in_quotes ^= i < row.length && row.start[i] == '"' &&
                     *span_trim((span){row.start + start, i + 1 - start}).start == '"';
        if (i < row.length && (in_quotes || row.start[i] != separator))
            continue;
        span cell = span_trim((span){row.start + start, i - start});
        bool is_quoted = cell.length >= 2 && cell.start[0] == '"' && cell.start[cell.length - 1] == '"';
        cells[count++] = is_quoted ? span_trim((span){cell.start + 1, cell.length - 2}) : cell;
        start = i + 1;
    }
    return count;
}

static int find(const csv *self, span name)
{
    for (size_t i = 0; i < self->column_count; i++) {
        span rest = self->header[i];
        if (text_take_prefix(&rest, name) &&
            (span_trim(rest).length == 0 || strchr("([", *span_trim(rest).start)))
            return (int)i;
    }
    return -1;
}

int csv_column(const csv *self, const char *name)
{
    return find(self, span_of(name));
}

static bool has_all(const csv *self, const char *needed)
{
    for (span names = span_of(needed); names.length > 0;)
        if (find(self, text_next_word(&names)) < 0)
            return false;
    return true;
}

static bool has_any(const csv *self, const char *beginnings)
{
    size_t filled = 0;
    bool is_found = false;
    for (size_t i = 0; i < self->column_count; i++) {
        filled += self->header[i].length > 0;
        for (span names = span_trim(span_of(beginnings)); names.length > 0;)
            is_found |= text_take_prefix(&(span){self->header[i].start, self->header[i].length},
                                         text_next_word(&names));
    }
    return is_found && filled > 1;
}

bool csv_open_by(csv *self, const char *path, bool (*is_header)(const csv *self, const char *needed),
                 const char *needed, diagnostics *diag)
{
    self->diag = diag;
    if (!diag_load(self->diag, &self->file, path, CSV_MOST_BYTES))
        return false;
    for (self->rest = self->file.text; self->rest.length > 0;) {
        span row = source_next_line(&self->rest);
        self->line++;
        for (const char *separator = ";\t,|"; *separator; separator++) {
            self->separator = *separator;
            self->column_count = split(row, *separator, self->header);
            if (self->column_count > 1 && is_header(self, needed))
                return true;
        }
    }
    return diag_error(self->diag, (location){.file = &self->file},
                      "this table needs a header row with %s: %s",
                      is_header == has_any ? "a column that begins with one of" : "the columns", needed);
}

bool csv_open(csv *self, const char *path, const char *needed, diagnostics *diag)
{
    return csv_open_by(self, path, has_all, needed, diag);
}

bool csv_open_any(csv *self, const char *path, const char *beginnings, diagnostics *diag)
{
    return csv_open_by(self, path, has_any, beginnings, diag);
}

void csv_free(csv *self)
{
    source_free(&self->file);
}

bool csv_next(csv *self)
{
    while (self->rest.length > 0) {
        self->cell_count = split(source_next_line(&self->rest), self->separator, self->cells);
        self->line++;
        for (size_t i = 0; i < self->cell_count; i++)
            if (self->cells[i].length > 0)
                return true;
    }
    return false;
}

span csv_text(const csv *self, int column)
{
    return column >= 0 && (size_t)column < self->cell_count ? self->cells[column] : span_of("");
}

static bool has_extra_cells(const csv *self)
{
    for (size_t i = self->column_count; i < self->cell_count; i++)
        if (self->cells[i].length > 0)
            return true;
    return false;
}

bool csv_number(const csv *self, int column, double *value)
{
    span cell = csv_text(self, column);
    span rest = cell;
    char plain[NUMBER_TEXT_SIZE];
    size_t length = 0;
    if (has_extra_cells(self))
        return diag_error(
            self->diag, csv_place(self),
            "this row has more cells than the header; is a decimal comma taken for a separator?");
    while (rest.length > 0 && length < sizeof plain) {
        uint32_t next = text_next(&rest);
        plain[length++] = (char)(next == ',' ? '.' : next == 0x2212 ? '-' : next < 0x80 ? next : '?');
    }
    if (rest.length == 0 && number_parse_scientific((span){plain, length}, value) && fabs(*value) <= 1e9)
        return true;
    return diag_error(self->diag, csv_place(self), "the column '%.*s' needs a number here, not '%.*s'",
                      (int)self->header[column].length, self->header[column].start, (int)cell.length,
                      cell.start);
}

/* The millimetres in a header's unit; 0 for one that is no length. */
static double unit_of(span header, double otherwise)
{
    static const struct {
        const char *names;
        double size;
    } units[] = {{"mm мм", 1}, {"µm μm um micron microns мкм", 0.001}, {"m", 1000}, {"in inch inches", 25.4}};
    while (header.length > 0 && !strchr("([", *header.start))
        text_next(&header);
    if (header.length == 0)
        return otherwise;
    char room[3 * NUMBER_TEXT_SIZE];
    span name = text_decode(
        span_trim((span){header.start + 1,
                         header.length > 2 && header.length < NUMBER_TEXT_SIZE ? header.length - 2 : 0}),
        room, sizeof room);
    for (size_t i = 0; i < COUNT(units); i++)
        if (span_among(name, units[i].names))
            return units[i].size;
    return 0;
}

bool csv_length(const csv *self, int column, double *value, double *step)
{
    const span header = self->header[column];
    const span cell = csv_text(self, column);
    const double unit = unit_of(header, 1);
    if (unit == 0)
        return diag_error(self->diag, (location){.file = &self->file},
                          "the column '%.*s' is a length, in mm, µm, m or inch", (int)header.length,
                          header.start);
    if (!csv_number(self, column, value))
        return false;
    *value *= unit;
    *step = unit;
    size_t next = 0;
    while (next < cell.length && cell.start[next] != '.' && cell.start[next] != ',')
        next++;
    for (next++; next < cell.length && text_is_digit(cell.start[next]); next++)
        *step /= 10;
    return true;
}

double csv_unit(const csv *self, int column)
{
    return column < 0 ? 0 : unit_of(self->header[column], 0);
}

bool csv_size(const csv *self, int column, double unit, double *value)
{
    const double stated = csv_unit(self, column);
    span cell = csv_text(self, column);
    unit = stated > 0 ? stated : unit;
    /* A spreadsheet doubles the sign for inches. */
    cell.length -=
        cell.length > 2 && cell.start[cell.length - 1] == '"' && cell.start[cell.length - 2] == '"';
    if (!has_extra_cells(self) && number_parse_length(cell, unit, value))
        return true;
    if (!csv_number(self, column, value))
        return false;
    *value *= unit;
    return true;
}
