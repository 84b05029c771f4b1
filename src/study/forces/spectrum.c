/* The periodic part of a recording: the spindle's speed, and how the force swings through a revolution. The
 * force in the plane is taken as the complex number Fx + i·Fy. */
#include <complex.h>

#include "base/memory.h"
#include "geom/vec2.h"
#include "study/forces/recording.h"

enum { MOST_SPECTRUM_SIZE = 1 << 21, LEAST_CYCLES = 8, WINDOW_REVOLUTIONS = 6, LEAST_SAMPLES_A_TOOTH = 4 };

static double complex in_plane(vec3 force)
{
    return force.x + force.y * (double complex)I;
}

static double complex turned_by(double angle)
{
    return in_plane((vec3){cos(angle), sin(angle), 0});
}

static double hann(size_t index, size_t count)
{
    return 1 - cos(FULL_TURN * ((double)index + 0.5) / (double)count);
}

/* The fast Fourier transform, in place. `size` is a power of two. */
static void transform(double complex *values, size_t size)
{
    for (size_t i = 1, reversed = 0; i < size; i++) {
        size_t bit = size / 2;
        for (; reversed & bit; bit /= 2)
            reversed ^= bit;
        reversed ^= bit;
        if (i < reversed) {
            const double complex kept = values[i];
            values[i] = values[reversed];
            values[reversed] = kept;
        }
    }
    for (size_t half = 1; half < size; half *= 2) {
        const double complex step = turned_by(-HALF_TURN / (double)half);
        for (size_t start = 0; start < size; start += 2 * half) {
            double complex factor = 1;
            for (size_t i = start; i < start + half; i++) {
                const double complex odd = factor * values[i + half];
                values[i + half] = values[i] - odd;
                values[i] += odd;
                factor *= step;
            }
        }
    }
}

typedef struct {
    const double complex *bins;
    size_t size;
} spectrum;

/* Of both senses of rotation. */
static double height_at(const spectrum *self, size_t bin)
{
    return bin > 0 && bin < self->size / 2 ? hypot(cabs(self->bins[bin]), cabs(self->bins[self->size - bin]))
                                           : 0;
}

static size_t highest_between(const spectrum *self, double from, double to)
{
    size_t best = (size_t)from;
    for (size_t i = best; (double)i <= to + 1 && i < self->size / 2; i++)
        best = height_at(self, i) > height_at(self, best) ? i : best;
    return best;
}

/* A line stands far above the bins on both sides of it; noise and the step at the entry do not. */
static bool is_line(const spectrum *self, size_t bin)
{
    enum { PROBES = 16 };
    double sides[2] = {0, 0};
    for (int i = 0; i < PROBES; i++) {
        const double away = 0.2 + 0.2 * i / PROBES;
        sides[0] += height_at(self, (size_t)((double)bin * (1 - away))) / PROBES;
        sides[1] += height_at(self, (size_t)((double)bin * (1 + away))) / PROBES;
    }
    return height_at(self, bin) > 6 * fmax(sides[0], sides[1]);
}

/* The lowest line that is not tiny beside the highest; 0 for none. */
static size_t lowest_line(const spectrum *self, size_t first)
{
    double highest = 0;
    size_t lowest = 0;
    for (size_t i = first; i < self->size / 2; i++)
        if (height_at(self, i) > highest && is_line(self, i))
            highest = height_at(self, i);
    for (size_t i = first; i < self->size / 2 && lowest == 0; i++)
        if (height_at(self, i) > 0.02 * highest && is_line(self, i))
            lowest = highest_between(self, (double)i, 1.15 * (double)i);
    return lowest;
}

/* Where a line lies between its bins, by a parabola through their logarithms. */
static double centre_of(const spectrum *self, size_t bin)
{
    const double below = log(height_at(self, bin - 1) / height_at(self, bin));
    const double above = log(height_at(self, bin + 1) / height_at(self, bin));
    const double shift = (below - above) / (2 * (below + above));
    return (double)bin + (fabs(shift) < 1 ? shift : 0);
}

static double harmonic_of(const spectrum *self, double line, int order)
{
    return height_at(self, highest_between(self, 0.99 * line * order, 1.01 * line * order));
}

/* The lowest line is the spindle's if the cutter has runout, and else the teeth's, whose harmonics fall
 * steadily. Gives its cycles in a revolution, or 0 if the harmonics fit neither. */
static int cycles_in_revolution(const spectrum *self, double line, int flutes)
{
    const double first = harmonic_of(self, line, 1);
    const double at_teeth = harmonic_of(self, line, flutes);
    double between = 0;
    if (flutes <= 2)
        return flutes < 2 ? flutes : at_teeth > 0.7 * first ? 1 : at_teeth < 0.35 * first ? 2 : 0;
    for (int order = 2; order < flutes; order++)
        between = fmax(between, harmonic_of(self, line, order));
    return at_teeth > 1.5 * between && at_teeth > 0.05 * first ? 1 : 0;
}

bool trace_periods(force_trace trace, int flutes, force_periods *found)
{
    const size_t count = (size_t)fmin((double)trace.count, MOST_SPECTRUM_SIZE);
    const vec3 *samples = trace.samples + (trace.count - count) / 2;
    size_t size = 2;
    double complex mean = 0;
    *found = (force_periods){0};
    if (count < LEAST_CYCLES)
        return true;
    while (size < count)
        size *= 2;
    double complex *bins = memory_zeroed(size * sizeof *bins);
    if (!bins)
        return false;
    for (size_t i = 0; i < count; i++)
        mean += in_plane(samples[i]) / (double)count;
    for (size_t i = 0; i < count; i++)
        bins[i] = (in_plane(samples[i]) - mean) * hann(i, count);
    transform(bins, size);
    const spectrum lines = {bins, size};
    const size_t lowest = lowest_line(&lines, LEAST_CYCLES * size / count);
    /* Rounding in a filtered recording makes lines too. */
    if (lowest > 0 && height_at(&lines, lowest) > 1e-3 * cabs(mean) * (double)count) {
        const double line = centre_of(&lines, lowest);
        found->longest = (double)size / line;
        found->revolution = found->longest * cycles_in_revolution(&lines, line, flutes);
    }
    memory_free(bins);
    return true;
}

/* Adds the swing of a few revolutions. The resultant is of a running mean, which keeps the dynamometer's own
 * ringing out of it, and needs `smoothing` samples past the window. */
static void add_window(force_trace window, size_t smoothing, double revolution, int flutes, double weight,
                       force_swing *sum)
{
    const double count = (double)window.count;
    double complex running = 0;
    double complex uneven = 0;
    double resultant = 0;
    for (int order = 1; order <= flutes; order++) {
        double complex senses[2] = {0, 0};
        for (size_t i = 0; i < window.count; i++) {
            const double complex turn = turned_by(FULL_TURN * order * (double)i / revolution);
            const double complex force = in_plane(window.samples[i]) * hann(i, window.count) / count;
            senses[0] += force * turn;
            senses[1] += force * conj(turn);
        }
        sum->clockwise += weight * pow(cabs(senses[0]), 2);
        sum->anticlockwise += weight * pow(cabs(senses[1]), 2);
    }
    for (size_t i = 0; i < smoothing; i++)
        running += in_plane(window.samples[i]);
    for (size_t i = 0; i < window.count; i++) {
        const double size = cabs(running) * hann(i, window.count);
        resultant += size;
        uneven += size * turned_by(FULL_TURN * (double)i / revolution);
        running += in_plane(window.samples[i + smoothing]) - in_plane(window.samples[i]);
    }
    sum->unevenness += resultant > 0 ? weight * cabs(uneven) / resultant : 0;
}

/* Short windows, so that a speed which is a little off, or wanders, does not cancel the harmonics. */
bool trace_swing(force_trace trace, double revolution, int flutes, force_swing *found)
{
    *found = (force_swing){0};
    if (revolution < LEAST_SAMPLES_A_TOOTH * flutes || revolution * 3 > (double)trace.count)
        return false;
    const size_t smoothing = (size_t)round(revolution / flutes / 4);
    const size_t usable = trace.count - smoothing;
    const size_t length =
        (size_t)round(revolution * fmin(floor((double)usable / revolution), WINDOW_REVOLUTIONS));
    const size_t windows = usable / length;
    for (size_t i = 0; i < windows; i++)
        add_window((force_trace){trace.samples + i * length, length}, smoothing, revolution, flutes,
                   1 / (double)windows, found);
    return true;
}
