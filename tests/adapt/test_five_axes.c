/* APT paths are posted for LinuxCNC and run through rs274. Each machine's formula is written out here, and
 * must put the tip on the APT path all along each block. */
#include <stdio.h>
#include <stdlib.h>

#include "geom/vec3.h"
#include "support/canon.h"
#include "support/scratch.h"
#include "support/testing.h"

enum { POINTS = 13, FEED = 600 };
static const double tolerance = 0.002;
static const double degree = M_PI / 180;

typedef struct {
    vec3 tip, axis;
} stand;

static vec3 about_x(vec3 v, double angle)
{
    return (vec3){v.x, v.y * cos(angle * degree) - v.z * sin(angle * degree),
                  v.y * sin(angle * degree) + v.z * cos(angle * degree)};
}

static vec3 about_y(vec3 v, double angle)
{
    return (vec3){v.x * cos(angle * degree) + v.z * sin(angle * degree), v.y,
                  v.z * cos(angle * degree) - v.x * sin(angle * degree)};
}

static vec3 about_z(vec3 v, double angle)
{
    return (vec3){v.x * cos(angle * degree) - v.y * sin(angle * degree),
                  v.x * sin(angle * degree) + v.y * cos(angle * degree), v.z};
}

static const vec3 up = {0, 0, 1};

static stand trunnion(const double q[CANON_AXES])
{
    vec3 centre = {0, 0, -50};
    return (stand){vec3_add(centre, about_z(about_x(vec3_sub(vec3_of(q), centre), q[3]), q[5])),
                   about_z(about_x(up, q[3]), q[5])};
}

/* The tool is 100 long. */
static stand head_table(const double q[CANON_AXES])
{
    vec3 lean = about_y(up, q[4]);
    return (stand){about_z(vec3_step(vec3_of(q), vec3_sub(up, lean), 250), q[5]), about_z(lean, q[5])};
}

static stand head_head(const double q[CANON_AXES])
{
    vec3 axis = about_z(about_x(up, q[3]), q[5]);
    return (stand){vec3_step(vec3_of(q), vec3_sub(up, axis), 350), axis};
}

static void write_path(const stand path[POINTS])
{
    FILE *file = fopen("path.apt", "w");
    fprintf(file, "UNITS/MM\nLOADTL/1\nSPINDL/1000,CLW\nFEDRAT/%d,MMPM\nRAPID\n", FEED);
    for (const stand *at = path; at < path + POINTS; at++)
        fprintf(file, "GOTO/%.6f,%.6f,%.6f,%.9f,%.9f,%.9f\n", at->tip.x, at->tip.y, at->tip.z, at->axis.x,
                at->axis.y, at->axis.z);
    fputs("FINI\n", file);
    fclose(file);
}

/* How far a stand is from one move of the path; infinite if its axis is off by more than a tenth of
 * a degree. */
static double off_move(stand found, const stand *from)
{
    vec3 way = vec3_sub(from[1].tip, from->tip);
    double share = fmin(fmax(vec3_dot(vec3_sub(found.tip, from->tip), way) / vec3_dot(way, way), 0), 1);
    if (vec3_angle(found.axis, vec3_turn_toward(from->axis, from[1].axis, share)) > 0.1 * degree)
        return INFINITY;
    return vec3_distance(found.tip, vec3_step(from->tip, way, share));
}

/* Gives how far C turns in the cut. Feeds that only come down to the path, after unwinding, are counted. */
static double judge(const stand path[POINTS], const char *machine,
                    stand (*forward)(const double q[CANON_AXES]), int returns)
{
    toolpath found;
    write_path(path);
    assert_int_equal(
        shell("\"$TRAM\" post path.apt -m %s --tool 1=ball,d=6,length=100 -o posted.ngc", machine).status, 0);
    assert_null(canon_run("posted.ngc", &found));
    int reached = 0;
    double turned = 0;
    double length = 2.0 * returns;
    stand last = {0};
    for (const piece *part = found.pieces; part < found.pieces + found.count; part++) {
        if (part->rapid || (part > found.pieces + 1 && part[-1].rapid && reached > 0 && returns-- > 0))
            continue;
        turned += fabs(part->to[5] - part->from[5]);
        for (int i = 0; i <= 16; i++) {
            double q[CANON_AXES];
            for (int axis = 0; axis < CANON_AXES; axis++)
                q[axis] = part->from[axis] + i / 16.0 * (part->to[axis] - part->from[axis]);
            last = forward(q);
            reached +=
                reached < POINTS - 2 && off_move(last, &path[reached + 1]) < off_move(last, &path[reached]);
            assert_near(off_move(last, &path[reached]), 0, tolerance);
        }
    }
    for (int i = 1; i < POINTS; i++)
        length += vec3_distance(path[i - 1].tip, path[i].tip);
    assert_int_equal(returns, 0);
    assert_near(vec3_distance(last.tip, path[POINTS - 1].tip), 0, tolerance);
    assert_near(found.cutting_seconds, 60 * length / FEED, 0.003 * found.cutting_seconds);
    free(found.pieces);
    return turned;
}

static void pass_the_pole(stand path[POINTS], double miss)
{
    for (int i = 0; i < POINTS; i++)
        path[i] = (stand){{10.0 * i - 55, 30 + i * i / 10.0, 5}, about_y(about_x(up, miss), 5.0 * i - 28)};
}

TEST(a_path_that_passes_two_degrees_from_the_pole_keeps_its_tip)
{
    stand path[POINTS];
    pass_the_pole(path, 2);
    assert_near(judge(path, "trunnion-linuxcnc", trunnion, 0), 172, 2);
    judge(path, "\"$CHECKOUT/samples/head-table.xml\"", head_table, 0);
    judge(path, "\"$CHECKOUT/samples/head-head.xml\"", head_head, 0);
}

TEST(a_path_through_the_pole_needs_no_flip)
{
    stand path[POINTS];
    pass_the_pole(path, 0);
    assert_near(judge(path, "trunnion-linuxcnc", trunnion, 0), 0, 1e-3);
}

static void go_round(stand path[POINTS], double step)
{
    for (int i = 0; i < POINTS; i++)
        path[i] = (stand){about_z((vec3){40, 0, 0}, step * i), about_z(about_x(up, 30), step * i)};
}

TEST(looking_ahead_finds_the_start_from_which_a_limited_axis_lasts)
{
    stand path[POINTS];
    go_round(path, 30);
    assert_near(judge(path, "\"$CHECKOUT/samples/head-head.xml\"", head_head, 0), 360, 1e-3);
}

TEST(a_limited_axis_unwinds_out_of_the_cut)
{
    stand path[POINTS];
    go_round(path, 50);
    assert_near(judge(path, "\"$CHECKOUT/samples/head-head.xml\"", head_head, 1), 600, 1e-3);
    assert_near(judge(path, "trunnion-linuxcnc", trunnion, 0), 600, 1e-3);
}

int main(void)
{
    scratch_enter();
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_path_that_passes_two_degrees_from_the_pole_keeps_its_tip),
        cmocka_unit_test(a_path_through_the_pole_needs_no_flip),
        cmocka_unit_test(looking_ahead_finds_the_start_from_which_a_limited_axis_lasts),
        cmocka_unit_test(a_limited_axis_unwinds_out_of_the_cut),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
