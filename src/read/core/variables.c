#include "read/core/variables.h"

#include <libxml/hash.h>
#include <string.h>

#include "base/memory.h"

/* A value counts only while the call that set it, known by its serial number, is open. */
typedef struct {
    double value;
    uint64_t call;
} slot;

/* One variable, in each call that is open. */
typedef struct cell {
    slot at_depth[VARIABLES_DEEPEST_CALL + 1];
    double at_control;
    bool is_local;
    int number;
    char name[NAME_SIZE];
    struct cell *next; /* in the order of their first use */
} cell;

struct variables {
    int last_local;
    size_t depth;
    uint64_t calls_made;
    uint64_t open_calls[VARIABLES_DEEPEST_CALL + 1];
    bool forgotten;
    cell *numbered[VARIABLES_FIRST_SYSTEM];
    xmlHashTable *names;
    cell *first, **end;
};

variables *variables_new(int last_local)
{
    variables *store = memory_zeroed(sizeof *store);
    if (store) {
        store->last_local = last_local;
        store->open_calls[0] = store->calls_made = 1;
        store->end = &store->first;
    }
    return store;
}

void variables_free(variables *store)
{
    if (!store)
        return;
    xmlHashFree(store->names, NULL);
    for (cell *entry = store->first, *next; entry; entry = next) {
        next = entry->next;
        memory_free(entry);
    }
    memory_free(store);
}

bool variables_plain_name(span name, char plain[NAME_SIZE])
{
    size_t length = 0;
    for (size_t i = 0; i < name.length && length < NAME_SIZE - 1; i++) {
        char letter = name.start[i];
        if (letter != ' ' && letter != '\t')
            plain[length++] = (char)(text_is_letter(letter) ? text_upper(letter) + ('a' - 'A') : letter);
    }
    plain[length] = '\0';
    return length < NAME_SIZE - 1;
}

static cell *find(const variables *store, variable which)
{
    return which.name ? xmlHashLookup(store->names, (const xmlChar *)which.name)
                      : store->numbered[which.number];
}

static bool is_local(const variables *store, variable which)
{
    return which.name ? which.name[0] != '_' : which.number <= store->last_local;
}

static size_t depth_of(const variables *store, const cell *entry)
{
    return entry->is_local ? store->depth : 0;
}

static bool read_slot(const variables *store, const cell *entry, size_t depth, double *value)
{
    bool set = entry && entry->at_depth[depth].call == store->open_calls[depth];
    *value = set ? entry->at_depth[depth].value : VALUE_VACANT;
    return set;
}

bool variables_get(const variables *store, variable which, double *value)
{
    const cell *entry = find(store, which);
    if (entry || !store->forgotten || which.name || is_local(store, which))
        return read_slot(store, entry, entry ? depth_of(store, entry) : 0, value);
    *value = VALUE_UNKNOWN;
    return true;
}

bool variables_get_outermost(const variables *store, const char *name, double *value)
{
    return read_slot(store, find(store, (variable){.name = name}), 0, value);
}

void variables_set_outermost(variables *store, const char *name, double value)
{
    cell *entry = find(store, (variable){.name = name});
    if (entry)
        entry->at_depth[0].value = value;
}

static cell *add(variables *store, variable which)
{
    if (which.name && !store->names)
        store->names = xmlHashCreate(0);
    cell *entry = memory_zeroed(sizeof *entry);
    if (!entry || (which.name && xmlHashAddEntry(store->names, (const xmlChar *)which.name, entry) != 0)) {
        memory_free(entry);
        return NULL;
    }
    if (which.name)
        memcpy(entry->name, which.name, strlen(which.name) + 1);
    else
        store->numbered[which.number] = entry;
    entry->number = which.number;
    entry->is_local = is_local(store, which);
    entry->at_control = entry->is_local ? VALUE_VACANT : VALUE_UNKNOWN;
    *store->end = entry;
    store->end = &entry->next;
    return entry;
}

bool variables_set(variables *store, variable which, double value, diagnostics *diag, location at)
{
    cell *entry = find(store, which);
    if (!entry && which.name && xmlHashSize(store->names) >= VARIABLES_MOST_NAMES)
        return diag_error(diag, at, "the program has more than %d named parameters", VARIABLES_MOST_NAMES);
    if (!entry && !(entry = add(store, which)))
        return diag_out_of_memory(diag);
    size_t depth = depth_of(store, entry);
    entry->at_depth[depth] = (slot){value, store->open_calls[depth]};
    return true;
}

void variables_enter(variables *store)
{
    store->open_calls[++store->depth] = ++store->calls_made;
}

void variables_leave(variables *store)
{
    store->depth--;
}

void variables_mark_shared(variables *store, variable which)
{
    cell *entry = find(store, which);
    if (entry)
        read_slot(store, entry, depth_of(store, entry), &entry->at_control);
}

void variables_forget(variables *store, bool locals_too)
{
    store->forgotten = true;
    for (cell *entry = store->first; entry; entry = entry->next)
        if (!entry->is_local || (locals_too && !entry->name[0])) {
            size_t depth = depth_of(store, entry);
            entry->at_depth[depth] = (slot){VALUE_UNKNOWN, store->open_calls[depth]};
            entry->at_control = VALUE_UNKNOWN;
        }
}

bool variables_any(const variables *store)
{
    return store->first != NULL;
}

void variables_share(variables *store, bool (*visit)(void *context, variable which, double value),
                     void *context)
{
    for (cell *entry = store->first; entry; entry = entry->next) {
        double value = 0;
        read_slot(store, entry, depth_of(store, entry), &value);
        bool differs =
            value_is_vacant(value) ? !value_is_vacant(entry->at_control) : value != entry->at_control;
        if (differs && visit(context, (variable){entry->number, entry->name[0] ? entry->name : NULL}, value))
            entry->at_control = value;
    }
}
