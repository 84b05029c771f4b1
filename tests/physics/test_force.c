/* The force model and the beams, against published values and closed forms. */
#include "physics/force.h"
#include "support/testing.h"

TEST(the_shear_plane_gives_the_papers_coefficients)
{
    cutting_law law = force_law_of(&(shear_plane){480, 315, 2.5, 0.23, 0.12, 0.22, 30 * DEGREE});
    assert_near(law.ktc, 1680, 1.7);
    assert_near(law.kte, 422.2, 0.42);
    assert_near(law.krc, 969.35, 0.97);
    /* With no rake, the strain is ξ + 1/ξ. */
    assert_near(force_shear_strain(2, 0), 2.5, 1e-12);
}

/* The paper counts its radial force outward. */
TEST(two_teeth_add_up_to_the_papers_resultant)
{
    vec3 one =
        force_of_element((vec3){2070.09, -2291.87, 0}, (vec2){1, 0}, sin(120 * DEGREE), cos(120 * DEGREE));
    vec3 other = force_of_element((vec3){58.84, -46.96, 0}, (vec2){1, 0}, sin(30 * DEGREE), cos(30 * DEGREE));
    assert_near(vec3_length(vec3_add(one, other)), 3077.06, 0.02);
}

TEST(a_stepped_tool_gives_the_published_amount)
{
    const cantilever beam = {20, 40, 1 / (600000 * beam_inertia(6.4)), 1 / (600000 * beam_inertia(8)), 0};
    assert_near(100 * beam_give(&beam, 0, 0), 0.02087, 0.000005);
}

TEST(a_bar_gives_as_the_closed_forms_say)
{
    const double plain = beam_inertia(200);
    assert_near(5000 * beam_bar_give(&(held_bar){3000, 210000, 0, false, 1, {{3000, 0}}},
                                     (double[]){plain, plain, plain}, 3, 1500),
                0.17052, 0.000005);
    /* Of a cantilever's ∫M², seven eighths lie in the half at the chuck. */
    assert_near(beam_bar_give(&(held_bar){1000, 210000, 1e-5, true, 0, {{0, 0}}},
                              (double[]){2 * plain, plain}, 2, 1000),
                1e-5 + 1e9 / (3 * 210000 * plain) * (7 / 16.0 + 1 / 8.0), 1e-12);
}

/* The tables of beams give 7·L³/768 under a propped cantilever's middle, and 23·l³/1536 under the middle of
 * one of two equal spans. A spring under the force itself acts in parallel. */
TEST(a_tailstock_and_a_steady_rest_stiffen_a_bar_as_the_closed_forms_say)
{
    const double plain = beam_inertia(50);
    const double unit = 1e9 / (210000 * plain);
    assert_near(beam_bar_give(&(held_bar){1000, 210000, 0, true, 1, {{1000, 0}}}, &plain, 1, 500),
                unit * 7 / 768, 1e-12);
    assert_near(beam_bar_give(&(held_bar){2000, 210000, 0, false, 2, {{2000, 0}, {1000, 0}}}, &plain, 1, 500),
                unit * 23 / 1536, 1e-12);
    assert_near(
        beam_bar_give(&(held_bar){1000, 210000, 0, false, 2, {{1000, 0}, {500, 1e-4}}}, &plain, 1, 500),
        1 / (48 / unit + 1e4), 1e-12);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_shear_plane_gives_the_papers_coefficients),
        cmocka_unit_test(two_teeth_add_up_to_the_papers_resultant),
        cmocka_unit_test(a_stepped_tool_gives_the_published_amount),
        cmocka_unit_test(a_bar_gives_as_the_closed_forms_say),
        cmocka_unit_test(a_tailstock_and_a_steady_rest_stiffen_a_bar_as_the_closed_forms_say)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
