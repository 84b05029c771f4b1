/* --correct interference: moves the cutter just clear of the part and the fixtures, and leaves a clear move
 * as it is. Where the cutter is pinched, it names the largest one that fits. interference/remedy.c chooses a
 * lift or a slide for one place, and interference/detour.c makes a path of those places. */

#include "check/motion/inspection.h"
#include "correct/interference/arc.h"
#include "correct/interference/detour.h"
#include "correct/interference/left_alone.h"
#include "correct/interference/mistake.h"
#include "correct/interference/remaining_stock.h"
#include "correct/passes.h"
#include "ir/path.h"
#include "ir/recording.h"

enum { MOST_HELD = 256 };

/* Points that lie this near to a straight line are left out, in mm. */
static const double straight = 7e-4;

typedef struct {
    pass base;
    recording source; /* held, so that a move knows whether a thread follows it */
    recording made;   /* held, so that the mark can tell whether anything has changed */
    remaining_stock remaining;
    bool has_refused, has_named_mistake; /* for this tool */
    axis_set beside;                     /* for left_to_control */
    bool is_changed;                     /* the present move */
    placement where;                     /* of the source */
    clearing tool;
    bool is_mounted, has_cutter;
    vec3 shift;                    /* of the tool, from where the source has it */
    double largest, largest_taper; /* diameters that would fit */
    location narrowest;            /* where the cutter is pinched most; its line is 0 for nowhere */
    const operation *op;
    bool may_merge;
    station sent, last;
    vec3 held[MOST_HELD]; /* since the point that was sent */
    size_t held_count;
} interference_state;

static void send(interference_state *self, const operation *op)
{
    state_apply(&self->base.state, op);
    recording_add(&self->made, op);
    self->made.out_of_memory |= !remaining_follow(&self->remaining, self->base.context,
                                                  self->has_cutter ? &self->tool.cutter : NULL, op);
}

static void note_pinch(void *context, tool_place at, vec3 heading)
{
    interference_state *self = context;
    if (self->narrowest.line == 0)
        self->largest = self->largest_taper = self->tool.cutter.sizes.diameter;
    double largest = remedy_largest(&self->tool, at, heading, self->largest);
    if (self->narrowest.line == 0 || largest < self->largest - 2e-3)
        self->narrowest = self->op->at;
    self->largest = largest;
    if (self->tool.cutter.sizes.shape == SHAPE_TAPER)
        self->largest_taper = fmin(self->largest_taper, remedy_taper(&self->tool, at, heading));
}

/* To a hundredth of a millimetre, and not for the lack of a micron. */
static double rounded_down(double diameter)
{
    return floor(diameter * 100 + 0.3) / 100;
}

static void close_tool(interference_state *self)
{
    const tool *sizes = &self->tool.cutter.sizes;
    const char *const cause = "the cutter does not fit between the walls here, and no lift or slide helps";
    diagnostics *diag = self->base.context->diag;
    if (self->narrowest.line > 0) {
        double ratio = sizes->top / sizes->diameter;
        double tip = self->largest_taper > 0 ? fmin(self->largest_taper, self->largest) : self->largest;
        if (self->largest == 0)
            diag_refuse(diag, self->narrowest, "%s; nor does a smaller cutter of this shape", cause);
        else if (sizes->shape != SHAPE_TAPER)
            diag_refuse(diag, self->narrowest, "%s; the largest that fits is d=%g", cause,
                        rounded_down(self->largest));
        else if (tip > self->largest - 0.01)
            diag_refuse(diag, self->narrowest, "%s; the largest that fits is d=%g,top=%g", cause,
                        rounded_down(tip), rounded_down(rounded_down(tip) * ratio));
        else
            diag_refuse(diag, self->narrowest,
                        "%s; the largest that fits on this path is d=%g,top=%g, or d=%g,top=%g if it may "
                        "slide off its wall",
                        cause, rounded_down(tip), rounded_down(rounded_down(tip) * ratio),
                        rounded_down(self->largest), rounded_down(rounded_down(self->largest) * ratio));
    }
    self->narrowest.line = 0;
    self->is_mounted = self->has_refused = self->has_named_mistake = false;
}

static pose pose_at(const interference_state *self, const station *at)
{
    pose to = at->programmed;
    vec3_store(vec3_add(pose_tip(&to), placement_back(&self->where, &to, at->shift)), to.axis);
    return to;
}

/* A move that is given by its time shares it out, and what is added to it goes no faster. */
static feed_rate feed_to(const interference_state *self, const station *at)
{
    const pose from = placement_from(&self->where, &self->op->move.to);
    const move *go = &self->op->move;
    if (go->feed.mode != FEED_INVERSE_TIME && go->feed.mode != FEED_ANGULAR)
        return go->feed;
    double minutes = (go->feed.mode == FEED_ANGULAR ? path_turn(&from, &go->to) : 1) / go->feed.rate;
    double speed =
        fmax(vec3_distance(placement_of(&self->where, &from).tip, placement_of(&self->where, &go->to).tip) /
                 minutes,
             self->base.context->set->rotary.plunge_feed);
    return (feed_rate){1 / fmax(fmax(minutes * (at->share - self->sent.share),
                                     vec3_distance(at->shift, self->sent.shift) / speed),
                                1e-6),
                       FEED_INVERSE_TIME};
}

static void note_shift(const interference_state *self, location at, double distance)
{
    findings *found = self->base.context->found;
    if (found->correction.first_line == 0)
        found->correction.first_line = at.line;
    found->correction.last_line = at.line;
    if (distance > found->correction.farthest) {
        found->correction.farthest = distance;
        found->correction.farthest_line = at.line;
    }
}

/* A holder or a fixture may need any lift. A cutter that is far in the part shows a mistake. */
static void hold_to_limit(interference_state *self, tool_place programmed, vec3 shift)
{
    const pass_context *context = self->base.context;
    const double allowance = self->tool.allowance;
    if (self->op->kind == OP_RAPID || self->has_refused ||
        vec3_length(shift) <= context->set->interference.limit + allowance ||
        remedy_gouge(&self->tool, programmed, (vec3){0}, allowance) <= allowance)
        return;
    self->has_refused = true;
    diag_refuse(
        context->diag, self->op->at,
        "this cut would have to move by more than interference.limit, %g mm, to clear the part; mend its "
        "coordinates or its side of compensation, or check the tool's size and the part's place",
        context->set->interference.limit);
}

static void send_last(interference_state *self)
{
    const pose to = pose_at(self, &self->last);
    const operation op = {.kind = self->op->kind == OP_RAPID ? OP_RAPID : OP_LINE,
                          .at = self->op->at,
                          .move = {.to = to, .feed = feed_to(self, &self->last)}};
    if (pose_moved(&self->base.state.position, &to))
        send(self, &op);
    self->is_changed |= vec3_length(self->last.shift) > 0;
    if (self->is_changed)
        note_shift(self, op.at, vec3_length(self->last.shift));
    self->shift = self->last.shift;
    self->sent = self->last;
    self->held_count = 0;
}

static void take_station(void *context, const station *next)
{
    interference_state *self = context;
    bool is_straight = self->may_merge && self->held_count < MOST_HELD;
    if (!next->is_inherited)
        hold_to_limit(self, (tool_place){vec3_sub(next->place.tip, next->shift), next->place.axis},
                      next->shift);
    for (size_t i = 0; i < self->held_count && is_straight; i++)
        is_straight = vec3_off_line(self->held[i], self->sent.place.tip, next->place.tip) <= straight;
    if (self->held_count > 0 && !is_straight)
        send_last(self);
    self->held[self->held_count++] = next->place.tip;
    self->last = *next;
}

static detour detour_for(interference_state *self, const operation *op)
{
    self->op = op;
    return (detour){.tool = &self->tool,
                    .where = &self->where,
                    .op = op,
                    .tolerance = self->base.context->set->tolerance,
                    .clearance = self->base.context->set->interference.clearance,
                    .limit = self->base.context->set->interference.limit,
                    .has_dog_legs = self->base.context->set->rapid.dog_leg,
                    .take = take_station,
                    .pinch = note_pinch,
                    .context = self};
}

static void warn_of_fixture(const interference_state *self, const operation *op)
{
    scene fixtures_alone = {.part.is_turned = self->tool.scene->part.is_turned,
                            .fixtures = self->tool.scene->fixtures};
    clearing near = self->tool;
    near.scene = &fixtures_alone;
    if (op->kind != OP_RAPID && remedy_is_needed(&near, &self->where, op, false))
        diag_warn(self->base.context->diag, op->at,
                  "this cut now passes a fixture with no room to spare; model the fixture larger by the room "
                  "that you want");
}

/* One that ends deep in the stock is left for the check to refuse. */
static bool crosses_stock(interference_state *self, const operation *op)
{
    if (op->kind != OP_RAPID || !self->remaining.is_given ||
        !remaining_is_met(&self->tool, &self->where, op, self->base.context->set->rapid.dog_leg))
        return false;
    diag_warn_once(
        self->base.context->diag, op->at,
        "this rapid would meet the stock, and is lifted over it if it can be; was it meant as a cut?");
    return true;
}

static void step_to(interference_state *self, const operation *op, const pose *to)
{
    const bool keeps_feed = op->move.feed.mode == FEED_PER_MINUTE || op->move.feed.mode == FEED_PER_TURN;
    const feed_rate slow = {self->base.context->set->rotary.plunge_feed, FEED_PER_MINUTE};
    if (path_distance(&self->base.state.position, to) > straight)
        send(self, &(operation){.kind = OP_LINE,
                                .at = op->at,
                                .move = {.to = *to, .feed = keeps_feed ? op->move.feed : slow}});
}

static bool keep_arc(interference_state *self, const operation *op, bool is_faulty)
{
    moved_arc found = {self->where.state.position, *op, {0, 0, 0}};
    if (op->kind != OP_ARC ||
        (is_faulty && !arc_move_clear(&self->tool, &self->where, op, self->shift, &found)))
        return false;
    hold_to_limit(self, placement_of(&self->where, &op->move.to), found.shift);
    step_to(self, op, &found.from);
    send(self, &found.op);
    self->shift = found.shift;
    self->is_changed = is_faulty;
    if (is_faulty)
        note_shift(self, op->at, vec3_length(found.shift));
    return true;
}

static void clear_move(interference_state *self, const operation *op, bool is_faulty)
{
    const placement *where = &self->where;
    detour way = detour_for(self, op);
    const char *mistake =
        is_faulty && op->kind != OP_RAPID ? mistake_of_side(&self->tool, where, op, way.limit) : NULL;
    if (mistake && !self->has_named_mistake)
        self->has_refused = self->has_named_mistake =
            !diag_refuse(self->base.context->diag, op->at, "%s", mistake);
    warn_of_fixture(self, op);
    self->is_changed = false;
    if (!keep_arc(self, op, is_faulty)) {
        self->is_changed = vec3_length(self->shift) > 0;
        self->may_merge = placement_keeps_axis(where, &op->move.to);
        self->sent =
            (station){.place.tip = vec3_add(placement_of(where, &where->state.position).tip, self->shift),
                      .shift = self->shift};
        const size_t before = self->made.count;
        detour_follow(&way, self->shift);
        self->is_changed |= self->made.count > before;
        send_last(self);
    }
    self->base.context->found->correction.moved += self->is_changed;
}

/* Of a move from an unknown place, only the end can be corrected. */
static void correct_move(interference_state *self, const operation *op)
{
    const placement *where = &self->where;
    const bool is_known = placement_knows_way(where, &op->move.to);
    const bool is_faulty =
        is_known && (remedy_is_needed(&self->tool, where, op, self->base.context->set->rapid.dog_leg) ||
                     crosses_stock(self, op));
    if (is_faulty || (is_known && vec3_length(self->shift) > 0)) {
        clear_move(self, op, is_faulty);
        return;
    }
    detour way = detour_for(self, op);
    operation changed = *op;
    station end = {0};
    if (!is_known && op->kind != OP_ARC)
        end = detour_end(&way);
    self->shift = end.shift;
    if (vec3_length(end.shift) > 0) {
        changed.move.to = pose_at(self, &end);
        note_shift(self, op->at, vec3_length(end.shift));
        self->base.context->found->correction.moved++;
    }
    send(self, &changed);
}

/* The way across to a hole is a rapid like any other. */
static void cross_to_hole(interference_state *self, const operation *op)
{
    const pose *at = &self->where.state.position;
    const int normal = plane_normal(op->hole.flat);
    operation across = {.kind = OP_RAPID, .at = op->at, .move.to = op->hole.to};
    pose_set(&across.move.to, normal, at->axis[normal], axis_in(at->known, normal));
    if (!placement_doubt(&self->where, &across.move.to) &&
        placement_knows_way(&self->where, &across.move.to) &&
        (remedy_is_needed(&self->tool, &self->where, &across, self->base.context->set->rapid.dog_leg) ||
         crosses_stock(self, &across)))
        correct_move(self, &across);
}

/* A hole that is too deep is made shallower, and stays a cycle. */
static void correct_hole(interference_state *self, const operation *op)
{
    operation changed = *op;
    hole *cycle = &changed.hole;
    operation plunge = {.kind = OP_LINE, .at = op->at, .move.to = hole_at(cycle, cycle->bottom)};
    if (!hole_is_tap(cycle) && cycle->kind != HOLE_BORE_BACK &&
        !placement_doubt(&self->where, &plunge.move.to)) {
        detour way = detour_for(self, &plunge);
        const station end = detour_end(&way);
        double lift = pose_at(self, &end).axis[plane_normal(cycle->flat)] - cycle->bottom;
        if (lift > 0 && lift > vec3_length(end.shift) - 1e-6 && cycle->bottom + lift < cycle->clearance) {
            hold_to_limit(self, placement_of(&self->where, &plunge.move.to), end.shift);
            cycle->bottom += lift;
            self->base.context->found->correction.moved++;
            note_shift(self, op->at, lift);
        }
    }
    self->op = NULL;
    self->shift = (vec3){0};
    send(self, &changed);
}

/* False for an operation that is no move, or is out of scope. */
static bool prepare(interference_state *self, const operation *op)
{
    const pass_context *context = self->base.context;
    const bool moves = op_is_move(op) || op->kind == OP_HOLE;
    if (op->kind == OP_START) {
        placement_start(&self->where, context->machine, context->job);
        self->tool = (clearing){.scene = context->scene,
                                .allowance = inspection_allowance(context->set) - 2e-5,
                                .remaining = &self->remaining};
        context->found->correction.is_made = true;
    }
    if (op->kind == OP_TOOL_CHANGE || op->kind == OP_TOOL_DATA || op->kind == OP_END)
        close_tool(self);
    if (moves && !self->is_mounted)
        self->has_cutter =
            assembly_mount(&self->tool.cutter, &self->where, context->scene, context->set, 0, context->diag);
    self->is_mounted |= moves;
    return moves && !self->where.state.is_spared;
}

static void correct(interference_state *self, const operation *op, size_t index)
{
    const bool is_open = prepare(self, op) && self->has_cutter;
    const char *doubt = is_open && op->kind != OP_HOLE ? placement_doubt(&self->where, &op->move.to) : NULL;
    if (doubt && op->kind != OP_RAPID)
        diag_warn(self->base.context->diag, op->at, "this cut is NOT corrected, since Tram cannot place %s",
                  doubt);
    if (left_to_control(&self->beside, &self->where.state, op, self->base.context->set) || !is_open ||
        doubt || (op_is_move(op) && left_for_thread(&self->source, index))) {
        if (op->kind == OP_ARC)
            step_to(self, op, &self->where.state.position);
        if (op_is_move(op) || op->kind == OP_HOLE)
            self->shift = (vec3){0};
        send(self, op);
    } else if (op->kind == OP_HOLE) {
        cross_to_hole(self, op);
        correct_hole(self, op);
    } else {
        correct_move(self, op);
    }
    placement_apply(&self->where, op);
}

/* A round-ended cutter may be tilted for a fault anywhere near its contour. */
static void survey(interference_state *self, const operation *op, contour_survey *contours)
{
    const pass_context *context = self->base.context;
    const bool may_tilt = context->machine->chain.count > 0 && context->set->interference.most_tilt > 0;
    if (prepare(self, op) && contours->is_watching && op_is_move(op) &&
        (!self->has_cutter || (may_tilt && self->tool.cutter.pieces[PIECE_CUTTER].corner > 0) ||
         (!placement_doubt(&self->where, &op->move.to) && placement_knows_way(&self->where, &op->move.to) &&
          remedy_is_needed(&self->tool, &self->where, op, context->set->rapid.dog_leg))))
        contours->is_clear[contours->count - 1] = false;
    placement_apply(&self->where, op);
}

static void put(sink *in, const operation *op)
{
    interference_state *self = (interference_state *)in;
    const pass_context *context = self->base.context;
    operation room = {0};
    if (context->contours->is_running) {
        survey(self, op, context->contours);
        return;
    }
    recording_add(&self->source, op);
    if (op->kind != OP_END)
        return;
    for (size_t i = 0; i < self->source.count; i++)
        correct(self, recording_at(&self->source, i, &room), i);
    if (self->source.out_of_memory || self->made.out_of_memory)
        diag_out_of_memory(context->diag);
    else
        recording_play(&self->made, self->base.out);
}

static void release(pass *base)
{
    interference_state *self = (interference_state *)base;
    recording_clear(&self->source);
    recording_clear(&self->made);
    stock_free(&self->remaining.material);
}

static bool is_needed(const pass_context *context)
{
    return job_corrects(context->job, CORRECT_INTERFERENCE);
}

const pass_kind interference_pass = {"interference",
                                     "--correct interference: lifts or slides the cutter just clear",
                                     sizeof(interference_state),
                                     put,
                                     is_needed,
                                     release};
