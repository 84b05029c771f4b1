/* Sound programs, in the habits of several machinists: the seed chooses how each goes home and comes back. */
#include "crashes/crash_program.h"

#include "support/testing.h"

typedef struct {
    const crash_job *job;
    crash_program *program;
    uint64_t seed;
    block_kind home;
    bool uses_plane, in_plane;
    motion mode;
    int tool;
    point shift; /* from a tilted plane's coordinates to those that are written */
    point at;
} machinist;

static bool chooses(machinist *self)
{
    return random_below(&self->seed, 2);
}

static block *add(machinist *self, block next)
{
    assert_true(self->program->count < MOST_BLOCKS - 1);
    self->program->blocks[self->program->count] = next;
    return &self->program->blocks[self->program->count++];
}

static void say(machinist *self, block_kind kind)
{
    add(self, (block){.kind = kind});
}

/* Klartext and APT have no modal rapid, and APT gives every coordinate. */
static block *move(machinist *self, motion how, unsigned axes, point to)
{
    dialect language = self->job->dialect;
    bool modal = how == self->mode && language != HEIDENHAIN && language != APT;
    self->mode = how;
    self->at = (point){axes & HAS_X ? to.x : self->at.x, axes & HAS_Y ? to.y : self->at.y,
                       axes & HAS_Z ? to.z : self->at.z};
    point written = plus(self->at, self->shift);
    return add(self, (block){.motion = modal ? MODAL : how,
                             .axes = language == APT ? HAS_XY | HAS_Z : axes,
                             .to = {written.x, written.y, written.z}});
}

static block *move_axis(machinist *self, motion how, unsigned axis, double to)
{
    return move(self, how, axis, (point){to, to, to});
}

static void go_home(machinist *self, unsigned axes)
{
    dialect language = self->job->dialect;
    bool incremental = self->job->kind == LATHE ? language == LINUXCNC : !calls_length(language);
    add(self, (block){.kind = self->home, .axes = axes});
    if (self->home == REFERENCE_RETURN && incremental)
        say(self, ABSOLUTE);
    self->mode = MODAL;
}

static void load(machinist *self, int tool)
{
    const crash_job *job = self->job;
    bool with_offset = job->kind == LATHE && job->dialect != LINUXCNC;
    if (self->tool && chooses(self))
        say(self, SPINDLE_OFF);
    if (job->dialect != GRBL || !self->tool) {
        self->tool = job->dialect == GRBL ? 1 : tool;
        add(self, (block){TOOL_CALL, .number = self->tool, .sets_length = with_offset, .length = self->tool});
    }
    if (job->kind == LATHE && !with_offset)
        add(self, (block){LENGTH_OFFSET, .sets_length = true, .length = tool});
    if (job->dialect != APT)
        say(self, WORK_OFFSET);
    say(self, SPINDLE_ON);
}

/* From home to a height above everything, with the length offset stated again. */
static void approach(machinist *self, point to)
{
    dialect language = self->job->dialect;
    bool with_move = is_fanuc_like(language) || (language == MACH3 && chooses(self));
    bool z_first = self->job->kind == MILL && random_below(&self->seed, 3) == 0;
    if (language == APT) {
        move(self, RAPID, HAS_XY | HAS_Z, to);
        return;
    }
    if (!z_first)
        move(self, RAPID, HAS_XY, to);
    if (!with_move && language != GRBL && language != HEIDENHAIN)
        add(self, (block){LENGTH_OFFSET, .sets_length = true, .length = self->tool});
    block *down = move(self, RAPID, HAS_Z, to);
    down->sets_length = with_move;
    down->length = self->tool;
    if (z_first)
        move(self, RAPID, HAS_XY, to);
}

/* Out of the cut, to just above the surface or to well above it, and then home. */
static void depart(machinist *self, double surface)
{
    bool high = self->job->dialect == APT || chooses(self);
    move_axis(self, RAPID, HAS_Z, surface + (high ? 40 : 5));
    go_home(self, HAS_Z);
    if (self->in_plane)
        say(self, PLANE_OFF);
    self->in_plane = false;
}

static void turn_table(machinist *self, tilt to)
{
    add(self, (block){.motion = RAPID, .axes = HAS_AC, .to = {[AXIS_A] = to.a, [AXIS_C] = to.c}});
    self->mode = RAPID;
}

static void face_toward(machinist *self, tilt to)
{
    dialect language = self->job->dialect;
    if (!self->uses_plane) {
        turn_table(self, to);
        self->shift = minus(TABLE_CENTRE, untilted(TABLE_CENTRE, to));
        return;
    }
    if (language == HAAS)
        turn_table(self, to);
    if (is_fanuc_like(language))
        add(self, (block){LENGTH_OFFSET, .sets_length = true});
    add(self,
        (block){PLANE_ON, .axes = language == HAAS ? 0 : HAS_AC, .to = {[AXIS_A] = to.a, [AXIS_C] = to.c}});
    if (language == FANUC)
        say(self, PLANE_SWING);
    self->in_plane = true;
}

static void mill_top(machinist *self)
{
    load(self, FACE_MILL);
    if (self->job->kind == TRUNNION)
        turn_table(self, (tilt){0, 0});
    double d = self->job->tools[self->tool].d;
    double x = -self->job->stock.most.x - d / 2 - 2;
    int passes = d > 10 ? 3 : 5;
    double stepover = 30.0 / passes;
    approach(self, (point){x, stepover / 2 - 15, 40});
    move_axis(self, RAPID, HAS_Z, 5);
    move_axis(self, FEED, HAS_Z, 0);
    for (int i = 0; i < passes; i++) {
        if (i > 0)
            move_axis(self, FEED, HAS_Y, self->at.y + stepover);
        move_axis(self, FEED, HAS_X, -self->at.x);
    }
    depart(self, 0);
}

static void mill_step_and_slot(machinist *self)
{
    const box *step = &self->job->milled.slots[0];
    const box *slot = &self->job->milled.slots[1];
    load(self, SLOT_MILL);
    approach(self, (point){step->least.x - 5, step->most.y - 4, 40});
    move_axis(self, RAPID, HAS_Z, 5);
    move_axis(self, FEED, HAS_Z, step->least.z);
    move_axis(self, FEED, HAS_X, step->most.x + 5);
    move_axis(self, RAPID, HAS_Z, 5);
    move(self, RAPID, HAS_XY, (point){slot->least.x + 4, 20, 0});
    move_axis(self, FEED, HAS_Z, slot->least.z);
    move_axis(self, FEED, HAS_Y, -20);
    depart(self, 0);
}

/* From above the first hole. Without a canned cycle, the drill is left at the bottom of the last. */
static void drill_holes(machinist *self, const hole *holes, int count)
{
    dialect language = self->job->dialect;
    bool canned = !calls_length(language) && chooses(self);
    for (int i = 0; i < count; i++) {
        point mouth = untilted(holes[i].mouth, holes[i].direction);
        point bottom = {mouth.x, mouth.y, mouth.z - holes[i].depth};
        if (canned) {
            move(self, DRILL_CYCLE, HAS_XY | HAS_Z, bottom)->r_plane = mouth.z + 5 + self->shift.z;
            continue;
        }
        move_axis(self, RAPID, HAS_Z, mouth.z + 5);
        if (i > 0)
            move(self, RAPID, HAS_XY, mouth);
        move(self, FEED, HAS_Z, bottom);
    }
    if (canned)
        say(self, CYCLE_OFF);
}

static void drill_from_home(machinist *self, const hole *holes, int count)
{
    point mouth = untilted(holes->mouth, holes->direction);
    approach(self, (point){mouth.x, mouth.y, mouth.z + 40});
    drill_holes(self, holes, count);
    depart(self, mouth.z);
}

static void mill_side(machinist *self)
{
    const milled_part *part = &self->job->milled;
    point corner = untilted(part->block.most, (tilt){0, part->side.c});
    double end = round(fabs(corner.x)) + 6;
    double face = round(fabs(corner.y));
    load(self, SLOT_MILL);
    face_toward(self, part->side);
    approach(self, (point){-end, -10, face + 40});
    move_axis(self, RAPID, HAS_Z, face + 5);
    move_axis(self, FEED, HAS_Z, face - 3);
    move_axis(self, FEED, HAS_X, end);
    depart(self, face);
}

static void mill(machinist *self)
{
    const milled_part *part = &self->job->milled;
    go_home(self, HAS_Z);
    mill_top(self);
    if (self->job->kind == MILL) {
        mill_step_and_slot(self);
        if (part->hole_count) {
            load(self, TWIST_DRILL);
            drill_from_home(self, part->holes, part->hole_count);
        }
    } else {
        load(self, TWIST_DRILL);
        for (int i = 0; i < part->hole_count; i++) {
            face_toward(self, part->holes[i].direction);
            drill_from_home(self, &part->holes[i], 1);
        }
        mill_side(self);
        go_home(self, HAS_AC);
    }
    if (self->job->dialect != APT)
        go_home(self, HAS_XY);
}

static void turn_outside(machinist *self)
{
    const turned_part *part = &self->job->turned;
    move(self, RAPID, HAS_XZ, (point){part->radius + 2, 0, 3});
    move_axis(self, RAPID, HAS_Z, 0);
    move_axis(self, FEED, HAS_X, -0.8);
    for (int i = 0; i < 2; i++) {
        move_axis(self, RAPID, HAS_Z, 2);
        move_axis(self, RAPID, HAS_X, part->radius - 2 - 2 * i);
        move_axis(self, FEED, HAS_Z, part->steps[i]);
        move_axis(self, FEED, HAS_X, part->radius + 1);
    }
    if (chooses(self))
        move_axis(self, RAPID, HAS_Z, 3);
}

static void drill_on_centre(machinist *self)
{
    move(self, RAPID, HAS_XZ, (point){0, 0, 3});
    move_axis(self, FEED, HAS_Z, self->job->turned.drilled);
    move_axis(self, RAPID, HAS_Z, 3);
}

static void bore(machinist *self)
{
    for (int i = 0; i < 2; i++) {
        move(self, RAPID, i ? HAS_X : HAS_XZ, (point){9 + i, 0, 3});
        move_axis(self, FEED, HAS_Z, self->job->turned.bores[i]);
        move_axis(self, FEED, HAS_X, 7.5 + i);
        move_axis(self, RAPID, HAS_Z, 3);
    }
}

static void cut_groove(machinist *self)
{
    const turned_part *part = &self->job->turned;
    move(self, RAPID, HAS_XZ, (point){part->radius + 2, 0, 3});
    move_axis(self, RAPID, HAS_Z, part->groove);
    move_axis(self, FEED, HAS_X, part->radius - 5);
    move_axis(self, RAPID, HAS_X, part->radius + 2);
}

static void send_turret_home(machinist *self)
{
    bool together = chooses(self);
    go_home(self, together ? HAS_XZ : HAS_X);
    if (!together)
        go_home(self, HAS_Z);
}

static void turn(machinist *self)
{
    void (*const operations[])(machinist *) = {
        [TURNER] = turn_outside, [LATHE_DRILL] = drill_on_centre, [BORER] = bore, [GROOVER] = cut_groove};
    const int orders[][MOST_TOOLS] = {{TURNER, LATHE_DRILL, BORER, GROOVER},
                                      {TURNER, GROOVER, LATHE_DRILL, BORER}};
    const int *order = orders[chooses(self)];
    send_turret_home(self);
    for (int i = 0; i < MOST_TOOLS; i++) {
        load(self, order[i]);
        operations[order[i]](self);
        send_turret_home(self);
    }
}

void crash_sound_program(const crash_job *job, crash_program *program)
{
    machinist self = {.job = job, .program = program, .seed = job->seed, .home = REFERENCE_RETURN};
    program->count = 0;
    self.uses_plane = job->dialect != LINUXCNC && job->number % 3 != 1;
    if (job->kind != LATHE && job->dialect != APT && (calls_length(job->dialect) || chooses(&self)))
        self.home = MACHINE_MOVE;
    (job->kind == LATHE ? turn : mill)(&self);
    say(&self, SPINDLE_OFF);
}
