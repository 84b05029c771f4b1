/* A dynamometer's recording of one slot: force against time, in the dynamometer's own axes. */
#ifndef STUDY_FORCES_RECORDING_H
#define STUDY_FORCES_RECORDING_H

#include "base/csv.h"
#include "geom/vec3.h"

/* Evenly spaced samples, in N. */
typedef struct {
    vec3 *samples;
    size_t count;
} force_trace;

/* How the force in the plane varies through a revolution. */
typedef struct {
    double clockwise, anticlockwise; /* squared amplitudes, of the harmonics up to the tooth frequency */
    double unevenness; /* the resultant's swing once a revolution, over its mean: strong against weak tooth */
} force_swing;

typedef struct {
    vec3 mean;
    double from, to; /* the steady cut, in s */
    int air_ends;    /* how many ends of the recording are in the air, and so give the zero */
    double speed;    /* in rev/min, as the recording shows it; 0 if it does not */
    bool has_fz, has_swing;
    force_swing swing;
} recorded_cut;

/* For csv_open_by. */
bool recording_is_header(const csv *table, const char *needed);
/* Reads an open recording to its end. `flutes` and `speed` are 0 if they are not known. */
bool recording_measure(csv *table, int flutes, double speed, recorded_cut *found);
const char *recording_zero_text(const recorded_cut *cut);

/* In samples; 0 for what the spectrum does not show. */
typedef struct {
    double longest, revolution;
} force_periods;

/* spectrum.c: false if memory runs out. */
bool trace_periods(force_trace trace, int flutes, force_periods *found);
/* `revolution` is in samples. False if the trace is too short or too coarse. */
bool trace_swing(force_trace trace, double revolution, int flutes, force_swing *found);

typedef struct {
    size_t first, count; /* 0 samples if the force is nowhere steady */
    int air_ends;
    double share; /* of the time in the cut */
} steady_cut;

/* steady_cut.c: also subtracts the zero from the samples. `period` is in samples, or 0. */
steady_cut trace_steady_cut(force_trace trace, double period);

#endif
