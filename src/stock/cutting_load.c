#include "stock/cutting_load.h"

#include "ir/path.h"
#include "stock/legs.h"

enum { MOST_STEPS = 1000000, CORNER_STATIONS = 5 };

static const double chord_error = 5e-4;
static const double largest_turn = 0.25 * DEGREE;
static const double sharp_cosine = 0.96;
/* The heading turns by no more between two stations. */
static const double station_turn = 12 * DEGREE;
/* In mm: the nearest that a station stands to a corner. */
static const double finest_spacing = 0.04;
static const double usual_core = 0.8;
static const double carbide_modulus = 600;

void cutting_start(cutting *self, const pass_context *run, void (*take)(void *context, cut_station *next),
                   void *context)
{
    self->job = run->job;
    self->scene = run->scene;
    self->diag = run->diag;
    self->law = run->forces->law;
    self->take = take;
    self->context = context;
    placement_start(&self->where, run->machine, self->job);
    self->raw = self->scene->stock;
}

void cutting_free(cutting *self)
{
    history_free(&self->past);
}

static bool is_turned(const cutting *self)
{
    return self->where.machine->kind == KIND_LATHE;
}

static bool is_insert(const cutting *self)
{
    return self->cutter.sweeper.is_insert;
}

static void hold_bar(cutting *self, location at)
{
    self->has_failed = !bar_hold(&self->bar, &self->job->set, self->law.modulus, &self->raw, self->diag);
    self->has_bending = self->bar.beam.span > 0;
    if (self->needs_bending && !self->has_bending)
        self->has_failed =
            !diag_error(self->diag, at,
                        "springback depends on how the work is held; give --set work.holding=centres "
                        "or chuck or chuck-tailstock, with the stock beyond centres.origin");
}

static void describe_flutes(cutting *self, location at)
{
    const tool *sizes = &self->cutter.sizes;
    const double fluted = sizes->cut > 0 ? fmin(sizes->cut, sizes->stickout) : sizes->stickout;
    const double modulus = 1000 * (sizes->modulus > 0 ? sizes->modulus : carbide_modulus);
    const double widest = fmax(sizes->top, sizes->diameter);
    /* A taper bends as the cylinder does that gives as much under a force at its tip. */
    const double core =
        (sizes->core > 0 ? sizes->core : usual_core) * pow(sizes->diameter * widest * widest * widest, 0.25);
    self->flutes = (fluted_cutter){
        (int)sizes->flutes,
        tan(sizes->helix * DEGREE) / (sizes->diameter / 2),
        {fluted, sizes->stickout, 1 / (modulus * beam_inertia(core)),
         1 / (modulus * beam_inertia(sizes->shank_diameter > 0 ? sizes->shank_diameter : widest)),
         self->job->set.machine.compliance / 1000},
        sizes->shape == SHAPE_FACE ? 0 : sizes->runout};
    self->has_edges = sizes->flutes >= 1 && !is_turned(self) && sizes->pitch == 0;
    self->has_bending = sizes->stickout > 0;
    if (sizes->flutes > TURN_MOST_STEPS || sizes->flutes > floor(sizes->flutes) || sizes->helix > 80 ||
        sizes->core > 1)
        self->has_failed = !diag_error(
            self->diag, at, "tool %d: flutes is a whole number up to %d, helix up to 80, and core up to 1",
            sizes->number, TURN_MOST_STEPS);
    if (fabs(self->flutes.runout) > fmin(1, sizes->diameter / 4))
        self->has_failed = !diag_error(
            self->diag, at, "tool %d: a runout of %g mm is not credible; give it in mm, as in runout=0.02",
            sizes->number, sizes->runout);
}

static void mount(cutting *self, location at)
{
    scene whole = *self->scene;
    whole.stock = self->raw;
    self->is_mounted = true;
    self->has_cutter = assembly_mount(&self->cutter, &self->where, &whole, &self->job->set, 0, self->diag);
    if (!self->has_cutter || self->raw.kind == BLANK_NONE)
        return;
    if (!self->past.raw &&
        !history_init(&self->past, &self->raw, self->job->set.stock.resolution, is_turned(self)))
        self->past.material.out_of_memory = true;
    history_mount(&self->past, &self->cutter.sweeper, self->cutter.is_necked);
    self->has_edges = is_insert(self);
    self->spacing = is_insert(self) ? 0.5 : fmin(fmax(self->cutter.sizes.diameter / 8, 0.1), 2);
    (is_insert(self) ? hold_bar : describe_flutes)(self, at);
}

/* False, with an error, where a cut cannot be followed. A drill or a tap needs only its size. */
static bool is_described(cutting *self, const operation *op, bool is_axial)
{
    const tool *sizes = &self->cutter.sizes;
    const int number = self->where.state.tool < 0 ? 1 : self->where.state.tool;
    if (self->raw.kind == BLANK_NONE)
        return diag_error(self->diag, op->at, "forces need the stock; give --stock, as in --stock %s",
                          is_turned(self) ? "cylinder:80,-200,0" : "box:0,0,-20,100,60,0");
    if (!self->has_cutter)
        return diag_error(self->diag, op->at, "forces need this tool's sizes; give them, as in --tool %d=%s",
                          number,
                          is_turned(self) ? "turn,nose=0.8,lead=95,minor=5"
                                          : "flat,d=8,flutes=4,helix=30,cut=20,stickout=40");
    if (!self->has_edges && sizes->pitch == 0 && !is_turned(self) && !self->needs_bending &&
        (is_axial || tool_is_drill(sizes)) && self->samples_each_move)
        diag_warn_once(self->diag, op->at,
                       "no force is computed for this cut, since tool %d is given no flutes", sizes->number);
    if (is_axial || is_turned(self) || tool_is_drill(sizes) || sizes->pitch > 0)
        return true;
    if (!self->has_edges)
        return diag_error(self->diag, op->at,
                          "forces need this tool's teeth; add flutes and helix to --tool %d", sizes->number);
    return self->has_bending || !self->needs_bending ||
           diag_error(
               self->diag, op->at,
               "deflection needs this tool's length out of its holder; add stickout and cut to --tool %d",
               sizes->number);
}

static double minutes_of(const pose *from, const operation *op, double speed)
{
    const feed_rate feed = op->move.feed;
    const double way = feed.mode == FEED_INVERSE_TIME ? 1
                       : feed.mode == FEED_ANGULAR    ? path_turn(from, &op->move.to)
                                                      : path_length(from, op);

    return way / (feed.mode == FEED_PER_TURN ? feed.rate * speed : feed.rate);
}

static double speed_at(const spindle_state *spindle, double radius)
{
    if (spindle->surface <= 0)
        return spindle->has_speed ? spindle->speed : 0;
    return fmin(spindle->surface / (FULL_TURN * fmax(fabs(radius), 0.01)),
                spindle_most(spindle) > 0 ? spindle_most(spindle) : HUGE_VAL);
}

static tool_stand stand_at(const cutting *self, tool_place at, vec3 heading)
{
    if (is_turned(self))
        return (tool_stand){at.tip, {heading, {heading.z, 0, -heading.x}, {0, 0, 1}}, heading, {0, 0, 0}};
    vec3 forward = vec3_across(heading, at.axis);
    forward =
        vec3_unit(vec3_length(forward) > 1e-9
                      ? forward
                      : vec3_across(fabs(at.axis.x) < 0.9 ? (vec3){1, 0, 0} : (vec3){0, 1, 0}, at.axis));
    const double hand = self->where.state.spindle.turn == SPINDLE_COUNTER ? -1 : 1;
    return (tool_stand){
        at.tip, {forward, vec3_scale(vec3_cross(at.axis, forward), hand), at.axis}, heading, {0, 0, 0}};
}

typedef struct {
    const operation *op;
    pose from;
    double length; /* of the tip's way against the part */
} cut_move;

static void take_station(cutting *self, const cut_move *go, double share, vec3 heading)
{
    cut_station next = {share, self->distance + share * go->length, path_pose(&go->from, go->op, share),
                        .speed = 0};
    const tool_place at = placement_of(&self->where, &next.at);
    next.stand = stand_at(self, at, heading);
    next.speed =
        speed_at(&self->where.state.spindle, is_turned(self) ? at.tip.x : self->cutter.sizes.diameter / 2);
    next.feed = go->length / minutes_of(&go->from, go->op, next.speed) / next.speed /
                (is_insert(self) ? 1 : self->flutes.flutes);
    self->last_station = next.distance;
    self->last_heading = heading;
    self->take(self->context, &next);
    self->last_place = at;
}

static sweep sweep_between(const cutting *self, tool_place from, tool_place to)
{
    leg part = leg_between(from, to);
    if (leg_turns(&part))
        part.move.axis = vec3_turn_toward(from.axis, to.axis, 0.5);
    return is_turned(self) ? leg_lay_flat(&part, &self->cutter).move : part.move;
}

static tool_place place_on(const cutting *self, const cut_move *go, double share)
{
    const pose at = path_pose(&go->from, go->op, share);
    return placement_of(&self->where, &at);
}

/* A step ends at a station, if one is due, and is cut after it. `last` is moved on. */
static void step_to(cutting *self, const cut_move *go, tool_place *last, double share, bool is_due)
{
    const tool_place next = place_on(self, go, share);
    const vec3 way = vec3_sub(next.tip, last->tip);
    const vec3 heading = vec3_length(way) > 1e-12 ? vec3_unit(way) : self->heading;
    const sweep swept = sweep_between(self, *last, next);
    if (self->is_measured && self->note_sweep)
        self->note_sweep(self->context, &swept);
    if (self->is_measured && (is_due || vec3_dot(heading, self->last_heading) < cos(station_turn)))
        take_station(self, go, share, heading);
    if (!self->cuts_nothing)
        history_add(&self->past, &swept, self->is_measured ? self->bend : (vec3){0, 0, 0});
    self->heading = heading;
    *last = next;
}

/* Toward a corner the load may rise within the last tenths of a millimetre, so the stations close up. */
static void walk(cutting *self, const cut_move *go, int steps)
{
    const int stations = (int)fmin(ceil(go->length / self->spacing), MOST_STEPS);
    const int in_station = self->is_measured ? (steps + stations - 1) / stations : steps;
    tool_place last = placement_of(&self->where, &go->from);
    steps = self->is_measured ? in_station * stations : steps;
    const vec3 way = vec3_sub(place_on(self, go, 1.0 / steps).tip, last.tip);
    self->is_sharp = vec3_dot(way, self->heading) <= sharp_cosine * vec3_length(way);
    if (self->is_sharp) {
        self->last_heading = vec3_length(way) > 0 ? vec3_unit(way) : self->last_heading;
        self->last_place = last;
    }
    if (self->is_measured && self->is_sharp && self->samples_corners)
        take_station(self, go, 0, self->last_heading);
    const bool closes_up = self->samples_corners && self->ends_sharply;
    for (int i = 1; i <= steps; i++) {
        for (int k = 1; i == steps && closes_up && k <= CORNER_STATIONS; k++)
            if (ldexp(go->length / steps, -k) > finest_spacing)
                step_to(self, go, &last, 1 - ldexp(1.0 / steps, -k), true);
        step_to(self, go, &last, (double)i / steps,
                i % in_station == 0 &&
                    (self->samples_each_move || closes_up || stations > 1 ||
                     self->distance + go->length - self->last_station > 0.7 * self->spacing));
    }
}

static void follow_cut(cutting *self, const operation *op)
{
    const spindle_state *spindle = &self->where.state.spindle;
    cut_move go = {op, placement_from(&self->where, &op->move.to), 0};
    const double turn = path_turn(&go.from, &op->move.to);
    const int steps = (int)fmin(
        fmax(op->kind == OP_ARC ? path_chords(&go.from, op, chord_error) : 1, ceil(turn / largest_turn)),
        MOST_STEPS);
    const tool_place start = placement_of(&self->where, &go.from);
    const vec3 chord = vec3_sub(place_on(self, &go, 1.0 / steps).tip, start.tip);
    go.length = turn > 0 ? 0 : path_length(&go.from, op);
    for (int i = 0; i < steps && turn > 0; i++)
        go.length += vec3_distance(place_on(self, &go, (double)i / steps).tip,
                                   place_on(self, &go, (i + 1.0) / steps).tip);
    const bool is_thread = op->move.feed.mode == FEED_THREAD;
    if (!is_described(self, op, is_thread || vec3_length(vec3_across(chord, start.axis)) < 1e-9)) {
        self->has_failed = true;
        return;
    }
    const double speed =
        speed_at(spindle, is_turned(self) ? place_on(self, &go, 0.5).tip.x : self->cutter.sizes.diameter / 2);
    self->is_measured =
        self->has_edges && !is_thread && go.length > 1e-9 && spindle_runs(spindle) && speed > 0;
    if (self->has_edges && !is_thread && !(spindle_runs(spindle) && speed > 0))
        diag_warn_once(self->diag, op->at,
                       "this feed has no spindle speed and direction, so its force is not known");
    self->minutes = self->is_measured ? minutes_of(&go.from, op, speed) : 0;
    /* A thread takes too little of the stock to count. */
    if (!is_thread)
        walk(self, &go, steps);
    self->distance += self->is_measured ? go.length : 0;
}

/* Its load is that of one plunge to the bottom. */
static void follow_hole(cutting *self, const operation *op)
{
    const hole *cycle = &op->hole;
    const operation plunge = {
        .kind = OP_LINE, .at = op->at, .move = {.to = hole_at(cycle, cycle->bottom), .feed = cycle->feed}};
    cut_move go = {&plunge, hole_at(cycle, cycle->clearance), fabs(cycle->clearance - cycle->bottom)};
    self->has_failed = !is_described(self, op, true);
    if (self->has_failed || hole_is_tap(cycle) || placement_doubt(&self->where, &go.from))
        return;
    const spindle_state *spindle = &self->where.state.spindle;
    const double speed = speed_at(spindle, self->cutter.sizes.diameter / 2);
    self->is_measured = self->samples_holes && self->has_edges && !is_turned(self) && go.length > 1e-9 &&
                        spindle_runs(spindle) && speed > 0;
    self->minutes = self->is_measured ? minutes_of(&go.from, &plunge, speed) : 0;
    self->heading = (vec3){0};
    walk(self, &go, 1);
    self->heading = (vec3){0};
    self->distance += self->is_measured ? go.length : 0;
}

bool cutting_runs_through(const machine_state *before, const operation *op)
{
    if (op->kind == OP_LINE)
        return op->move.feed.mode != FEED_THREAD && before->position.known == op->move.to.known &&
               path_distance(&before->position, &op->move.to) <= 1e-9 &&
               path_turn(&before->position, &op->move.to) == 0;
    if (op->kind == OP_SPINDLE)
        return op->spindle.turn == before->spindle.turn;
    return op->kind == OP_COMMENT || op->kind == OP_COOLANT || op->kind == OP_CONTACT ||
           op->kind == OP_WORDS || op->kind == OP_PATH_MODE || op->kind == OP_TOOL_SELECT ||
           op->kind == OP_COMPENSATION;
}

void cutting_follow(cutting *self, const operation *op)
{
    const bool cuts = op->kind == OP_LINE || op->kind == OP_ARC;
    const char *doubt = cuts ? placement_doubt(&self->where, &op->move.to) : NULL;
    self->is_measured = false;
    self->runs_through = cutting_runs_through(&self->where.state, op);
    if (self->runs_through) {
        placement_apply(&self->where, op);
        return;
    }
    if (op->kind == OP_STOP && self->distance > 0 && !self->has_doubt)
        diag_warn(self->diag, op->at,
                  "the stock may be changed during this stop; Tram assumes that it is not, but raises no "
                  "later feed");
    self->has_doubt |=
        (op->kind == OP_STOP && self->distance > 0) ||
        (cuts && self->where.part_offset != 0 && self->where.state.work_offset != self->where.part_offset) ||
        op_is_unforeseen(op);
    self->is_mounted &= op->kind != OP_TOOL_CHANGE && op->kind != OP_TOOL_DATA;
    if (op->kind == OP_STOCK && self->raw.kind == BLANK_NONE)
        self->raw = blank_placed_by(op, is_turned(self));
    if ((cuts || op->kind == OP_HOLE) && !self->is_mounted && !self->has_failed)
        mount(self, op->at);
    if (self->past.material.out_of_memory && !self->has_failed)
        self->has_failed = !diag_out_of_memory(self->diag);
    if (cuts && !doubt && !placement_knows_way(&self->where, &op->move.to))
        doubt = placement_doubt(&self->where, &(pose){0});
    if (!self->has_failed && (doubt || op_is_unforeseen(op)))
        diag_warn(self->diag, op->at,
                  "forces are not known here, and the stock that this cuts is assumed to stay: Tram cannot "
                  "follow %s",
                  doubt ? doubt : "this block");
    else if (!self->has_failed && cuts)
        follow_cut(self, op);
    else if (!self->has_failed && op->kind == OP_HOLE)
        follow_hole(self, op);
    if (!self->is_measured)
        self->heading = (vec3){0};
    placement_apply(&self->where, op);
}

static vec3 heading_of(const pose *from, const operation *op, double first, double last)
{
    const pose ends[2] = {path_point(from, op, first), path_point(from, op, last)};
    return vec3_sub(pose_tip(&ends[1]), pose_tip(&ends[0]));
}

/* In the move's own coordinates, which is near enough to choose the stations by. */
static bool ends_sharply(const cutting *self, const recording *path, size_t index, const operation *op)
{
    static const double near = 1e-3;
    machine_state after = self->where.state;
    operation room = {0};
    const vec3 heading = heading_of(&after.position, op, 1 - near, 1);
    for (state_apply(&after, op); ++index < path->count; state_apply(&after, op)) {
        op = recording_at(path, index, &room);
        if (cutting_runs_through(&after, op))
            continue;
        if (op->kind != OP_LINE && op->kind != OP_ARC)
            return true;
        const vec3 next = heading_of(&after.position, op, 0, near);
        return vec3_dot(heading, next) < sharp_cosine * vec3_length(heading) * vec3_length(next);
    }
    return true;
}

void cutting_follow_at(cutting *self, const recording *path, size_t index)
{
    operation room = {0};
    const operation *op = recording_at(path, index, &room);
    self->ends_sharply = (op->kind == OP_LINE || op->kind == OP_ARC) && ends_sharply(self, path, index, op);
    cutting_follow(self, op);
}
