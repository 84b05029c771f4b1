/* Every shape is the space within a few lines, in a plane through the tool. */
#include "crashes/crash_cutters.h"

enum { HOLDER_LENGTH = 200 };

#define SINE_5 0.0871557427
#define COSINE_5 0.9961946981
#define SINE_59 0.8571673007
#define SINE_80 0.9848077530

/* fmax and fmin are calls, and these are in the innermost loop. */
static double larger(double a, double b)
{
    return a > b ? a : b;
}

static double smaller(double a, double b)
{
    return a < b ? a : b;
}

static double outside(double value, double least, double most)
{
    return larger(least - value, value - most);
}

static tool_distance round_tool(const job_tool *tool, double radius, double height)
{
    double side = radius - tool->d / 2;
    double end = tool->shape == DRILL ? (radius * DRILL_POINT - height) * SINE_59 : -height;
    double shank = larger(side, outside(height, tool->cut, tool->stickout + HOLDER_LENGTH));
    double holder =
        larger(radius - tool->holder_d / 2, outside(height, tool->stickout, tool->stickout + HOLDER_LENGTH));
    return (tool_distance){larger(larger(side, end), height - tool->cut), smaller(shank, holder)};
}

/* An 80 degree rhombus whose edges each stand 5 degrees clear. `out` is away from the cut diameter, and
 * `back` is along +Z, both from the programmed point. */
static double insert(const job_tool *tool, double out, double back)
{
    out -= tool->corner;
    back -= tool->corner;
    if (out * COSINE_5 + back * SINE_5 < 0 && back * COSINE_5 + out * SINE_5 < 0)
        return sqrt(out * out + back * back) - tool->corner;
    double width = tool->cut * SINE_80;
    double from_main_edge = back * COSINE_5 - out * SINE_5 + tool->corner;
    double from_minor_edge = out * COSINE_5 - back * SINE_5 + tool->corner;
    return larger(outside(from_main_edge, 0, width), outside(from_minor_edge, 0, width));
}

static tool_distance lathe_tool(const job_tool *tool, double x, double z)
{
    if (tool->shape == TURNING_TOOL)
        return (tool_distance){insert(tool, x, z), INFINITY};
    if (tool->shape == BORING_BAR)
        return (tool_distance){insert(tool, -x, z), larger(outside(-x, 0.1 * tool->d, 1.1 * tool->d),
                                                           outside(z, 1, tool->stickout))};
    if (tool->shape == BLADE)
        return (tool_distance){larger(outside(z, 0, tool->d), outside(x, 0, tool->cut)),
                               larger(outside(z, 0, tool->d), outside(x, tool->cut, HOLDER_LENGTH))};
    return round_tool(tool, fabs(x), z);
}

tool_distance crash_tool_distance(const placed_tool *placed, point at)
{
    point from_tip = minus(at, placed->tip);
    if (!placed->work_spins) {
        double height = dot(from_tip, placed->axis);
        return round_tool(placed->tool, sqrt(larger(0, dot(from_tip, from_tip) - height * height)), height);
    }
    /* A point of spinning work passes the tool's plane on both sides of the centre line. */
    tool_distance near = lathe_tool(placed->tool, from_tip.x, from_tip.z);
    tool_distance far = lathe_tool(placed->tool, -at.x - placed->tip.x, from_tip.z);
    return (tool_distance){smaller(near.cutter, far.cutter), smaller(near.body, far.body)};
}
