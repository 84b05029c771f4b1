#include "stock/removal.h"

enum { MOST_STANDS = 10000 };
/* In mm. */
static const double reach_fineness = 0.02;
static const double slightest_slant = 0.2;

/* Only what is deeper than the stock's own doubt counts. */
static void test_piece(stock *material, const solid *piece, const sweep *travelled, clash *found)
{
    clash deeper = {.depth = found->depth + material->doubt};
    if (stock_deepest(material, piece, travelled, &deeper))
        *found = deeper;
}

static void test_holder(stock *material, const assembly *cutter, const sweep *travelled, stock_contact *met)
{
    for (tool_piece piece = PIECE_HOLDER; piece < PIECE_COUNT && cutter->has[piece]; piece++)
        test_piece(material, &cutter->pieces[piece], travelled, &met->pieces[PIECE_HOLDER]);
}

static bool meets_raised(stock *material, const solid *step, sweep travelled, double height)
{
    travelled.from = vec3_step(travelled.from, travelled.axis, height);
    return stock_deepest(material, step, &travelled, &(clash){.depth = material->doubt});
}

/* As stock_reach, which gives too much for a tilted tool if its holder is a cone or it moves both along and
 * across its axis. */
static double search_reach(stock *material, const solid *step, const sweep *travelled, double least)
{
    if (isinf(least) || !meets_raised(material, step, *travelled, least))
        return least;
    double rise = reach_fineness;
    while (meets_raised(material, step, *travelled, least + rise)) {
        least += rise;
        rise *= 2;
    }
    while (rise > reach_fineness) {
        rise /= 2;
        least += meets_raised(material, step, *travelled, least + rise) ? rise : 0;
    }
    return least + rise;
}

static void mill_straight(stock *material, const assembly *cutter, const sweep *travelled, stock_contact *met)
{
    const solid *edge = &cutter->pieces[PIECE_CUTTER];
    test_holder(material, cutter, travelled, met);
    for (int i = 0; i < cutter->step_count; i++) {
        sweep raised = *travelled;
        raised.from = vec3_step(raised.from, raised.axis, cutter->step_heights[i]);
        const solid *step = &cutter->holder_at_tip[i];
        const bool is_slanted = fabs(vec3_dot(raised.way, raised.axis)) > slightest_slant &&
                                vec3_length(vec3_across(raised.way, raised.axis)) > slightest_slant;
        const bool is_rough = raised.axis.z < 1 && (step->lathed.flare > 0 || is_slanted);
        met->stickout = (is_rough ? search_reach : stock_reach)(material, step, &raised, met->stickout);
    }
    clash above = {.depth = cutter->has[PIECE_SHANK] ? met->pieces[PIECE_SHANK].depth + material->doubt
                                                     : HUGE_VAL};
    const double before = above.depth;
    if (!met->only_tests)
        stock_cut(material, edge, travelled, cutter->is_necked ? NULL : &above);
    if (above.depth > before)
        met->pieces[PIECE_SHANK] = above;
    bool is_seen_already = !met->only_tests && travelled->axis.z == 1 && !cutter->is_necked &&
                           cutter->sizes.shank_diameter <= cutter->sizes.diameter;
    if (cutter->has[PIECE_SHANK] && !is_seen_already)
        test_piece(material, &cutter->pieces[PIECE_SHANK], travelled, &met->pieces[PIECE_SHANK]);
}

static void cut_straight(stock *material, const assembly *cutter, const sweep *travelled, stock_contact *met)
{
    const solid *edge = &cutter->pieces[PIECE_CUTTER];
    if (met->tests_cutter)
        test_piece(material, edge, travelled, &met->pieces[PIECE_CUTTER]);
    if (!edge->is_insert) {
        mill_straight(material, cutter, travelled, met);
        return;
    }
    if (!met->only_tests)
        stock_cut(material, met->tests_cutter ? edge : &cutter->sweeper, travelled, NULL);
}

/* A turning tool's shank follows the insert through the room that the same move has made. */
static void test_turning_body(stock *material, const assembly *cutter, const sweep *travelled,
                              stock_contact *met)
{
    if (cutter->has[PIECE_SHANK])
        test_piece(material, &cutter->pieces[PIECE_SHANK], travelled, &met->pieces[PIECE_SHANK]);
    test_holder(material, cutter, travelled, met);
}

/* How far from the tip the cutter can still be in the stock. */
static double lever_in(const stock *material, const solid *edge, const sweep *travelled)
{
    double farthest = 0;
    for (int i = 0; i < 8; i++) {
        vec3 corner_at = stock_point(material, i & 1 ? material->columns : -1, i & 2 ? material->rows : -1,
                                     i & 4 ? material->highest : material->lowest);
        farthest = fmax(farthest, vec3_dot(vec3_sub(corner_at, travelled->from), travelled->axis));
    }
    return hypot(fmin(farthest + vec3_length(travelled->way), edge->highest), edge->widest + edge->round);
}

/* The axis stands in steps, each so small that the cutter stays within a quarter of the grid. */
static void cut_turning(stock *material, const assembly *cutter, const leg *part, stock_contact *met)
{
    const sweep *travelled = &part->move;
    const solid *edge = &cutter->pieces[PIECE_CUTTER];
    double stray = lever_in(material, edge, travelled) * vec3_angle(travelled->axis, part->last_axis) / 2;
    int count = (int)fmax(fmin(ceil(stray / (material->pitch.x / 4)), MOST_STANDS), 1);
    const double before = material->doubt;
    material->doubt = fmax(before, 2 * stray / count);
    for (int i = 0; i < count; i++) {
        vec3 ends[2];
        for (int k = 0; k < 2; k++) {
            double share = (double)(i + k) / count;
            ends[k] = vec3_step(vec3_step(travelled->from, travelled->way, share),
                                vec3_turn_toward(travelled->axis, part->last_axis, share), edge->lowest);
        }
        vec3 axis = vec3_turn_toward(travelled->axis, part->last_axis, (i + 0.5) / count);
        cut_straight(material, cutter,
                     &(sweep){vec3_step(ends[0], axis, -edge->lowest), vec3_sub(ends[1], ends[0]), axis},
                     met);
    }
    material->doubt = met->only_tests ? before : material->doubt;
}

static vec3 mirrored(vec3 point)
{
    return (vec3){point.x, point.y, -point.z};
}

void removal_cut(stock *material, const assembly *cutter, const leg *part, stock_contact *met)
{
    const sweep *travelled = &part->move;
    if (leg_turns(part))
        cut_turning(material, cutter, part, met);
    else
        cut_straight(material, cutter, travelled, met);
    if (!material->is_turned)
        return;
    /* Past the centre of a lathe, a tool meets the work's other side. */
    const sweep beyond = {mirrored(travelled->from), mirrored(travelled->way), mirrored(travelled->axis)};
    if (travelled->from.z + fmin(travelled->way.z, 0) < 0)
        cut_straight(material, cutter, &beyond, met);
    for (int side = 0; side < 2 && assembly_turns(cutter); side++)
        test_turning_body(material, cutter, side ? &beyond : travelled, met);
}
