#include "check/motion/collisions.h"

#include "check/motion/quick_clearance.h"
#include "stock/removal.h"

/* In degrees, and in mm. */
static const double widest_chamfer = 100;
static const double drill_play = 0.05;
/* To which a tool's closest approach is found, in mm. */
static const double approach_fineness = 0.004;
/* How near, in mm, two faults of a turning tool lie if they have one cause. */
static const double turned_width = 1;
/* Of the pitch: the height of a sharp 60 degree thread. */
static const double deepest_thread = 0.866;

static finding_kind kind_of(tool_piece piece, bool is_part)
{
    return piece >= PIECE_HOLDER  ? FINDING_HOLDER
           : piece == PIECE_SHANK ? FINDING_SHANK
           : is_part              ? FINDING_GOUGE
                                  : FINDING_FIXTURE;
}

static bool has_hit(const batch_leg *next, finding_kind kind)
{
    return (next->hits >> kind & 1) != 0;
}

static void keep_hit(collision_batch *self, size_t index, finding_kind kind, const clash *found,
                     const char *struck)
{
    self->legs[index].hits |= 1U << kind;
    self->hits[index].found[kind] = *found;
    self->hits[index].struck[kind] = struck;
}

static double depth_so_far(const collision_batch *self, size_t index, finding_kind kind)
{
    return has_hit(&self->legs[index], kind) ? self->hits[index].found[kind].depth : self->allowance;
}

/* Of each leg of a task, by obstacle: whether each piece is known to be clear, and the holder at the
 * stick-out so far. */
typedef bool clearance[PIECE_COUNT + 1][BATCH_TASK_LEGS];

/* A tool gets inside only through the surface, so that is asked only at a start and after a hit. */
static void test_leg(collision_batch *self, size_t index, bool is_part, bool may_be_buried, clearance known)
{
    const obstacle *thing = is_part ? &self->scene->part : &self->scene->fixtures;
    for (tool_piece piece = 0; piece < PIECE_COUNT && thing->surface.count > 0; piece++) {
        if (!self->cutter.has[piece])
            continue;
        finding_kind kind = kind_of(piece, is_part);
        clash found = {.depth = depth_so_far(self, index, kind)};
        if (collide_piece(self->scene, thing, &self->cutter, piece, &self->legs[index].way,
                          !known[piece][index % BATCH_TASK_LEGS], may_be_buried && piece == PIECE_CUTTER,
                          &found)) {
            found.depth += assembly_allowance(&self->cutter, piece, is_part);
            keep_hit(self, index, kind, &found, collide_name(self->scene, thing));
        }
        if (found.excused > 0)
            self->excused[index / BATCH_TASK_LEGS] =
                fmax(self->excused[index / BATCH_TASK_LEGS], found.excused);
    }
}

static void find_clearance(const collision_batch *self, const obstacle *thing, size_t first, size_t count,
                           clearance known)
{
    for (tool_piece piece = 0; piece < PIECE_COUNT; piece++)
        if (self->cutter.has[piece])
            quick_clearance(obstacle_mesh(thing), &self->cutter.pieces[piece], self->allowance, 0,
                            self->legs + first, count, known[piece]);
    if (self->cutter.step_count == 1)
        quick_clearance(obstacle_mesh(thing), self->cutter.holder_at_tip, 0, self->use->stickout,
                        self->legs + first, count, known[PIECE_COUNT]);
}

/* A tool that is grown by its closest approach so far touches the part only where it comes closer. */
static double find_closest(const collision_batch *self, const batch_leg *legs, size_t count)
{
    const obstacle *part = &self->scene->part;
    const solid *edge = &self->cutter.pieces[PIECE_CUTTER];
    double closest = self->use->has_cut ? self->use->closest : HUGE_VAL;
    bool is_farther[BATCH_TASK_LEGS] = {0};
    bool is_bounded = false;
    for (size_t i = 0; i < count && closest > approach_fineness && part->surface.count > 0; i++) {
        if (legs[i].is_rapid || is_farther[i])
            continue;
        if (isinf(closest))
            closest = mesh_nearest(obstacle_mesh(part), legs[i].way.move.from, HUGE_VAL, &(vec3){0}) +
                      edge->corner + 1;
        clash found = {.depth = approach_fineness - closest};
        if (collide_deepest(part, edge, &legs[i].way, &found))
            closest = fmax(-found.depth, 0);
        if (!is_bounded && closest > approach_fineness)
            quick_clearance(obstacle_mesh(part), edge, approach_fineness - closest, 0, legs, count,
                            is_farther);
        is_bounded = true;
    }
    return closest;
}

static void test_task(void *context, size_t task)
{
    collision_batch *self = context;
    const size_t count = self->task_legs[task];
    const obstacle *things[2] = {&self->scene->part, &self->scene->fixtures};
    const size_t first = task * BATCH_TASK_LEGS;
    double stickout = self->use->stickout;
    bool may_be_buried = true;
    clearance known[2] = {0};
    for (int k = 0; k < 2; k++)
        find_clearance(self, things[k], first, count, known[k]);
    for (size_t i = 0; i < count; i++) {
        const batch_leg *next = &self->legs[first + i];
        for (int k = 0; k < 2; k++) {
            test_leg(self, first + i, k == 0, may_be_buried || next->is_first, known[k]);
            if (self->use->has_stickout && !known[k][PIECE_COUNT][i])
                stickout = collide_stickout(things[k], &self->cutter, &next->way, stickout);
        }
        may_be_buried = next->hits != 0;
    }
    self->stickouts[task] = stickout;
    self->closest[task] = find_closest(self, self->legs + first, count);
}

static const char *name_of_cutter(const collision_batch *self, const batch_leg *next, finding_kind kind)
{
    const solid *edge = &self->cutter.pieces[PIECE_CUTTER];
    if (kind == FINDING_SHANK || kind == FINDING_HOLDER)
        return finding_name(kind);
    if (!edge->is_insert)
        return "cutter";
    if (self->cutter.sizes.form == LATHE_BLADE)
        return "blade";
    const obstacle *thing = kind == FINDING_GOUGE ? &self->scene->part : &self->scene->fixtures;
    const insert_form *form = &edge->insert;
    const solid nose = solid_insert(
        (insert_form){form->nose, {vec2_scale(form->edges[0], 0.01), vec2_scale(form->edges[1], 0.01)}},
        edge->corner);
    clash found = {.depth = self->allowance};
    return collide_deepest(thing, &nose, &next->way, &found) ||
                   collide_buried(thing, &nose, &next->way, &found)
               ? "insert's nose"
               : "back of the insert";
}

/* Where along a leg the tool passes nearest to a point; for a plunge, its lower end. */
static double share_at(const sweep *travelled, vec3 point)
{
    const vec3 aside = vec3_across(travelled->way, travelled->axis);
    if (vec3_length(aside) < 1e-6)
        return vec3_dot(travelled->way, travelled->axis) < 0;
    return fmin(fmax(vec3_dot(vec3_sub(point, travelled->from), aside) / vec3_dot(aside, aside), 0), 1);
}

/* A tool that runs into a face passes the point where it enters, and is deepest at an end. */
static double deepest_share(const collision_batch *self, const leg *way, finding_kind kind,
                            const clash *found)
{
    const obstacle *thing = kind == FINDING_GOUGE ? &self->scene->part : &self->scene->fixtures;
    for (int end = 0; end < 2 && kind <= FINDING_FIXTURE && !leg_turns(way) && vec3_length(way->move.way) > 1;
         end++) {
        const leg standing = {{vec3_step(way->move.from, way->move.way, end), {0, 0, 0}, way->move.axis},
                              way->move.axis};
        clash there = {.depth = self->allowance};
        if (collide_deepest(thing, &self->cutter.pieces[PIECE_CUTTER], &standing, &there) &&
            there.depth > 0.98 * found->depth)
            return end;
    }
    return share_at(&way->move, found->at);
}

static void report(collision_batch *self, const batch_leg *next, finding_kind kind, const clash *found,
                   const char *struck)
{
    if (next->is_guessed && next->number == self->last_faulty)
        return;
    self->last_faulty = next->is_guessed ? self->last_faulty : next->number;
    const char *cause = next->cause ? next->cause : "";
    /* One operation of many still states the raw blank. */
    const bool is_in_doubt = self->found->stock.is_from_program &&
                             tool_size_source(&self->cutter.sizes) == SOURCE_COMMENT && kind == FINDING_RAPID;
    const bool is_meant = kind == FINDING_GOUGE && !next->is_rapid && !found->is_through &&
                          found->depth <= self->found->marked_shift + self->allowance;
    bool is_turned = self->scene->part.is_turned;
    bool is_at_axis = !assembly_turns(&self->cutter) &&
                      found->depth > self->cutter.sizes.diameter / 2 - self->found->stock.resolution;
    const double share = deepest_share(self, &next->way, kind, found);
    const vec3 tip = vec3_step(next->way.move.from, next->way.move.way, share);
    const faulty_move seen = {
        .kind = kind,
        .tip = is_turned ? scene_lay_flat(tip) : tip,
        .axis = vec3_unit(vec3_between(next->way.move.axis, next->way.last_axis, share)),
        .is_warning = next->is_guessed || is_in_doubt || is_meant || kind == FINDING_TAPPING ||
                      (kind == FINDING_DRILL && assembly_turns(&self->cutter)),
        .variant = next->is_guessed + 2 * is_meant,
        .number = next->number,
        .at = next->at,
        .tool = self->use->number,
        .depth = found->depth,
        .width = assembly_turns(&self->cutter) ? turned_width : self->cutter.sizes.diameter,
        .is_by_end = found->is_through || fabs(vec3_dot(found->normal, next->way.move.axis)) > sqrt(0.5),
        .has_point = true,
        .point = is_turned ? scene_lay_flat(found->at) : found->at};
    if (kind == FINDING_RAPID)
        findings_add(self->found, &seen, "%s%s passes through the %s, %s%s deep%s", cause,
                     *cause ? "the tool" : "this rapid", is_in_doubt ? "program's blank" : "stock",
                     is_at_axis ? "at least " : "", findings_length(self->found, found->depth).text,
                     is_in_doubt ? ", unless an earlier program has cut that; give --stock" : "");
    else if (kind == FINDING_TAPPING)
        findings_add(self->found, &seen,
                     "the tap's core meets the stock: is the hole drilled, and deep enough?");
    else if (kind == FINDING_DRILL && assembly_turns(&self->cutter))
        findings_add(self->found, &seen, "this blade cuts with its side, deeper than it is wide");
    else if (kind == FINDING_DRILL)
        findings_add(self->found, &seen, "this drill cuts with its side, or off the lathe's centre");
    else if (kind == FINDING_SPINDLE)
        findings_add(self->found, &seen, "this cuts the stock with the spindle off");
    else
        findings_add(self->found, &seen, "%sthe %s enters %s by %s%s%s", cause,
                     name_of_cutter(self, next, kind), struck, found->is_through ? "at least " : "",
                     findings_length(self->found, found->depth).text,
                     is_meant ? ", unless it bends as the program's correction for deflection expects" : "");
}

/* What it is for the cutter to meet stock in this leg; FINDING_UNCHECKED where it is meant to. */
static finding_kind fault_in_stock(const collision_batch *self, const batch_leg *next)
{
    const sweep *travelled = &next->way.move;
    if (next->is_rapid || next->is_idle)
        return next->is_rapid ? FINDING_RAPID : FINDING_SPINDLE;
    if (next->pitch > 0 && !assembly_turns(&self->cutter))
        return FINDING_TAPPING;
    /* One that is called a drill but has a chamfer mill's point may well cut sideways. */
    bool is_drill = self->cutter.sizes.shape == SHAPE_DRILL &&
                    (self->cutter.sizes.point == 0 || self->cutter.sizes.point > widest_chamfer);
    bool strays = is_drill && (vec3_length(vec3_across(travelled->way, travelled->axis)) >
                                   drill_play + vec3_length(travelled->way) / 100 ||
                               (self->material->is_turned && fabs(travelled->from.z) > drill_play));
    return strays ? FINDING_DRILL : FINDING_UNCHECKED;
}

/* Of a turned thread, for its own legs, the move into it, and a move straight out of it; else 0. */
static double pitch_at(const collision_batch *self, size_t index)
{
    const batch_leg *next = &self->legs[index];
    size_t after = index;
    if (!assembly_turns(&self->cutter))
        return 0;
    while (after + 1 < self->count && self->legs[after].number == next->number)
        after++;
    if (next->pitch > 0 || self->legs[after].pitch > 0)
        return (double)(next->pitch > 0 ? next->pitch : self->legs[after].pitch);
    const bool is_radial = 2 * fabs(next->way.move.way.z) >= fabs(next->way.move.way.x);
    return self->last_thread > 0 && next->number == self->last_thread + 1 && is_radial ? self->last_pitch : 0;
}

/* Moves a turning tool's leg toward its shank. */
static leg backed_off(const collision_batch *self, const leg *way, double distance)
{
    leg moved = *way;
    moved.move.from.z += assembly_is_internal(&self->cutter.sizes) ? -distance : distance;
    return moved;
}

/* A blade may turn along the work, but not deeper than it is wide. */
static void check_blade(collision_batch *self, batch_leg *next)
{
    const tool *sizes = &self->cutter.sizes;
    const vec3 way = next->way.move.way;
    if (sizes->form != LATHE_BLADE || sizes->tip == 5 || sizes->tip == 7 || next->is_rapid ||
        fabs(way.x) <= fabs(way.z))
        return;
    const leg outer = backed_off(self, &next->way, sizes->width);
    clash found = {.depth = sizes->width / 4};
    if (stock_deepest(self->material, &self->cutter.pieces[PIECE_CUTTER], &outer.move, &found))
        report(self, next, FINDING_DRILL, &found, NULL);
}

/* A run of rapids takes out what it has hit only at its end, so that many short ones are as deep as one. */
static void catch_up(collision_batch *self, size_t end)
{
    for (; self->first_uncut < end; self->first_uncut++)
        if (has_hit(&self->legs[self->first_uncut], FINDING_RAPID) &&
            !self->legs[self->first_uncut].is_guessed)
            removal_cut(self->material, &self->cutter, &self->legs[self->first_uncut].way,
                        &(stock_contact){.tests_cutter = true, .stickout = HUGE_VAL});
}

static void cut_stock(collision_batch *self, size_t index)
{
    batch_leg *next = &self->legs[index];
    const finding_kind kind = fault_in_stock(self, next);
    if (!next->is_rapid)
        catch_up(self, index);
    stock_contact met = {.tests_cutter = kind != FINDING_UNCHECKED,
                         .only_tests = next->is_rapid,
                         .stickout = self->use->stickout};
    for (tool_piece piece = 0; piece <= PIECE_HOLDER; piece++)
        met.pieces[piece].depth =
            piece == PIECE_CUTTER ? self->allowance : depth_so_far(self, index, kind_of(piece, true));
    check_blade(self, next);
    /* A thread's crests stay, so its passes take nothing out, and the tool may stand in them by its depth. */
    const double pitch = pitch_at(self, index);
    const leg way = backed_off(self, &next->way, next->pitch > 0 ? 0 : deepest_thread * pitch);
    met.only_tests |= pitch > 0;
    removal_cut(self->material, &self->cutter, &way, &met);
    self->use->stickout = met.stickout;
    if (met.pieces[PIECE_CUTTER].depth > self->allowance) {
        next->hits |= 1U << kind;
        report(self, next, kind, &met.pieces[PIECE_CUTTER], NULL);
    }
    for (tool_piece piece = PIECE_SHANK; piece <= PIECE_HOLDER; piece++)
        if (met.pieces[piece].depth > depth_so_far(self, index, kind_of(piece, true)))
            keep_hit(self, index, kind_of(piece, true), &met.pieces[piece], "the stock");
}

/* A model seldom has its threads, so only what is deeper than the thread is a gouge. */
static void allow_for_thread(collision_batch *self, size_t index)
{
    const double pitch = pitch_at(self, index);
    if (pitch == 0)
        return;
    const leg raised = backed_off(self, &self->legs[index].way, deepest_thread * pitch);
    const solid *edge = &self->cutter.pieces[PIECE_CUTTER];
    clash found = {.depth = self->allowance};
    self->legs[index].hits &= ~(1U << FINDING_GOUGE);
    if (collide_deepest(&self->scene->part, edge, &raised, &found) ||
        collide_buried(&self->scene->part, edge, &raised, &found))
        keep_hit(self, index, FINDING_GOUGE, &found, "the part beyond the depth of the thread");
}

void collisions_start(collision_batch *self, const scene *setup, findings *found, double allowance)
{
    self->scene = setup;
    self->found = found;
    self->allowance = found->allowance = allowance;
    self->testers = (thread_pool){.work = test_task, .context = self};
}

/* The legs since the last task become one. */
static void add_task(collision_batch *self)
{
    const size_t task = (self->count - 1) / BATCH_TASK_LEGS;
    self->task_legs[task] = self->count - task * BATCH_TASK_LEGS;
    pool_add(&self->testers, 1);
}

batch_leg *collisions_next_leg(collision_batch *self)
{
    if (self->count == BATCH_LEGS)
        collisions_run(self);
    else if (self->count > 0 && self->count % BATCH_TASK_LEGS == 0)
        add_task(self);
    return &self->legs[self->count++];
}

void collisions_free(collision_batch *self)
{
    pool_free(&self->testers);
}

void collisions_run(collision_batch *self)
{
    size_t tasks = (self->count + BATCH_TASK_LEGS - 1) / BATCH_TASK_LEGS;
    if (tasks > 0)
        add_task(self);
    pool_finish(&self->testers);
    for (size_t task = 0; task < tasks; task++) {
        tool_use *use = self->use;
        use->stickout = fmax(use->stickout, self->stickouts[task]);
        use->closest = fmin(use->has_cut ? use->closest : HUGE_VAL, self->closest[task]);
        use->has_cut = isfinite(use->closest);
        self->found->facet_sag = fmax(self->found->facet_sag, self->excused[task]);
    }
    for (size_t i = 0; i < self->count; i++) {
        batch_leg *next = &self->legs[i];
        if (self->material)
            cut_stock(self, i);
        if (next->pitch > 0) {
            self->last_thread = next->number;
            self->last_pitch = (double)next->pitch;
        }
        if (has_hit(next, FINDING_GOUGE))
            allow_for_thread(self, i);
        for (finding_kind kind = 0; next->hits && kind < FINDING_RAPID; kind++)
            if (has_hit(next, kind))
                report(self, next, kind, &self->hits[i].found[kind], self->hits[i].struck[kind]);
    }
    if (self->material)
        catch_up(self, self->count);
    self->count = self->first_uncut = 0;
}
