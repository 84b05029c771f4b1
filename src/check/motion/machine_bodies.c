#include "check/motion/machine_bodies.h"

#include <stdio.h>

/* In mm: the widest gap that is measured, the shortest step between two tests, and the step once two things
 * have met. */
static const double widest_gap = 60;
static const double least_step = 0.1;
static const double step_in_contact = 1;

static const machine_body *body_of(const body_check *self, int member)
{
    return member < MOST_BODIES ? &self->legs->scene->bodies.list[member] : NULL;
}

static const obstacle *obstacle_of(const body_check *self, int member)
{
    return member == MEMBER_PART ? &self->legs->scene->part : &self->legs->scene->fixtures;
}

/* Of anything but the stock. */
static const mesh *surface_of(const body_check *self, int member)
{
    return member < MOST_BODIES ? &body_of(self, member)->surface : obstacle_mesh(obstacle_of(self, member));
}

static const char *name_of(const body_check *self, int member)
{
    return member < MOST_BODIES     ? self->names[member]
           : member == MEMBER_STOCK ? "the stock"
                                    : collide_name(self->legs->scene, obstacle_of(self, member));
}

static kinematic_chain chain_of(const body_check *self)
{
    kinematic_chain chain = self->where->machine->whole_chain;
    chain.table_centre = self->where->chain.table_centre;
    return chain;
}

/* A lathe's scene has X and Z exchanged. */
static transform in_scene(const body_check *self, transform frame)
{
    const transform flat = scene_flat_frame();
    return self->legs->scene->part.is_turned ? transform_join(flat, transform_join(frame, flat)) : frame;
}

/* A body counts from the gauge point along the axes that carry it, and from the table's centre along the
 * rest. */
static transform frame_of(const body_check *self, int member, const axis_values *values)
{
    const machine_body *body = body_of(self, member);
    if (!body)
        return transform_none();
    const kinematic_chain chain = chain_of(self);
    const vec3 zero = {axis_in(body->slides, AXIS_X) ? self->gauge.x : chain.table_centre.x,
                       axis_in(body->slides, AXIS_Y) ? 0 : chain.table_centre.y,
                       axis_in(body->slides, AXIS_Z) ? self->gauge.z : chain.table_centre.z};
    return in_scene(self, transform_join(kinematics_frame(&chain, values, body->links, self->gauge.z),
                                         transform_shift(zero)));
}

/* A body as seen from something else, which may lie anywhere along the spans. */
typedef struct {
    const mesh *surface;
    transform into;
    vec3 spans[LINEAR_COUNT];
    int span_count;
} placed_body;

static double gap_to_body(const void *thing, const convex *shape, double within)
{
    const placed_body *body = thing;
    convex moved = convex_moved(shape, &body->into);
    for (int i = 0; i < body->span_count; i++)
        moved.spans[moved.span_count++] = body->spans[i];
    return convex_gap_to_mesh(body->surface, convex_gap, &moved, within);
}

/* `spans` are those of the machine's X, Y and Z against the work, or NULL. */
static double gap_of(const body_check *self, const body_pair *pair, const axis_values *values,
                     const vec3 *spans)
{
    const transform outer = frame_of(self, pair->outer, values);
    const transform inverse = transform_inverse(&outer);
    placed_body body = {.surface = surface_of(self, pair->outer),
                        .into = transform_join(inverse, frame_of(self, pair->inner, values))};
    for (int axis = 0; spans && axis < LINEAR_COUNT; axis++)
        if (pair->levers[axis] > 0)
            body.spans[body.span_count++] = transform_direction(&inverse, spans[axis]);
    /* A search is quicker the less far it need look. */
    const double within = spans ? least_step : fmin(2 * pair->last_gap + 2 * least_step, widest_gap);
    if (pair->inner != MEMBER_STOCK)
        return convex_gap_to_mesh(surface_of(self, pair->inner), gap_to_body, &body, within);
    if (!self->legs->material)
        return within;
    /* The stock lags behind the path, and only shrinks. */
    const double apart = stock_gap(self->legs->material, true, gap_to_body, &body, within);
    if (apart > least_step || self->legs->count == 0)
        return apart;
    collisions_run(self->legs);
    return stock_gap(self->legs->material, true, gap_to_body, &body, within);
}

/* How far it reaches from the point that it is measured from. */
static double radius_of(const body_check *self, int member)
{
    const vec3 centre = vec3_scale(self->where->chain.table_centre, member >= MOST_BODIES);
    vec3 least = self->legs->found->stock.least;
    vec3 greatest = self->legs->found->stock.greatest;
    if (member != MEMBER_STOCK)
        mesh_bounds(surface_of(self, member), &least, &greatest);
    return vec3_length(vec3_most(vec3_sub(greatest, centre), vec3_sub(centre, least)));
}

static bool is_turned_only(const body_pair *pair)
{
    return vec3_length(vec3_of(pair->levers)) == 0;
}

static void add_pair(body_check *self, int outer, int inner)
{
    const kinematic_chain chain = chain_of(self);
    const int first = inner < MOST_BODIES ? body_of(self, inner)->links : 0;
    const int last = body_of(self, outer)->links;
    body_pair pair = {.outer = outer, .inner = inner};
    double offsets = 0;
    bool is_in_head = false;
    for (int i = 0; i < chain.count; i++)
        offsets += 2 * vec3_length(chain.links[i].through);
    for (int i = 0; i < last; i++) {
        const int axis = chain.links[i].axis;
        is_in_head |= axis < LINEAR_COUNT;
        if (i >= first)
            pair.levers[axis] =
                axis < LINEAR_COUNT ? 1 : radius_of(self, is_in_head ? outer : inner) + offsets;
    }
    /* Neighbours that touch with all axes at 0 are a bearing or a slideway. */
    const bool are_neighbours = inner < MOST_BODIES && (last - first == 1 || is_turned_only(&pair));
    if (first < last && !(are_neighbours && gap_of(self, &pair, &(axis_values){0}, NULL) == 0))
        self->pairs[self->pair_count++] = pair;
}

void body_check_start(body_check *self, collision_batch *legs, const placement *where)
{
    const int count = (int)legs->scene->bodies.count;
    self->legs = legs;
    self->where = where;
    self->pair_count = 0;
    for (int outer = 0; outer < count; outer++) {
        snprintf(self->names[outer], sizeof self->names[outer], "the %s", body_of(self, outer)->name);
        for (int inner = 0; inner < MEMBER_COUNT; inner++)
            if (inner < MOST_BODIES     ? inner < count
                : inner == MEMBER_STOCK ? legs->material != NULL
                                        : surface_of(self, inner)->count > 0)
                add_pair(self, outer, inner);
    }
}

void body_check_mount(body_check *self)
{
    self->has_gauge = assembly_gauge(&self->legs->cutter.sizes, &self->gauge);
    for (size_t i = 0; i < self->pair_count; i++)
        self->pairs[i].free_travel = 0;
}

static bool has_place(const body_check *self, int member)
{
    return self->has_gauge || !body_of(self, member)->slides;
}

static double travel_of(const body_pair *pair, const axis_values *from, const axis_values *to)
{
    double squares = 0;
    double turns = 0;
    for (int axis = 0; axis < AXIS_COUNT; axis++) {
        const double way = pair->levers[axis] * fabs(to->of[axis] - from->of[axis]);
        *(axis < LINEAR_COUNT ? &squares : &turns) += axis < LINEAR_COUNT ? way * way : way;
    }
    return sqrt(squares) + turns;
}

void body_check_jump(body_check *self, const axis_values *to)
{
    for (body_pair *pair = self->pairs; pair < self->pairs + self->pair_count; pair++)
        pair->free_travel = fmax(pair->free_travel - travel_of(pair, &self->at, to), 0);
    self->at = *to;
}

static faulty_move sight(const body_check *self, const batch_leg *motion, int variant)
{
    return (faulty_move){.kind = FINDING_MACHINE,
                         .is_warning = motion->is_guessed,
                         .variant = 2 * variant + motion->is_guessed,
                         .number = motion->number,
                         .at = motion->at,
                         .tool = self->where->state.tool};
}

/* Gives the values at which the two meet, or false. */
static bool advance(const body_check *self, body_pair *pair, const axis_values *to, axis_values *met)
{
    const double whole = travel_of(pair, &self->at, to);
    double done = 0;
    while (whole - done >= pair->free_travel) {
        done += pair->free_travel;
        for (int axis = 0; axis < AXIS_COUNT; axis++)
            met->of[axis] =
                self->at.of[axis] + (whole > 0 ? done / whole : 0) * (to->of[axis] - self->at.of[axis]);
        const double apart = gap_of(self, pair, met, NULL);
        pair->last_gap = apart;
        pair->touches = apart == 0;
        pair->free_travel = fmax(apart, least_step);
        if (pair->touches) {
            pair->free_travel = fmax(step_in_contact - (whole - done), 0);
            return true;
        }
    }
    pair->free_travel -= whole - done;
    *met = *to;
    return pair->touches;
}

static void follow_pair(body_check *self, body_pair *pair, const batch_leg *motion, const axis_values *to)
{
    axis_values met;
    if (!has_place(self, pair->outer) || !advance(self, pair, to, &met))
        return;
    const kinematic_chain chain = chain_of(self);
    faulty_move seen = sight(self, motion, MOST_BODIES + (int)(pair - self->pairs));
    seen.has_point = !is_turned_only(pair);
    seen.point = seen.tip = kinematics_tip(&chain, &met, self->gauge.z);
    seen.axis = kinematics_tool_axis(&chain, &met);
    findings_add(self->legs->found, &seen, "%s%s hits %s", motion->cause ? motion->cause : "",
                 name_of(self, pair->outer), name_of(self, pair->inner));
}

static tool_place place_in(const transform *frame, vec3 tip, vec3 axis)
{
    const transform inverse = transform_inverse(frame);
    return (tool_place){transform_point(&inverse, tip), transform_direction(&inverse, axis)};
}

static bool meets_tool(const body_check *self, int member)
{
    return body_of(self, member)->links < self->where->machine->whole_chain.count && has_place(self, member);
}

static void follow_tool(const body_check *self, int member, const batch_leg *motion, const leg *way,
                        const axis_values *to)
{
    const assembly *cutter = &self->legs->cutter;
    const transform frames[2] = {frame_of(self, member, &self->at), frame_of(self, member, to)};
    const vec3 end = vec3_add(way->move.from, way->move.way);
    const leg own = leg_between(place_in(&frames[0], way->move.from, way->move.axis),
                                place_in(&frames[1], end, way->last_axis));
    clash found = {.depth = self->legs->allowance};
    const char *name = NULL;
    for (tool_piece piece = 0; piece < PIECE_COUNT; piece++)
        if (cutter->has[piece] && collide_deepest(&(obstacle){.surface = *surface_of(self, member)},
                                                  &cutter->pieces[piece], &own, &found))
            name = assembly_piece_name(piece);
    if (!name)
        return;
    const bool is_turned = self->legs->scene->part.is_turned;
    const vec3 point = transform_point(&frames[1], found.at);
    faulty_move seen = sight(self, motion, member);
    seen.depth = found.depth;
    seen.has_point = true;
    seen.point = is_turned ? scene_lay_flat(point) : point;
    seen.tip = is_turned ? scene_lay_flat(end) : end;
    seen.axis = way->last_axis;
    findings_add(self->legs->found, &seen, "%sthe %s enters %s by %s%s", motion->cause ? motion->cause : "",
                 name, name_of(self, member), found.is_through ? "at least " : "",
                 findings_length(self->legs->found, found.depth).text);
}

void body_check_follow(body_check *self, const batch_leg *motion, const leg *way, const axis_values *to)
{
    for (int member = 0; member < (int)self->legs->scene->bodies.count; member++)
        if (meets_tool(self, member))
            follow_tool(self, member, motion, way, to);
    for (size_t i = 0; i < self->pair_count; i++)
        follow_pair(self, &self->pairs[i], motion, to);
    self->at = *to;
}

void body_check_turn(body_check *self, const batch_leg *motion, const axis_values *from,
                     const axis_values *to)
{
    body_check_jump(self, from);
    for (body_pair *pair = self->pairs; pair < self->pairs + self->pair_count; pair++)
        if (is_turned_only(pair))
            follow_pair(self, pair, motion, to);
        else
            pair->free_travel = 0;
    self->at = *to;
}

static obstruction tool_in_range(const body_check *self, int member, convex tips, const axis_values *middle)
{
    const assembly *cutter = &self->legs->cutter;
    const transform frame = frame_of(self, member, middle);
    const transform inverse = transform_inverse(&frame);
    for (int axis = 0; axis < LINEAR_COUNT; axis++)
        tips.spans[axis] = vec3_scale(tips.spans[axis], !axis_in(body_of(self, member)->slides, axis));
    tips = convex_moved(&tips, &inverse);
    for (tool_piece piece = 0; piece < PIECE_COUNT; piece++) {
        solid inner;
        tips.body = &inner;
        if (cutter->has[piece] && solid_shrink(&cutter->pieces[piece], self->legs->allowance, &inner) &&
            convex_gap_to_mesh(surface_of(self, member), convex_gap, &tips, least_step) == 0)
            return (obstruction){assembly_piece_name(piece), name_of(self, member)};
    }
    return (obstruction){0};
}

obstruction body_check_range(body_check *self, const convex *tips, const tool_range *range,
                             const axis_values *angles)
{
    axis_values middle = *angles;
    vec3_store(vec3_between(vec3_of(range->least), vec3_of(range->greatest), 0.5), middle.of);
    obstruction met = {0};
    for (int member = 0; member < (int)self->legs->scene->bodies.count && !met.struck; member++)
        if (meets_tool(self, member))
            met = tool_in_range(self, member, *tips, &middle);
    for (const body_pair *pair = self->pairs; pair < self->pairs + self->pair_count && !met.struck; pair++)
        if (!is_turned_only(pair) && has_place(self, pair->outer) &&
            gap_of(self, pair, &middle, tips->spans) == 0)
            met = (obstruction){body_of(self, pair->outer)->name, name_of(self, pair->inner)};
    return met;
}
