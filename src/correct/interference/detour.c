#include "correct/interference/detour.h"

#include "correct/interference/remaining_stock.h"
#include "ir/path.h"

enum { MOST_HALVINGS = 40, MOST_PIECES = 1000000 };

/* In mm: how deep a link between two points may cut, and how far it may stand off the best path. */
static const double link_depth = 0.002;
static const double link_gap = 0.006;
/* Points of the move that are nearer than this, and still cannot be linked, lie on two sides of a step. */
static const double shortest = 0.002;
static const double largest_turn = 0.25 * DEGREE;

/* A stretch to be followed: of the move itself, or straight across a gap in the path. */
typedef struct route {
    detour *owner;
    station ends[2];
    double length;
    station (*find)(const struct route *self, double share);
    void (*jump)(detour *self, const station *from, const station *to);
    bool leaps; /* its points may slide, so that near ones can lie far apart */
} route;

static station programmed_at(const detour *self, double share)
{
    station found = {.share = share, .programmed = path_pose(&self->from, self->op, share)};
    found.place = placement_of(self->where, &found.programmed);
    return found;
}

static station shifted(station at, vec3 shift)
{
    at.shift = vec3_add(at.shift, shift);
    at.place.tip = vec3_add(at.place.tip, shift);
    return at;
}

static double depth_at(const detour *self, tool_place at)
{
    const leg here = leg_between(at, at);
    return remedy_depth(self->tool, &here, 0);
}

/* Where the run is lifted anyway, a place that the same lift clears is not slid instead. */
static station cleared(const detour *self, station at)
{
    remedy found = remedy_find(self->tool, at.place, self->heading);
    const vec3 up = remedy_up(self->tool, at.place.axis);
    if (self->run_lift > 0 && vec3_length(vec3_across(found.shift, up)) > 0 &&
        self->tool->cutter.pieces[PIECE_CUTTER].lathed.flare == 0) {
        const leg here = leg_between(at.place, at.place);
        const double lift = remedy_lift(self->tool, &here);
        if (lift <= self->run_lift + link_depth)
            found = (remedy){.shift = vec3_scale(up, lift)};
    }
    at.depth = found.depth;
    at.is_pinched = found.is_pinched;
    if (found.is_pinched)
        self->pinch(self->context, at.place, self->heading);
    return found.is_pinched ? at : shifted(at, found.shift);
}

static station on_move(const route *self, double share)
{
    return cleared(self->owner, programmed_at(self->owner, share));
}

/* Between two places at the programmed height the tool slides round what is in its way, if that is the
 * shorter. */
static station on_bridge(const route *self, double share)
{
    const clearing *cutter = self->owner->tool;
    station at = shifted(self->ends[1],
                         vec3_scale(vec3_sub(self->ends[0].place.tip, self->ends[1].place.tip), 1 - share));
    const leg here = leg_between(at.place, at.place);
    const vec3 up = remedy_up(cutter, at.place.axis);
    const double lift = remedy_lift(cutter, &here);
    at.depth = 0;
    at.is_inherited = self->ends[0].is_inherited;
    if (lift > link_gap &&
        fmax(vec3_dot(self->ends[0].shift, up), vec3_dot(self->ends[1].shift, up)) < link_gap) {
        const remedy slid = remedy_find(cutter, at.place, self->owner->heading);
        const vec3 way = vec3_sub(self->ends[1].place.tip, self->ends[0].place.tip);
        if (!slid.is_pinched && vec3_length(slid.shift) < lift &&
            fabs(vec3_dot(slid.shift, way)) < 0.7 * vec3_length(slid.shift) * vec3_length(way))
            return shifted(at, slid.shift);
    }
    return shifted(at, vec3_scale(up, lift));
}

static bool is_clear(const detour *self, const station *from, const station *to)
{
    double most = fmin(fmax(link_depth, fmax(from->depth, to->depth) + 3e-4), self->tool->allowance);
    const leg link = leg_between(from->place, to->place);
    return remedy_depth(self->tool, &link, most) <= most;
}

/* Whether a link cuts a corner of the best path. A point between may tell nothing, where many slide to one
 * place. */
static bool stands_off(const detour *self, const station *from, const station *to, const station *between)
{
    const tool_place middle = {vec3_between(from->place.tip, to->place.tip, 0.5), between->place.axis};
    const leg here = leg_between(middle, middle);
    return vec3_off_line(between->place.tip, from->place.tip, to->place.tip) > link_gap ||
           (vec3_length(vec3_add(from->shift, to->shift)) > 2 * link_gap &&
            remedy_depth(self->tool, &here, -link_gap) <= -link_gap);
}

/* Halves the route until each link is clear, and near to the points between its ends. */
static void follow(const route *way, station from, double first, station to, double last)
{
    detour *self = way->owner;
    const solid *edge = &self->tool->cutter.pieces[PIECE_CUTTER];
    const double longest = fmax((edge->is_insert ? 0 : edge->widest + edge->round) / 4, 0.25);
    struct {
        station at;
        double share;
    } ahead[MOST_HALVINGS] = {{to, last}};
    for (int count = 1; count > 0;) {
        const station *next = &ahead[count - 1].at;
        double share = (first + ahead[count - 1].share) / 2;
        double length = 2 * (share - first) * way->length;
        bool is_short = length < shortest || count == MOST_HALVINGS;
        bool is_lost = (from.is_pinched || next->is_pinched) && length <= longest;
        bool is_linked = !is_lost && is_clear(self, &from, next);
        bool is_unchanged = is_linked && vec3_length(from.shift) + vec3_length(next->shift) == 0;
        if (!is_short && !is_lost && !is_unchanged) {
            station middle = way->find(way, share);
            if (!is_linked || length > longest || stands_off(self, &from, next, &middle)) {
                ahead[count].at = middle;
                ahead[count++].share = share;
                continue;
            }
        }
        /* A leap that is clear may still stand off the surface. */
        is_linked &=
            !is_short || !way->leaps || vec3_distance(from.place.tip, next->place.tip) < 2 * link_gap;
        if (is_linked || is_lost)
            self->take(self->context, next);
        else
            way->jump(self, &from, next);
        from = *next;
        first = ahead[--count].share;
    }
}

typedef struct {
    const detour *owner;
    vec3 level; /* a point at the height of the way across */
    double lift;
} crossing;

/* Of a rapid, clear of the stock too. */
static double rapid_lift(const detour *self, const leg *part)
{
    const clearing *cutter = self->tool;
    const double lift =
        remedy_depth(cutter, part, cutter->allowance) > cutter->allowance ? remedy_lift(cutter, part) : 0;
    leg raised = *part;
    raised.move.from = vec3_step(part->move.from, remedy_up(cutter, part->move.axis), lift);
    const double whole = lift + remaining_lift(cutter, &raised);
    return whole > 0 ? whole + self->clearance : 0;
}

static void clear_dog_leg(void *context, const leg *part)
{
    crossing *self = context;
    const vec3 up = remedy_up(self->owner->tool, part->move.axis);
    leg level = *part;
    level.move.from = vec3_add(self->level, vec3_across(vec3_sub(part->move.from, self->level), up));
    level.move.way = vec3_across(part->move.way, up);
    self->lift = fmax(self->lift, rapid_lift(self->owner, &level));
}

/* Up, across and down. A rapid keeps its clearance above the highest thing between. */
static void step_over(detour *self, const station *from, const station *to)
{
    vec3 up = remedy_up(self->tool, to->place.axis);
    double rise = vec3_dot(vec3_sub(to->place.tip, from->place.tip), up);
    station first = shifted(*from, vec3_scale(remedy_up(self->tool, from->place.axis), fmax(rise, 0)));
    station last = shifted(*to, vec3_scale(up, fmax(-rise, 0)));
    const leg across = leg_between(first.place, last.place);
    last.is_inherited = from->is_inherited;
    double lift = self->op->kind == OP_RAPID      ? rapid_lift(self, &across)
                  : is_clear(self, &first, &last) ? 0
                                                  : remedy_lift(self->tool, &across);
    if (self->has_dog_legs && self->op->kind == OP_RAPID) {
        crossing high = {self, first.place.tip, lift};
        legs_of_move(self->where, self->op, true, clear_dog_leg, &high);
        lift = high.lift;
    }
    first = shifted(first, vec3_scale(remedy_up(self->tool, from->place.axis), lift));
    last = shifted(last, vec3_scale(up, lift));
    self->take(self->context, &first);
    self->take(self->context, &last);
    self->take(self->context, to);
}

static void bridge(detour *self, const station *from, const station *to)
{
    const route across = {self,      {*from, *to}, vec3_distance(from->place.tip, to->place.tip),
                          on_bridge, step_over,    false};
    follow(&across, *from, 0, *to, 1);
}

station detour_end(detour *self)
{
    station end = programmed_at(self, 1);
    end.depth = depth_at(self, end.place);
    const bool is_faulty = end.depth > self->tool->allowance;
    end = is_faulty ? cleared(self, end) : end;
    if (self->op->kind != OP_RAPID)
        return end;
    const vec3 up = remedy_up(self->tool, end.place.axis);
    const leg here = leg_between(end.place, end.place);
    const double more = remaining_lift(self->tool, &here);
    const bool rises = more > 0 && (is_faulty || (more <= self->limit && self->tool->remaining->is_given));
    return rises || vec3_dot(end.shift, up) > link_depth
               ? shifted(end, vec3_scale(up, more + self->clearance))
               : end;
}

/* The highest of some places along the move that are only lifted, within the limit. */
static double find_run_lift(const detour *self, vec3 shift)
{
    enum { PLACES = 4 };
    double highest = 0;
    for (int i = 0; i <= PLACES; i++) {
        const tool_place at = programmed_at(self, (double)i / PLACES).place;
        const vec3 up = remedy_up(self->tool, at.axis);
        shift = i > 0 ? remedy_find(self->tool, at, self->heading).shift : shift;
        if (vec3_length(vec3_across(shift, up)) < link_depth && vec3_dot(shift, up) <= self->limit)
            highest = fmax(highest, vec3_dot(shift, up));
    }
    return highest;
}

void detour_follow(detour *self, vec3 shift)
{
    const operation *op = self->op;
    self->from = placement_from(self->where, &op->move.to);
    station from = programmed_at(self, 0);
    vec3 chord = vec3_sub(programmed_at(self, 1).place.tip, from.place.tip);
    self->heading = vec3_length(chord) > 0 ? vec3_unit(chord) : chord;
    self->run_lift = op->kind == OP_RAPID ? 0 : find_run_lift(self, shift);
    from = shifted(from, shift);
    from.is_inherited = vec3_length(shift) > 0;
    from.depth = depth_at(self, from.place);
    from.is_pinched = from.depth > self->tool->allowance;
    const station end = detour_end(self);
    double turn = path_turn(&self->from, &op->move.to);
    if (op->kind == OP_RAPID && turn < largest_turn) {
        step_over(self, &from, &end);
        return;
    }
    int count = (int)fmin(fmax(op->kind == OP_ARC ? path_chords(&self->from, op, self->tolerance / 2) : 1,
                               ceil(turn / largest_turn)),
                          MOST_PIECES);
    route along = {.owner = self, .find = on_move, .jump = bridge, .leaps = true};
    for (int i = 1; i <= count; i++) {
        chord =
            vec3_sub(programmed_at(self, (double)i / count).place.tip, vec3_sub(from.place.tip, from.shift));
        self->heading = vec3_length(chord) > 0 ? vec3_unit(chord) : chord;
        along.length = count * vec3_length(chord);
        station to = i < count ? on_move(&along, (double)i / count) : end;
        follow(&along, from, from.share, to, to.share);
        from = to;
    }
}
