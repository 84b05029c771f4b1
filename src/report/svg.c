#include "report/svg.h"

#include <math.h>

#include "base/memory.h"

enum { WIDTH = 760, HEIGHT = 360, LEFT = 72, RIGHT = 96, TOP = 58, BOTTOM = 50, SHADES = 32, TICKS = 6 };
enum { ACROSS = WIDTH - LEFT - RIGHT, DOWN = HEIGHT - TOP - BOTTOM };

/* Okabe and Ito's, which the colour-blind can tell apart. */
static const char *const colours[PLOT_MOST_CURVES] = {"#0072b2", "#d55e00", "#009e73",
                                                      "#cc79a7", "#e69f00", "#555555"};

/* From `least` to `most`, in the picture from `start` over `length`. */
typedef struct {
    double least, most, start, length;
} ruler;

static double on_ruler(const ruler *along, double value)
{
    return along->start + (value - along->least) / (along->most - along->least) * along->length;
}

static void take_in(ruler *along, double value)
{
    along->least = fmin(along->least, value);
    along->most = fmax(along->most, value);
}

static void widen_to(ruler *along, double range)
{
    double middle = along->least <= along->most ? (along->least + along->most) / 2 : 0;
    range = range > 1e-9 * (1 + fabs(middle)) ? range : 1;
    along->least = middle - range / 2;
    along->most = middle + range / 2;
}

static void find_rulers(const plot *drawn, ruler *x, ruler *y)
{
    *x = (ruler){HUGE_VAL, -HUGE_VAL, LEFT, ACROSS};
    *y = (ruler){HUGE_VAL, -HUGE_VAL, TOP + DOWN, -DOWN};
    for (const plot_curve *line = drawn->curves; line < drawn->curves + PLOT_MOST_CURVES; line++)
        for (size_t i = 0; i < line->count; i++) {
            take_in(x, line->points[i].x);
            take_in(y, line->points[i].y);
        }
    for (int i = 0; i < 2 && drawn->map.heights; i++) {
        take_in(x, i ? drawn->map.least.x : drawn->map.greatest.x);
        take_in(y, i ? drawn->map.least.y : drawn->map.greatest.y);
    }
    double wide = x->most - x->least;
    double high = (y->most - y->least) * (drawn->map.heights ? 1 : 1.1);
    widen_to(x, drawn->is_square ? fmax(wide, high * ACROSS / DOWN) : wide);
    widen_to(y, drawn->is_square ? (x->most - x->least) * DOWN / ACROSS : high);
}

static void write_ticks(const ruler *along, bool is_upright, text_out *out)
{
    double rough = (along->most - along->least) / TICKS;
    double power = pow(10, floor(log10(rough)));
    double step = power * (rough > 5 * power ? 10 : rough > 2 * power ? 5 : 2);
    double first = ceil(along->least / step - 1e-9);
    for (int i = 0; i <= 2 * TICKS && (first + i) * step <= along->most + 1e-9 * step; i++) {
        double value = (first + i) * step + 0.0;
        double at = on_ruler(along, value);
        if (is_upright)
            text_out_format(
                out,
                "<path d='M%d %.1fh%d' stroke='#ddd'/><text x='%d' y='%.1f' text-anchor='end'>%.8g</text>\n",
                LEFT, at, ACROSS, LEFT - 6, at + 4, value);
        else
            text_out_format(out,
                            "<path d='M%.1f %dv%d' stroke='#ddd'/><text x='%.1f' y='%d' "
                            "text-anchor='middle'>%.8g</text>\n",
                            at, TOP, DOWN, at, TOP + DOWN + 17, value);
    }
}

static void write_label(const char *attributes, double x, double y, const char *label, text_out *out)
{
    text_out_format(out, "<text transform='translate(%.1f %.1f)%s'>", x, y, attributes);
    text_out_markup(out, span_of(label));
    text_out_put(out, "</text>\n");
}

/* From dark blue over green to yellow, ever lighter. */
static void write_shade(int shade, text_out *out)
{
    static const double stops[][3] = {
        {52, 24, 100}, {44, 100, 142}, {34, 160, 134}, {130, 210, 78}, {252, 232, 40}};
    double at = shade * 3.999 / (SHADES - 1);
    const double *low = stops[(int)at];
    text_out_put(out, " fill='#");
    for (int i = 0; i < 3; i++)
        text_out_format(out, "%02x",
                        (unsigned)(low[i] + (stops[(int)at + 1][i] - low[i]) * (at - floor(at))));
    text_out_put(out, "'/>\n");
}

static int shade_of(const ruler *heights, float height)
{
    return isnan(height) ? -1 : (int)fmin(on_ruler(heights, (double)height), SHADES - 1);
}

/* One path for each shade, of the runs of cells that have it. */
static void write_map(const plot *drawn, const ruler *x, const ruler *y, text_out *out)
{
    const int columns = drawn->map.columns;
    ruler heights = {HUGE_VAL, -HUGE_VAL, 0, SHADES};
    for (int i = 0; i < columns * drawn->map.rows; i++)
        take_in(&heights, (double)drawn->map.heights[i]);
    heights.most = fmax(heights.most, heights.least + 1e-6);
    double left = on_ruler(x, drawn->map.least.x);
    double low = on_ruler(y, drawn->map.least.y);
    text_out_format(out,
                    "<g shape-rendering='crispEdges'><g transform='translate(%.2f %.2f) scale(%.5f %.5f)'>\n",
                    left, low, (on_ruler(x, drawn->map.greatest.x) - left) / columns,
                    (on_ruler(y, drawn->map.greatest.y) - low) / drawn->map.rows);
    for (int shade = 0; shade < SHADES; shade++) {
        text_out_put(out, "<path d='M0 0");
        for (int i = 0, run = 0; i < columns * drawn->map.rows; i++) {
            run += shade_of(&heights, drawn->map.heights[i]) == shade;
            if (run == 0 ||
                ((i + 1) % columns != 0 && shade_of(&heights, drawn->map.heights[i + 1]) == shade))
                continue;
            text_out_format(out, "M%d %dh-%dv1h%dz", i % columns + 1, i / columns, run, run);
            run = 0;
        }
        text_out_put(out, "'");
        write_shade(shade, out);
    }
    text_out_put(out, "</g>\n");
    for (int shade = 0; shade < SHADES; shade++) {
        text_out_format(out, "<path d='M%d %.2fh12v%.2fh-12z'", LEFT + ACROSS + 12,
                        TOP + DOWN - shade * (double)DOWN / SHADES, -(double)DOWN / SHADES);
        write_shade(shade, out);
    }
    text_out_format(out, "</g><text x='%d' y='%d'>%.3g</text><text x='%d' y='%d'>%.3g</text>\n",
                    LEFT + ACROSS + 28, TOP + 9, heights.most + 0.0, LEFT + ACROSS + 28, TOP + DOWN,
                    heights.least + 0.0);
    write_label(" rotate(-90)' text-anchor='middle", LEFT + ACROSS + 44, TOP + DOWN / 2.0, drawn->map.label,
                out);
}

static void write_curve(const plot_curve *line, const ruler *x, const ruler *y, const char *colour,
                        text_out *out)
{
    text_out_format(
        out,
        "<path fill='none' stroke='%s' stroke-width='%s' stroke-linecap='round' stroke-linejoin='round' d='",
        colour, line->is_dotted ? "7" : "1.6");
    bool starts = true;
    for (size_t i = 0; i < line->count; i++) {
        if (isfinite(line->points[i].y))
            text_out_format(out, starts ? "M%.1f %.1fh0" : "L%.1f %.1f", on_ruler(x, line->points[i].x),
                            on_ruler(y, line->points[i].y));
        starts = line->is_dotted || !isfinite(line->points[i].y);
    }
    text_out_put(out, "'/>\n");
}

static void write_body(const plot *drawn, text_out *out)
{
    ruler x;
    ruler y;
    find_rulers(drawn, &x, &y);
    text_out_format(
        out, "<g font-family='sans-serif' font-size='12' fill='#222'><path d='M0 0h%dv%dH0z' fill='#fff'/>\n",
        WIDTH, HEIGHT);
    write_label("' font-size='15' font-weight='bold", LEFT, 24, drawn->title, out);
    write_ticks(&x, false, out);
    write_ticks(&y, true, out);
    write_label("' text-anchor='middle", LEFT + ACROSS / 2.0, HEIGHT - 12, drawn->x_label, out);
    write_label(" rotate(-90)' text-anchor='middle", 16, TOP + DOWN / 2.0, drawn->y_label, out);
    if (drawn->map.heights)
        write_map(drawn, &x, &y, out);
    double key = LEFT;
    for (size_t i = 0; i < COUNT(colours) && drawn->curves[i].name; i++) {
        write_curve(&drawn->curves[i], &x, &y, colours[i], out);
        if (!*drawn->curves[i].name)
            continue;
        text_out_format(out, "<path d='M%.0f %dh18' stroke='%s' stroke-width='3'/>", key, TOP - 15,
                        colours[i]);
        write_label("", key + 23, TOP - 11, drawn->curves[i].name, out);
        key += 40 + 6.5 * (double)span_of(drawn->curves[i].name).length;
    }
    text_out_format(out, "<path d='M%d %dh%dv%dH%dz' fill='none' stroke='#777'/></g>\n", LEFT, TOP, ACROSS,
                    DOWN, LEFT);
}

static void open_picture(int height, text_out *out)
{
    text_out_format(
        out,
        "<svg xmlns='http://www.w3.org/2000/svg' role='img' width='%d' height='%d' viewBox='0 0 %d %d'>\n",
        WIDTH, height, WIDTH, height);
}

void svg_write_plot(const plot *drawn, text_out *out)
{
    open_picture(HEIGHT, out);
    write_body(drawn, out);
    text_out_put(out, "</svg>\n");
}

void svg_write_file(const plot *first, text_out *out)
{
    int height = 0;
    for (const plot *next = first; next; next = next->next)
        height += HEIGHT;
    open_picture(height, out);
    height = 0;
    for (const plot *next = first; next; next = next->next, height += HEIGHT) {
        text_out_format(out, "<g transform='translate(0 %d)'>\n", height);
        write_body(next, out);
        text_out_put(out, "</g>\n");
    }
    text_out_put(out, "</svg>\n");
}
