/* Reads a recording as DynoWare or a data logger saves it, and reduces it to what the fit needs. */
#include "study/forces/recording.h"

#include "base/memory.h"
#include "study/readings.h"

enum { TIME, FX, FY, FZ, CHANNEL_COUNT, LEAST_SAMPLES = 50 };

static const char *const channel_names[CHANNEL_COUNT] = {"time t zeit", "fx", "fy", "fz"};
static const reading_unit time_units[] = {{"s sec seconds с", 1}, {"ms мс", 0.001}, {0}};

typedef struct {
    int columns[CHANNEL_COUNT];
    double units[CHANNEL_COUNT];
    force_trace trace;
    size_t capacity;
    double start, end; /* in s */
} recording;

bool recording_is_header(const csv *table, const char *needed)
{
    (void)needed;
    for (int i = TIME; i < FZ; i++)
        if (readings_column(table, channel_names[i]) < 0)
            return false;
    return true;
}

/* From the header, or from the current row, where DynoWare has them. */
static bool read_units(recording *self, const csv *table, bool is_units_row)
{
    for (int i = 0; i < CHANNEL_COUNT; i++) {
        const int column = self->columns[i] = readings_column(table, channel_names[i]);
        if (column < 0)
            continue;
        const span cell = is_units_row ? csv_text(table, column) : table->header[column];
        const span bracketed = readings_unit_in(cell);
        const span stated = is_units_row && bracketed.length == 0 ? cell : bracketed;
        if ((!is_units_row || stated.length > 0) &&
            !readings_unit(table, column, stated, i == TIME ? time_units : readings_force_units,
                           &self->units[i]))
            return false;
    }
    return true;
}

static bool has_digit(span text)
{
    for (size_t i = 0; i < text.length; i++)
        if (text_is_digit(text.start[i]))
            return true;
    return false;
}

static bool read_sample(recording *self, const csv *table)
{
    force_trace *trace = &self->trace;
    double values[CHANNEL_COUNT] = {0};
    for (int i = 0; i < CHANNEL_COUNT; i++) {
        if (self->columns[i] >= 0 && !csv_number(table, self->columns[i], &values[i]))
            return false;
        values[i] *= self->units[i];
    }
    if (trace->count > 0 && values[TIME] < self->end)
        return diag_error(table->diag, csv_place(table),
                          "the time goes back here; save each cut or cycle as a recording of its own");
    if (!memory_make_room((void **)&trace->samples, &self->capacity, trace->count + 1,
                          sizeof *trace->samples))
        return diag_out_of_memory(table->diag);
    self->start = trace->count == 0 ? values[TIME] : self->start;
    self->end = values[TIME];
    trace->samples[trace->count++] = vec3_of(values + FX);
    return true;
}

static bool read_samples(recording *self, csv *table)
{
    if (!read_units(self, table, false))
        return false;
    for (bool is_first = true; csv_next(table); is_first = false)
        if (!(is_first && !has_digit(csv_text(table, self->columns[FX])) ? read_units(self, table, true)
                                                                         : read_sample(self, table)))
            return false;
    return (self->trace.count >= LEAST_SAMPLES && self->end - self->start > 1e-6) ||
           diag_error(table->diag, (location){.file = &table->file},
                      "a recording needs %d samples or more, at rising times, and this has %zu",
                      LEAST_SAMPLES, self->trace.count);
}

/* In samples. A spindle runs a little off its programmed speed, and the recording knows better. */
static double revolution_of(double given, const force_periods *shown)
{
    return given == 0 || fabs(shown->revolution / given - 1) < 0.05 ? shown->revolution : given;
}

static bool reduce(const recording *self, const csv *table, int flutes, double speed, recorded_cut *found)
{
    const location file = {.file = &table->file};
    const double step = (self->end - self->start) / (double)(self->trace.count - 1);
    force_periods periods;
    if (!trace_periods(self->trace, flutes, &periods))
        return diag_out_of_memory(table->diag);
    const double given = speed > 0 ? 60 / (speed * step) : 0;
    const double revolution = revolution_of(given, &periods);
    const steady_cut steady = trace_steady_cut(self->trace, revolution > 0 ? revolution : periods.longest);
    if (steady.count == 0)
        return diag_error(table->diag, file,
                          "this recording has no steady cut; record ten revolutions or more with the whole "
                          "cutter in the slot");
    if (steady.share < 0.3)
        diag_warn(table->diag, file,
                  "the force is steady for only %.0f %% of this cut; record one longer slot, at one feed",
                  100 * steady.share);
    const force_trace cut = {self->trace.samples + steady.first, steady.count};
    /* The entry and the exit blur the spectrum. */
    force_periods sharper;
    if (!trace_periods(cut, flutes, &sharper))
        return diag_out_of_memory(table->diag);
    periods = sharper.revolution > 0 ? sharper : periods;
    *found = (recorded_cut){.from = self->start + step * (double)steady.first,
                            .to = self->start + step * (double)(steady.first + steady.count),
                            .air_ends = steady.air_ends,
                            .speed = periods.revolution > 0 ? 60 / (periods.revolution * step) : 0,
                            .has_fz = self->columns[FZ] >= 0};
    for (size_t i = 0; i < cut.count; i++)
        found->mean = vec3_step(found->mean, cut.samples[i], 1 / (double)cut.count);
    found->has_swing = flutes > 0 && trace_swing(cut, revolution_of(given, &periods), flutes, &found->swing);
    return true;
}

bool recording_measure(csv *table, int flutes, double speed, recorded_cut *found)
{
    recording self = {0};
    const bool sound = read_samples(&self, table) && reduce(&self, table, flutes, speed, found);
    memory_free(self.trace.samples);
    return sound;
}

const char *recording_zero_text(const recorded_cut *cut)
{
    static const char *const texts[] = {"zero as recorded, since neither end is in the air",
                                        "zero from the air at one end",
                                        "zero and drift from the air at both ends"};
    return texts[cut->air_ends];
}
