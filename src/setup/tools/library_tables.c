/* Tool libraries that are tables: LinuxCNC's tool.tbl, Heidenhain's TOOL.T, and CSV. */
#include <string.h>

#include "base/csv.h"
#include "base/memory.h"
#include "base/number.h"
#include "setup/tools/library.h"

/* As typed. A table whose largest cutter lies beyond these is in the other unit. */
static const double most_inches = 5;
static const double least_millimetres = 1;
/* In mm. A shorter length is an offset from another tool. */
static const double least_gauge_length = 20;

enum { LETTER_COUNT = 26 };

static bool read_words(span words, double values[LETTER_COUNT], diagnostics *diag, location at)
{
    for (words = span_trim(words); words.length > 0;) {
        const span word = text_next_word(&words);
        if (!text_is_letter(*word.start) || !number_parse_scientific((span){word.start + 1, word.length - 1},
                                                                     &values[text_upper(*word.start) - 'A']))
            return diag_error(
                diag, at, "a line of a tool table has words such as T1 P1 D6, and then ;remark; not '%.*s'",
                (int)word.length, word.start);
    }
    return true;
}

/* What a table that states no unit shows of it. */
typedef struct {
    double unit;    /* that it is read in */
    double largest; /* diameter, as typed */
    bool is_belied; /* by a remark such as "3mm end mill" */
} unit_clues;

static void note_size(unit_clues *clues, double diameter, const tool *remarked)
{
    const double ratio = remarked->diameter / (diameter + 1e-9);
    clues->largest = fmax(clues->largest, diameter / clues->unit);
    clues->is_belied |= fabs(fmax(ratio, 1 / (ratio + 1e-9)) / MM_PER_INCH - 1) < 0.1;
}

static bool check_unit(const tool_library *self, const source *file, const unit_clues *clues)
{
    const bool is_small = clues->largest <= (self->program_in_inches ? most_inches : least_millimetres);
    return self->units != UNITS_UNSTATED || clues->largest == 0 ||
           (!clues->is_belied && is_small == (clues->unit > 1)) ||
           diag_error(self->diag, (location){.file = file},
                      "this table states no unit, and its sizes may not be in %s; say which with --set "
                      "tools.units=mm or inch",
                      clues->unit > 1 ? "inches" : "mm");
}

bool library_read_linuxcnc(tool_library *self, const source *file)
{
    const bool in_inches =
        self->units == UNITS_UNSTATED ? self->program_in_inches : self->units == UNITS_INCH;
    const double unit = in_inches ? MM_PER_INCH : 1;
    unit_clues clues = {.unit = unit};
    location at = {file, 0, 0};
    for (span rest = file->text; rest.length > 0;) {
        span remark = source_next_line(&rest);
        double values[LETTER_COUNT] = {['T' - 'A'] = -1};
        at.line++;
        if (!read_words(text_split(&remark, ";"), values, self->diag, at))
            return false;
        const double diameter = values['D' - 'A'];
        const double tip = values['Q' - 'A'];
        tool cutter = library_new_tool(values['T' - 'A'], (span){0});
        tool_remark said = {0};
        remark = remark.start ? remark : span_of("");
        if (self->is_for_lathe && tip >= 1 && tip <= 9) {
            tool_give_shape(&cutter, SHAPE_TURN, LATHE_INSERT);
            tool_offer(&cutter, "corner", diameter / 2 * unit);
            tool_offer(&cutter, "tip", tool_tip_of_linuxcnc((int)tip));
        } else {
            tool_forms_read(self->forms, remark, unit, &said);
            tool_offer(&cutter, "d", diameter * unit);
            tool_offer(&cutter, "corner", said.sizes.corner);
            tool_offer(&cutter, "point", said.sizes.point);
            note_size(&clues, diameter * unit, &said.sizes);
        }
        if (!library_keep(self, cutter, remark))
            return false;
    }
    return check_unit(self, file, &clues);
}

/* A cell runs from under its column's name to under the next. */
static span cell_under(span header, span row, const char *name)
{
    for (span rest = span_trim(header); rest.length > 0;) {
        const span word = text_next_word(&rest);
        if (!span_is(word, name))
            continue;
        for (const char *column = header.start; column < word.start && row.length > 0; column++)
            text_next(&row);
        span after = row;
        for (const char *column = word.start; (rest.length == 0 || column < rest.start) && after.length > 0;
             column++)
            text_next(&after);
        return span_trim((span){row.start, row.length - after.length});
    }
    return span_of("");
}

/* By TYP, a number or a word; else by the tool's name. */
static span kind_of_row(span header, span row, double point)
{
    const span type = cell_under(header, row, "TYP");
    if (span_among(type, "21 TCHP 29 TURN 30 GRIND 31 DRESS"))
        return span_of("probe");
    if (span_among(type, "4 CENT"))
        return span_of("spot drill");
    if (span_among(type, "1 DRILL") || (point > 0 && point < 180 && span_among(type, "99")))
        return span_of("drill");
    return span_among(type, "2 TAP") ? span_of("tap") : cell_under(header, row, "NAME");
}

static bool read_row(tool_library *self, span header, span row, double unit, location at)
{
    enum { NUMBER, RADIUS, CORNER, LENGTH, CUT, FLUTES, POINT, PITCH };
    static const char *const names[] = {"T", "R", "R2", "L", "LCUTS", "CUT", "T-ANGLE", "PITCH"};
    double values[COUNT(names)] = {0};
    for (size_t i = 0; i < COUNT(names); i++) {
        const span cell = cell_under(header, row, names[i]);
        if ((cell.length > 0 || i == NUMBER) && !number_parse_scientific(cell, &values[i]))
            return diag_error(self->diag, at,
                              "the column %s needs a number here, not '%.*s'; each must stand under its name",
                              names[i], (int)cell.length, cell.start);
    }
    const span kind = kind_of_row(header, row, values[POINT]);
    tool cutter = library_new_tool(values[NUMBER], cell_under(header, row, "NAME"));
    tool_offer(&cutter, "d", 2 * values[RADIUS] * unit);
    tool_offer(&cutter, "corner", values[CORNER] * unit);
    tool_offer(&cutter, "cut", values[CUT] * unit);
    tool_offer(&cutter, "flutes", values[FLUTES]);
    tool_offer(&cutter, "point", values[POINT]);
    tool_offer(&cutter, "pitch", span_is(kind, "tap") ? fabs(values[PITCH]) * unit : 0);
    tool_offer(&cutter, "length", values[LENGTH] * unit >= least_gauge_length ? values[LENGTH] * unit : 0);
    return library_keep(self, cutter, kind);
}

bool library_read_heidenhain(tool_library *self, const source *file)
{
    location at = {file, 0, 0};
    span header = {0};
    double unit = 0;
    for (span rest = file->text; rest.length > 0;) {
        const span row = source_next_line(&rest);
        span words = span_trim(row);
        at.line++;
        if (words.length == 0 || *words.start == ';')
            continue;
        if (header.start && text_take_prefix(&words, span_of("[END]")))
            return true;
        if (unit == 0)
            unit = text_mentions(words, "INCH") ? MM_PER_INCH : 1;
        else if (!header.start && span_is(text_next_word(&words), "T"))
            header = row;
        else if (header.start && !read_row(self, header, row, unit, at))
            return false;
    }
    return diag_error(self->diag, at,
                      header.start ? "this table ends without [END]; it is cut short"
                                   : "this table has no row of names that starts with T");
}

/* What spreadsheets and CAM's exports call a key, beside its own name. Commas separate them. */
static const struct {
    const char *key, *names;
} headings[] = {
    {"number", "number,tool,t,tool number,tool no,no,nr,tool #,#,id"},
    {"shape", "type,kind,tool type"},
    {"d", "diameter,dia,tool diameter,cutting diameter"},
    {"radius", "radius,r"},
    {"corner", "corner radius,nose radius,cr"},
    {"cut", "flute length,cutting length,length of cut,loc"},
    {"flutes", "teeth,number of flutes"},
    {"point", "point angle,tip angle,angle"},
    {"tip-d", "tip diameter"},
    {"shank-d", "shank,shank diameter,shaft diameter"},
    {"stickout", "stick-out,body length,length below holder"},
    {"holder-d", "holder diameter"},
    {"unit", "unit,units"},
    {"description", "description,comment,remark"},
};

static bool is_heading(span heading, span name)
{
    for (; heading.length > 0 || name.length > 0; heading.start++, heading.length--) {
        if (heading.length == 0)
            return false;
        if (strchr(" _-.", *heading.start))
            continue;
        while (name.length > 0 && strchr(" -", *name.start))
            name = (span){name.start + 1, name.length - 1};
        if (name.length == 0 || text_upper(*name.start) != text_upper(*heading.start))
            return false;
        name = (span){name.start + 1, name.length - 1};
    }
    return true;
}

static span key_of(span heading)
{
    heading = span_trim(text_split(&heading, "(["));
    for (size_t i = 0; i < COUNT(headings); i++)
        for (span names = span_of(headings[i].names); names.start;)
            if (is_heading(heading, text_split(&names, ",")))
                return span_of(headings[i].key);
    return heading;
}

static int column_of(const csv *table, const char *key)
{
    for (size_t i = 0; i < table->column_count; i++)
        if (span_is(key_of(table->header[i]), key))
            return (int)i;
    return -1;
}

static bool is_header(const csv *table, const char *names)
{
    (void)names;
    return column_of(table, "number") >= 0 &&
           (column_of(table, "d") >= 0 || column_of(table, "radius") >= 0 || column_of(table, "shape") >= 0);
}

static bool read_cell(const csv *table, int column, double unit, tool *cutter)
{
    const span key = key_of(table->header[column]);
    const span cell = csv_text(table, column);
    const bool is_radius = span_is(key, "radius");
    double value = 0;
    if (cell.length == 0 || span_among(key, "shape name") || !(is_radius || tool_is_key(key)))
        return true;
    if (span_among(key, "holder hand"))
        return !text_is_digit(*cell.start) && span_is(key, "holder")
                   ? true
                   : tool_set_key(cutter, key, cell, table->diag, csv_place(table));
    if (!(is_radius || tool_key_is_length(key) ? csv_size(table, column, unit, &value)
                                               : csv_number(table, column, &value)))
        return false;
    return value == 0 || tool_give(cutter, is_radius ? span_of("d") : key, is_radius ? 2 * value : value) ||
           diag_error(table->diag, csv_place(table), "'%.*s' is no tool's %.*s", (int)cell.length, cell.start,
                      (int)key.length, key.start);
}

static bool read_csv_row(tool_library *self, const csv *table, unit_clues *clues)
{
    const span stated = csv_text(table, column_of(table, "unit"));
    const span shape = csv_text(table, column_of(table, "shape"));
    const span name = csv_text(table, column_of(table, "name"));
    const span description = csv_text(table, column_of(table, "description"));
    const int size_column = column_of(table, column_of(table, "d") >= 0 ? "d" : "radius");
    const span size = csv_text(table, size_column);
    const double given = stated.length > 0 ? (text_upper(*stated.start) == 'I' ? MM_PER_INCH : 1)
                                           : csv_unit(table, size_column);
    tool_remark said = {0};
    span digits = csv_text(table, column_of(table, "number"));
    double number = 0;
    text_take_prefix(&digits, span_of("T"));
    if (!number_parse_scientific(digits, &number))
        return diag_error(self->diag, csv_place(table), "this row needs a tool's number");
    tool cutter = library_new_tool(number, name);
    for (size_t i = 0; i < table->column_count; i++)
        if (!read_cell(table, (int)i, given > 0 ? given : clues->unit, &cutter))
            return false;
    tool_forms_read(self->forms, description.length > 0 ? description : name, clues->unit, &said);
    if (given == 0 && size.length > 0 && text_is_digit(size.start[size.length - 1]) &&
        !memchr(size.start, '/', size.length))
        note_size(clues, cutter.diameter, &said.sizes);
    if (tool_take_shape(&cutter, shape))
        return (cutter.tip <= 9 ||
                diag_error(self->diag, csv_place(table), "tip is a direction from 0 to 9")) &&
               library_keep(self, cutter, span_of(""));
    if (shape.length > 0 && tool_forms_shape(self->forms, shape, &(tool){0}) == KIND_UNNAMED)
        return tool_set_shape(&cutter, shape, self->diag, csv_place(table));
    return library_keep(self, cutter, shape.length > 0 ? shape : description.length > 0 ? description : name);
}

bool library_read_csv(tool_library *self, const char *path)
{
    csv table = {0};
    unit_clues clues = {.unit = unit_in_mm(self->units)};
    bool sound = csv_open_by(
        &table, path, is_header,
        "number and diameter, unless it is a tool.tbl, a TOOL.T, or Fusion's or FreeCAD's JSON", self->diag);
    while (sound && csv_next(&table))
        sound = read_csv_row(self, &table, &clues);
    sound = sound && check_unit(self, &table.file, &clues);
    csv_free(&table);
    return sound;
}
