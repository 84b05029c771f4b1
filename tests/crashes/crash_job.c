/* Draws a job's sizes and its true machine from a seed. */
#include "crashes/crash_job.h"

#include "support/testing.h"

/* Sizes are whole millimetres, so that the faces lie on the simulation's grid. */
static double whole(crash_job *job, int least, int most)
{
    return least + random_below(&job->seed, most - least + 1);
}

static point within(crash_job *job, point least, point most)
{
    point at = {0};
    at.x = random_between(&job->seed, least.x, most.x);
    at.y = random_between(&job->seed, least.y, most.y);
    at.z = random_between(&job->seed, least.z, most.z);
    return at;
}

static void choose_mill_tools(crash_job *job)
{
    job->tools[FACE_MILL] = (job_tool){END_MILL, .d = 16, .cut = 10, .stickout = 30, .holder_d = 32};
    job->tools[SLOT_MILL] = (job_tool){END_MILL, .d = 8, .cut = 12, .stickout = 22, .holder_d = 25};
    job->tools[TWIST_DRILL] = (job_tool){DRILL, .d = 5, .cut = 18, .stickout = 28, .holder_d = 25};
    job->tool_count = 3;
    for (int i = 1; i <= job->tool_count; i++)
        job->tools[i].length.z = random_between(&job->seed, 70, 150);
    /* A router has one cutter, and its work zero is touched off with it. */
    if (job->dialect == GRBL) {
        job->tools[1] = job->tools[SLOT_MILL];
        job->tools[1].length.z = 0;
        job->tool_count = 1;
    }
}

static void clamp_block(crash_job *job, double height, double jaw_top)
{
    milled_part *part = &job->milled;
    double half = whole(job, 20, 24);
    part->block = (box){{-half, -15, -height}, {half, 15, 0}};
    job->stock = part->block;
    job->stock.most.z = whole(job, 1, 2);
    part->fixtures[0] = (box){{-18, -25, -height - 6}, {18, -15, jaw_top}};
    part->fixtures[1] = (box){{-18, 15, -height - 6}, {18, 25, jaw_top}};
    part->fixture_count = 2;
}

/* A step along the front and a slot across, beside two clamps that stand above the stock. */
static void design_for_mill(crash_job *job)
{
    milled_part *part = &job->milled;
    clamp_block(job, 20, -12);
    double end = part->block.most.x;
    double middle = whole(job, -2, 2);
    part->slots[0] = (box){{-end - 1, -16, -whole(job, 3, 6)}, {end + 1, -10, 1}};
    part->slots[1] = (box){{middle - 4, -16, -whole(job, 7, 9)}, {middle + 4, 16, 1}};
    part->slot_count = 2;
    part->fixtures[2] = (box){{-30, 34, -26}, {30, 42, whole(job, 10, 20)}};
    part->fixtures[3] = (box){{end + 22, -25, -26}, {end + 30, 25, whole(job, 10, 20)}};
    part->fixture_count = 4;
    part->hole_count = job->dialect == GRBL ? 0 : 2;
    for (int i = 0; i < part->hole_count; i++) {
        part->holes[i].mouth = (point){i ? 14 : -14, whole(job, -4, 8), 0};
        part->holes[i].depth = whole(job, 8, 14);
    }
}

/* Two slanting holes, and a slot along one side. */
static void design_for_trunnion(crash_job *job)
{
    milled_part *part = &job->milled;
    clamp_block(job, 30, -24);
    part->side = (tilt){90, 90 * whole(job, -1, 1)};
    double end = part->block.most.x;
    const box sides[] = {{{-end - 1, -16, -14}, {-end + 3, 16, -6}},
                         {{-end - 1, -16, -14}, {end + 1, -12, -6}},
                         {{end - 3, -16, -14}, {end + 1, 16, -6}}};
    part->slots[0] = sides[(int)part->side.c / 90 + 1];
    part->slot_count = 1;
    part->hole_count = 2;
    for (int i = 0; i < part->hole_count; i++) {
        part->holes[i] = (hole){.mouth = {i ? 8 : -8, whole(job, -3, 3), 0}, .depth = 7};
        part->holes[i].direction.a = 5 * whole(job, 4, 9);
        part->holes[i].direction.c = 10 * whole(job, -8, 8);
    }
}

static void set_up_mill(crash_job *job)
{
    true_machine *truth = &job->truth;
    truth->origins[0] = within(job, (point){-150, -150, -450}, (point){150, 150, -350});
    truth->origins[1] = plus(truth->origins[0], within(job, (point){-30, -30, -20}, (point){30, 30, 5}));
    truth->start = plus(truth->origins[0], within(job, (point){-90, -90, 0}, (point){90, 90, 0}));
    truth->changer = plus(truth->origins[0], within(job, (point){-90, -90, 0}, (point){90, 90, 0}));
    truth->start.z = truth->changer.z = 0;
    truth->changer_moves = random_below(&job->seed, 3) > 0;
    truth->home_cancels_length = is_fanuc_like(job->dialect) && random_below(&job->seed, 2);
    if (job->kind == TRUNNION && random_below(&job->seed, 2)) {
        truth->start_angles.a = whole(job, -90, 90);
        truth->start_angles.c = whole(job, -170, 170);
    }
}

static void choose_lathe_tools(crash_job *job)
{
    job->tools[TURNER] = (job_tool){TURNING_TOOL, .corner = 0.8, .cut = 10};
    job->tools[LATHE_DRILL] = (job_tool){DRILL, .d = 16, .cut = 40, .stickout = 50, .holder_d = 32};
    job->tools[BORER] = (job_tool){BORING_BAR, .d = 12, .corner = 0.4, .cut = 6, .stickout = 50};
    job->tools[GROOVER] = (job_tool){BLADE, .d = 3, .cut = 15};
    job->tool_count = 4;
    for (int i = 1; i <= job->tool_count; i++) {
        double reach = job->tools[i].stickout / 2;
        job->tools[i].length = within(job, (point){40, 0, 20 + reach}, (point){90, 0, 45 + reach});
    }
}

static void draw_outline(turned_part *part, double back)
{
    double r = part->radius;
    const double corners[][2] = {{0, back},
                                 {r, back},
                                 {r, part->steps[0]},
                                 {r - 2, part->steps[0]},
                                 {r - 2, part->groove},
                                 {r - 5, part->groove},
                                 {r - 5, part->groove + 3},
                                 {r - 2, part->groove + 3},
                                 {r - 2, part->steps[1]},
                                 {r - 4, part->steps[1]},
                                 {r - 4, 0},
                                 {10, 0},
                                 {10, part->bores[1]},
                                 {9, part->bores[1]},
                                 {9, part->bores[0]},
                                 {8, part->bores[0]},
                                 {8, part->drilled + 8 * DRILL_POINT},
                                 {0, part->drilled}};
    part->outline_count = sizeof corners / sizeof *corners;
    for (int i = 0; i < part->outline_count; i++)
        part->outline[i] = (point){corners[i][0], 0, corners[i][1]};
}

static void design_for_lathe(crash_job *job)
{
    turned_part *part = &job->turned;
    part->radius = whole(job, 20, 28);
    part->steps[0] = -whole(job, 30, 36);
    part->steps[1] = -whole(job, 10, 16);
    part->bores[0] = -whole(job, 11, 16);
    part->bores[1] = -whole(job, 4, 8);
    part->groove = -whole(job, 22, 27);
    part->drilled = -whole(job, 24, 30);
    part->chuck_radius = whole(job, 50, 80);
    part->chuck_face = -whole(job, 42, 52);
    job->stock = (box){{0, 0, -70}, {part->radius, 0, 1}};
    draw_outline(part, job->stock.least.z);
}

static void set_up_lathe(crash_job *job)
{
    true_machine *truth = &job->truth;
    truth->origins[0] = within(job, (point){-340, 0, -450}, (point){-240, 0, -250});
    truth->origins[1] = plus(truth->origins[0], within(job, (point){0, 0, -30}, (point){0, 0, 10}));
}

crash_job crash_job_new(machine_kind kind, dialect language, int number)
{
    crash_job job = {.kind = kind, .dialect = language, .number = number};
    job.seed = 100 * (uint64_t)number + 10 * (uint64_t)kind + (uint64_t)language;
    job.truth.dog_leg = language == HAAS || (language == FANUC && number % 2);
    if (kind == LATHE) {
        choose_lathe_tools(&job);
        design_for_lathe(&job);
        set_up_lathe(&job);
    } else {
        choose_mill_tools(&job);
        (kind == MILL ? design_for_mill : design_for_trunnion)(&job);
        set_up_mill(&job);
    }
    return job;
}
