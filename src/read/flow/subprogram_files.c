#include "read/flow/subprogram_files.h"

#include <string.h>

#include "base/platform.h"
#include "read/core/reading.h"

typedef struct {
    const source *beside;
    const char *name, *extensions;
    int folder_length;
    char paths[2][PATH_SIZE];
    size_t count;
} search;

static bool names_program(const char *name, span stem)
{
    if (span_is(stem, name))
        return true;
    if (name[strspn(name, "0123456789")])
        return false;
    text_take_prefix(&stem, span_of("O"));
    while (stem.length > 1 && stem.start[0] == '0')
        stem = (span){stem.start + 1, stem.length - 1};
    return span_is(stem, name);
}

static void consider(void *context, const char *file)
{
    search *sought = context;
    const char *dot = strrchr(file, '.');
    span stem = {file, dot ? (size_t)(dot - file) : strlen(file)};
    bool has_ending = dot && span_among(span_of(dot + 1), sought->extensions);
    char *path = sought->paths[sought->count > 0];
    if ((span_is(span_of(file), sought->name) && has_ending) ||
        ((has_ending || !dot) && names_program(sought->name, stem)))
        sought->count += snprintf(path, PATH_SIZE, "%.*s%s", sought->folder_length, sought->beside->name,
                                  file) < PATH_SIZE &&
                         platform_is_plain_file(path) && !platform_same_file(path, sought->beside->name);
}

static const source *loaded(const subprogram_files *self, const char *path)
{
    for (size_t i = 0; i < self->count; i++)
        if (platform_same_file(self->files[i].name, path))
            return &self->files[i];
    return NULL;
}

bool subprogram_files_find(subprogram_files *self, const source *beside, const char *name,
                           const char *extensions, const source **found, diagnostics *diag, location at)
{
    search sought = {beside, name, extensions, (int)(platform_base_name(beside->name) - beside->name),
                     .count = 0};
    char folder[PATH_SIZE + 1];
    snprintf(folder, sizeof folder, "%.*s.", sought.folder_length, beside->name);
    *found = NULL;
    if (self && !beside->is_stream)
        platform_list_folder(folder, consider, &sought);
    if (sought.count > 1)
        return diag_error(diag, at, "both %s and %s could be this subprogram; move one away", sought.paths[0],
                          sought.paths[1]);
    if (!self || sought.count == 0 || (*found = loaded(self, sought.paths[0])))
        return true;
    if (self->count == MOST_SUBPROGRAM_FILES)
        return diag_error(diag, at, "the program calls more than %d other files", MOST_SUBPROGRAM_FILES);
    source *file = &self->files[self->count];
    if (!diag_load(diag, file, sought.paths[0], READER_MOST_BYTES)) {
        source_free(file);
        return false;
    }
    self->count++;
    *found = file;
    return true;
}

bool subprogram_files_include(const subprogram_files *self, const char *path)
{
    return loaded(self, path) != NULL;
}

void subprogram_files_free(subprogram_files *self)
{
    while (self->count > 0)
        source_free(&self->files[--self->count]);
}
