/* A post, loaded from its XML files and set to one unit. If it has no code or template for something, the
 * control is taken to lack that. */
#ifndef EMIT_POST_H
#define EMIT_POST_H

#include "base/number.h"
#include "emit/template.h"
#include "ir/fact.h"
#include "ir/op.h"
#include "setup/catalog.h"

/* A written number is held as a count of its last decimal place. */
typedef struct {
    number_style style;
    double scale; /* counts in one of the IR's units */
    int64_t most;
} number_format;

typedef struct post {
    extends_chain files;
    const char *dialect; /* in which it is read back */
    location dialect_named_at;
    control_facts facts;
    axis_set rolls_over; /* the machine's rotary axes that do */
    target_match output;
    length_unit units;
    number_format numbers[NUMBER_COUNT];
    span codes[CODE_COUNT];
    event_template events[EVENT_COUNT];
    template_store store;
} post;

/* Also applies the files' settings. The post starts zeroed; free it whether or not this succeeds. */
bool post_load(post *self, const char *name, location named_at, settings *set, diagnostics *diag);
void post_free(post *self);
void post_set_units(post *self, length_unit units, bool diameter);

static inline bool post_has_code(const post *self, post_code code)
{
    return self->codes[code].length > 0;
}

static inline bool post_may(const post *self, fact which)
{
    return self->facts.of[which] != NEVER;
}

/* The source's own control takes what is in doubt as it took the source; another needs it made sure. */
static inline bool post_must_allow_for(const post *self, fact which)
{
    return self->facts.of[which] == ALWAYS || (self->facts.of[which] == MAYBE && !self->output.is_own);
}

static inline bool post_has_event(const post *self, post_event event)
{
    return self->events[event].count > 0;
}

static inline bool post_writes(const post *self, post_event event, post_field field)
{
    return (self->events[event].uses & FIELD_BIT(field)) != 0;
}

static inline int64_t post_count(const post *self, post_number number, double value)
{
    return number_round(value * self->numbers[number].scale);
}

/* One count, in the IR's unit. */
static inline double post_step(const post *self, post_number number)
{
    return 1 / self->numbers[number].scale;
}

static inline post_number axis_number(int axis)
{
    return axis == AXIS_X ? NUMBER_X : axis < LINEAR_COUNT ? NUMBER_LENGTH : NUMBER_ANGLE;
}

static inline post_number feed_number(feed_mode mode)
{
    return NUMBER_FEED + (mode == FEED_PER_TURN || mode == FEED_THREAD) + 2 * (mode == FEED_ANGULAR) +
           3 * (mode == FEED_INVERSE_TIME);
}

/* Whether the lines for one kind of hole write a field. */
bool post_writes_for(const post *self, post_code kind, post_field field);
post_code hole_code(const hole *cycle, spindle_turn turn);
post_code compensation_code(const cutter_compensation *compensation);

#endif
