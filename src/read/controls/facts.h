/* The table of each control's side effects, such as whether M0 stops the spindle or G28 cancels the length
 * offset. The reader, the passes, the emitter and read-back all obey it. A control's codes are in
 * read/iso/codes.c and m_codes.c, and the rules of its syntax in dialect.c. */
#ifndef READ_CONTROLS_FACTS_H
#define READ_CONTROLS_FACTS_H

#include "ir/fact.h"
#include "ir/op.h"
#include "read/controls/dialect.h"
#include "setup/settings.h"

/* One bit for each dialect's mills, and one for its lathes. */
#define MILLS_OF(name) (1U << 2 * DIALECT_##name)
#define LATHES_OF(name) (2U << 2 * DIALECT_##name)
#define ALL_OF(name) (3U << 2 * DIALECT_##name)

static inline unsigned control_bit(dialect_id id, machine_kind kind)
{
    return 1U << (2 * (unsigned)id + (kind == KIND_LATHE));
}

typedef struct {
    fact which;
    unsigned controls;
    certainty holds;
    const char *source;
} fact_row;

control_facts facts_of(dialect_id id, machine_kind kind);

/* NULL past the last. A fact that no row gives a control is never true of it. */
const fact_row *facts_row(size_t index);
const char *fact_statement(fact which);

#endif
