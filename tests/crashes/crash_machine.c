/* The control's modes, the axes, the tool changer and the turret. */
#include "crashes/crash_machine.h"

#include "crashes/crash_material.h"
#include "support/testing.h"

/* No point of a trunnion's work is farther than this from the table's centre, in mm. */
enum { WORK_REACH = 70 };
/* How far a turret's tool swings out as it leaves its station, in mm. */
enum { TURRET_SWING = 150 };

typedef struct {
    double axes[AXES];
} position;

struct crash_machine {
    const crash_job *job;
    crash_material material;
    crash_sighting seen;
    position at; /* of the gauge point */
    int next_block, tool, length, origin;
    motion mode;
    bool spindle, incremental, in_plane;
    tilt plane;
    double cycle_start, cycle_r, cycle_bottom;
};

static point linear(const position *at)
{
    return (point){at->axes[AXIS_X], at->axes[AXIS_Y], at->axes[AXIS_Z]};
}

static tilt rotary(const position *at)
{
    return (tilt){at->axes[AXIS_A], at->axes[AXIS_C]};
}

static position position_of(point at, tilt angles)
{
    return (position){{at.x, at.y, at.z, angles.a, angles.c}};
}

static point on_table(point at, tilt angles)
{
    return plus(TABLE_CENTRE, tilted(minus(at, TABLE_CENTRE), angles));
}

static void touch(crash_machine *self, const position *at, int tool, tool_action action)
{
    const crash_job *job = self->job;
    placed_tool placed = {&job->tools[tool], .axis = {0, 0, 1}, .work_spins = job->kind == LATHE};
    placed.tip = minus(minus(linear(at), job->truth.origins[0]), placed.tool->length);
    if (job->kind == TRUNNION) {
        placed.tip = on_table(placed.tip, rotary(at));
        placed.axis = tilted(placed.axis, rotary(at));
    }
    if (self->seen.harm)
        return;
    self->seen.harm = crash_material_touch(&self->material, &placed, action, &self->seen.where);
    self->seen.tool = tool;
    self->seen.tip = placed.tip;
}

/* In a dog-leg every axis runs at the same speed, and stops when it has arrived. */
static void travel(crash_machine *self, position to, motion how)
{
    const position from = self->at;
    bool dog_leg = how == RAPID && self->job->truth.dog_leg;
    tool_action action = how == RAPID ? AT_RAPID : self->spindle ? CUTTING : SPINDLE_STILL;
    double spans[AXES];
    double longest = 0;
    for (int i = 0; i < AXES; i++) {
        spans[i] = to.axes[i] - from.axes[i];
        longest = fmax(longest, fabs(spans[i]));
    }
    double way = 0;
    for (int i = 0; i < AXES; i++) {
        double span = dog_leg && spans[i] != 0 ? longest : fabs(spans[i]);
        way = i < AXIS_A ? hypot(way, span) : way + radians(span) * WORK_REACH;
    }
    int steps = (int)ceil(way / CRASH_STEP);
    for (int step = 1; step <= steps && !self->seen.harm; step++) {
        double share = (double)step / steps;
        for (int i = 0; i < AXES; i++)
            self->at.axes[i] =
                from.axes[i] +
                (dog_leg ? copysign(fmin(share * longest, fabs(spans[i])), spans[i]) : share * spans[i]);
        touch(self, &self->at, self->tool, action);
    }
    self->at = to;
}

/* Where the control believes that the gauge point stands when the tip is at the work's zero. */
static point believed_zero(const crash_machine *self)
{
    return plus(self->job->truth.origins[self->origin], self->job->tools[self->length].length);
}

/* Haas's dynamic work offset follows the table. */
static tilt working_plane(const crash_machine *self)
{
    return self->job->dialect == HAAS ? rotary(&self->at) : self->plane;
}

static position programmed(const crash_machine *self)
{
    point at = minus(linear(&self->at), believed_zero(self));
    if (self->in_plane)
        at = untilted(on_table(at, rotary(&self->at)), working_plane(self));
    return position_of(at, rotary(&self->at));
}

static void go_to(crash_machine *self, position to, motion how)
{
    point at = linear(&to);
    if (self->in_plane)
        at = plus(TABLE_CENTRE,
                  untilted(minus(tilted(at, working_plane(self)), TABLE_CENTRE), rotary(&self->at)));
    travel(self, position_of(plus(at, believed_zero(self)), rotary(&to)), how);
}

/* Sinumerik's D1 is the edge of whichever tool is loaded. */
static void set_length(crash_machine *self, const block *next)
{
    if (next->sets_length)
        self->length = self->job->dialect == SINUMERIK && next->length ? self->tool : next->length;
}

/* Puts the block's G43 in force. An axis that the block leaves out keeps its coordinate. */
static position target(crash_machine *self, const block *next)
{
    position to = programmed(self);
    set_length(self, next);
    for (int i = 0; i < AXES; i++)
        if (has_axis(next, i))
            to.axes[i] = next->to[i] + (self->incremental ? to.axes[i] : 0);
    return to;
}

/* G81 under G98. */
static void drill_hole(crash_machine *self, const block *next)
{
    position at = target(self, next);
    double level = programmed(self).axes[AXIS_Z];
    if (next->motion == DRILL_CYCLE) {
        self->cycle_start = level;
        self->cycle_r = next->r_plane + (self->incremental ? level : 0);
    }
    if (has_axis(next, AXIS_Z))
        self->cycle_bottom = next->to[AXIS_Z] + (self->incremental ? self->cycle_r : 0);
    const double levels[] = {level, self->cycle_r, self->cycle_bottom,
                             fmax(self->cycle_start, self->cycle_r)};
    for (int i = 0; i < 4; i++) {
        at.axes[AXIS_Z] = levels[i];
        go_to(self, at, i == 2 ? FEED : RAPID);
    }
}

static void run_move(crash_machine *self, const block *next)
{
    if (next->motion != MODAL)
        self->mode = next->motion;
    if (self->mode == DRILL_CYCLE)
        drill_hole(self, next);
    else
        go_to(self, target(self, next), self->mode);
}

static void home_axes(crash_machine *self, unsigned axes)
{
    position to = self->at;
    for (int i = 0; i < AXES; i++)
        if (axes >> i & 1)
            to.axes[i] = 0;
    travel(self, to, RAPID);
}

static void run_home(crash_machine *self, const block *next)
{
    const crash_job *job = self->job;
    if (next->kind == RETURN_BY_ZERO) {
        self->incremental = false;
        go_to(self, target(self, next), RAPID);
    }
    home_axes(self, next->axes);
    if (job->dialect == APT)
        home_axes(self, HAS_XY);
    if (next->kind == MACHINE_MOVE)
        self->mode = RAPID;
    if (next->kind == REFERENCE_RETURN && !calls_length(job->dialect))
        self->incremental = job->kind != LATHE || job->dialect == LINUXCNC;
    if (next->kind == MACHINE_MOVE ? job->dialect == SINUMERIK
                                   : job->truth.home_cancels_length && has_axis(next, AXIS_Z))
        self->length = 0;
}

/* The turret turns about an axis parallel to Z. Seen from the spinning work, each tool that passes comes in
 * along X to its station and goes out again. */
static void index_turret(crash_machine *self, int tool)
{
    if (tool == self->tool)
        return;
    int way = tool > self->tool ? 1 : -1;
    for (int passing = self->tool; passing != tool + way; passing += way)
        for (int step = 0; step * CRASH_STEP < TURRET_SWING; step++) {
            position swung = self->at;
            swung.axes[AXIS_X] += step * CRASH_STEP;
            touch(self, &swung, passing, INDEXING);
        }
}

static void change_tool(crash_machine *self, int tool)
{
    const crash_job *job = self->job;
    if (job->dialect == GRBL)
        return;
    if (job->kind == LATHE)
        index_turret(self, tool);
    else
        home_axes(self, HAS_Z);
    if (job->truth.changer_moves)
        travel(self, position_of(job->truth.changer, rotary(&self->at)), RAPID);
    if (job->kind != LATHE || job->dialect == LINUXCNC)
        self->spindle = false;
    self->tool = tool;
    if (calls_length(job->dialect))
        self->length = tool;
}

/* Two pairs of angles face the plane. Fanuc takes the nearer; the others are told to take the positive A. */
static void swing_into_plane(crash_machine *self)
{
    tilt now = rotary(&self->at);
    tilt ways[2] = {self->plane, {-self->plane.a, self->plane.c + 180}};
    double turns[2];
    for (int i = 0; i < 2; i++) {
        ways[i].c = now.c + remainder(ways[i].c - now.c, 360);
        turns[i] = fabs(ways[i].a - now.a) + fabs(ways[i].c - now.c);
    }
    bool second = self->job->dialect == FANUC ? turns[1] < turns[0] : ways[0].a < 0;
    if (self->in_plane)
        travel(self, position_of(linear(&self->at), ways[second]), RAPID);
}

static void run_block(crash_machine *self, const block *next)
{
    if (next->kind == TOOL_CALL)
        change_tool(self, next->number);
    if (next->kind == MOVE)
        run_move(self, next);
    else
        set_length(self, next);
    if (is_home(next))
        run_home(self, next);
    if (next->kind == ABSOLUTE)
        self->incremental = false;
    if (next->kind == WORK_OFFSET)
        self->origin = next->number;
    if (next->kind == SPINDLE_ON || next->kind == SPINDLE_OFF)
        self->spindle = next->kind == SPINDLE_ON;
    if (next->kind == CYCLE_OFF && self->mode == DRILL_CYCLE)
        self->mode = RAPID;
    if (next->kind == PLANE_ON || next->kind == PLANE_OFF) {
        self->in_plane = next->kind == PLANE_ON;
        self->plane = (tilt){next->to[AXIS_A], next->to[AXIS_C]};
    }
    if (next->kind == PLANE_SWING || (next->kind == PLANE_ON && calls_length(self->job->dialect)))
        swing_into_plane(self);
}

crash_machine *crash_machine_new(const crash_job *job)
{
    crash_machine *self = malloc(sizeof *self);
    assert_non_null(self);
    /* The last tool is still loaded from the part before. */
    *self = (crash_machine){.job = job,
                            .material = crash_material_new(job),
                            .at = position_of(job->truth.start, job->truth.start_angles),
                            .tool = job->tool_count,
                            .length = calls_length(job->dialect) ? job->tool_count : 0,
                            .mode = RAPID};
    return self;
}

void crash_machine_free(crash_machine *self)
{
    free(self->material.points);
    free(self);
}

crash_sighting crash_machine_step(crash_machine *self, const crash_program *program)
{
    if (!self->seen.harm) {
        self->seen.block = self->next_block++;
        run_block(self, &program->blocks[self->seen.block]);
    }
    return self->seen;
}

crash_sighting crash_machine_try(const crash_machine *self, const crash_program *program)
{
    crash_machine copy = *self;
    copy.material = crash_material_copy(&self->material);
    while (copy.next_block < program->count && !copy.seen.harm)
        crash_machine_step(&copy, program);
    free(copy.material.points);
    return copy.seen;
}
