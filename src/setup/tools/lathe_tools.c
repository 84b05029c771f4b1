/* A lathe's insert or blade, its shank and its holder, as outlines in the plane of the tool. There x is along
 * the spindle and y is the radius, both from the programmed point. */
#include "setup/tools/assembly.h"

static const double usual_thread_edge = 4;
static const double thread_angle = 60;
/* The wedge that the common inserts of 35 to 80 degrees all contain. */
static const double usual_lead = 95;
static const double usual_minor = 52;
/* Of a shank's size: how far the insert stands proud of it. Makers' tools have more. */
static const double proud_share = 0.1;

/* From the programmed point into the tool. */
static vec2 away_from_tip(const tool *sizes)
{
    const int usual = sizes->form == LATHE_THREADING ? 8 : 3;
    return vec2_scale(tool_tip_direction(sizes->tip == 0 || sizes->tip == 9 ? usual : (int)sizes->tip), -1);
}

bool assembly_is_internal(const tool *sizes)
{
    return away_from_tip(sizes).y < 0;
}

/* Its edges are given as for outside turning toward the chuck. */
static solid insert_of(const tool *sizes, vec2 away, double first, double second, double length)
{
    insert_form form = {vec2_scale(away, sizes->tip == 9 ? 0 : sizes->corner), {{0, 0}, {0, 0}}};
    for (int i = 0; i < 2; i++) {
        const double angle = (i ? second : first) * DEGREE;
        const bool is_diagonal = away.x != 0 && away.y != 0;
        const vec2 edge = is_diagonal ? (vec2){away.x * cos(angle), away.y * sin(angle)}
                                      : vec2_rotate(away, angle - (first + second) / 2 * DEGREE);
        form.edges[i] = vec2_scale(edge, length);
    }
    return solid_insert(form, sizes->corner);
}

/* Between two opposite corners. */
static solid block_of(vec2 one, vec2 other, double corner)
{
    const vec2 least = {fmin(one.x, other.x) + corner, fmin(one.y, other.y) + corner};
    const vec2 size = {fmax(fabs(other.x - one.x) - 2 * corner, 1e-3),
                       fmax(fabs(other.y - one.y) - 2 * corner, 1e-3)};
    return solid_insert((insert_form){least, {{size.x, 0}, {0, size.y}}}, corner);
}

/* One that runs from `near` to `far` along the spindle or else outward, and lies `side` to `side + width`
 * across that. */
static solid bar_of(bool is_axial, double near, double far, double side, double width)
{
    return is_axial ? block_of((vec2){near, side}, (vec2){far, side + width}, 0)
                    : block_of((vec2){side, near}, (vec2){side + width, far}, 0);
}

/* `head` is how far the insert or blade reaches from the programmed point. */
static void build_shank(assembly *self, vec2 away, double head)
{
    const tool *sizes = &self->sizes;
    const double size = sizes->shank_diameter > 0 ? sizes->shank_diameter : sizes->diameter;
    const bool is_internal = away.y < 0;
    const bool is_axial = is_internal || away.y == 0;
    const bool plunges = sizes->form >= LATHE_BLADE;
    const double sense = away.y == 0 ? away.x : 1;
    const double across = is_axial ? away.y : away.x;
    const double proud = plunges ? (is_internal ? head : 0) : proud_share * size;
    const double side = across == 0 ? -size / 2 : across > 0 ? proud : -proud - size;
    const double near = !is_internal ? head : plunges ? 0 : proud;
    const double far = sizes->stickout > 0 ? sizes->stickout : near + self->reach;
    self->has[PIECE_SHANK] = size > 0 && far > near;
    self->pieces[PIECE_SHANK] = bar_of(is_axial, sense * near, sense * far, side, size);

    const holder_step only[HOLDER_MOST_STEPS] = {
        {(float)sizes->holder_diameter, 0, (float)USUAL_HOLDER_LENGTH}};
    const holder_step *steps = sizes->holder[0].length > 0 ? sizes->holder : only;
    double start = sizes->stickout;
    for (int i = 0; i < HOLDER_MOST_STEPS && sizes->stickout > 0 && steps[i].diameter > 0; i++) {
        const double width = (double)fmaxf(steps[i].diameter, steps[i].top_diameter);
        const double end = start + (double)steps[i].length;
        self->has[PIECE_HOLDER + i] = true;
        self->pieces[PIECE_HOLDER + i] =
            bar_of(is_axial, sense * start, sense * end, side + (size - width) / 2, width);
        start = end;
    }
}

static const char *build_blade(assembly *self, vec2 away)
{
    const tool *sizes = &self->sizes;
    const bool has_shank = sizes->shank_diameter > 0 || sizes->diameter > 0;
    const double depth = sizes->cut > 0 ? sizes->cut : away.y < 0 ? sizes->width : self->reach;
    if (2 * sizes->corner > sizes->width + 1e-9 || 2 * sizes->corner > depth)
        return "its corner is larger than half its width";
    if (has_shank && sizes->cut == 0)
        return "a blade with a shank needs cut, the deepest groove that it can make";
    const double side = sizes->width * (away.x - 1) / 2;
    self->pieces[PIECE_CUTTER] = self->sweeper =
        away.y == 0
            ? block_of((vec2){0, -sizes->width / 2}, (vec2){away.x * depth, sizes->width / 2}, sizes->corner)
            : block_of((vec2){side, 0}, (vec2){side + sizes->width, away.y * depth}, sizes->corner);
    build_shank(self, away, depth);
    return NULL;
}

static const char *build_threading_insert(assembly *self, vec2 away)
{
    const tool *sizes = &self->sizes;
    const double angle = sizes->point > 0 ? sizes->point : thread_angle;
    const double edge = sizes->cut > 0 ? sizes->cut : usual_thread_edge;
    if (angle < 5 || angle > 175)
        return "its point must be 5 to 175 degrees";
    away = (vec2){0, away.y < 0 ? -1 : 1};
    self->pieces[PIECE_CUTTER] = self->sweeper = insert_of(sizes, away, 0, angle, edge);
    build_shank(self, away, edge * cos(angle * DEGREE / 2));
    return NULL;
}

const char *assembly_build_turning(assembly *self)
{
    const tool *sizes = &self->sizes;
    const vec2 away = away_from_tip(sizes);
    if (sizes->form == LATHE_BLADE)
        return build_blade(self, away);
    if (sizes->form == LATHE_THREADING)
        return build_threading_insert(self, away);
    const bool has_angles = sizes->lead > 0 && sizes->minor > 0;
    const double main_edge = 180 - (sizes->lead > 0 ? sizes->lead : usual_lead);
    const double minor_edge = sizes->minor > 0 ? sizes->minor : fmin(usual_minor, main_edge - 30);
    const double size = sizes->shank_diameter > 0 ? sizes->shank_diameter : sizes->diameter;
    /* A small bar has a small insert. */
    const double edge = sizes->cut > 0 ? sizes->cut
                        : size > 0     ? fmin(USUAL_INSERT_EDGE, size / 2)
                                       : USUAL_INSERT_EDGE;
    if (main_edge - minor_edge < 5 || main_edge - minor_edge > 175)
        return "its lead and minor angles must leave a wedge of 5 to 175 degrees";
    self->pieces[PIECE_CUTTER] = insert_of(sizes, away, minor_edge, main_edge, edge);
    build_shank(self, away, edge);
    /* What an insert cannot reach stays for its shank to meet. Without a shank, all behind it is cleared. */
    const double swept = self->has[PIECE_SHANK] ? edge : self->reach;
    self->sweeper = has_angles ? insert_of(sizes, away, minor_edge, main_edge, swept)
                               : insert_of(sizes, away, 0, 90, swept);
    return NULL;
}
