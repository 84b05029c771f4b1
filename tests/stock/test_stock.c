/* What seeded moves take out of the stock, against each cutter's own formula. */
#include "stock/removal.h"
#include "support/shapes.h"
#include "support/testing.h"

enum { MOVES = 4, POINTS = 4000 };

typedef struct {
    shape cutter;
    sweep way;
    vec3 point;
} passage;

static double distance_at(void *context, double share)
{
    const passage *self = context;
    return shape_distance(&self->cutter, vec3_step(self->way.from, self->way.way, share), self->way.axis,
                          self->point);
}

static bool has_material(const stock *block, int column, int row, double height)
{
    bool has = false;
    for (const stretch *next = stock_first(block, column, row); next; next = stock_below(block, next))
        has |= height > next->bottom && height < next->top;
    return has;
}

static vec3 random_point(uint64_t *seed)
{
    return (vec3){random_between(seed, -2, 22), random_between(seed, -2, 22), random_between(seed, -9, -1)};
}

static void compare(int which, double lean, uint64_t seed)
{
    static tool_table tools;
    static diagnostics diag;
    char description[64];
    assembly cutter;
    stock block;
    passage moves[MOVES];
    tools.count = 0;
    snprintf(description, sizeof description, "1=%s", shape_at(which).description);
    assert_true(tools_add(&tools, description, &diag));
    assert_null(assembly_build(&cutter, tools.tools, 100, 50, false));
    assert_true(stock_init(&block, &(blank){.kind = BLANK_BOX, .least = {0, 0, -10}, .greatest = {20, 20, 0}},
                           0.25, false));
    for (int i = 0; i < MOVES; i++) {
        vec3 from = random_point(&seed);
        vec3 axis =
            vec3_unit((vec3){lean * random_between(&seed, -1, 1), lean * random_between(&seed, -1, 1), 1});
        moves[i] = (passage){
            shape_at(which), {from, i ? vec3_sub(random_point(&seed), from) : (vec3){0, 0, -1}, axis}, from};
        removal_cut(&block, &cutter, &(leg){moves[i].way, axis}, &(stock_contact){0});
    }
    int cut = 0;
    for (int i = 0; i < POINTS; i++) {
        int column = random_below(&seed, block.columns);
        int row = random_below(&seed, block.rows);
        const stretch *top = stock_first(&block, column, row);
        /* Half of them lie within 3 microns of the model's surface. */
        double height = i % 2 && top && top->top < -0.01 ? top->top + (i % 4 == 1 ? 0.003 : -0.003)
                                                         : random_between(&seed, -10, 0);
        double distance = INFINITY;
        for (int k = 0; k < MOVES; k++) {
            moves[k].point = stock_point(&block, column, row, height);
            distance = fmin(distance, least_between(distance_at, &moves[k], 0, 1));
        }
        cut += distance < 0;
        if (fabs(distance) > 3e-4 && height > -10 &&
            has_material(&block, column, row, height) != (distance > 0))
            fail_msg("%s: wrong at a point %.4f from the cut", description, distance);
    }
    assert_in_range(cut, POINTS / 20, POINTS - POINTS / 20);
    stock_free(&block);
}

TEST(an_upright_cutter_takes_out_its_sweep)
{
    for (int i = 0; i < 3 * SHAPES; i++)
        compare(i % SHAPES, 0, (uint64_t)i);
}

TEST(a_tilted_cutter_takes_out_its_sweep_and_leaves_what_overhangs)
{
    for (int i = 0; i < 3 * SHAPES; i++)
        compare(i % SHAPES, 3, 100 + (uint64_t)i);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_upright_cutter_takes_out_its_sweep),
        cmocka_unit_test(a_tilted_cutter_takes_out_its_sweep_and_leaves_what_overhangs)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
