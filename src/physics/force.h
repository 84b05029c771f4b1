/* The cutting force, as a vector sum over the elements of the edges that lie in the stock, after Leshchenko
 * (2021).
 *
 * A mill's own frame has x along the feed, z up the tool, and y to the side where a tooth starts its way
 * forward. The angle of a tooth runs from y toward x. Lengths are in mm, and forces are those on the tool, in
 * N. */
#ifndef PHYSICS_FORCE_H
#define PHYSICS_FORCE_H

#include "geom/vec3.h"
#include "physics/beam.h"

enum { RINGS_MOST = 96, RING_MOST_ARCS = 4, TURN_MOST_STEPS = 120 };

/* On an element of width b with a chip of thickness h: F = (Kc·h^(1 − mc) + Ke)·b, for the tangential, radial
 * and axial force. The last is toward the shank. */
typedef struct {
    double ktc, kte, krc, kre, kac, kae, mc;
    double modulus; /* of the work, MPa */
} cutting_law;

/* The shear-plane model. Stresses in MPa, and the angle in radians. */
typedef struct {
    double stress, yield, strain, edge_radius, wear, friction, action;
} shear_plane;

cutting_law force_law_of(const shear_plane *given);
double force_shear_strain(double chip_ratio, double rake);

/* One element of a flute, all round the tool. For an insert: one of its edge, whose radius is the work's. */
typedef struct {
    double radius, height;
    vec2 normal; /* outward, along the radius and up the axis */
    double width, rise;
    bool is_flank;
    bool forms[2]; /* it is in the stock where it leaves a surface: toward +y, and toward -y */
    double front;  /* by how much the arc that faces the feed is wider than a half, at each end */
    int arc_count;
    vec2 arcs[RING_MOST_ARCS]; /* from and to */
} ring;

typedef struct {
    vec2 heading; /* of the feed: across the axis or along the work's radius, and along the axis */
    vec2 grazed; /* from and to: where a round corner forms a surface, as in engage_grazing; equal for nowhere
                  */
    int count;
    ring rings[RINGS_MOST];
} engagement;

typedef struct {
    int flutes;
    double lag; /* of a flute, in radians for each mm of height */
    cantilever beam;
    double runout; /* the total indicated, at the flutes */
} fluted_cutter;

typedef struct {
    vec3 mean;
    double peak;
    double torque;     /* the mean, N·m */
    double chip;       /* the thickest */
    double deflection; /* the most, at the tip */
    int steps;
    double period;              /* of those steps, in turns */
    vec3 turn[TURN_MOST_STEPS]; /* from one tooth to the next, or with runout through a whole turn */
} load;

/* Of one element, from its tangential, radial and axial forces, at a tooth angle given as sine and cosine. */
static inline vec3 force_of_element(vec3 parts, vec2 normal, double sine, double cosine)
{
    const double outward = -parts.y * normal.x - parts.z * normal.y;
    return (vec3){outward * sine - parts.x * cosine, outward * cosine + parts.x * sine,
                  parts.z * normal.x - parts.y * normal.y};
}

/* The feed is for each tooth. */
void force_milling(const cutting_law *law, const fluted_cutter *cutter, const engagement *cut, double feed,
                   load *found);
/* The feed is for each turn. The result has x along the radius, y along the cutting speed, and z along the
 * axis. */
void force_turning(const cutting_law *law, const engagement *cut, double feed, load *found);

/* The deflection at a height, at the instant when a flute stands at an angle there. Runout is left out. */
vec3 force_bend(const cutting_law *law, const fluted_cutter *cutter, const engagement *cut, double feed,
                double height, double angle);

/* How far the tool stands from its place, toward the surface on one side, at the instants that it
 * forms that. */
typedef struct {
    double extent;      /* of the surface, along the flute; 0 for none */
    double least, most; /* sideways */
    double sink;        /* along the axis, downward, where a round end forms it */
    vec2 normal;        /* of the tool, in the middle of it */
} wall_band;

wall_band force_band(const cutting_law *law, const fluted_cutter *cutter, const engagement *cut, double feed,
                     int side);

#endif
