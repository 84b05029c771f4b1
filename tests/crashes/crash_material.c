/* A point that lies deeper than HARMFUL_DEPTH within the tool is a crash, unless it is stock being cut. */
#include "crashes/crash_material.h"

#include "support/testing.h"

#define HARMFUL_DEPTH 0.5
/* Stock this near the cutter goes too, since the cutter passes between one step and the next. */
#define CUT_MARGIN (CRASH_STEP / 2)

enum { AIR, STOCK, PART, FIXTURE };
enum { FEW_POINTS = 48, CHUCK_LENGTH = 60 };

/* From `least` up to but without `most`. The whole grid is range 1, and range n's halves are 2n and 2n + 1.
 */
typedef struct {
    int least[3], most[3];
    int number;
} grid_range;

typedef struct {
    crash_material *material;
    const placed_tool *placed;
    tool_action action;
    point where;
} contact;

static bool in_hole(const crash_job *job, const hole *drilled, point at)
{
    point axis = tilted((point){0, 0, 1}, drilled->direction);
    point from_tip = minus(at, along(drilled->mouth, axis, -drilled->depth));
    double height = dot(from_tip, axis);
    double radius = sqrt(fmax(0, dot(from_tip, from_tip) - height * height));
    return radius < job->tools[TWIST_DRILL].d / 2 && height > radius * DRILL_POINT;
}

static unsigned char on_mill(const crash_job *job, point at)
{
    const milled_part *part = &job->milled;
    for (int i = 0; i < part->fixture_count; i++)
        if (depth_in_box(&part->fixtures[i], at) >= 0)
            return FIXTURE;
    if (depth_in_box(&job->stock, at) < 0)
        return AIR;
    bool kept = depth_in_box(&part->block, at) >= 0;
    for (int i = 0; i < part->slot_count; i++)
        kept = kept && depth_in_box(&part->slots[i], at) <= 0;
    for (int i = 0; i < part->hole_count; i++)
        kept = kept && !in_hole(job, &part->holes[i], at);
    return kept ? PART : STOCK;
}

static bool in_outline(const turned_part *part, double x, double z)
{
    bool inside = false;
    for (int i = 0; i < part->outline_count; i++) {
        point a = part->outline[i];
        point b = part->outline[(i + 1) % part->outline_count];
        if ((a.z > z) != (b.z > z) && x < a.x + (b.x - a.x) * (z - a.z) / (b.z - a.z))
            inside = !inside;
    }
    return inside;
}

static unsigned char on_lathe(const crash_job *job, point at)
{
    const double nudge = 1e-6; /* takes in the points on the outline */
    if (at.z <= job->turned.chuck_face)
        return FIXTURE;
    if (depth_in_box(&job->stock, at) < 0)
        return AIR;
    for (int i = 0; i < 4; i++)
        if (in_outline(&job->turned, at.x + (i % 2 ? nudge : -nudge), at.z + (i < 2 ? nudge : -nudge)))
            return PART;
    return STOCK;
}

static box bounds(const crash_job *job)
{
    box all = job->stock;
    if (job->kind == LATHE) {
        all.least.z = job->turned.chuck_face - CHUCK_LENGTH;
        all.most.x = job->turned.chuck_radius;
    }
    for (int i = 0; i < job->milled.fixture_count; i++) {
        point least = job->milled.fixtures[i].least;
        point most = job->milled.fixtures[i].most;
        all = (box){{fmin(all.least.x, least.x), fmin(all.least.y, least.y), fmin(all.least.z, least.z)},
                    {fmax(all.most.x, most.x), fmax(all.most.y, most.y), fmax(all.most.z, most.z)}};
    }
    return all;
}

static point place(const crash_material *self, double x, double y, double z)
{
    return along(self->origin, (point){x, y, z}, self->pitch);
}

static size_t point_count(const crash_material *self)
{
    return (size_t)self->counts[0] * (size_t)self->counts[1] * (size_t)self->counts[2];
}

crash_material crash_material_new(const crash_job *job)
{
    box all = bounds(job);
    crash_material self = {.origin = all.least, .pitch = job->kind == LATHE ? 0.5 : 1};
    point size = minus(all.most, all.least);
    self.counts[0] = (int)(size.x / self.pitch) + 1;
    self.counts[1] = (int)(size.y / self.pitch) + 1;
    self.counts[2] = (int)(size.z / self.pitch) + 1;
    unsigned char *next = self.points = malloc(point_count(&self));
    assert_non_null(next);
    for (int z = 0; z < self.counts[2]; z++)
        for (int y = 0; y < self.counts[1]; y++)
            for (int x = 0; x < self.counts[0]; x++)
                *next++ = (job->kind == LATHE ? on_lathe : on_mill)(job, place(&self, x, y, z));
    return self;
}

crash_material crash_material_copy(const crash_material *original)
{
    crash_material self = *original;
    self.points = malloc(point_count(&self));
    assert_non_null(self.points);
    memcpy(self.points, original->points, point_count(&self));
    return self;
}

static const char *touch_point(contact *self, unsigned char *matter, point at)
{
    static const char *const in_stock[] = {[CUTTING] = "the shank, bar or holder hits the stock",
                                           [AT_RAPID] = "a rapid passes through the stock",
                                           [SPINDLE_STILL] = "the stock is cut with the spindle off"};
    tool_distance distance = crash_tool_distance(self->placed, at);
    if (*matter == STOCK && self->action == CUTTING && distance.cutter < CUT_MARGIN) {
        *matter = AIR;
        return NULL;
    }
    if (distance.cutter > -HARMFUL_DEPTH && distance.body > -HARMFUL_DEPTH)
        return NULL;
    self->where = at;
    if (self->action == INDEXING)
        return "the turret indexes a tool through the work or the chuck";
    if (*matter == FIXTURE)
        return "the tool hits a clamp or the chuck";
    if (*matter == STOCK)
        return in_stock[self->action];
    return distance.cutter < distance.body ? "the cutter gouges the part"
                                           : "the shank, bar or holder hits the part";
}

static const char *touch_each(contact *self, const grid_range *range)
{
    crash_material *material = self->material;
    const char *harm = NULL;
    bool all_air = true;
    for (int z = range->least[2]; z < range->most[2]; z++)
        for (int y = range->least[1]; y < range->most[1]; y++) {
            unsigned char *row = &material->points[(z * material->counts[1] + y) * material->counts[0]];
            for (int x = range->least[0]; x < range->most[0] && !harm; x++)
                if (row[x] != AIR) {
                    harm = touch_point(self, &row[x], place(material, x, y, z));
                    all_air = false;
                }
        }
    material->all_air[range->number] = all_air;
    return harm;
}

static bool out_of_reach(const contact *self, const grid_range *range)
{
    const int *least = range->least;
    const int *most = range->most;
    point first = place(self->material, least[0], least[1], least[2]);
    point diagonal = minus(place(self->material, most[0] - 1, most[1] - 1, most[2] - 1), first);
    tool_distance distance = crash_tool_distance(self->placed, along(first, diagonal, 0.5));
    double reach = sqrt(dot(diagonal, diagonal)) / 2 + CUT_MARGIN;
    return distance.cutter > reach && distance.body > reach;
}

/* Halves the grid again and again, only to pass over the points that are air or far from the tool. */
const char *crash_material_touch(crash_material *self, const placed_tool *placed, tool_action action,
                                 point *where)
{
    contact touch = {.material = self, .placed = placed, .action = action};
    grid_range waiting[32];
    waiting[0] = (grid_range){.most = {self->counts[0], self->counts[1], self->counts[2]}, .number = 1};
    const char *harm = NULL;
    for (int count = 1; count > 0 && !harm;) {
        grid_range range = waiting[--count];
        if (self->all_air[range.number] || out_of_reach(&touch, &range))
            continue;
        int sizes[3];
        int longest = 0;
        for (int i = 0; i < 3; i++) {
            sizes[i] = range.most[i] - range.least[i];
            longest = sizes[i] > sizes[longest] ? i : longest;
        }
        if (sizes[0] * sizes[1] * sizes[2] <= FEW_POINTS) {
            harm = touch_each(&touch, &range);
            continue;
        }
        assert_true(2 * range.number < CRASH_RANGES);
        self->all_air[range.number] = self->all_air[2 * range.number] && self->all_air[2 * range.number + 1];
        range.number *= 2;
        waiting[count] = waiting[count + 1] = range;
        waiting[count + 1].number++;
        waiting[count].most[longest] = range.least[longest] + sizes[longest] / 2;
        waiting[count + 1].least[longest] = waiting[count].most[longest];
        count += 2;
    }
    *where = touch.where;
    return harm;
}
