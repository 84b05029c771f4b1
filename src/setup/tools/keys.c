#include "setup/tools/keys.h"

#include <stdio.h>
#include <string.h>

#include "base/memory.h"
#include "base/number.h"
#include "ir/pose.h"

enum { LIST_SIZE = 512, MOST_SIZE = 100000 };

typedef enum { A_WORD, A_LENGTH, AN_OFFSET, A_NUMBER } key_type;
/* What else settles a key: the shape, any whole description, or nothing. */
typedef enum { OF_END, OF_BODY, OF_USE } key_group;

#define KEY(name, field, type, group)                                     \
    {                                                                     \
        name, offsetof(tool, field), sizeof((tool){0}.field), type, group \
    }

/* A key's first name is its own. */
static const struct {
    const char *names;
    size_t offset, size;
    key_type type;
    key_group group;
} keys[] = {
    [KEY_SHAPE] = {"shape", offsetof(tool, shape), offsetof(tool, hand) - offsetof(tool, shape), A_WORD,
                   OF_END},
    [KEY_DIAMETER] = KEY("d", diameter, A_LENGTH, OF_END),
    [KEY_CORNER] = KEY("corner nose", corner, A_LENGTH, OF_END),
    KEY("top", top, A_LENGTH, OF_END),
    KEY("point", point, A_NUMBER, OF_END),
    KEY("tip-d", tip_diameter, A_LENGTH, OF_END),
    KEY("width", width, A_LENGTH, OF_END),
    KEY("tip", tip, A_NUMBER, OF_END),
    KEY("cut", cut, A_LENGTH, OF_BODY),
    KEY("flutes", flutes, A_NUMBER, OF_BODY),
    KEY("helix", helix, A_NUMBER, OF_BODY),
    KEY("shank-d", shank_diameter, A_LENGTH, OF_BODY),
    KEY("stickout", stickout, A_LENGTH, OF_BODY),
    KEY("holder-d", holder_diameter, A_LENGTH, OF_BODY),
    KEY("holder", holder, A_WORD, OF_BODY),
    KEY("length", length, A_LENGTH, OF_BODY),
    KEY("length-x", length_x, AN_OFFSET, OF_BODY),
    KEY("lead", lead, A_NUMBER, OF_BODY),
    KEY("minor", minor, A_NUMBER, OF_BODY),
    KEY("pitch", pitch, A_LENGTH, OF_BODY),
    KEY("height", height, AN_OFFSET, OF_BODY),
    KEY("runout", runout, A_LENGTH, OF_BODY),
    KEY("core", core, A_NUMBER, OF_BODY),
    KEY("modulus", modulus, A_NUMBER, OF_BODY),
    KEY("hand", hand, A_WORD, OF_BODY),
    KEY("keep-feed", keeps_feed, A_NUMBER, OF_USE),
    KEY("allowance", allowance, A_LENGTH, OF_USE),
    KEY("leave-xy", leave_xy, AN_OFFSET, OF_USE),
    KEY("leave-z", leave_z, AN_OFFSET, OF_USE),
    KEY("name", name, A_WORD, OF_USE),
};

_Static_assert(COUNT(keys) <= TOOL_KEY_COUNT, "each key needs room for its source");

/* COUNT(keys) where there is none. */
static size_t find_key(span key)
{
    size_t index = 0;
    while (index < COUNT(keys) && !span_among(span_trim(key), keys[index].names))
        index++;
    return index;
}

static span name_of(size_t index)
{
    return (span){keys[index].names, strcspn(keys[index].names, " ")};
}

static double number_of(const tool *cutter, size_t index)
{
    double value = 0;
    memcpy(&value, (const char *)cutter + keys[index].offset, sizeof value);
    return value;
}

static void settle(tool *cutter, key_group last)
{
    for (size_t i = 0; i < COUNT(keys); i++)
        if (keys[i].group <= last)
            cutter->sources[i] = cutter->source;
}

void tool_give_shape(tool *cutter, tool_shape shape, lathe_form form)
{
    cutter->shape = shape;
    cutter->form = form;
    settle(cutter, OF_END);
}

void tool_close(tool *cutter)
{
    settle(cutter, OF_BODY);
}

bool tool_take_shape(tool *cutter, span name)
{
    static const char *const others[SHAPE_COUNT] = {
        [SHAPE_SPOT] = "spot-drill spotdrill", [SHAPE_V] = "vee v-bit vbit", [SHAPE_T_SLOT] = "tslot"};
    name = span_trim(name);
    for (tool_shape shape = 0; shape < SHAPE_COUNT; shape++)
        if (span_is(name, shape_name(shape)) || (others[shape] && span_among(name, others[shape]))) {
            tool_give_shape(cutter, shape, LATHE_INSERT);
            return true;
        }
    for (lathe_form form = LATHE_BORING_BAR; form <= LATHE_THREADING; form++)
        if (span_is(name, lathe_form_name(form))) {
            tool_give_shape(cutter, SHAPE_TURN, form);
            return true;
        }
    return false;
}

bool tool_set_shape(tool *cutter, span name, diagnostics *diag, location at)
{
    if (tool_take_shape(cutter, name))
        return true;
    char known[LIST_SIZE] = "";
    for (tool_shape shape = 0; shape < SHAPE_COUNT; shape++)
        text_list_add(known, sizeof known, span_of(shape_name(shape)));
    for (lathe_form form = LATHE_BORING_BAR; form <= LATHE_THREADING; form++)
        text_list_add(known, sizeof known, span_of(lathe_form_name(form)));
    return diag_error(diag, at, "tool %d: '%.*s' is not a shape; use one of %s", cutter->number,
                      (int)name.length, name.start, known);
}

static bool read_size(span text, float *size)
{
    double value = 0;
    const bool is_sound = number_parse_length(text, 1, &value) && value >= 0.001 && value <= MOST_SIZE;
    *size = is_sound ? (float)value : 0;
    return is_sound;
}

/* As in 20x30/20-45x25/63x40: a diameter, or two for a cone, by a length. */
static bool read_holder(tool *cutter, span rest)
{
    memset(cutter->holder, 0, sizeof cutter->holder);
    for (holder_step *step = cutter->holder; step < cutter->holder + HOLDER_MOST_STEPS; step++) {
        span length = text_split(&rest, "/");
        span top = text_split(&length, "xX");
        const span diameter = text_split(&top, "-");
        if (!read_size(diameter, &step->diameter) ||
            !read_size(top.start ? top : diameter, &step->top_diameter) || !length.start ||
            !read_size(length, &step->length))
            return false;
        if (!rest.start)
            return true;
    }
    return false;
}

static bool set_word(tool *cutter, span key, span value, diagnostics *diag, location at)
{
    if (span_is(key, "shape"))
        return tool_set_shape(cutter, value, diag, at);
    if (span_is(key, "name"))
        return snprintf(cutter->name, TOOL_NAME_SIZE, "%.*s", (int)value.length, value.start) <
                   TOOL_NAME_SIZE ||
               diag_error(diag, at, "tool %d: a name has up to %d characters", cutter->number,
                          TOOL_NAME_SIZE - 1);
    if (span_is(key, "hand")) {
        cutter->hand = span_is(value, "left") ? HAND_LEFT : HAND_RIGHT;
        return span_among(value, "left right") ||
               diag_error(diag, at, "tool %d: hand is right or left", cutter->number);
    }
    return read_holder(cutter, value) ||
           diag_error(diag, at,
                      "tool %d: holder is up to %d steps from the tool up, each a diameter by a length, as "
                      "in holder=20x30/20-45x25/63x40",
                      cutter->number, HOLDER_MOST_STEPS);
}

bool tool_is_key(span key)
{
    return find_key(key) < COUNT(keys);
}

bool tool_key_is_length(span key)
{
    const size_t index = find_key(key);
    return index < COUNT(keys) && (keys[index].type == A_LENGTH || keys[index].type == AN_OFFSET);
}

static int least_of(size_t index)
{
    return keys[index].type == AN_OFFSET ? -MOST_SIZE : 0;
}

bool tool_give(tool *cutter, span key, double value)
{
    const size_t index = find_key(key);
    if (index == COUNT(keys) || keys[index].type == A_WORD ||
        !(value >= least_of(index) && value <= MOST_SIZE))
        return false;
    memcpy((char *)cutter + keys[index].offset, &value, sizeof value);
    cutter->sources[index] = cutter->source;
    return true;
}

void tool_offer(tool *cutter, const char *key, double value)
{
    if (value != 0)
        tool_give(cutter, span_of(key), value);
}

bool tool_set_key(tool *cutter, span key, span value, diagnostics *diag, location at)
{
    const size_t index = find_key(key);
    double number = 0;
    if (index == COUNT(keys)) {
        char known[LIST_SIZE] = "";
        for (size_t i = KEY_DIAMETER; i < COUNT(keys); i++)
            text_list_add(known, sizeof known, name_of(i));
        return diag_error(diag, at, "tool %d: '%.*s' is not a key; use %s", cutter->number, (int)key.length,
                          key.start, known);
    }
    key = span_trim(key);
    value = value.start ? span_trim(value) : span_of("");
    if (keys[index].type == A_WORD) {
        cutter->sources[index] = cutter->source;
        return set_word(cutter, key, value, diag, at);
    }
    return ((keys[index].type == A_NUMBER ? number_parse_scientific(value, &number)
                                          : number_parse_length(value, 1, &number)) &&
            tool_give(cutter, key, number)) ||
           diag_error(diag, at, "tool %d: %.*s needs a number from %d to %d, as in %.*s=6%s", cutter->number,
                      (int)key.length, key.start, least_of(index), MOST_SIZE, (int)key.length, key.start,
                      keys[index].type == A_NUMBER ? "" : "; a length may end in mm or in");
}

bool tool_get_key(const tool *cutter, const char *key, double *value)
{
    const size_t index = find_key(span_of(key));
    const bool is_ball = cutter->shape == SHAPE_BALL;
    if (index < COUNT(keys) && keys[index].type != A_WORD) {
        *value = index == KEY_CORNER && is_ball ? cutter->diameter / 2 : number_of(cutter, index);
        return true;
    }
    *value = is_ball                   ? 0
             : tool_is_pointed(cutter) ? cutter->tip_diameter / 2
                                       : fmax(cutter->diameter / 2 - cutter->corner, 0);
    return strcmp(key, "flat") == 0;
}

static bool is_set(const tool *cutter, size_t index)
{
    static const tool empty;
    return memcmp((const char *)cutter + keys[index].offset, (const char *)&empty + keys[index].offset,
                  keys[index].size) != 0;
}

void tool_claim(tool *cutter, tool_source giver)
{
    cutter->source = (uint8_t)giver;
    for (size_t i = 0; i < COUNT(keys); i++)
        cutter->sources[i] = cutter->sources[i] || is_set(cutter, i) ? cutter->source : SOURCE_NONE;
}

void tool_overlay(tool *cutter, const tool *other)
{
    for (size_t i = 0; i < COUNT(keys); i++)
        if (other->sources[i] != SOURCE_NONE && other->sources[i] >= cutter->sources[i]) {
            memcpy((char *)cutter + keys[i].offset, (const char *)other + keys[i].offset, keys[i].size);
            cutter->sources[i] = other->sources[i];
        }
    /* Of the two ways to give a holder, the better source's stands. */
    if (cutter->holder_diameter > 0 &&
        cutter->sources[find_key(span_of("holder-d"))] > cutter->sources[find_key(span_of("holder"))])
        memset(cutter->holder, 0, sizeof cutter->holder);
}

void tool_forget(tool *cutter, tool_source giver)
{
    for (size_t i = 0; i < COUNT(keys); i++)
        if (cutter->sources[i] == giver) {
            memset((char *)cutter + keys[i].offset, 0, keys[i].size);
            cutter->sources[i] = SOURCE_NONE;
        }
}

tool_source tool_size_source(const tool *cutter)
{
    return (tool_source)cutter->sources[cutter->shape == SHAPE_TURN ? KEY_CORNER : KEY_DIAMETER];
}

const char *tool_source_name(tool_source giver)
{
    static const char *const names[] = {"nowhere",     "a comment", "the program",
                                        "the library", "the job",   "--tool"};
    return names[giver];
}

const char *tool_source_key(tool_source giver)
{
    static const char *const names[] = {NULL, "comment", "program", "library", "job", "flag"};
    return names[giver];
}

static void spell_key(const tool *cutter, size_t index, bool in_inches, char text[TOOL_TEXT_SIZE])
{
    const bool is_inch = in_inches && keys[index].type != A_NUMBER;
    const size_t used = strlen(text);
    char digits[NUMBER_TEXT_SIZE];
    number_spell(digits, number_of(cutter, index) / (is_inch ? MM_PER_INCH : 1),
                 &(number_style){.decimals = 4, .least_digits = 1});
    if (snprintf(text + used, TOOL_TEXT_SIZE - used, "%s%.*s=%s%s", used ? "," : "",
                 (int)name_of(index).length, keys[index].names, digits,
                 is_inch ? "in" : "") >= (int)(TOOL_TEXT_SIZE - used))
        text[used] = '\0';
}

void tool_spell(const tool *cutter, tool_source giver, bool in_inches, char text[TOOL_TEXT_SIZE])
{
    const bool has_shape = cutter->sources[KEY_SHAPE] != SOURCE_NONE &&
                           (giver == SOURCE_NONE || cutter->sources[KEY_SHAPE] == giver);
    snprintf(text, TOOL_TEXT_SIZE, "%s",
             !has_shape                    ? ""
             : cutter->shape == SHAPE_TURN ? lathe_form_name(cutter->form)
                                           : shape_name(cutter->shape));
    for (size_t i = 0; i < COUNT(keys); i++)
        if (keys[i].type != A_WORD && is_set(cutter, i) &&
            (giver == SOURCE_NONE ? keys[i].group == OF_END : cutter->sources[i] == giver))
            spell_key(cutter, i, in_inches, text);
}
