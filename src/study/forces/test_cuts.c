#include "study/forces/test_cuts.h"

#include <string.h>

#include "base/memory.h"
#include "base/platform.h"

enum {
    FEED,
    FEED_RATE,
    SPEED,
    DEPTH,
    WIDTH,
    DIAMETER,
    WORK_DIAMETER,
    FLUTES,
    FX,
    FY,
    FZ,
    POWER,
    LOAD,
    IDLE,
    EFFICIENCY,
    QUANTITY_COUNT
};

static const double MOST_FEED = 5;
static const char PER_REVOLUTION[] = "mm/rev mm/r mm/U mm/turn мм/об";
static const char INCH_PER_REVOLUTION[] = "in/rev inch/rev ipr";

static const reading_unit lengths[] = {
    {"mm мм", 1}, {"µm μm um micron microns мкм", 0.001}, {"m", 1000}, {"inch in inches", 25.4}, {0}};
static const reading_unit feeds[] = {{"mm/tooth mm мм mm/t mm/z mm/flute mmpertooth mm/Zahn мм/зуб", 1},
                                     {"µm/tooth µm μm um μm/tooth um/tooth", 0.001},
                                     {"in/tooth in inch inch/tooth ipt", 25.4},
                                     {PER_REVOLUTION, 1},
                                     {INCH_PER_REVOLUTION, 25.4},
                                     {0}};
static const reading_unit rates[] = {
    {"mm/min мм/мин", 1}, {"m/min", 1000}, {"in/min inch/min ipm", 25.4}, {0}};
static const reading_unit speeds[] = {{"rev/min rpm r/min 1/min min-1 U/min об/мин", 1}, {0}};
static const reading_unit powers[] = {{"kW кВт", 1}, {"W Вт", 0.001}, {"hp", 0.7457}, {0}};
static const reading_unit shares[] = {{"% percent", 1}, {0}};

static const struct {
    const char *names;
    const reading_unit *units;
    bool may_be_blank, is_signed;
} quantities[QUANTITY_COUNT] = {
    [FEED] = {"feed", feeds},
    [FEED_RATE] = {"feed_rate feedrate", rates},
    [SPEED] = {"speed rpm", speeds, .may_be_blank = true},
    [DEPTH] = {"depth", lengths},
    [WIDTH] = {"width", lengths, .may_be_blank = true},
    [DIAMETER] = {"diameter", lengths},
    [WORK_DIAMETER] = {"work_diameter", lengths},
    [FLUTES] = {"flutes", NULL},
    [FX] = {"fx", readings_force_units, .is_signed = true},
    [FY] = {"fy", readings_force_units, .is_signed = true},
    [FZ] = {"fz", readings_force_units, .is_signed = true},
    [POWER] = {"power", powers},
    [LOAD] = {"load", shares},
    [IDLE] = {"idle", powers, .is_signed = true},
    [EFFICIENCY] = {"efficiency", shares},
};

typedef struct {
    int columns[QUANTITY_COUNT]; /* -1 for one that is missing or not used */
    double units[QUANTITY_COUNT];
    int recording;
    bool is_feed_per_revolution;
} table_layout;

const tool *test_cuts_tool(const study *work)
{
    return work->job->tools.count == 1 ? &work->job->tools.tools[0] : NULL;
}

static bool refuse(const test_cuts *self, const char *cause)
{
    return diag_error(self->table.diag, csv_place(&self->table), "%s", cause);
}

static void find_columns(test_cuts *self, table_layout *layout)
{
    int *columns = layout->columns;
    for (int i = 0; i < QUANTITY_COUNT; i++)
        columns[i] = readings_column(&self->table, quantities[i].names);
    layout->recording = csv_column(&self->table, "recording");
    self->kind = columns[FX] >= 0 && columns[FY] >= 0 ? MEASURED_MEANS
                 : layout->recording >= 0             ? MEASURED_RECORDINGS
                                                      : MEASURED_POWER;
    for (int i = FX; i < QUANTITY_COUNT; i++)
        if (self->kind != (i <= FZ ? MEASURED_MEANS : MEASURED_POWER))
            columns[i] = -1;
    columns[FEED_RATE] = columns[FEED] < 0 ? columns[FEED_RATE] : -1;
    columns[SPEED] = self->kind == MEASURED_MEANS && columns[FEED] >= 0 ? -1 : columns[SPEED];
    columns[LOAD] = columns[POWER] < 0 ? columns[LOAD] : -1;
    self->has_idle = columns[IDLE] >= 0;
    self->has_efficiency = columns[EFFICIENCY] >= 0;
}

static bool find_units(const test_cuts *self, const study *work, table_layout *layout)
{
    const csv *table = &self->table;
    const bool is_load = layout->columns[LOAD] >= 0;
    for (int i = 0; i < QUANTITY_COUNT; i++) {
        const int column = layout->columns[i];
        const span stated = column < 0 || i == FLUTES ? span_of("") : readings_unit_in(table->header[column]);
        if (i == FEED && text_mentions(stated, "/min"))
            return refuse(self, "feed is for each tooth; name a column of feeds per minute feed_rate");
        if (!readings_unit(table, column, stated, i == IDLE && is_load ? shares : quantities[i].units,
                           &layout->units[i]))
            return false;
        if (i == FEED)
            layout->is_feed_per_revolution = text_mentions(stated, "/rev") ||
                                             span_among(stated, PER_REVOLUTION) ||
                                             span_among(stated, INCH_PER_REVOLUTION);
        if (i == IDLE && stated.length == 0)
            layout->units[IDLE] = layout->units[POWER];
    }
    if (is_load)
        layout->units[LOAD] = layout->units[IDLE] = work->job->set.spindle.max_power / 100;
    return layout->units[LOAD] > 0 || refuse(self, "load is in per cent of the spindle's power; give that in "
                                                   "kW, as in --set spindle.max-power=7.5");
}

static bool read_header(test_cuts *self, const study *work, table_layout *layout)
{
    const tool *cutter = test_cuts_tool(work);
    const int *columns = layout->columns;
    find_columns(self, layout);
    self->is_turning = columns[WORK_DIAMETER] >= 0 || (cutter && cutter->shape == SHAPE_TURN);
    if (columns[DEPTH] < 0)
        return refuse(self, "this header needs the column depth");
    if (columns[FEED] < 0 && columns[FEED_RATE] < 0)
        return refuse(self,
                      "this header needs the column feed, in mm for each tooth, or feed_rate, in mm/min");
    if (self->is_turning && self->kind != MEASURED_POWER)
        return refuse(self, "forces are fitted for milled slots only; for turning, give the spindle's power");
    if (!self->is_turning && columns[FLUTES] < 0 && !(cutter && cutter->flutes >= 1))
        return refuse(self,
                      "give the number of teeth, in a column flutes or as in --tool 1=flat,d=10,flutes=4");
    return find_units(self, work, layout);
}

static bool read_values(test_cuts *self, const table_layout *layout, double values[QUANTITY_COUNT])
{
    csv *table = &self->table;
    for (int i = 0; i < QUANTITY_COUNT; i++) {
        const int column = layout->columns[i];
        const span cell = csv_text(table, column);
        if (column < 0 || (cell.length == 0 && quantities[i].may_be_blank))
            continue;
        /* A spreadsheet saves a percentage with its sign. */
        if (cell.length > 1 && cell.start[cell.length - 1] == '%' &&
            (i == EFFICIENCY || (i > POWER && layout->columns[LOAD] >= 0)))
            table->cells[column] = span_trim((span){cell.start, cell.length - 1});
        if (!csv_number(table, column, &values[i]))
            return false;
        if (values[i] < 1e-9 && !quantities[i].is_signed)
            return diag_error(table->diag, csv_place(table), "the column '%.*s' needs a number above zero",
                              (int)table->header[column].length, table->header[column].start);
        values[i] *= layout->units[i];
    }
    return true;
}

/* The path is relative to the table, and may have been typed on Windows. */
static bool read_recording(const test_cuts *self, span name, test_cut *row)
{
    const source *file = &self->table.file;
    char own[PATH_SIZE];
    char path[2 * PATH_SIZE];
    snprintf(own, sizeof own, "%.*s", (int)name.length, name.start);
    for (char *next = strchr(own, '\\'); next; next = strchr(next, '\\'))
        *next = '/';
    const bool is_beside = !file->is_stream && !platform_is_absolute(own);
    snprintf(path, sizeof path, "%.*s%s", is_beside ? (int)(platform_base_name(file->name) - file->name) : 0,
             file->name, own);
    if (!platform_is_file(path))
        return diag_error(self->table.diag, row->place,
                          "there is no recording '%s'; give its path from the folder of this table", path);
    csv recording = {0};
    const bool sound = csv_open_by(&recording, path, recording_is_header, "time fx fy", self->table.diag) &&
                       recording_measure(&recording, row->flutes, row->speed, &row->force);
    csv_free(&recording);
    const double shown = row->force.speed;
    if (sound && shown > 0 && row->speed > 0 && fabs(shown / row->speed - 1) > 0.05)
        diag_warn(self->table.diag, row->place,
                  "the speed is given as %.0f rev/min, but the recording suggests %.0f; check the speed and "
                  "the flutes",
                  row->speed, shown);
    row->speed = row->speed > 0 ? row->speed : shown;
    return sound;
}

static bool take_power(const test_cuts *self, const double values[QUANTITY_COUNT], test_cut *row)
{
    const double stated = values[EFFICIENCY];
    const double efficiency = stated == 0 ? 1 : stated > 1 ? stated / 100 : stated;
    row->power = (values[POWER] + values[LOAD] - values[IDLE]) * efficiency;
    if (efficiency < 0.2 || efficiency > 1)
        return refuse(self, "the efficiency is from 0.2 to 1, or from 20 to 100 per cent");
    if (row->power <= 0 || values[IDLE] < 0)
        return refuse(
            self, "idle is the reading in the air, so it must lie between zero and the reading in the cut");
    if (row->speed == 0)
        return refuse(self, "power needs the spindle's speed, in a column speed in rev/min");
    return row->diameter > 0 ||
           refuse(
               self,
               self->is_turning
                   ? "give the diameter of the work, in a column work_diameter"
                   : "give the cutter's diameter, in a column diameter or as in --tool 1=flat,d=10,flutes=4");
}

static bool take_cutter(const test_cuts *self, const tool *cutter, const double values[QUANTITY_COUNT],
                        test_cut *row)
{
    const double flutes = self->is_turning                ? 1
                          : values[FLUTES] > 0 || !cutter ? values[FLUTES]
                                                          : cutter->flutes;
    row->diameter = values[WORK_DIAMETER] > 0                             ? values[WORK_DIAMETER]
                    : values[DIAMETER] > 0 || self->is_turning || !cutter ? values[DIAMETER]
                                                                          : cutter->diameter;
    if (flutes < 1 || flutes > CUT_MOST_FLUTES || flutes != floor(flutes))
        return diag_error(self->table.diag, row->place, "flutes must be a whole number from 1 to %d",
                          CUT_MOST_FLUTES);
    row->flutes = (int)flutes;
    row->width = values[WIDTH] > 0 && !self->is_turning ? values[WIDTH] : row->diameter;
    if (row->diameter > 0 && row->width > 1.001 * row->diameter)
        return refuse(self, "the width of this cut is more than the cutter's diameter");
    return self->kind == MEASURED_POWER || row->width >= 0.999 * row->diameter ||
           refuse(self, "forces are fitted for full slots only, and this cut is narrower than the cutter");
}

static bool read_row(test_cuts *self, const study *work, const table_layout *layout, test_cut *row)
{
    double values[QUANTITY_COUNT] = {0};
    if (!read_values(self, layout, values))
        return false;
    *row = (test_cut){.place = csv_place(&self->table),
                      .depth = values[DEPTH],
                      .speed = values[SPEED],
                      .force = {.mean = vec3_of(values + FX), .has_fz = layout->columns[FZ] >= 0}};
    if (!take_cutter(self, test_cuts_tool(work), values, row) ||
        (self->kind == MEASURED_POWER && !take_power(self, values, row)) ||
        (self->kind == MEASURED_RECORDINGS &&
         !read_recording(self, csv_text(&self->table, layout->recording), row)))
        return false;
    if (values[FEED_RATE] > 0 && row->speed == 0)
        return refuse(self, self->kind == MEASURED_RECORDINGS
                                ? "this recording does not show the spindle's speed clearly; give it in a "
                                  "column speed, in rev/min"
                                : "feed_rate needs the spindle's speed, in a column speed in rev/min");
    row->feed = values[FEED_RATE] > 0 ? values[FEED_RATE] / (row->speed * row->flutes)
                                      : values[FEED] / (layout->is_feed_per_revolution ? row->flutes : 1);
    return row->feed <= MOST_FEED ||
           diag_error(work->diag, row->place,
                      "this row has a feed of %.4g mm for each tooth, and the most is %.0f; mm/min go in a "
                      "column feed_rate, with speed in rev/min",
                      row->feed, MOST_FEED);
}

bool test_cuts_read(test_cuts *self, const study *work)
{
    table_layout layout = {0};
    if (!read_header(self, work, &layout))
        return false;
    while (csv_next(&self->table)) {
        if (!memory_make_room((void **)&self->rows, &self->capacity, self->count + 1, sizeof *self->rows))
            return diag_out_of_memory(work->diag);
        if (!read_row(self, work, &layout, &self->rows[self->count++]))
            return false;
    }
    return self->count >= 2 ||
           diag_error(work->diag, test_cuts_place(self), "the fit needs %s at two or more feeds",
                      self->kind == MEASURED_POWER ? "cuts" : "slots");
}

void test_cuts_free(test_cuts *self)
{
    csv_free(&self->table);
    memory_free(self->rows);
}
