/* The characters of one line of ISO G-code.
 *
 * A letter and a plain number goes straight into the block, as comments do;
 * the parser runs only for a line that holds something else. */

%top{
#include "iso.tab.h"
#include "read/iso/plain_line.h"
}

%option reentrant prefix="iso_yy" extra-type="line_parser *"
%option 8bit full case-insensitive never-interactive batch nodefault warn
%option noyywrap noinput nounput noyyalloc noyyrealloc noyyfree

%{
#define MACRO_B dialect_has(parser->language, HAS_MACRO_B)
#define START_VALUE(then) (parser->after_value = (then), BEGIN(VALUE))
#define END_VALUE() (BEGIN(parser->depth > 0 ? VALUE : parser->after_value))
#define MARK_MACRO() (parser->block.macro_column += parser->block.macro_column ? 0 : COLUMN)
#define KEYWORD(kind) GIVE_AS((BEGIN(INITIAL), TOKEN_KEYWORD), flow, FLOW_##kind)
#define STATEMENT(token) GIVE((MARK_MACRO(), START_VALUE(INITIAL), TOKEN_##token))
/* Macro B gives some operators another meaning, or another rank. */
#define EITHER(token, kind, macro_token, macro_kind) \
    GIVE_AS(MACRO_B ? TOKEN_##macro_token : TOKEN_##token, step, MACRO_B ? STEP_##macro_kind : STEP_##kind)

/* Whether ATAN is followed by [y]/[x] or [y,x], rather than one value. */
static bool has_two_values(span after)
{
    int depth = 0;
    for (size_t i = 0; i < after.length; i++) {
        depth += (after.start[i] == '[') - (after.start[i] == ']');
        span rest = {after.start + i + 1, after.length - i - 1};
        if ((depth == 1 && after.start[i] == ',') || (depth == 0 && after.start[i] == ']'))
            return depth == 1 || text_take_prefix(&rest, span_of("/["));
    }
    return false;
}
%}

/* VALUE: after a letter or #, until its value ends. LABELLED: after an O-word's label. */
%x VALUE
%s LABELLED

BLANK   [ \t]
DIGITS  [0-9][0-9 \t]*
NUMBER  {DIGITS}("."[0-9 \t]*)?|"."{BLANK}*{DIGITS}
LETTER  [a-np-z@^]
PLAIN   [^()\n]*

%%

{LETTER}{BLANK}*([-+]{BLANK}*)?{NUMBER} {
    word plain = {.letter = text_upper(yytext[0]), .column = (uint16_t)COLUMN};
    plain.number = number_scan(yytext + 1, yytext + yyleng, &plain.has_point);
    block_add_word(&parser->block, plain);
}

<*>\n               GIVE(TOKEN_YYEOF);
    /* Tape readers add the control characters. */
<*>{BLANK}+|[\0\x11-\x14\x7F] ;

<*>"("{PLAIN}")"                           COMMENT(INNER(1, 1), COMMENT_BRACKETS);
<*>"("{PLAIN}("("{PLAIN}")"{PLAIN})+")"    COMMENT(INNER(1, 1), COMMENT_NESTED);
<*>";".*                                   COMMENT(INNER(1, 0), COMMENT_SEMICOLON);
"("                 FAIL("this comment is never closed with )");
")"                 FAIL("this ) closes no comment");
"%"                 parser->block.percent = true;

{LETTER}            { START_VALUE(INITIAL); GIVE_AS(TOKEN_LETTER, letter, text_upper(yytext[0])); }
[o:]                { START_VALUE(LABELLED); GIVE(TOKEN_LABEL); }
"#"                 { MARK_MACRO(); START_VALUE(INITIAL); GIVE('#'); }
    /* Macro B needs no brackets round a sum here, so its value runs to the end of the line. */
"="                 { START_VALUE(MACRO_B ? VALUE : INITIAL); GIVE(MACRO_B ? TOKEN_BECOMES : '='); }
"<"[^<>\n]+">"      GIVE_AS(TOKEN_NAME, text, INNER(1, 1));
[-+/\]]             GIVE(yytext[0]);
[*.]                GIVE(TOKEN_ISO_UNDEF);
","{BLANK}*[rca] {
    char letter = text_upper(yytext[yyleng - 1]);
    START_VALUE(INITIAL);
    GIVE_AS(TOKEN_LETTER, letter, letter == 'R' ? LETTER_ROUND : letter == 'C' ? LETTER_CHAMFER : LETTER_ANGLE);
}
","                 FAIL("a comma cannot stand here; decimals take a point");

<LABELLED>{
sub                 KEYWORD(SUB);
endsub              KEYWORD(ENDSUB);
call                KEYWORD(CALL);
return              KEYWORD(RETURN);
if                  KEYWORD(IF);
else{BLANK}*if      KEYWORD(ELSEIF);
else                KEYWORD(ELSE);
end{BLANK}*if       KEYWORD(ENDIF);
do                  KEYWORD(DO);
while               KEYWORD(WHILE);
end{BLANK}*while    KEYWORD(ENDWHILE);
repeat              KEYWORD(REPEAT);
end{BLANK}*repeat   KEYWORD(ENDREPEAT);
break               KEYWORD(BREAK);
continue            KEYWORD(CONTINUE);
}

if                  STATEMENT(IF);
then                GIVE(TOKEN_THEN);
goto                STATEMENT(GOTO);
while|wh            STATEMENT(WHILE);
do                  STATEMENT(DO);
end                 STATEMENT(END);
(dprnt|bprnt|popen|pclos|setvn).* { MARK_MACRO(); block_add_term(&parser->block, (term){.name = INNER(0, 0)}); }

<*>"["              { OPEN_BRACKET(); MARK_MACRO(); BEGIN(VALUE); GIVE('['); }

<VALUE>{
{NUMBER}            { END_VALUE(); GIVE_AS(TOKEN_NUMBER, number, NUMBER_FROM(0)); }
"<"{BLANK}*[^<> \t\n][^<>\n]*">"    { END_VALUE(); GIVE_AS(TOKEN_NAME, text, INNER(1, 1)); }
"]"                 { parser->depth--; END_VALUE(); GIVE(']'); }
"#"                 { MARK_MACRO(); GIVE('#'); }
[-+/,]              GIVE(yytext[0]);
"**"                GIVE(TOKEN_POWER);
"*"                 OPERATOR(PRODUCT, TIMES);
mod                 EITHER(PRODUCT, MOD, PRODUCT, REMAINDER);
eq                  EITHER(COMPARISON, EQ, COMPARISON, SAME);
ne                  EITHER(COMPARISON, NE, COMPARISON, DIFFERENT);
gt                  OPERATOR(COMPARISON, GT);
ge                  OPERATOR(COMPARISON, GE);
lt                  OPERATOR(COMPARISON, LT);
le                  OPERATOR(COMPARISON, LE);
and                 EITHER(LOGIC, AND, PRODUCT, BIT_AND);
or                  EITHER(LOGIC, OR, SUM, BIT_OR);
xor                 EITHER(LOGIC, XOR, SUM, BIT_XOR);
abs                 OPERATOR(FUNCTION, ABS);
acos                OPERATOR(FUNCTION, ACOS);
asin                GIVE_AS(TOKEN_FUNCTION, step, parser->language->id == DIALECT_FANUC ? STEP_ASIN_BEARING : STEP_ASIN);
cos                 OPERATOR(FUNCTION, COS);
exp                 OPERATOR(FUNCTION, EXP);
fix                 EITHER(FUNCTION, FLOOR, FUNCTION, TRUNCATE);
fup                 EITHER(FUNCTION, CEILING, FUNCTION, AWAY);
ln                  OPERATOR(FUNCTION, LN);
round|rnd           OPERATOR(FUNCTION, ROUND);
sin                 OPERATOR(FUNCTION, SIN);
sqrt|sqr            OPERATOR(FUNCTION, SQRT);
tan                 OPERATOR(FUNCTION, TAN);
pow                 GIVE_AS(TOKEN_PAIR, step, STEP_POWER);
atan|atn {
    span after = {parser->line.start + COLUMN - 1 + yyleng, parser->line.length - (COLUMN - 1) - yyleng};
    if (MACRO_B && !has_two_values(after))
        OPERATOR(FUNCTION, ATAN);
    EITHER(PAIR, ATAN2, PAIR, BEARING);
}
exists              GIVE(TOKEN_EXISTS);
.                   GIVE(TOKEN_ISO_UNDEF);
}

[0-9]               GIVE(TOKEN_ISO_UNDEF);
.                   FAIL("this character has no meaning in G-code outside a comment");

%%

#include "scanner_end.h"

line_parser *iso_parser_new(const dialect *language)
{
    return new_parser(language);
}

int iso_lex(token_value *value, uint32_t *column, line_parser *parser)
{
    return give_token(value, column, parser);
}

const block *iso_parse_line(line_parser *parser, span line)
{
    block *result = &parser->block;
    memset(result, 0, offsetof(block, flow.column));
    if (!plain_line(line, result) && load_line(parser, line) && start_scanning(parser))
        iso_parse(parser, result);
    return result;
}
