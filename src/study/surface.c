/* tram surface: the roughness and the form of a face-milled surface. */
#include <string.h>

#include "base/memory.h"
#include "base/number.h"
#include "physics/face.h"
#include "study/study.h"

enum {
    LENGTHS = 5,
    IN_LENGTH = 4000,
    PROFILE = LENGTHS * IN_LENGTH,
    DRAWN_EVERY = 10,
    COLUMNS = 240,
    ROWS = 101,
    IN_TURN = 400
};

static const location nowhere;

static bool read_runout(const study *work, const tool *cutter, face_cut *cut)
{
    const char *list = work->job->set.surface.runout;
    cut->runout[0] = cutter->runout;
    bool sound = !*list || (cutter->runout == 0 && number_parse_list(list, cut->runout, (size_t)cut->teeth));
    for (int i = 0; i < cut->teeth; i++)
        sound &= fabs(cut->runout[i]) <= 1;
    return sound || diag_error(work->diag, nowhere,
                               "give the tool's runout, or surface.runout with a number for each of its %d "
                               "teeth; each is up to 1, in mm",
                               cut->teeth);
}

static bool describe(const study *work, face_cut *cut)
{
    const settings *set = &work->job->set;
    const tool *cutter = NULL;
    size_t count = 0;
    for (size_t i = 0; i < work->job->tools.count; i++)
        if (work->job->tools.tools[i].shape == SHAPE_FACE && count++ == 0)
            cutter = &work->job->tools.tools[i];
    if (count != 1 || cutter->flutes < 1 || cutter->flutes > FACE_MOST_TEETH ||
        cutter->flutes > floor(cutter->flutes) || cutter->lead <= 0 || cutter->lead > 120 ||
        cutter->minor > 90 || (cutter->minor == 0 && cutter->corner == 0))
        return diag_error(work->diag, nowhere,
                          "give one face mill with its teeth and the angles of its edges, as in --tool "
                          "1=face,d=200,flutes=8,nose=0.8,lead=45,minor=10");
    if (set->surface.feed < 1e-4 || set->surface.feed > cutter->diameter / 4)
        return diag_error(
            work->diag, nowhere,
            "give the feed for each turn, well below the cutter's radius, as in --set surface.feed=0.2");
    if (set->surface.width > cutter->diameter)
        return diag_error(work->diag, nowhere, "surface.width is %g, and one pass of this cutter covers %g",
                          set->surface.width, cutter->diameter);
    *cut = (face_cut){cutter->diameter / 2,
                      set->surface.feed,
                      cutter->corner,
                      cutter->lead * DEGREE,
                      cutter->minor * DEGREE,
                      set->spindle.slope_x,
                      set->spindle.slope_y,
                      set->surface.wander,
                      (uint64_t)set->surface.seed,
                      (int)cutter->flutes,
                      {0}};
    return read_runout(work, cutter, cut);
}

/* Whole turns that make at least 0.8 mm, the usual sampling length. */
static double sampling_length(const face_cut *cut)
{
    return cut->feed * ceil(0.8 / cut->feed - 1e-9);
}

static double height_from(const face_cut *cut, double x, double y, bool with_heel)
{
    /* Counted from a mark of the first tooth. */
    return face_height(cut, x + fmod(cut->radius, cut->feed), y, with_heel);
}

static void report_roughness(const study *work, const face_cut *cut, double *heights)
{
    const double spacing = sampling_length(cut) / IN_LENGTH;
    vec2 ranges[LENGTHS + 1];
    double mean = 0;
    double ra = 0;
    double rz = 0;
    double bearing = 0;
    for (int i = 0; i <= LENGTHS; i++)
        ranges[i] = (vec2){HUGE_VAL, -HUGE_VAL};
    for (int i = 0; i < PROFILE; i++) {
        heights[i] = height_from(cut, i * spacing, 0, true);
        mean += heights[i] / PROFILE;
        for (int k = 0; k < 2; k++) {
            vec2 *range = &ranges[k ? LENGTHS : i / IN_LENGTH];
            *range = (vec2){fmin(range->x, heights[i]), fmax(range->y, heights[i])};
        }
    }
    const vec2 whole = ranges[LENGTHS];
    plot_curve *line = sheet_curve(
        sheet_plot(work->figures, "along the feed, mm", "height, µm", "Profile on the centre line"), "");
    for (int i = 0; i < PROFILE; i++) {
        ra += fabs(heights[i] - mean) / PROFILE;
        rz += i < LENGTHS ? (ranges[i].y - ranges[i].x) / LENGTHS : 0;
        bearing += heights[i] >= whole.y - (whole.y - whole.x) * work->job->set.surface.level / 100;
        if (i % DRAWN_EVERY == 0)
            sheet_point(work->figures, line, i * spacing, 1000 * (heights[i] - mean));
    }
    sheet_group(work->figures, NULL, "Simulated roughness on the centre line, over five lengths of %g mm",
                sampling_length(cut));
    sheet_figure(work->figures, "ra", "Ra", ra, IN_MICRONS);
    sheet_figure(work->figures, "rz", "Rz, by ISO 21920-2 and unfiltered", rz, IN_MICRONS);
    sheet_figure(work->figures, "rt", "Rt, from highest peak to lowest valley", whole.y - whole.x,
                 IN_MICRONS);
    sheet_figure(work->figures, "bearing_area", "bearing area, above surface.level", bearing / PROFILE,
                 IN_SHARE);
}

/* The heel stands higher than the front by the slope over their chord, and must clear the front's peaks. */
static double least_slope_at(const face_cut *cut, double y)
{
    face_cut level = *cut;
    double deepest = HUGE_VAL;
    double highest = -HUGE_VAL;
    level.slope_x = level.slope_y = 0;
    const int turns = cut->wander > 0 ? LENGTHS : 1;
    for (int i = 0; i < turns * IN_TURN; i++)
        highest = fmax(highest, height_from(&level, i * cut->feed / IN_TURN, y, false));
    for (int i = 0; i < cut->teeth; i++)
        deepest = fmin(deepest, -cut->runout[i] - sqrt(6) * cut->wander);
    return (highest - deepest) / (2 * sqrt(cut->radius * cut->radius - y * y));
}

static double draw_section(const study *work, const face_cut *cut, double width, double *least_slope)
{
    enum { PLACES = 41 };
    plot_curve *line = sheet_curve(
        sheet_plot(work->figures, "across the feed, mm", "mean height, µm", "Section across the face"), "");
    vec2 range = {HUGE_VAL, -HUGE_VAL};
    for (int i = 0; i < PLACES; i++) {
        const double y = fmin(width, 1.99999 * cut->radius) * ((double)i / (PLACES - 1) - 0.5);
        double mean = 0;
        for (int k = 0; k < IN_TURN; k++)
            mean += height_from(cut, k * cut->feed / IN_TURN, y, true) / IN_TURN;
        range = (vec2){fmin(range.x, mean), fmax(range.y, mean)};
        sheet_point(work->figures, line, y, 1000 * mean);
        *least_slope =
            fabs(y) < 0.98 * cut->radius ? fmax(*least_slope, least_slope_at(cut, y)) : *least_slope;
    }
    return range.y - range.x;
}

/* At the edge of the face, where the marks of front and heel cross. */
static void draw_map(const study *work, const face_cut *cut, double width)
{
    const double length = fmin(8 * cut->feed, cut->radius);
    const double top = fmin(width / 2, 0.9 * cut->radius) / 2 + length / 5;
    const plot_point corners[2] = {{0, top - length * ROWS / COLUMNS}, {length, top}};
    plot *picture = sheet_plot(work->figures, "along the feed, mm", "from the centre line, mm",
                               "Height map, halfway to the edge");
    float *heights = sheet_map(work->figures, picture, "height, µm", COLUMNS, ROWS, corners);
    for (int row = 0; heights && row < ROWS; row++)
        for (int column = 0; column < COLUMNS; column++)
            heights[row * COLUMNS + column] =
                (float)(1000 * height_from(cut, (column + 0.5) * length / COLUMNS,
                                           corners[0].y + (row + 0.5) * length / COLUMNS, true));
}

void study_surface(const study *work)
{
    face_cut cut = {0};
    if (!describe(work, &cut))
        return;
    const double width = work->job->set.surface.width > 0 ? work->job->set.surface.width : 2 * cut.radius;
    double *heights = memory_zeroed(PROFILE * sizeof *heights);
    double least_slope = 0;
    if (heights)
        report_roughness(work, &cut, heights);
    work->figures->out_of_memory |= !heights;
    memory_free(heights);
    draw_map(work, &cut, width);
    const double flatness = draw_section(work, &cut, width, &least_slope);
    const bool recuts = tan(cut.slope_x) < least_slope;
    sheet_group(work->figures, NULL, "Form, over a width of %g mm", width);
    sheet_figure(work->figures, "trough", "trough, from the slope along the feed",
                 face_trough(cut.radius, width, cut.slope_x), IN_MICRONS);
    sheet_figure(work->figures, "dip", "dip of the cutter below its middle",
                 cut.radius * sin(atan(hypot(tan(cut.slope_x), tan(cut.slope_y)))), IN_MICRONS);
    sheet_figure(work->figures, "flatness", "range of the mean height across the face", flatness, IN_MICRONS);
    sheet_figure(work->figures, "least_slope_mm_per_m", "least spindle.slope-x that clears the heel",
                 1000 * least_slope, IN_MM_PER_M);
    sheet_figure(work->figures, "least_slope_arcmin", "  in minutes of arc", atan(least_slope) / DEGREE * 60,
                 IN_NUMBER);
    sheet_switch(work->figures, "heel_recuts", recuts);
    sheet_text(work->figures, NULL, "%s",
               recuts ? "The heel cuts the face again, and leaves crossed marks."
                      : "The heel is clear of the face.");
}
