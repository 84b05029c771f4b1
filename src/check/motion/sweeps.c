/* Says only whether the tool can touch anything, over a whole range of places or along one possible way. */
#include "check/motion/inspection.h"
#include "stock/removal.h"

/* In mm. */
static const double least_gap = 1e-4;

static const transform mirror = {{{1, 0, 0}, {0, 1, 0}, {0, 0, -1}}, {0, 0, 0}};

static bool meets_stock(stock *material, const convex *shape)
{
    const convex beyond = convex_moved(shape, &mirror);
    return stock_gap(material, false, convex_gap, shape, least_gap) == 0 ||
           (material->is_turned && stock_gap(material, false, convex_gap, &beyond, least_gap) == 0);
}

static const char *struck_by(inspection *self, const solid *piece, convex shape)
{
    const obstacle *things[] = {&self->scene->part, &self->scene->fixtures};
    stock *material = self->legs.material;
    solid inner;
    shape.body = &inner;
    if (!solid_shrink(piece, self->legs.allowance, &inner))
        inner = *piece;
    for (int i = 0; i < 2; i++)
        if (convex_gap_to_mesh(obstacle_mesh(things[i]), convex_gap, &shape, least_gap) == 0)
            return collide_name(self->scene, things[i]);
    /* The stock lags behind the path, and only shrinks. */
    if (!material || !meets_stock(material, &shape))
        return NULL;
    collisions_run(&self->legs);
    if (!solid_shrink(piece, self->legs.allowance + material->doubt, &inner))
        inner = *piece;
    return meets_stock(material, &shape) ? "the stock" : NULL;
}

obstruction sweep_range(inspection *self, const tool_range *range, const axis_values *angles)
{
    const assembly *cutter = &self->legs.cutter;
    const kinematic_chain *chain = &self->where.chain;
    const transform inverse = kinematics_inverse(chain, angles, placement_tool_length(&self->where));
    const transform to_work = transform_inverse(&inverse);
    const convex box = range_shape(range);
    convex tips = convex_moved(&box, &to_work);
    tips.axis = assembly_turns(cutter) ? (vec3){1, 0, 0} : kinematics_tool_axis(chain, angles);
    const transform flat = scene_flat_frame();
    if (self->scene->part.is_turned)
        tips = convex_moved(&tips, &flat);
    obstruction met = {0};
    for (tool_piece piece = 0; piece < PIECE_COUNT && !met.struck; piece++)
        if (cutter->has[piece])
            met = (obstruction){assembly_piece_name(piece), struck_by(self, &cutter->pieces[piece], tips)};
    return met.struck ? met : body_check_range(&self->bodies, &tips, range, angles);
}

typedef struct {
    inspection *whole;
    bool is_rapid;
    obstruction met;
} trial;

static void try_stock(trial *self, const leg *way)
{
    const collision_batch *legs = &self->whole->legs;
    stock_contact met = {.tests_cutter = true, .only_tests = true, .stickout = HUGE_VAL};
    for (tool_piece piece = 0; piece <= PIECE_HOLDER; piece++)
        met.pieces[piece].depth = legs->allowance;
    removal_cut(legs->material, &legs->cutter, way, &met);
    for (tool_piece piece = 0; piece <= PIECE_HOLDER && !self->met.struck; piece++)
        if (met.pieces[piece].depth > legs->allowance)
            self->met = (obstruction){assembly_piece_name(piece), "the stock"};
}

static void try_leg(void *context, const leg *part)
{
    trial *self = context;
    const scene *setup = self->whole->scene;
    const assembly *cutter = &self->whole->legs.cutter;
    const obstacle *things[] = {&setup->part, &setup->fixtures};
    const leg way = setup->part.is_turned ? leg_lay_flat(part, cutter) : *part;
    for (int i = 0; i < 2; i++)
        for (tool_piece piece = 0; piece < PIECE_COUNT && !self->met.struck; piece++) {
            clash found = {.depth = self->whole->legs.allowance};
            if (collide_piece(setup, things[i], cutter, piece, &way, true, true, &found))
                self->met = (obstruction){assembly_piece_name(piece), collide_name(setup, things[i])};
        }
    if (!self->met.struck && self->is_rapid && self->whole->legs.material)
        try_stock(self, &way);
}

obstruction sweep_move(inspection *self, const operation *op, bool has_dog_legs)
{
    trial run = {self, self->current.is_rapid, {0}};
    collisions_run(&self->legs);
    legs_of_move(&self->where, op, has_dog_legs, try_leg, &run);
    return run.met;
}
