#include "correct/feed/plan.h"

#include "base/memory.h"
#include "ir/path.h"

enum { MOST_IN_MOVE = 1000000 };

/* In minutes: a rise of the feed that saves less is left out. */
static const double least_saving = 0.1 / 60;
/* In mm: distances that differ by less are the same. */
static const double rounding = 1e-7;

static double rate_of(const feed_move *go)
{
    return (go->to - go->from) / go->minutes;
}

/* A stretch that is still too short takes in the next piece. */
static bool add_piece(feed_plan *self, feed_stretch piece, double least)
{
    feed_stretch *last = self->count > 0 ? &self->list[self->count - 1] : NULL;
    if (last && piece.is_joined && last->to - last->from < least - rounding) {
        last->to = piece.to;
        return true;
    }
    if (last && !piece.is_joined && last->is_joined && last->to - last->from < least - rounding)
        self->list[--self->count - 1].to = last->to;
    if (!memory_make_room((void **)&self->list, &self->capacity, self->count + 1, sizeof piece))
        return false;
    self->list[self->count++] = piece;
    return true;
}

/* The load between two stations may be that of either. A neighbour at another programmed feed may keep a
 * stretch from being sped up, but does not slow it. */
static void take_stations(feed_plan *self, const feed_loads *loads, const settings *set)
{
    const double fastest = set->feed.max > 0 ? set->feed.max : set->rapid.speed;
    const feed_station *first = loads->stations;
    const feed_station *const end = first + loads->count;
    for (feed_stretch *here = self->list; here < self->list + self->count; here++) {
        const bool ends = here + 1 == self->list + self->count || !here[1].is_joined;
        while (first + 1 < end && first[here->is_joined].distance < here->from + rounding)
            first++;
        here->most = fmax(fastest / here->rate, 1);
        for (const feed_station *near = first; near < end && loads->moves[near->move].pass == here->pass;
             near++) {
            const double slower = rate_of(&loads->moves[near->move]) / here->rate;
            const bool is_beyond = ends && loads->moves[near->move].from > here->to - rounding;
            here->most = fmin(here->most, is_beyond ? fmax(fmax(near->most, 1), slower) : near->most);
            here->is_in_air &= near->meets == MEETS_AIR;
            if (near->distance >= here->to + set->feed.margin - rounding)
                break;
        }
        here->most = here->is_fixed ? 1 : here->most;
    }
}

bool feed_plan_divide(feed_plan *self, const feed_loads *loads, size_t moves, const settings *set)
{
    const feed_move *before = NULL;
    for (const feed_move *go = loads->moves; go < loads->moves + moves; go++) {
        const double length = go->to - go->from;
        const int count = length <= 0    ? 0
                          : go->is_whole ? 1
                                         : (int)fmax(fmin(length / set->feed.length, MOST_IN_MOVE), 1);
        const bool goes_on = count > 0 && before && before->pass == go->pass &&
                             before->is_fixed == go->is_fixed &&
                             fabs(rate_of(go) / rate_of(before) - 1) < 0.2;
        for (int i = 0; i < count; i++)
            if (!add_piece(self,
                           (feed_stretch){go->from + length * i / count,
                                          i + 1 < count ? go->from + length * (i + 1) / count : go->to,
                                          rate_of(go), go->pass, i > 0 || goes_on, go->is_fixed, true, 1, 1},
                           set->feed.length))
                return false;
        before = count > 0 ? go : before;
    }
    if (!add_piece(self, (feed_stretch){.rate = 1}, set->feed.length))
        return false;
    self->count--;
    take_stations(self, loads, set);
    return true;
}

static bool is_joined(const feed_plan *self, size_t index)
{
    return index < self->count && self->list[index].is_joined;
}

/* The slowest of a stretch and its neighbours. */
static double slowest_about(const feed_plan *self, size_t index)
{
    const feed_stretch *here = &self->list[index];
    return fmin(here->most, fmin(here[-is_joined(self, index)].most, here[is_joined(self, index + 1)].most));
}

static void drop_small_gains(feed_plan *self)
{
    for (size_t first = 0, end = 0; first < self->count; first = end + (end == first)) {
        double saving = 0;
        for (end = first;
             end < self->count && self->list[end].factor > 1 && (end == first || is_joined(self, end)); end++)
            saving += (self->list[end].to - self->list[end].from) / self->list[end].rate *
                      (1 - 1 / self->list[end].factor);
        for (size_t i = first; i < end && saving < least_saving; i++)
            self->list[i].factor = 1;
    }
}

/* In the air a step may be twice as large. Where the program itself changes the feed, its own step may stay.
 */
static void step_from(feed_stretch *here, const feed_stretch *near, bool has_one_feed, const settings *set)
{
    const double step = here->is_in_air ? 2 * set->feed.step - 1 : set->feed.step;
    if (has_one_feed)
        here->factor = fmin(here->factor, near->factor * step);
    else if (here->pass == near->pass)
        here->factor = fmin(here->factor, fmax(near->factor * near->rate * step / here->rate, 1));
}

/* A peak that is shorter than three stretches is cut off first. */
void feed_plan_grade(feed_plan *self, const settings *set)
{
    feed_stretch *list = self->list;
    for (size_t i = 0; i < self->count; i++)
        list[i].factor = fmax(slowest_about(self, i), fmax(slowest_about(self, i - is_joined(self, i)),
                                                           slowest_about(self, i + is_joined(self, i + 1))));
    for (size_t i = 1; i < self->count; i++)
        step_from(&list[i], &list[i - 1], list[i].is_joined, set);
    for (size_t i = self->count; i-- > 1;)
        step_from(&list[i - 1], &list[i], list[i].is_joined, set);
    drop_small_gains(self);
}

feed_stretch *feed_plan_at(const feed_plan *self, double distance)
{
    size_t ends[2] = {0, self->count};
    while (ends[1] - ends[0] > 1)
        ends[self->list[(ends[0] + ends[1]) / 2].from > distance - rounding] = (ends[0] + ends[1]) / 2;
    return &self->list[ends[0]];
}

static void scale(feed_rate *feed, double factor)
{
    feed->rate *= factor;
    if (feed->mode == FEED_PER_MINUTE && factor != 1 && feed->rate > 50)
        feed->rate = floor(feed->rate + 1e-9);
}

/* A move from an unknown place stays whole, at its slowest feed. */
static void write_move(const feed_plan *self, const feed_move *go, const pose *from, const operation *op,
                       sink *out)
{
    const feed_stretch *const last = feed_plan_at(self, go->to);
    const feed_stretch *here = feed_plan_at(self, fmin(go->from + 2 * rounding, go->to));
    for (double reached = 0; here <= last; here++) {
        double factor = here->factor;
        while (here < last && (here[1].factor == factor || from->known != op->move.to.known))
            factor = fmin(factor, (++here)->factor);
        const double share = here < last ? (here->to - go->from) / (go->to - go->from) : 1;
        operation part;
        path_part(from, op, reached, share, &part);
        scale(&part.move.feed, factor);
        sink_put(out, &part);
        reached = share;
    }
}

void feed_plan_write(const feed_plan *self, const feed_loads *loads, const recording *path, sink *out)
{
    machine_state state = state_at_start();
    operation room = {0};
    for (size_t i = 0; i < path->count; i++) {
        const operation *op = recording_at(path, i, &room);
        const feed_move *go = &loads->moves[i];
        if (go->to > go->from && op->kind == OP_HOLE) {
            operation changed = *op;
            scale(&changed.hole.feed, feed_plan_at(self, go->to)->factor);
            sink_put(out, &changed);
        } else if (go->to > go->from) {
            write_move(self, go, &state.position, op, out);
        } else {
            sink_put(out, op);
        }
        state_apply(&state, op);
    }
}
