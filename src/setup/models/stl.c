#include "setup/models/stl.h"

#include <string.h>

#include "base/memory.h"
#include "base/number.h"

enum { HEADER_SIZE = 80, FIRST_FACET = STL_LEAST_BYTES, FACET_SIZE = 50, FACETS_AT_ONCE = 256 };
static const double farthest = 1e6;

static uint32_t read_word(const char *bytes)
{
    uint32_t word = 0;
    for (int i = 3; i >= 0; i--)
        word = word << 8 | (unsigned char)bytes[i];
    return word;
}

static void write_word(char *bytes, uint32_t word)
{
    for (int i = 0; i < 4; i++)
        bytes[i] = (char)(word >> 8 * i & 0xFF);
}

static bool is_sound(const double values[9])
{
    bool sound = true;
    for (int i = 0; i < 9; i++)
        sound &= fabs(values[i]) <= farthest;
    return sound;
}

bool stl_read_binary(mesh *into, span bytes, const char *path, double unit, diagnostics *diag)
{
    size_t stated = read_word(bytes.start + HEADER_SIZE);
    size_t held = (bytes.length - FIRST_FACET) / FACET_SIZE;
    if (stated > held)
        return diag_error(diag, (location){0},
                          "%s is cut short, or is no STL: it promises %zu triangles and holds %zu", path,
                          stated, held);
    /* Some writers never go back to fill in the count. */
    for (size_t facet = 0; facet < (stated ? stated : held); facet++) {
        double values[9];
        for (size_t i = 0; i < 9; i++) {
            uint32_t word = read_word(bytes.start + FIRST_FACET + facet * FACET_SIZE + 4 * (3 + i));
            float value = 0;
            memcpy(&value, &word, sizeof value);
            values[i] = (double)value * unit;
        }
        if (!is_sound(values))
            return diag_error(diag, (location){0},
                              "%s: triangle %zu has a corner that is no number, or over a kilometre away",
                              path, facet + 1);
        if (!mesh_add(into, vec3_of(values), vec3_of(values + 3), vec3_of(values + 6)))
            return diag_out_of_memory(diag);
    }
    return true;
}

static bool read_text(mesh *into, const source *file, double unit, diagnostics *diag)
{
    double values[9] = {0};
    int count = 0;
    location at = {file, 0, 0};
    bool has_ended = false;
    for (span rest = file->text; rest.length > 0;) {
        at.line++;
        for (span row = span_trim(source_next_line(&rest)); row.length > 0;) {
            span first = text_next_word(&row);
            has_ended = span_is(first, "endsolid");
            if (has_ended || span_is(first, "solid"))
                break;
            if (span_is(first, "endloop") ? count != 0 && count != 9 : span_is(first, "vertex") && count == 9)
                return diag_error(diag, at, "a facet must have three corners");
            count = span_is(first, "endloop") ? 0 : count;
            for (int i = 0; i < 3 && span_is(first, "vertex"); i++, count++) {
                if (row.length == 0 || !number_parse_scientific(text_next_word(&row), &values[count]))
                    return diag_error(
                        diag, at, "a vertex needs three numbers, each with a decimal point and not a comma");
                values[count] *= unit;
            }
            if (!is_sound(values))
                return diag_error(diag, at, "this corner is over a kilometre away");
            if (count == 9 && span_is(first, "vertex") &&
                !mesh_add(into, vec3_of(values), vec3_of(values + 3), vec3_of(values + 6)))
                return diag_out_of_memory(diag);
        }
    }
    return has_ended || diag_error(diag, at, "the file ends without endsolid; it is cut short, or is no STL");
}

/* A binary file's header may start with "solid" too, so its size decides. */
static bool is_binary(span bytes)
{
    if (bytes.length < FIRST_FACET)
        return false;
    if (bytes.length == FIRST_FACET + FACET_SIZE * (size_t)read_word(bytes.start + HEADER_SIZE))
        return true;
    char plain[1024];
    size_t length = 0;
    for (size_t i = 0; i < bytes.length && length < sizeof plain; i++)
        if (bytes.start[i])
            plain[length++] = bytes.start[i];
    return !text_mentions((span){plain, length}, "facet") &&
           !text_mentions((span){plain, length}, "endsolid");
}

bool stl_read(mesh *into, const char *path, double unit, diagnostics *diag)
{
    char *bytes = NULL;
    size_t size = 0;
    size_t before = into->count;
    source file = {0};
    bool sound =
        platform_read_file(path, STL_MOST_BYTES, &bytes, &size) == 0 && is_binary((span){bytes, size});
    if (sound)
        sound = stl_read_binary(into, (span){bytes, size}, path, unit, diag);
    else
        sound = diag_load(diag, &file, path, STL_MOST_BYTES) && read_text(into, &file, unit, diag);
    memory_free(bytes);
    source_free(&file);
    return sound && (into->count > before || diag_error(diag, (location){0}, "%s has no triangles", path));
}

int stl_write(const mesh *shape, draft *file)
{
    char bytes[FACETS_AT_ONCE * FACET_SIZE] = "Stock as cut, in millimetres";
    write_word(bytes + HEADER_SIZE, (uint32_t)shape->count);
    int failure = draft_write(file, bytes, FIRST_FACET);
    memset(bytes, 0, sizeof bytes);
    for (size_t facet = 0; facet < shape->count && !failure; facet++) {
        uint32_t words[12];
        memcpy(words, shape->triangles[facet].normal, 3 * sizeof *words);
        memcpy(words + 3, shape->triangles[facet].corners, 9 * sizeof *words);
        size_t slot = facet % FACETS_AT_ONCE;
        for (size_t i = 0; i < COUNT(words); i++)
            write_word(bytes + slot * FACET_SIZE + 4 * i, words[i]);
        if (slot + 1 == FACETS_AT_ONCE || facet + 1 == shape->count)
            failure = draft_write(file, bytes, (slot + 1) * FACET_SIZE);
    }
    return failure;
}
