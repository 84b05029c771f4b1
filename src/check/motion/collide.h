/* Tests one straight leg of a tool's path against the part or the fixtures. It changes nothing, so many
 * threads may call it at once. */
#ifndef CHECK_MOTION_COLLIDE_H
#define CHECK_MOTION_COLLIDE_H

#include "geom/clash.h"
#include "setup/models/scene.h"
#include "setup/tools/assembly.h"
#include "stock/legs.h"

/* True, and `found` is replaced, if the piece enters deeper than `found` says. */
bool collide_deepest(const obstacle *thing, const solid *piece, const leg *part, clash *found);
/* The same for a piece that touches no surface at the leg's end, and may lie wholly within. */
bool collide_buried(const obstacle *thing, const solid *piece, const leg *part, clash *found);
/* Both for a piece of a tool, which may enter the part by its own allowance; so the depth counts beyond that.
 */
bool collide_piece(const scene *setup, const obstacle *thing, const assembly *cutter, tool_piece piece,
                   const leg *part, bool may_touch, bool may_be_buried, clash *found);
/* The shortest stick-out at which the holder clears, if that is more than `least`. */
double collide_stickout(const obstacle *thing, const assembly *cutter, const leg *part, double least);
/* As a message calls it. */
const char *collide_name(const scene *setup, const obstacle *thing);

#endif
