#include "correct/profile/measured.h"

#include <stdlib.h>

#include "base/csv.h"
#include "base/memory.h"
#include "base/number.h"

enum { FEWEST_TO_DOUBT = 6, MOST_READINGS = 20000 };

/* In mm of a diameter: the scatter of the best gauge, the coarsest that one is taken to read, and the least
 * by which a misreading stands out. */
static const double least_noise = 7e-4;
static const double coarsest_step = 0.01;
static const double least_stray = 0.02;
/* A reading is a stray if it stands out so many times as far as most do. */
static const double stray_ratio = 6;

typedef struct {
    measured_profile *made;
    const pass_context *context;
    csv table;
    double step;  /* the last decimal place of the diameters */
    vec2 *errors; /* of one tool, by Z */
    size_t *rows; /* of those */
    double *bulges;
} profile_reading;

static location place_of(const profile_reading *self, const measured_diameter *row)
{
    return (location){&self->table.file, row->line, 0};
}

static int by_z(const void *one, const void *other)
{
    const measured_diameter *rows[2] = {one, other};
    return rows[0]->z != rows[1]->z ? (rows[0]->z > rows[1]->z) - (rows[0]->z < rows[1]->z)
                                    : (rows[0]->line > rows[1]->line) - (rows[0]->line < rows[1]->line);
}

static bool read_rows(profile_reading *self)
{
    measured_profile *made = self->made;
    csv *table = &self->table;
    diagnostics *diag = self->context->diag;
    if (!csv_open(table, self->context->job->measured, "z diameter", diag))
        return false;
    self->step = coarsest_step;
    while (csv_next(table)) {
        measured_diameter next = {.line = table->line};
        double step = 0;
        if (!csv_length(table, csv_column(table, "z"), &next.z, &step) ||
            !csv_length(table, csv_column(table, "diameter"), &next.diameter, &step))
            return false;
        if (made->count == MOST_READINGS)
            return diag_error(diag, csv_place(table), "a profile has at most %d readings", MOST_READINGS);
        if (!memory_make_room((void **)&made->list, &made->capacity, made->count + 1, sizeof next))
            return diag_out_of_memory(diag);
        made->list[made->count++] = next;
        self->step = fmin(self->step, step);
    }
    if (made->count == 0)
        return diag_error(diag, (location){.file = &table->file}, "this table has no readings");
    qsort(made->list, made->count, sizeof *made->list, by_z);
    return true;
}

static double error_on(const measured_profile *self, size_t index, bool is_in_bore)
{
    return self->list[index].diameter - 2 * self->places[index].sides[is_in_bore].radius;
}

static bool find_errors(profile_reading *self)
{
    measured_profile *made = self->made;
    diagnostics *diag = self->context->diag;
    const double limit = self->context->set->profile.limit;
    const char *unit = self->context->in_inches ? ", and give its unit in the header, as in z (inch)" : "";
    size_t in_bore = 0;
    for (size_t i = 0; i < made->count; i++)
        in_bore += !isnan(error_on(made, i, true)) &&
                   !(fabs(error_on(made, i, false)) < fabs(error_on(made, i, true)));
    made->is_in_bore = 2 * in_bore > made->count;
    for (size_t i = 0; i < made->count; i++) {
        measured_diameter *row = &made->list[i];
        const turned_surface *cut = &made->places[i].sides[made->is_in_bore];
        row->error = error_on(made, i, made->is_in_bore);
        row->tool = cut->tool;
        if (isnan(row->error))
            return diag_error(
                diag, place_of(self, row),
                "the program turns no diameter at Z%g mm; measure Z from the program's origin%s", row->z,
                unit);
        if (fabs(row->error) > limit)
            return diag_refuse(
                diag, place_of(self, row),
                "the program cuts a diameter of %.3f mm here, so this reading is %.3f off, and "
                "profile.limit is %g; check the reading%s",
                2 * cut->radius, fabs(row->error), limit, unit);
        if (cut->lacks_nose)
            diag_warn_once(
                diag, place_of(self, row),
                "this reading is on a taper or an arc, whose size depends on the tool's nose; it is taken "
                "to be sharp, so describe it, as in --tool 1=turn,corner=0.8,tip=3");
    }
    return true;
}

/* By how much a reading stands off the line through the two that are nearest. */
static double bulge_at(const vec2 *errors, size_t count, size_t index)
{
    const vec2 one = errors[index > 0 ? index - 1 : 2];
    const vec2 other = errors[index + 1 < count ? index + 1 : index - 2];
    const double share = one.x != other.x ? (errors[index].x - one.x) / (other.x - one.x) : 0.5;
    return fabs(errors[index].y - one.y - share * (other.y - one.y)) /
           fmax(fabs(share) + fabs(1 - share) - 1, 1);
}

/* Leaves out the worst reading if it is a stray, and gives how many are left. */
static size_t drop_stray(profile_reading *self, size_t count)
{
    size_t worst = 0;
    if (count < FEWEST_TO_DOUBT)
        return count;
    for (size_t i = 0; i < count; i++) {
        self->bulges[i] = bulge_at(self->errors, count, i);
        worst = self->bulges[i] > self->bulges[worst] ? i : worst;
    }
    const double bulge = self->bulges[worst];
    number_sort(self->bulges, count);
    /* A stray makes its two neighbours stand out too. */
    if (bulge < fmax(least_stray, stray_ratio * self->bulges[(count - 3) * 3 / 4]))
        return count;
    measured_diameter *row = &self->made->list[self->rows[worst]];
    diag_warn(self->context->diag, place_of(self, row),
              "this reading stands %.3f mm off its neighbours, and is left out; if it is right, measure more "
              "closely about it",
              bulge);
    row->error = NAN;
    for (size_t i = worst + 1; i < count; i++) {
        self->errors[i - 1] = self->errors[i];
        self->rows[i - 1] = self->rows[i];
    }
    return count - 1;
}

static bool fit_tool(profile_reading *self, int number)
{
    measured_profile *made = self->made;
    size_t count = 0;
    for (size_t i = 0; i < made->tool_count; i++)
        if (made->tools[i].number == number)
            return true;
    if (made->tool_count == PROFILE_MOST_TOOLS)
        return diag_error(self->context->diag, (location){.file = &self->table.file},
                          "these readings are of the cuts of more than %d tools", PROFILE_MOST_TOOLS);
    for (size_t i = 0; i < made->count; i++)
        if (made->list[i].tool == number) {
            self->errors[count] = (vec2){made->list[i].z, made->list[i].error};
            self->rows[count++] = i;
        }
    for (size_t before = 0, fewest = count - count / FEWEST_TO_DOUBT; before != count && count > fewest;)
        count = drop_stray(self, before = count);
    made->tools[made->tool_count].number = number;
    made->tools[made->tool_count].side = made->places[self->rows[0]].sides[made->is_in_bore].side;
    made->tools[made->tool_count++].error = spline_fit(
        self->errors, count, self->context->set->profile.smoothing, fmax(self->step / sqrt(12), least_noise));
    self->errors += count;
    made->used += count;
    return true;
}

bool measured_load(measured_profile *self, const pass_context *context, const recording *path)
{
    profile_reading going = {.made = self, .context = context};
    bool sound = read_rows(&going);
    if (sound) {
        self->places = memory_zeroed(self->count * sizeof *self->places);
        going.errors = self->errors = memory_zeroed(self->count * sizeof *self->errors);
        going.rows = memory_zeroed(self->count * sizeof *going.rows);
        going.bulges = memory_zeroed(self->count * sizeof *going.bulges);
        sound = self->places && going.errors && going.rows && going.bulges;
        if (!sound)
            diag_out_of_memory(context->diag);
    }
    for (size_t i = 0; i < self->count && sound; i++)
        self->places[i].z = self->list[i].z;
    sound = sound && turned_find(self->places, self->count, context, path) && find_errors(&going);
    for (size_t i = 0; i < self->count && sound; i++)
        sound = fit_tool(&going, self->list[i].tool);
    csv_free(&going.table);
    memory_free(going.rows);
    memory_free(going.bulges);
    return sound;
}

void measured_free(measured_profile *self)
{
    memory_free(self->list);
    memory_free(self->places);
    memory_free(self->errors);
}
