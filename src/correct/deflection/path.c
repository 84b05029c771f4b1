/* For --correct deflection: moves a path by the shifts of its nodes, and evenly between them. */
#include "ir/path.h"
#include "base/memory.h"
#include "correct/deflection/shift.h"
#include "correct/path_warp.h"
#include "stock/passage.h"

/* Of the tolerance. */
static const double own_share = 0.5;
/* In mm: the shift may change its course within so short a stretch. */
static const double finest_grain = 0.25;
/* At a corner that turns less than this cosine, or nearly back, the two shifts are not mitred. */
static const double mitred = 0.9;

typedef struct {
    warp way;
    const shift_plan *plan;
    vec2 along; /* of the move that is being sent */
} path_shifter;

/* At a corner the tool must stand right for both walls. */
static vec3 shift_of(const shift_plan *plan, size_t index)
{
    const shift_node *here = &plan->nodes[index];
    const shift_node *twin = index > 0 && here[-1].distance == here->distance                ? here - 1
                             : index + 1 < plan->count && here[1].distance == here->distance ? here + 1
                                                                                             : here;
    if (here->is_fixed || twin->is_fixed)
        return (vec3){0, 0, 0};
    const vec3 own[2] = {vec3_scale(here->in_move, here->shift), vec3_scale(twin->in_move, twin->shift)};
    const double cosine = vec3_dot(here->in_move, twin->in_move);
    if (fabs(cosine) > mitred)
        return vec3_between(own[0], own[1], 0.5);
    return vec3_scale(vec3_step(vec3_scale(here->in_move, here->shift - cosine * twin->shift), twin->in_move,
                                twin->shift - cosine * here->shift),
                      1 / (1 - cosine * cosine));
}

static pose map(warp *way, const pose *at, int variant)
{
    const path_shifter *self = (const path_shifter *)way;
    const shift_plan *plan = self->plan;
    const double distance = self->along.x + way->share * (self->along.y - self->along.x);
    const size_t near = shift_plan_find(plan, distance);
    vec3 shift = shift_of(plan, near);
    pose to = *at;
    (void)variant;
    if (near + 1 < plan->count && distance > plan->nodes[near].distance)
        shift = vec3_between(shift, shift_of(plan, near + 1),
                             (distance - plan->nodes[near].distance) /
                                 (plan->nodes[near + 1].distance - plan->nodes[near].distance));
    if (vec3_length(shift) > 1e-9)
        vec3_store(vec3_add(pose_tip(at), shift), to.axis);
    return to;
}

static bool is_shifted(const shift_plan *plan, size_t index)
{
    return vec3_length(shift_of(plan, index)) > 0 ||
           (index + 1 < plan->count && vec3_length(shift_of(plan, index + 1)) > 0);
}

/* Where no node is shifted, the move keeps exactly to its path. */
static void put_move(path_shifter *self, const operation *op, vec2 along)
{
    const shift_plan *plan = self->plan;
    const pose from = self->way.source.position;
    const double length = along.y - along.x;
    size_t index = shift_plan_find(plan, along.x);
    self->along.y = along.x;
    do {
        const bool moves = is_shifted(plan, index);
        do
            index++;
        while (index < plan->count && plan->nodes[index].distance < along.y &&
               is_shifted(plan, index) == moves);
        self->along =
            (vec2){self->along.y, index < plan->count ? fmin(plan->nodes[index].distance, along.y) : along.y};
        operation part;
        path_part(&from, op, length > 0 ? (self->along.x - along.x) / length : 0,
                  self->along.y < along.y ? (self->along.y - along.x) / length : 1, &part);
        (moves ? warp_put : warp_pass_over)(&self->way, &part);
    } while (self->along.y < along.y);
}

/* A shift along a line itself needs no block of its own. */
static void join_straight(recording *path, size_t first, pose from)
{
    size_t kept = first;
    for (size_t i = first; i < path->count; i++) {
        const recorded *piece = &path->list[i];
        if (i + 1 < path->count && piece->kind == OP_LINE && piece[1].kind == OP_LINE &&
            piece->move.feed.mode != FEED_INVERSE_TIME && path_turn(&from, &piece[1].move.to) == 0 &&
            vec3_off_line(pose_tip(&piece->move.to), pose_tip(&from), pose_tip(&piece[1].move.to)) < 2e-4)
            continue;
        from = piece->kind <= OP_ARC ? piece->move.to : from;
        path->list[kept++] = *piece;
    }
    path->count = kept;
}

/* The pieces from `first` on share out a span by their lengths. */
static void share_span(shifted_path *self, size_t first, pose from, vec2 along)
{
    operation room = {0};
    double length = 0;
    for (size_t i = first; i < self->path.count; i++) {
        const operation *piece = recording_at(&self->path, i, &room);
        self->spans[i].x = length;
        if (op_is_move(piece)) {
            length += path_length(&from, piece) + 1e-12;
            from = piece->move.to;
        }
        self->spans[i].y = length;
    }
    for (size_t i = first; i < self->path.count && length > 0; i++)
        self->spans[i] = (vec2){along.x + (along.y - along.x) * self->spans[i].x / length,
                                along.x + (along.y - along.x) * self->spans[i].y / length};
}

bool shifted_path_make(shifted_path *self, const shift_plan *plan, const recording *programmed,
                       const pass_context *context)
{
    path_shifter shifter = {
        {.base = {.out = recording_start(&self->path), .context = context, .state = state_at_start()},
         .map = map,
         .tolerance = own_share * context->set->tolerance,
         .grain = finest_grain,
         .source = state_at_start()},
        plan,
        {0, 0}};
    operation room = {0};
    recording_clear(&self->path);
    for (size_t i = 0; i < programmed->count; i++) {
        const operation *op = recording_at(programmed, i, &room);
        const size_t first = self->path.count;
        const pose from = shifter.way.base.state.position;
        if (op_is_move(op) && !isnan(plan->spans[i].x))
            put_move(&shifter, op, plan->spans[i]);
        else
            warp_pass_over(&shifter.way, op);
        if (self->path.out_of_memory || !memory_make_room((void **)&self->spans, &self->capacity,
                                                          self->path.count + 1, sizeof *self->spans))
            return diag_out_of_memory(context->diag);
        join_straight(&self->path, first, from);
        share_span(self, first, from, plan->spans[i]);
    }
    self->farthest = 0;
    for (size_t i = 0; i < plan->count; i++)
        self->farthest = fmax(self->farthest, vec3_length(shift_of(plan, i)));
    return true;
}

void shifted_path_free(shifted_path *self)
{
    recording_clear(&self->path);
    memory_free(self->spans);
}
