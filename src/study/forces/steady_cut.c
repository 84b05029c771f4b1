/* Finds the air at a recording's ends, which gives the zero, and the steady cut between entry and exit. */
#include "base/number.h"
#include "study/forces/recording.h"

enum { MOST_BLOCKS = 400, LEAST_BLOCKS = 3, PLAIN_BLOCKS = 50 };

/* A whole number of revolutions, so that the teeth do not show in its mean. */
typedef struct {
    vec3 mean;
    double ripple; /* the root mean square about that */
} block;

typedef struct {
    block of[MOST_BLOCKS];
    int count;
    double length; /* of each, in samples */
} block_list;

/* The mean force in the air, and the middle of that time in blocks. */
typedef struct {
    vec3 force;
    double at;
} air_reading;

static size_t start_of(const block_list *blocks, int index)
{
    return (size_t)(blocks->length * index + 0.5);
}

static void divide(force_trace trace, double period, block_list *blocks)
{
    const double count = (double)trace.count;
    blocks->length = period >= 1 ? period * ceil(count / period / MOST_BLOCKS) : count / PLAIN_BLOCKS;
    blocks->count = (int)fmin(count / blocks->length, MOST_BLOCKS);
    for (int i = 0; i < blocks->count; i++) {
        const size_t first = start_of(blocks, i);
        const size_t end = start_of(blocks, i + 1);
        const double weight = 1 / (double)(end - first);
        vec3 mean = {0, 0, 0};
        double square = 0;
        for (size_t k = first; k < end; k++)
            mean = vec3_step(mean, trace.samples[k], weight);
        for (size_t k = first; k < end; k++)
            square += weight * pow(vec3_distance(trace.samples[k], mean), 2);
        blocks->of[i] = (block){mean, sqrt(square)};
    }
}

typedef struct {
    vec3 force;
    double size, ripple;
    double change; /* of the force, over the outermost twentieth of the recording */
} recording_end;

static recording_end end_of(const block_list *blocks, bool at_start)
{
    const int last = blocks->count - 1;
    const int depth = blocks->count / 20 + 1;
    const vec3 force = blocks->of[at_start ? 0 : last].mean;
    recording_end end = {force, vec3_length(force), 0,
                         vec3_distance(force, blocks->of[at_start ? depth : last - depth].mean)};
    const int run = end.change <= 0.1 * end.size ? depth : 1;
    for (int i = 0; i < run; i++)
        end.ripple += blocks->of[at_start ? i : last - i].ripple / run;
    return end;
}

/* The zero may be anywhere, and four flutes in a slot or a filter leave little ripple, so no one sign tells
 * the air from the cut. `rise` is the farthest that the force goes from this end's. */
static bool is_in_air(const block_list *blocks, recording_end end, recording_end other, double rise)
{
    double loudest = 0;
    double quietest = HUGE_VAL;
    for (const block *next = blocks->of; next < blocks->of + blocks->count; next++) {
        loudest = fmax(loudest, next->ripple);
        quietest = fmin(quietest, next->ripple);
    }
    const double apart = vec3_distance(end.force, other.force);
    const bool is_step = apart > 0.7 * rise;
    const bool rose_from_zero = is_step && other.size < 0.15 * end.size && 2 * end.ripple >= other.ripple;
    const bool rose_by_ramp =
        is_step && other.change > 0.1 * rise && other.size < end.size && other.ripple > 2 * end.ripple;
    if (end.ripple >= rise / 2 || rose_from_zero || rose_by_ramp)
        return false;
    const bool is_quiet = end.ripple < loudest / 3 && end.ripple < 2 * quietest + loudest / 50;
    const bool is_quieter_side = is_step && end.ripple < 0.95 * other.ripple && rise > 0.2 * end.size;
    const bool returns = apart < rise / 4 && rise > end.size / 2;
    return end.size < 0.15 * rise || is_quieter_side || is_quiet || returns;
}

static bool find_air(const block_list *blocks, bool at_start, air_reading *found)
{
    const int last = blocks->count - 1;
    const recording_end end = end_of(blocks, at_start);
    double rise = 0;
    for (int i = 0; i <= last; i++)
        rise = fmax(rise, vec3_distance(blocks->of[i].mean, end.force));
    if (!is_in_air(blocks, end, end_of(blocks, !at_start), rise))
        return false;
    int run = 1;
    while (run <= last &&
           vec3_distance(blocks->of[at_start ? run : last - run].mean, end.force) < 0.03 * rise)
        run++;
    /* The inner half may hold the start of the entry. */
    run = (run + 1) / 2;
    *found = (air_reading){.at = at_start ? run / 2.0 : blocks->count - run / 2.0};
    for (int i = 0; i < run; i++)
        found->force = vec3_step(found->force, blocks->of[at_start ? i : last - i].mean, 1.0 / run);
    return true;
}

static vec3 zero_at(const air_reading air[2], int ends, double at)
{
    const double apart = ends == 2 ? air[1].at - air[0].at : 0;
    return apart > 0 ? vec3_between(air[0].force, air[1].force, (at - air[0].at) / apart) : air[0].force;
}

/* A charge amplifier drifts at a steady rate, so the zero is a line from the air before to the air after. */
static int subtract_zero(force_trace trace, block_list *blocks)
{
    air_reading air[2] = {0};
    int ends = find_air(blocks, true, &air[0]);
    ends += find_air(blocks, false, &air[ends]);
    for (size_t i = 0; i < trace.count; i++)
        trace.samples[i] = vec3_sub(trace.samples[i], zero_at(air, ends, (double)i / blocks->length));
    for (int i = 0; i < blocks->count; i++)
        blocks->of[i].mean = vec3_sub(blocks->of[i].mean, zero_at(air, ends, i + 0.5));
    return ends;
}

static double median(double *values, int count)
{
    number_sort(values, (size_t)count);
    return values[count / 2];
}

/* The median force of the blocks that are in the cut, and how far a steady one may lie from it. Gives the
 * number of those blocks. */
static int find_level(const block_list *blocks, vec3 *level, double *tolerance)
{
    double sizes[MOST_BLOCKS];
    double parts[3][MOST_BLOCKS];
    double highest = 0;
    int count = 0;
    for (int i = 0; i < blocks->count; i++) {
        sizes[i] = vec3_length(blocks->of[i].mean);
        /* A knock does not last three blocks. */
        highest = i < 2 ? 0 : fmax(highest, fmin(sizes[i], fmin(sizes[i - 1], sizes[i - 2])));
    }
    for (int i = 0; i < blocks->count; i++)
        if (sizes[i] >= highest / 2) {
            parts[0][count] = blocks->of[i].mean.x;
            parts[1][count] = blocks->of[i].mean.y;
            parts[2][count++] = blocks->of[i].mean.z;
        }
    if (count == 0 || highest == 0)
        return 0;
    *level = (vec3){median(parts[0], count), median(parts[1], count), median(parts[2], count)};
    count = 0;
    for (int i = 1; i < blocks->count; i++)
        if (sizes[i] >= highest / 2)
            parts[0][count++] = vec3_distance(blocks->of[i].mean, blocks->of[i - 1].mean);
    const double size = vec3_length(*level);
    *tolerance = fmin(fmax(count > 0 ? 3 * median(parts[0], count) : 0, 0.05 * size), 0.15 * size);
    return count;
}

steady_cut trace_steady_cut(force_trace trace, double period)
{
    block_list blocks;
    vec3 level = {0, 0, 0};
    double tolerance = 0;
    int first = 0;
    int end = 0;
    divide(trace, period, &blocks);
    if (blocks.count < LEAST_BLOCKS)
        return (steady_cut){0};
    const int air_ends = subtract_zero(trace, &blocks);
    const int loaded = find_level(&blocks, &level, &tolerance);
    /* The longest run near the level. One stray block does not end it. */
    for (int i = 0, start = 0, previous = -3; i < blocks.count; i++) {
        if (vec3_distance(blocks.of[i].mean, level) >= tolerance)
            continue;
        start = i - previous > 2 ? i : start;
        previous = i;
        if (i + 1 - start > end - first) {
            first = start;
            end = i + 1;
        }
    }
    if (loaded == 0 || end - first < LEAST_BLOCKS)
        return (steady_cut){0};
    const double share = (double)(end - first) / loaded;
    /* The last of the entry and the first of the exit lie within the tolerance too. */
    const int margin = (end - first + 5) / 10;
    first += first > 0 ? margin : 0;
    end -= end < blocks.count ? margin : 0;
    return (steady_cut){start_of(&blocks, first), start_of(&blocks, end) - start_of(&blocks, first), air_ends,
                        share};
}
