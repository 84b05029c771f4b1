/* What every lexer and parser here shares. A lexer ends by including scanner_end.h. */
#ifndef GRAMMAR_SCANNER_H
#define GRAMMAR_SCANNER_H

#include <string.h>

#include "base/memory.h"
#include "base/number.h"
#include "read/core/block.h"

/* What stands right of an =. */
typedef struct {
    formula value;
    span text, manner;
} setting_value;

typedef union {
    double number;
    span text;
    formula formula;
    step_kind step;
    flow_kind flow;
    char letter;
    setting_value setting;
    struct {
        span name;
        double number;
    } word;
} token_value;

enum { NO_TOKEN = -1, ARENA_SIZE = 2048 };

struct line_parser {
    void *scanner;
    const dialect *language;
    span line;
    int depth;       /* of brackets */
    int after_value; /* the start condition to go back to */
    int first_token; /* taken before the parser was started */
    token_value value;
    uint32_t column;
    block block;
    char text[BLOCK_LONGEST_LINE + 3]; /* the line and its line feed, then flex's two NULs */
    /* flex's own few structures live here, so that it never meets a failed allocation. */
    size_t arena_used;
    max_align_t arena[ARENA_SIZE / sizeof(max_align_t)];
};

/* For the lexers. */
#define YY_DECL static int next_token(line_parser *parser, yyscan_t yyscanner)
#define COLUMN ((uint32_t)(yytext - parser->text) + 1)
/* The matched text less some characters at each end, in the caller's line. */
#define INNER(head, tail) ((span){parser->line.start + COLUMN - 1 + (head), (size_t)(yyleng - (head) - (tail))})
#define NUMBER_FROM(head) number_scan(yytext + (head), yytext + yyleng, &(bool){false})
#define GIVE(token) return (parser->column = COLUMN, (token))
#define GIVE_AS(token, field, content) GIVE((parser->value.field = (content), (token)))
#define OPERATOR(token, kind) GIVE_AS(TOKEN_##token, step, STEP_##kind)
#define COMMENT(text, form) block_add_comment(&parser->block, (comment){text, form, COLUMN})
/* The end of the line stops the parser, and the first error is the one that is kept. */
#define FAIL(message) return (block_fail(&parser->block, COLUMN, message), 0)
#define OPEN_BRACKET()                                   \
    if (++parser->depth > BLOCK_DEEPEST_BRACKETS)        \
    FAIL("brackets are nested more than 64 deep")

/* For the parsers: a location is the column where a phrase starts. The stack is deep enough for the longest
 * line, so it is never allocated. */
#define YYLLOC_DEFAULT(current, parts, count) ((current) = YYRHSLOC(parts, (count) ? 1 : 0))
#define YYINITDEPTH (BLOCK_LONGEST_LINE + 8)
#define YYMAXDEPTH YYINITDEPTH

#endif
