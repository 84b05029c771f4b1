/* Finds machine, post and macro files by name or path, and follows their `extends`.
 *
 * A bare name is sought beside the file that names it, then in the folders of TRAM_PATH, then among
 * the shipped files. */
#ifndef SETUP_CATALOG_H
#define SETUP_CATALOG_H

#include "base/platform.h"
#include "base/xml.h"
#include "setup/settings.h"

typedef enum { CATALOG_MACHINES, CATALOG_POSTS, CATALOG_MACROS } catalog_kind;

enum { EXTENDS_MOST = 16, CATALOG_NAME_SIZE = 256 };

/* A file and all that it extends: the named file first. */
typedef struct {
    xml_file files[EXTENDS_MOST];
    size_t count;
    char name[CATALOG_NAME_SIZE];
} extends_chain;

/* `named_at` is the file that asks, if one does. Free the chain whether or not this succeeds. */
bool extends_chain_load(extends_chain *family, catalog_kind kind, const char *name, location named_at,
                        diagnostics *diag);
void extends_chain_free(extends_chain *family);

/* The nearest file that gives a root attribute, or NULL. */
const xml_file *extends_chain_giving(const extends_chain *family, const char *attribute);
/* The nearest description. */
span extends_chain_description(const extends_chain *family);
bool extends_chain_apply_settings(const extends_chain *family, settings *set, setting_layer layer,
                                  diagnostics *diag);
bool extends_chain_includes(const extends_chain *family, const char *path);

/* The path of a file that is shipped beside the machines, such as a schema. */
void catalog_shipped(const char *name, char path[PATH_SIZE]);
/* The path of a file that another names, counted from that one's folder. False if it is too long. */
bool catalog_beside(const char *naming, const char *name, char path[PATH_SIZE]);

/* Whether extends_chain_load would find it. */
bool catalog_has(catalog_kind kind, const char *name, location named_at);

/* Visits every name that can be given without a path. */
void catalog_list(catalog_kind kind, void (*visit)(void *context, const char *name), void *context);

#endif
