/* The surface of a mill's stock, with the faces of like columns merged into rectangles. Each rectangle takes
 * in the corners of others that lie on its sides, so the mesh has no cracks. */
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "stock/stock.h"

enum { LOOK_BACK = 32 };

/* X and Y count the corners between columns, and Z is a height. */
typedef struct {
    float at[3];
} grid_point;

typedef struct {
    float least[3], greatest[3];
    int side; /* twice the axis that it faces along, and 1 more if it faces forward */
} rectangle;

/* Starts zeroed, but for the stock. */
typedef struct {
    const stock *material;
    rectangle *faces;
    size_t count, capacity;
    size_t open[2][LOOK_BACK], open_counts[2]; /* the faces of the last column and of this one */
    grid_point *corners[3];                    /* sorted into the lines along each axis */
    size_t corner_count;
    bool out_of_memory;
} skin;

static bool goes_on(const rectangle *one, const rectangle *next, int axis)
{
    bool is_like =
        one->side == next->side && one->side / 2 != axis && one->greatest[axis] == next->least[axis];
    for (int i = 0; i < 3; i++)
        is_like &= i == axis || (one->least[i] == next->least[i] && one->greatest[i] == next->greatest[i]);
    return is_like;
}

static void add_face(skin *self, int column, int row, float bottom, float top, int side)
{
    rectangle face = {{(float)column, (float)row, bottom}, {(float)column + 1, (float)row + 1, top}, side};
    if (top <= bottom)
        return;
    face.least[side / 2] = face.greatest[side / 2] =
        side % 2 ? face.greatest[side / 2] : face.least[side / 2];
    size_t index = self->count;
    for (size_t i = 0; i < self->open_counts[0]; i++)
        index = goes_on(&self->faces[self->open[0][i]], &face, 0) ? self->open[0][i] : index;
    if (index < self->count) {
        self->faces[index].greatest[0] = face.greatest[0];
    } else if (memory_make_room((void **)&self->faces, &self->capacity, self->count + 1, sizeof face)) {
        self->faces[self->count++] = face;
    } else {
        self->out_of_memory = true;
        return;
    }
    if (self->open_counts[1] < LOOK_BACK)
        self->open[1][self->open_counts[1]++] = index;
}

static void add_block(skin *self, int column, int row, const stretch *block)
{
    const stock *material = self->material;
    for (int side = 0; side < 6; side++) {
        const int x = column + (side / 2 == 0 ? 2 * (side % 2) - 1 : 0);
        const int y = row + (side / 2 == 1 ? 2 * (side % 2) - 1 : 0);
        const bool has_neighbour =
            side < 4 && x >= 0 && y >= 0 && x < material->columns && y < material->rows;
        float top = block->top;
        for (const stretch *next = has_neighbour ? stock_first(material, x, y) : NULL; next;
             next = stock_below(material, next)) {
            add_face(self, column, row, fmaxf(next->top, block->bottom), top, side);
            top = fminf(top, next->bottom);
        }
        add_face(self, column, row, block->bottom, top, side);
    }
}

static int compare(const float *one, const float *other, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (one[i] != other[i])
            return one[i] < other[i] ? -1 : 1;
    return 0;
}

static int by_strip(const void *one, const void *other)
{
    float keys[2][6];
    for (int i = 0; i < 2; i++) {
        const rectangle *face = i ? other : one;
        memcpy(keys[i],
               (const float[]){(float)face->side, face->least[0], face->greatest[0], face->least[2],
                               face->greatest[2], face->least[1]},
               sizeof keys[i]);
    }
    return compare(keys[0], keys[1], 6);
}

/* First along each row, and then from row to row. */
static void find_faces(skin *self)
{
    const stock *material = self->material;
    for (int row = 0; row < material->rows && !self->out_of_memory; row++)
        for (int column = 0; column < material->columns; column++) {
            memcpy(self->open[0], self->open[1], self->open_counts[1] * sizeof **self->open);
            self->open_counts[0] = self->open_counts[1];
            self->open_counts[1] = 0;
            for (const stretch *block = stock_first(material, column, row); block;
                 block = stock_below(material, block))
                add_block(self, column, row, block);
        }
    size_t kept = 0;
    if (self->count > 0)
        qsort(self->faces, self->count, sizeof *self->faces, by_strip);
    for (size_t i = 0; i < self->count; i++)
        if (kept > 0 && goes_on(&self->faces[kept - 1], &self->faces[i], 1))
            self->faces[kept - 1].greatest[1] = self->faces[i].greatest[1];
        else
            self->faces[kept++] = self->faces[i];
    self->count = kept;
}

/* Counter-clockwise from the least, seen against its axis. */
static grid_point corner_of(const rectangle *face, int number)
{
    const int first = (face->side / 2 + 1) % 3;
    const int second = (face->side / 2 + 2) % 3;
    grid_point point = {{face->least[0], face->least[1], face->least[2]}};
    number %= 4;
    point.at[first] = number == 1 || number == 2 ? face->greatest[first] : face->least[first];
    point.at[second] = number >= 2 ? face->greatest[second] : face->least[second];
    return point;
}

/* With the coordinate along an axis last, so that the points of one line sort together. */
static grid_point lined_up(grid_point point, int axis)
{
    return (grid_point){{point.at[(axis + 1) % 3], point.at[(axis + 2) % 3], point.at[axis]}};
}

static int by_line(const void *one, const void *other)
{
    return compare(((const grid_point *)one)->at, ((const grid_point *)other)->at, 3);
}

static bool sort_corners(skin *self)
{
    grid_point *all = self->corners[2] = memory_zeroed((4 * self->count + 1) * sizeof *all);
    if (!all)
        return false;
    for (size_t i = 0; i < 4 * self->count; i++)
        all[i] = corner_of(&self->faces[i / 4], (int)(i % 4));
    qsort(all, 4 * self->count, sizeof *all, by_line);
    for (size_t i = 0; i < 4 * self->count; i++)
        if (self->corner_count == 0 || by_line(&all[self->corner_count - 1], &all[i]) != 0)
            all[self->corner_count++] = all[i];
    for (int axis = 0; axis < 2; axis++) {
        if (!(self->corners[axis] = memory_zeroed((self->corner_count + 1) * sizeof *all)))
            return false;
        for (size_t i = 0; i < self->corner_count; i++)
            self->corners[axis][i] = lined_up(all[i], axis);
        qsort(self->corners[axis], self->corner_count, sizeof *all, by_line);
    }
    return true;
}

static vec3 place_of(const skin *self, grid_point point)
{
    const stock *material = self->material;
    return (vec3){material->first.x + ((double)point.at[0] - 0.5) * material->pitch.x,
                  material->first.y + ((double)point.at[1] - 0.5) * material->pitch.y, (double)point.at[2]};
}

/* The corners along one side of a rectangle. */
typedef struct {
    const grid_point *first;
    ptrdiff_t steps; /* below 0 where it runs against the axis */
    int axis;
} rim;

static rim rim_of(const skin *self, const rectangle *face, int number)
{
    const int axis = (face->side / 2 + 1 + number % 2) % 3;
    const grid_point *ends[2];
    for (int i = 0; i < 2; i++) {
        const grid_point end = lined_up(corner_of(face, number + i), axis);
        ends[i] = bsearch(&end, self->corners[axis], self->corner_count, sizeof end, by_line);
    }
    return (rim){ends[0], ends[1] - ends[0], axis};
}

static bool add_fan(const skin *self, const rectangle *face, rim side, vec3 apex, mesh *into)
{
    bool sound = true;
    for (ptrdiff_t i = 0, step = side.steps > 0 ? 1 : -1; i != side.steps; i += step) {
        vec3 ends[2];
        for (int k = 0; k < 2; k++)
            ends[k] = place_of(self, lined_up(side.first[i + k * step], (4 - side.axis) % 3));
        sound = sound && mesh_add(into, apex, ends[!(face->side % 2)], ends[face->side % 2]);
    }
    return sound;
}

/* Two fans from opposite corners do, unless there are corners on sides of both directions. */
static bool add_triangles(const skin *self, const rectangle *face, mesh *into)
{
    rim sides[4];
    bool is_plain[2] = {true, true};
    for (int i = 0; i < 4; i++) {
        sides[i] = rim_of(self, face, i);
        is_plain[i % 2] &= sides[i].steps * sides[i].steps == 1;
    }
    const vec3 middle =
        vec3_between(place_of(self, corner_of(face, 0)), place_of(self, corner_of(face, 2)), 0.5);
    bool sound = true;
    for (int i = 0; i < 4; i++)
        if (!is_plain[0] && !is_plain[1])
            sound = sound && add_fan(self, face, sides[i], middle, into);
        else if (i % 2 == is_plain[0])
            sound = sound && add_fan(self, face, sides[i], place_of(self, corner_of(face, i + 2)), into);
    return sound;
}

bool stock_faces(const stock *self, mesh *into)
{
    skin whole = {.material = self};
    find_faces(&whole);
    bool sound = !whole.out_of_memory && sort_corners(&whole);
    for (size_t i = 0; sound && i < whole.count; i++)
        sound = add_triangles(&whole, &whole.faces[i], into);
    memory_free(whole.faces);
    for (int axis = 0; axis < 3; axis++)
        memory_free(whole.corners[axis]);
    return sound;
}
