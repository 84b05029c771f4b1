/* All of Tram's own allocation. Every function gives NULL when memory runs out. */
#ifndef BASE_MEMORY_H
#define BASE_MEMORY_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define COUNT(array) (sizeof(array) / sizeof((array)[0]))

void *memory_zeroed(size_t size);
/* On failure the old block is left as it was. */
void *memory_resize(void *block, size_t size);
/* Grows an array so that it holds `count` items of `size` bytes. False, with the array as it was,
 * on failure. */
bool memory_make_room(void **items, size_t *capacity, size_t count, size_t size);
char *memory_copy_string(const char *text);
void memory_free(void *block);

enum { MEMORY_LINE = 64 };

/* A hint that the cache line so far past `near` will soon be written. It need not exist. */
static inline void memory_claim(const void *near, size_t ahead)
{
#ifdef __x86_64__
    /* Without -mprfchw the builtin would fetch it only for reading. */
    __asm__("prefetchw (%0,%1)" : : "r"(near), "r"(ahead));
#else
    __builtin_prefetch((const void *)((uintptr_t)near + ahead), 1);
#endif
}

#endif
