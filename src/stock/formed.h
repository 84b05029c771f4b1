/* The surfaces that a tool forms at a station, kept to see which of them stay when the program has ended.
 * They are in the stock's coordinates, so a lathe's are laid flat. */
#ifndef STOCK_FORMED_H
#define STOCK_FORMED_H

#include "stock/cutting_load.h"

enum { FORMED_MOST = 4, FORMED_MOST_POINTS = 17 };

/* The line along which the tool touches such a surface: straight, or over a round corner. */
typedef struct {
    const solid *rounded; /* NULL for a straight one; else it lasts as long as the history */
    union {
        struct {
            float from[3], way[3], normal[3];
        };
        struct {
            float tip[3], side[3], under[3], axis[3], angles[2];
        };
    };
    int points; /* that show how the tool's bending varies along it */
} formed_line;

/* For the engagement that was last found. Gives how many. The floor under a flat end is not among them. */
int formed_lines(const cutting *cuts, const cut_station *at, formed_line found[FORMED_MOST]);
/* That floor. */
formed_line formed_floor(const cutting *cuts, const cut_station *at);

/* One of its points, and the normal there, which points into the work. */
vec3 formed_point(const formed_line *self, int index, vec3 *normal);
/* Whether there is stock just under that point. The history must be settled. */
bool formed_stays(history *past, vec3 point, vec3 normal);

/* How far a wall of the work gives under a straight line's top, in mm/N; 0 unless that is more than `least`.
 */
double formed_wall_give(history *past, const formed_line *self, double modulus, double least);

#endif
