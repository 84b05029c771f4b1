#include "report/json.h"

#include <stdio.h>

#include "base/number.h"

static void put(const json *out, const char *text)
{
    out->write(out->context, span_of(text));
}

static void start_value(json *out, const char *key)
{
    if (out->after_value)
        put(out, ",");
    out->after_value = true;
    if (!key)
        return;
    put(out, "\"");
    put(out, key);
    put(out, "\":");
}

void json_open(json *out, const char *key, char bracket)
{
    start_value(out, key);
    out->write(out->context, (span){&bracket, 1});
    out->after_value = false;
}

void json_close(json *out, char bracket)
{
    out->write(out->context, (span){&bracket, 1});
    out->after_value = true;
}

void json_text(json *out, const char *key, span text)
{
    start_value(out, key);
    put(out, "\"");
    while (text.length > 0) {
        const char *start = text.start;
        uint32_t character = text_next(&text);
        if (character == '"' || character == '\\')
            put(out, "\\");
        if (character == TEXT_INVALID || text_is_control(character)) {
            char escape[16];
            snprintf(escape, sizeof escape, "\\u%04x", character);
            put(out, escape);
        } else {
            out->write(out->context, (span){start, (size_t)(text.start - start)});
        }
    }
    put(out, "\"");
}

void json_name(json *out, const char *key, const char *text)
{
    if (text && *text) {
        json_text(out, key, span_of(text));
    } else {
        start_value(out, key);
        put(out, "null");
    }
}

void json_number(json *out, const char *key, double value)
{
    number_style style = {.decimals = fabs(value) < 1e8 ? NUMBER_MAX_DECIMALS : 0, .least_digits = 1};
    char digits[NUMBER_TEXT_SIZE];
    number_spell(digits, value, &style);
    start_value(out, key);
    put(out, digits);
}

void json_known(json *out, const char *key, double value)
{
    if (isfinite(value))
        json_number(out, key, value);
    else
        json_name(out, key, NULL);
}

void json_rounded(json *out, const char *key, double value, int decimals)
{
    json_known(out, key, round(value * number_power_of_ten(decimals)) / number_power_of_ten(decimals));
}

void json_point(json *out, vec3 point, int decimals)
{
    json_rounded(out, NULL, point.x, decimals);
    json_rounded(out, NULL, point.y, decimals);
    json_rounded(out, NULL, point.z, decimals);
}

void json_switch(json *out, const char *key, bool value)
{
    start_value(out, key);
    put(out, value ? "true" : "false");
}

void json_end_line(json *out)
{
    put(out, "\n");
    out->after_value = false;
}
