/* Takes the arguments of an APT record. A number belongs to the keyword before it. */
#include "read/apt/apt.h"
#include "read/core/phrase.h"

static bool is_unused(const record *self, int index)
{
    return index >= 0 && index < self->count && self->interpreter->account->unused & ledger_bit(index);
}

static bool is_number(const record *self, int index)
{
    return is_unused(self, index) && !value_is_vacant(self->values[index]);
}

static bool is_bare(const record *self, int index)
{
    return is_number(self, index) && !(is_unused(self, index - 1) && self->words[index - 1].length > 0);
}

static double use(const record *self, int index)
{
    self->interpreter->account->unused &= is_unused(self, index) ? ~ledger_bit(index) : UINT64_MAX;
    return self->values[index];
}

int record_find(const record *self, const char *words)
{
    for (int i = 0; i < self->count; i++)
        if (self->words[i].length && span_among(self->words[i], words))
            return i;
    return NO_TERM;
}

bool record_take(const record *self, const char *words)
{
    for (int i = 0; i < self->count; i++)
        if (self->words[i].length && span_among(self->words[i], words))
            use(self, i);
    return record_find(self, words) != NO_TERM;
}

double record_after(const record *self, const char *words)
{
    const int index = record_find(self, words);
    if (index == NO_TERM || index + 1 == self->count || value_is_vacant(self->values[index + 1]))
        return VALUE_VACANT;
    use(self, index);
    return use(self, index + 1);
}

double record_bare(const record *self)
{
    for (int i = 0; i < self->count; i++)
        if (is_bare(self, i))
            return use(self, i);
    return VALUE_VACANT;
}

double record_beside(const record *self, int unit, int others)
{
    for (int i = 0; i < unit; i++)
        others -= is_bare(self, i);
    const bool is_before = is_bare(self, unit - 1) && (others < 0 || !is_number(self, unit + 1));
    use(self, unit);
    return is_before ? use(self, unit - 1) : is_number(self, unit + 1) ? use(self, unit + 1) : VALUE_VACANT;
}

void record_take_numbers(const record *self, int count)
{
    for (int i = 0; i < count; i++)
        record_bare(self);
}

double record_length(const record *self, double typed)
{
    return value_is_vacant(typed) ? 0 : core_length(self->interpreter, typed, 1);
}

bool record_feed(const record *self, int others, feed_rate *feed)
{
    core *interpreter = self->interpreter;
    int index = record_find(self, "MMPM IPM PERMIN MMPR IPR PERREV");
    if (index == NO_TERM)
        return false;
    span unit = self->words[index];
    double typed = record_beside(self, index, others);
    bool in_mm = span_among(unit, "MMPM MMPR");
    bool in_units = span_among(unit, "PERMIN PERREV");
    /* CATIA states no unit but this. */
    if (!in_units && interpreter->units == UNITS_UNSTATED)
        core_set_units(interpreter, in_mm ? UNITS_MM : UNITS_INCH);
    if (value_is_vacant(typed))
        return diag_error(interpreter->diag, interpreter->at, "%.*s needs its feed", (int)unit.length,
                          unit.start);
    feed->rate = in_units ? record_length(self, typed) : typed * (in_mm ? 1 : MM_PER_INCH);
    feed->mode = span_among(unit, "MMPR IPR PERREV") ? FEED_PER_TURN : FEED_PER_MINUTE;
    return true;
}

double record_seconds(const record *self, double amount, bool in_turns)
{
    const core *interpreter = self->interpreter;
    const double speed = interpreter->state.spindle.speed;
    if (!in_turns || speed > 0)
        return in_turns ? 60 * amount / speed : amount;
    diag_error(interpreter->diag, interpreter->at, "a dwell in turns needs a known spindle speed");
    return -1;
}

void apt_pass_through(apt *self, const char *reason)
{
    span rest = self->text;
    core_pass_through(&self->core, &(pass_through_request){.text = source_next_line(&rest),
                                                           .effect = PASS_THROUGH_MOVES,
                                                           .reason = reason});
}
