/* The short cuts for plain lines give what the long way gives. A blank before a line forces the long way. */
#include "base/memory.h"
#include "read/core/block.h"
#include "support/scratch.h"
#include "support/testing.h"

static void append(char *line, uint64_t *seed, const char *const choices[], int count)
{
    sprintf(line + strlen(line), "%s", choices[random_below(seed, count)]);
}

/* Starts with a blank. */
static void make_line(char *line, uint64_t *seed)
{
    static const char *const letters[] = {"G", "X", "Y", "Z", "X", "y", "z", "F", "N", "S", "O", "[", "\xC1"};
    static const char *const numbers[] = {"0",          "1",   "01",    "-1.5", "2.", "-.25",
                                          "12345.6789", "1.",  "90",    "91",   "-0", "+3",
                                          ".",          "1 2", "1.2.3", "",     "20", "9999999999999999999"};
    static const char *const gaps[] = {" ", "", " ", "  "};
    bool is_tame = random_below(seed, 4) > 0;
    sprintf(line, " ");
    for (int words = 1 + random_below(seed, 4); words > 0; words--) {
        append(line, seed, letters, is_tame ? 9 : 13);
        append(line, seed, numbers, is_tame ? 8 : 18);
        append(line, seed, gaps, is_tame ? 3 : 4);
    }
}

TEST(a_plain_line_gives_the_words_that_the_lexer_gives)
{
    line_parser *quick = iso_parser_new(dialect_get(DIALECT_LINUXCNC));
    line_parser *full = iso_parser_new(dialect_get(DIALECT_LINUXCNC));
    uint64_t seed = 1;
    int taken = 0;
    for (int i = 0; i < 100000; i++) {
        char line[200];
        make_line(line, &seed);
        const block *one = iso_parse_line(quick, span_of(line + 1));
        const block *other = iso_parse_line(full, span_of(line));
        taken += one->plain;
        assert_false(other->plain);
        assert_ptr_equal(one->error, other->error);
        assert_int_equal(one->flow.kind, other->flow.kind);
        assert_int_equal(one->word_count, other->word_count);
        for (size_t w = 0; w < one->word_count; w++) {
            assert_int_equal(one->words[w].letter, other->words[w].letter);
            assert_int_equal(one->words[w].has_point, other->words[w].has_point);
            assert_int_equal(one->words[w].column + 1, other->words[w].column);
            assert_near(one->words[w].number, other->words[w].number, 0);
        }
    }
    assert_true(taken > 50000);
    memory_free(quick);
    memory_free(full);
}

TEST(a_plain_move_does_what_the_interpreter_does)
{
    static const char *const dialects[] = {"linuxcnc", "grbl", "fanuc --set input.no-point=increments"};
    static const char *const blocks[] = {"G0 X1",   "G1 Y2.5 F100", "X-3. Z4",   "N5 Z.5 F20.",
                                         "G91",     "G90",          "G20",       "G21",
                                         "G92 X7.", "G55",          "G01 X0 Y0", "G93 G1 X9. F5.\nG94 F50."};
    uint64_t seed = 2;
    FILE *file = fopen("plain.nc", "w");
    fputs("G21 G1 F10.\n", file);
    for (int i = 0; i < 5000; i++)
        fprintf(file, "%s\n", blocks[random_below(&seed, 12)]);
    fclose(file);
    for (int i = 0; i < 3; i++)
        assert_int_equal(shell("\"$TRAM\" dump plain.nc --from %s >quick && sed 's/^/ /' plain.nc | "
                               "\"$TRAM\" dump - --from %s | cmp - quick",
                               dialects[i], dialects[i])
                             .status,
                         0);
}

int main(void)
{
    scratch_enter();
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_plain_line_gives_the_words_that_the_lexer_gives),
        cmocka_unit_test(a_plain_move_does_what_the_interpreter_does),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
