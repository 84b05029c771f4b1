/* --correct deflection, held to simulations that share nothing with Tram. They take the path from rs274, and
 * cut instant by instant: each tooth meets the surface that the teeth before have left, and the bending is in
 * balance with the force. The error is the difference from the same simulation with no bending. */
#include "support/canon.h"
#include "support/scratch.h"
#include "support/testing.h"

enum { SLICES = 24, RAYS = 6000, FLUTES = 4, STEPS = 240, SPEED = 3000, DELAY = 3, ROUNDS = 30 };

static const double ktc = 1800, kte = 25, krc = 700, kre = 30;
static const double radius = 4;
static const char material[] =
    "--set material.ktc=1800 --set material.kte=25 --set material.krc=700 --set material.kre=30";

/* The stock that stays at each place, from the least to the most; NAN where there is no surface. */
typedef struct {
    double least[RAYS], most[RAYS];
} surface_error;

/* The stock lies beyond a distance along each of a fan of rays, in each slice of its height. */
typedef struct {
    double centre[2], first, pitch; /* of the fan: where it starts from, and its angles */
    bool is_closed;
    int first_judged; /* of its rays */
    double depth;
    double raw[RAYS];
    double reach[SLICES][RAYS];
} fan;

/* Of the tool, for each newton, between two heights above its tip: its curvature, summed from the holder
 * down. */
static double give(double at, double loaded)
{
    double sum = 0;
    for (int i = 0; i < 400; i++) {
        const double z = (i + 0.5) * 0.1;
        if (z > at && z > loaded)
            sum += 0.1 * (z - at) * (z - loaded) / (600000 * M_PI * pow(z < 20 ? 6.4 : 8, 4) / 64);
    }
    return sum;
}

/* A point's ray, as a fraction, and its distance. */
typedef struct {
    double ray, distance;
} polar;

static polar polar_of(const fan *stock, double x, double y)
{
    x -= stock->centre[0];
    y -= stock->centre[1];
    return (polar){remainder(atan2(y, x) - stock->first - M_PI, 2 * M_PI) / stock->pitch +
                       M_PI / stock->pitch,
                   sqrt(x * x + y * y)};
}

static double reach_at(const fan *stock, int slice, double ray)
{
    const int before = (int)ray;
    if (!stock->is_closed && ray >= RAYS - 1)
        return HUGE_VAL;
    return stock->reach[slice][before % RAYS] * (before + 1 - ray) +
           stock->reach[slice][(before + 1) % RAYS] * (ray - before);
}

static void cut_between(fan *stock, int slice, polar from, polar to)
{
    if (!stock->is_closed && fabs(to.ray - from.ray) > RAYS / 2.0)
        return;
    *(to.ray < from.ray ? &to.ray : &from.ray) += fabs(to.ray - from.ray) > RAYS / 2.0 ? RAYS : 0;
    for (int ray = (int)ceil(fmin(from.ray, to.ray));
         ray <= fmax(from.ray, to.ray) && (stock->is_closed || ray < RAYS); ray++)
        stock->reach[slice][ray % RAYS] =
            fmax(stock->reach[slice][ray % RAYS],
                 from.distance + (to.distance - from.distance) * (ray - from.ray) / (to.ray - from.ray));
}

typedef struct {
    fan *stock;
    double gives[SLICES][SLICES], heights[SLICES];
    double bend[SLICES][2];
    polar trail[DELAY][SLICES]
               [FLUTES]; /* a tooth's cut is made a little later, so that it does not meet itself */
    long step, since;
} mill;

/* A tooth that is near the stock. */
typedef struct {
    int slice;
    double out[2];
} tooth;

/* The bending under the chips that the teeth would take with the present bending. */
static void bend_under(const mill *self, const double tip[2], const tooth *teeth, int count,
                       double found[SLICES][2])
{
    memset(found, 0, sizeof self->bend);
    for (const tooth *next = teeth; next < teeth + count; next++) {
        const double x = tip[0] + self->bend[next->slice][0] + radius * next->out[0];
        const double y = tip[1] + self->bend[next->slice][1] + radius * next->out[1];
        const polar at = polar_of(self->stock, x, y);
        const double facing =
            ((x - self->stock->centre[0]) * next->out[0] + (y - self->stock->centre[1]) * next->out[1]) /
            at.distance;
        const double chip = (at.distance - reach_at(self->stock, next->slice, at.ray)) * facing;
        if (!(chip > 0))
            continue;
        const double width = self->stock->depth / SLICES;
        const double tangential = (ktc * chip + kte * fmin(chip / 0.001, 1)) * width;
        const double radial = (krc * chip + kre * fmin(chip / 0.001, 1)) * width;
        for (int i = 0; i < SLICES; i++) {
            found[i][0] += self->gives[i][next->slice] * (-tangential * next->out[1] - radial * next->out[0]);
            found[i][1] += self->gives[i][next->slice] * (tangential * next->out[0] - radial * next->out[1]);
        }
    }
}

static void balance(mill *self, const double tip[2], const tooth *teeth, int count)
{
    double missed = HUGE_VAL;
    double share = 0.6;
    for (int round = 0; round < ROUNDS && missed > 1e-4; round++) {
        double found[SLICES][2];
        bend_under(self, tip, teeth, count, found);
        const double miss = hypot(found[SLICES - 1][0] - self->bend[SLICES - 1][0],
                                  found[SLICES - 1][1] - self->bend[SLICES - 1][1]) +
                            hypot(found[0][0] - self->bend[0][0], found[0][1] - self->bend[0][1]);
        share *= miss > missed ? 0.5 : 1;
        missed = miss;
        for (int i = 0; i < 2 * SLICES; i++)
            self->bend[i / 2][i % 2] +=
                (count > 0 ? share : 1) * (found[i / 2][i % 2] - self->bend[i / 2][i % 2]);
    }
}

static void turn_once(mill *self, const double tip[2], bool bends)
{
    tooth teeth[SLICES * FLUTES];
    int flutes[SLICES * FLUTES];
    int count = 0;
    polar(*trail)[FLUTES] = self->trail[self->step % DELAY];
    for (int slice = 0; slice < SLICES; slice++) {
        const double angle =
            2 * M_PI * (double)(self->step % STEPS) / STEPS - self->heights[slice] * tan(M_PI / 6) / radius;
        double out[2] = {sin(angle), cos(angle)};
        for (int flute = 0; flute < FLUTES && self->heights[slice] > 0; flute++) {
            const polar *later = &self->trail[(self->step + 1) % DELAY][slice][flute];
            if (self->since >= DELAY && trail[slice][flute].distance > 0 && later->distance > 0)
                cut_between(self->stock, slice, trail[slice][flute], *later);
            trail[slice][flute].distance = 0;
            const polar at = polar_of(self->stock, tip[0] + radius * out[0], tip[1] + radius * out[1]);
            if (at.distance + 0.4 > reach_at(self->stock, slice, fmin(at.ray, RAYS - 1.001))) {
                flutes[count] = flute;
                teeth[count++] = (tooth){slice, {out[0], out[1]}};
            }
            const double sine = out[0];
            out[0] = out[1];
            out[1] = -sine;
        }
    }
    if (bends)
        balance(self, tip, teeth, count);
    for (int i = 0; i < count; i++)
        trail[teeth[i].slice][flutes[i]] =
            polar_of(self->stock, tip[0] + self->bend[teeth[i].slice][0] + radius * teeth[i].out[0],
                     tip[1] + self->bend[teeth[i].slice][1] + radius * teeth[i].out[1]);
    self->step++;
    self->since++;
}

/* All cuts are level, at F600. */
static void mill_with(fan *stock, const char *program, bool bends)
{
    static mill self;
    const double advance = 600.0 / SPEED / STEPS;
    toolpath path = {0};
    double level = NAN;
    double along = 0;
    assert_null(canon_run(program, &path));
    self = (mill){.stock = stock};
    for (int slice = 0; slice < SLICES; slice++)
        memcpy(stock->reach[slice], stock->raw, sizeof stock->raw);
    for (const piece *next = path.pieces; next < path.pieces + path.count; next++) {
        const double length = hypot(next->to[0] - next->from[0], next->to[1] - next->from[1]);
        self.since *= !next->rapid;
        if (next->rapid || length == 0)
            continue;
        for (int i = 0; i < SLICES && level != next->to[2]; i++)
            self.heights[i] = -stock->depth * (i + 0.5) / SLICES - next->to[2];
        for (int i = 0; i < SLICES * SLICES && level != next->to[2]; i++)
            self.gives[i / SLICES][i % SLICES] = give(self.heights[i / SLICES], self.heights[i % SLICES]);
        level = next->to[2];
        while (along < length) {
            turn_once(&self,
                      (double[]){next->from[0] + (next->to[0] - next->from[0]) * along / length,
                                 next->from[1] + (next->to[1] - next->from[1]) * along / length},
                      bends);
            along += advance;
        }
        along -= length;
    }
    free(path.pieces);
}

static void measure(const fan *stock, const fan *rigid, surface_error *found)
{
    enum { BASE = 12 };
    for (int ray = 0; ray < RAYS; ray++) {
        const double *true_reach = rigid->reach[0];
        const int near[2] = {ray < BASE ? ray : ray - BASE, ray + BASE >= RAYS ? ray : ray + BASE};
        const double slope = (true_reach[near[1]] - true_reach[near[0]]) /
                             ((near[1] - near[0]) * stock->pitch * true_reach[ray]);
        found->least[ray] = found->most[ray] = NAN;
        for (int slice = 0; slice < SLICES && ray >= stock->first_judged; slice++) {
            const double error =
                (rigid->reach[slice][ray] - stock->reach[slice][ray]) / sqrt(1 + slope * slope);
            found->least[ray] = fmin(found->least[ray], error);
            found->most[ray] = fmax(found->most[ray], error);
        }
    }
}

static double reported(const char *key)
{
    char *text = read_file("report.json");
    char *quoted = text_of("\"%s\":", key);
    assert_non_null(strstr(text, quoted));
    const double value = strtod(strstr(text, quoted) + strlen(quoted), NULL);
    free(text);
    free(quoted);
    return value;
}

/* Gives the mean of the places' largest errors afterwards, as a share of that before. */
static double compare(const surface_error errors[2])
{
    double ends[2][2] = {{NAN, NAN}, {NAN, NAN}};
    double sums[2] = {0, 0};
    double harm = 0;
    for (int ray = 0; ray < RAYS; ray++) {
        double largest[2];
        for (int i = 0; i < 2; i++) {
            largest[i] = fmax(-errors[i].least[ray], errors[i].most[ray]);
            ends[i][0] = fmin(ends[i][0], errors[i].least[ray]);
            ends[i][1] = fmax(ends[i][1], errors[i].most[ray]);
            sums[i] += isnan(largest[i]) ? 0 : largest[i];
        }
        harm = fmax(harm, largest[1] - largest[0]);
    }
    const double said[2][2] = {{reported("least_before"), reported("most_before")},
                               {reported("least_after"), reported("most_after")}};
    for (int i = 0; i < 2; i++)
        print_message("%s: %.1f to %.1f µm; the report says %.1f to %.1f\n", i ? "after" : "before",
                      1000 * ends[i][0], 1000 * ends[i][1], 1000 * said[i][0], 1000 * said[i][1]);
    print_message("no place is worse by more than %.1f µm; the mean error is %.0f %% of what it was\n",
                  1000 * harm, 100 * sums[1] / sums[0]);
    assert_true(harm <= 0.003);
    for (int i = 0; i < 4; i++)
        assert_near(said[i / 2][i % 2], ends[i / 2][i % 2], 0.010);
    return sums[1] / sums[0];
}

static double correct_and_mill(fan *stock, const char *cuts, const char *flags)
{
    static fan rigid;
    static surface_error errors[2];
    char *program = text_of("G21\nS%d M3\nF600\n%sG0 Z5\nM2\n", SPEED, cuts);
    write_file("in.ngc", program);
    free(program);
    if (shell("\"$TRAM\" post in.ngc -m mill-linuxcnc --tool 1=flat,d=8,flutes=4,helix=30,cut=20,stickout=40 "
              "%s %s "
              "--correct deflection -o out.ngc --json >report.json",
              material, flags)
            .status != 0)
        fail_msg("%s", read_file("report.json"));
    rigid = *stock;
    mill_with(&rigid, "in.ngc", false);
    for (int i = 0; i < 2; i++) {
        mill_with(stock, i ? "out.ngc" : "in.ngc", true);
        measure(stock, &rigid, &errors[i]);
    }
    return compare(errors);
}

/* From X0 to X16, at Y0, with stock of some width on it. It is judged from a margin on, since a tooth that
 * enters the fan from its side is not followed at once. */
static double correct_wall(const char *cuts, double depth, double width, double margin)
{
    static fan stock;
    const double far = 1000;
    stock = (fan){{8, far},
                  -M_PI / 2 - atan(8 / far),
                  2 * atan(8 / far) / (RAYS - 1),
                  false,
                  (int)(RAYS * margin / 16),
                  depth,
                  {0},
                  {{0}}};
    for (int ray = 0; ray < RAYS; ray++)
        stock.raw[ray] = (far - width) / -sin(stock.first + ray * stock.pitch);
    char *flags = text_of("--stock box:0,-20,%g,16,%g,0", -depth, width);
    const double share = correct_and_mill(&stock, cuts, flags);
    free(flags);
    return share;
}

TEST(a_wall_in_one_pass_is_improved)
{
    assert_true(correct_wall("G0 X-4 Y4 Z-8\nG1 X17\n", 8, 1, 0.15) < 0.6);
}

TEST(a_wall_with_a_spring_pass_is_not_spoilt)
{
    correct_wall("G0 X-4 Y4 Z-8\nG1 X17\nG0 Y9\nX-4\nY4\nG1 X17\n", 8, 1, 0.15);
}

TEST(a_wall_in_levels_is_not_spoilt)
{
    correct_wall("G0 X-4 Y4 Z-3\nG1 X17\nG0 Y9\nX-4\nY4 Z-6\nG1 X17\nG0 Y9\nX-4\nY4 Z-9\nG1 X17\n"
                 "G0 Y9\nX-4\nY4 Z-12\nG1 X17\n",
                 12, 1, 0.15);
}

/* Conventional milling of a wide cut pulls the tool in, and a spring pass cannot put that back. Where
 * so wide a cut runs out of the stock, single teeth leave marks of about 0.01 mm that Tram does not simulate.
 */
TEST(a_wall_that_pulls_the_tool_in_is_improved)
{
    assert_true(correct_wall("G0 X20 Y4 Z-12\nG1 X-1\nG0 Y9\nX20\nY4\nG1 X-1\n", 12, 2.5, 4) < 0.7);
}

/* Roughing has left 0.3 on each wall, and corners as round as the cutter. */
TEST(a_pocket_with_square_corners_is_improved)
{
    static fan stock = {{0, 0}, 0, 2 * M_PI / RAYS, true, 0, 6, {0}, {{0}}};
    for (int ray = 0; ray < RAYS; ray++) {
        double ends[2] = {0, 20};
        for (int i = 0; i < 40; i++) {
            const double middle = stock.raw[ray] = (ends[0] + ends[1]) / 2;
            ends[hypot(fmax(fabs(middle * cos(ray * stock.pitch)) - 4.7, 0),
                       fmax(fabs(middle * sin(ray * stock.pitch)) - 4.7, 0)) > radius] = middle;
        }
    }
    FILE *mesh = fopen("stock.stl", "w");
    fprintf(mesh, "solid ring\n");
    for (int i = 0; i < RAYS * 8 / 10; i++) {
        static const int corners[8][3] = {{0, 1, 3}, {0, 3, 2}, {4, 6, 7}, {4, 7, 5},
                                          {0, 4, 5}, {0, 5, 1}, {2, 3, 7}, {2, 7, 6}};
        fprintf(mesh, "facet normal 0 0 0\nouter loop\n");
        for (int k = 0; k < 3; k++) {
            const int corner = corners[i % 8][k];
            const int ray = (i / 8 + corner % 2) * 10 % RAYS;
            const double reach = corner & 2 ? 30 : stock.raw[ray];
            fprintf(mesh, "vertex %f %f %d\n", reach * cos(ray * stock.pitch), reach * sin(ray * stock.pitch),
                    corner & 4 ? 0 : -6);
        }
        fprintf(mesh, "endloop\nendfacet\n");
    }
    fprintf(mesh, "endsolid ring\n");
    fclose(mesh);
    assert_true(correct_and_mill(&stock,
                                 "G0 X-2 Y-3 Z-6\nG3 X0 Y-5 I2\nG1 X5\nY5\nX-5\nY-5\nX0\nG3 X2 Y-3 J2\n",
                                 "--stock stock.stl") < 0.9);
}

/* A bar of 150 between centres, as its radius at each ray along Z. A round nose turns it, once for each 0.2
 * mm. */
static void turn_with(double *radii, const char *program, bool bends)
{
    const double pitch = 150.0 / RAYS;
    const double nose = 2;
    toolpath path = {0};
    double along = 0;
    assert_null(canon_run(program, &path));
    for (int i = 0; i < RAYS; i++)
        radii[i] = 6.5;
    for (const piece *next = path.pieces; next < path.pieces + path.count; next++) {
        const double length = hypot(next->to[0] - next->from[0], next->to[2] - next->from[2]);
        while (along < length && !next->rapid) {
            const double x = next->from[0] + (next->to[0] - next->from[0]) * along / length;
            const double z = next->from[2] + (next->to[2] - next->from[2]) * along / length;
            const int first = (int)fmax(ceil((z - nose) / pitch), 0);
            const int last = (int)fmin(floor((z + nose) / pitch), RAYS - 1);
            double compliance = 0;
            for (int i = 5; i < RAYS && bends; i += 10)
                compliance += pow(fmin(i * pitch * (150 - z), z * (150 - i * pitch)) / 150, 2) * 10 * pitch /
                              (210000 * M_PI * pow(radii[i], 4) / 4);
            double ends[2] = {0, 1};
            for (int round = 0; round <= 20; round++) {
                const double bend = (ends[0] + ends[1]) / 2;
                double force = 0;
                for (int i = first; i <= last; i++) {
                    const double under = sqrt(fmax(nose * nose - pow(i * pitch - z, 2), 0));
                    force += krc * fmax(radii[i] - (x + bend - under), 0) * pitch * under / nose;
                    radii[i] = round < 20 ? radii[i] : fmin(radii[i], x + bend - under);
                }
                ends[force * compliance < bend] = bend;
            }
            along += 0.2;
        }
        along -= next->rapid ? 0 : length;
    }
    free(path.pieces);
}

TEST(a_stepped_shaft_is_improved)
{
    static double rigid[RAYS];
    static double radii[RAYS];
    static surface_error errors[2];
    write_file("in.ngc", "G21 G18 G8 G95\nS1000 M3\nG0 X7.7 Z153\nG1 Z50 F0.2\nX9 Z45\nG0 Z153\nX7\n"
                         "G1 Z100\nX7.5 Z98\nZ60\nX8.1 Z58\nZ20\nX9 Z17\nG0 X20\nM2\n");
    if (shell("\"$TRAM\" post in.ngc -m lathe-linuxcnc --tool 1=turn,corner=2,tip=9,lead=70,minor=50 --set "
              "material.ktc=1800 --set material.krc=700 --stock cylinder:13,0,150 --set work.holding=centres "
              "--correct deflection -o out.ngc --json >report.json")
            .status != 0)
        fail_msg("%s", read_file("report.json"));
    turn_with(rigid, "in.ngc", false);
    for (int k = 0; k < 2; k++) {
        turn_with(radii, k ? "out.ngc" : "in.ngc", true);
        /* Each place is the mean over a feed mark. */
        for (int i = 0; i < RAYS; i++) {
            double sum = 0;
            for (int near = i - i % 8; near < i - i % 8 + 8; near++)
                sum += radii[near] - rigid[near];
            errors[k].least[i] = errors[k].most[i] = rigid[i] < 6.5 ? sum / 8 : NAN;
        }
    }
    assert_true(compare(errors) < 0.3);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(a_wall_in_one_pass_is_improved),
                                       cmocka_unit_test(a_wall_with_a_spring_pass_is_not_spoilt),
                                       cmocka_unit_test(a_wall_in_levels_is_not_spoilt),
                                       cmocka_unit_test(a_wall_that_pulls_the_tool_in_is_improved),
                                       cmocka_unit_test(a_pocket_with_square_corners_is_improved),
                                       cmocka_unit_test(a_stepped_shaft_is_improved)};
    scratch_enter();
    return cmocka_run_group_tests(tests, NULL, NULL);
}
