/* At one station of a cut: the engagement, the load, and the error of the surface that it forms. */
#include "stock/cutting_load.h"
#include "stock/legs.h"

/* In mm, and of a boring bar in GPa. */
static const double touching = 0.05;
static const double steel_modulus = 210;

bool cutting_engage(cutting *self, cut_station *at, vec3 shift)
{
    at->stand.shift = shift;
    if (assembly_turns(&self->cutter)) {
        const tool_stand flat = {scene_lay_flat(at->stand.tip),
                                 {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}},
                                 scene_lay_flat(at->stand.heading),
                                 scene_lay_flat(shift)};
        engage_insert(&self->past, &self->cutter.sweeper, &flat, &self->cut);
    } else {
        engage_mill(&self->past, &self->cutter.sweeper, self->flutes.lag, &at->stand, &self->cut);
    }
    return self->cut.count > 0;
}

bool cutting_touches(cutting *self, const cut_station *at)
{
    const tool_place here = {at->stand.tip, at->stand.frame[2]};
    leg part = leg_between((tool_place){self->last_place.tip, here.axis}, here);
    /* The grid leaves the place of a wall in doubt, but not the height of a floor. */
    part.move.from =
        vec3_step(part.move.from, here.axis, self->past.material.is_turned ? 0 : self->past.material.pitch.x);
    part = self->past.material.is_turned ? leg_lay_flat(&part, &self->cutter) : part;
    return stock_deepest(&self->past.material, &self->cutter.pieces[PIECE_CUTTER], &part.move,
                         &(clash){.depth = self->past.material.is_turned
                                               ? -touching
                                               : -touching - self->past.material.pitch.x});
}

/* Of the tool from the work, along the radius and the axis. */
static vec3 springback(const cutting *self, const cut_station *at, vec3 force)
{
    const double carriage = self->job->set.machine.compliance / 1000;
    const tool *sizes = &self->cutter.sizes;
    const double shank = sizes->shank_diameter > 0 ? sizes->shank_diameter : sizes->diameter;
    const double boring_bar =
        shank > 0 ? pow(sizes->stickout, 3) /
                        (3000 * (sizes->modulus > 0 ? sizes->modulus : steel_modulus) * beam_inertia(shank))
                  : 0;
    return (vec3){force.x *
                      (carriage + boring_bar + bar_give(&self->bar, &self->past.material, at->stand.tip.z)),
                  0, force.z * carriage};
}

vec3 cutting_springback(const cutting *self, const cut_station *at)
{
    load found;
    force_turning(&self->law, &self->cut, at->feed, &found);
    return springback(self, at, found.mean);
}

static vec3 in_work(const tool_stand *stand, vec3 own)
{
    return vec3_step(vec3_step(vec3_scale(stand->frame[0], own.x), stand->frame[1], own.y), stand->frame[2],
                     own.z);
}

void cutting_load(const cutting *self, const cut_station *at, double factor, load *found)
{
    if (assembly_turns(&self->cutter)) {
        force_turning(&self->law, &self->cut, at->feed * factor, found);
        found->mean.y *=
            (self->where.state.spindle.turn == SPINDLE_COUNTER) == (at->stand.tip.x < 0) ? 1 : -1;
        found->turn[0] = found->mean;
        found->deflection = self->has_bending ? vec3_length(springback(self, at, found->mean)) : 0;
        return;
    }
    force_milling(&self->law, &self->flutes, &self->cut, at->feed * factor, found);
    found->mean = in_work(&at->stand, found->mean);
    for (int i = 0; i < found->steps; i++)
        found->turn[i] = in_work(&at->stand, found->turn[i]);
}

void cutting_bands(const cutting *self, const cut_station *at, wall_band bands[2])
{
    if (!assembly_turns(&self->cutter)) {
        for (int side = 0; side < 2; side++)
            bands[side] = force_band(&self->law, &self->flutes, &self->cut, at->feed, side);
        return;
    }
    /* The surface lies on the side away from the insert's body. */
    const vec2 body = vec2_sub(self->cutter.sweeper.points[2], self->cutter.sweeper.points[0]);
    const double lean = vec3_dot((vec3){body.y, 0, body.x}, at->stand.frame[1]);
    const double toward = vec3_dot(cutting_springback(self, at), at->stand.frame[1]) * (lean > 0 ? -1 : 1);
    bands[lean > 0] = (wall_band){1, toward, toward, 0, {1, 0}};
    bands[lean <= 0] = (wall_band){0};
}
