# The goals that test, lint and measure. Each tests/*/test_*.c is one program.

TEST_SOURCES := $(wildcard tests/*/test_*.c)
TEST_HELPERS := $(filter-out $(TEST_SOURCES) tests/bench/% tests/fuzz/%,$(wildcard tests/*/*.c))
TESTS := $(TEST_SOURCES:%.c=$(BUILD)/%)
OWN_SOURCES := $(LIB_SOURCES) $(CLI_SOURCES)
ALL_C := $(wildcard src/*.[ch] src/*/*.[ch] src/*/*/*.[ch] tests/*/*.[ch] samples/*.c)
SANITIZERS := -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all

.PHONY: test sanitize fuzz run-fuzz bench corpus lint format run-tests run-lint

test:
	@.ci/packages install build step test judge
	@$(MAKE) -s $(JOBS) -O run-tests

# A pipe may swallow a sanitizer's exit status, so its reports go to files, and any file fails the goal.
# Only Tram is instrumented, so the browser and the installed copy are left out. Linked statically, it starts sooner.
sanitize: FOUND = $(abspath $(BUILD))/sanitize/found
sanitize:
	@.ci/packages install build step test judge
	@rm -rf "$(FOUND)" && mkdir -p "$(FOUND)"
	@options='exitcode=99:log_path="$(FOUND)/report"'; \
	ASAN_OPTIONS=$$options UBSAN_OPTIONS=$$options NO_BROWSER=1 JUDGE_SEEDS=$${JUDGE_SEEDS:-8} \
	    $(MAKE) -s $(JOBS) -O run-tests BUILD=$(BUILD)/sanitize LEFT_OUT=%/test_install ACROSS_FILES= \
	    CFLAGS='-O1 -g1 $(SANITIZERS)' TEST_FLAGS='-O2 -fno-sanitize=all' \
	    LDFLAGS='-no-pie $(if $(IS_GCC),-static-libasan -static-libubsan)'; \
	status=$$?; ! grep -r '' "$(FOUND)" -h && exit $$status

run-tests: $(addsuffix .run,$(filter-out $(LEFT_OUT),$(TESTS)))

$(BUILD)/tests/%.run: $(BUILD)/tests/% $(BUILD)/tram $(STEP_HELPER)
	TRAM=$(BUILD)/tram $<

$(BUILD)/tests/%.o: tests/%.c
	@mkdir -p $(@D)
	$(COMPILE) -Itests -Wall -Wextra $(TEST_FLAGS) -c -o $@ $<

$(BUILD)/tests/run/test_allocation: LIBS += -Wl,--wrap=malloc,--wrap=calloc,--wrap=realloc

$(TESTS): %: %.o $(TEST_HELPERS:%.c=$(BUILD)/%.o) $(BUILD)/whole.o
	$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ $(LIBS) -lcmocka

READERS ?= linuxcnc grbl mach3 fanuc haas sinumerik heidenhain apt template formula stl csv tools flags
FUZZ_SECONDS ?= 300

fuzz:
	@.ci/packages install build fuzz
	@$(MAKE) -s $(JOBS) product
	@TRAM=$(abspath $(BUILD)/tram) $(MAKE) -s -k $(JOBS) -O run-fuzz BUILD=$(BUILD)/fuzz CC=clang ACROSS_FILES= \
	    CFLAGS='-O1 -g $(SANITIZERS) -fsanitize=fuzzer-no-link'

run-fuzz: $(READERS:%=$(BUILD)/%.fuzzed)

$(BUILD)/%.fuzzed: $(BUILD)/fuzz
	tests/fuzz/run $(BUILD) $* $(FUZZ_SECONDS)

$(BUILD)/fuzz: $(BUILD)/tests/fuzz/fuzz.o $(BUILD)/tests/support/scratch.o $(LIB_OBJECTS)
	$(CC) $(CFLAGS) -fsanitize=fuzzer $(LDFLAGS) -o $@ $^ $(LIBS)

bench:
	@.ci/packages install build judge
	@$(MAKE) -s $(JOBS) product $(BUILD)/tests/bench/bench
	@TRAM=$(BUILD)/tram $(BUILD)/tests/bench/bench

$(BUILD)/tests/bench/bench: $(BUILD)/tests/bench/bench.o $(BUILD)/tests/support/scratch.o
	$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ -lm

corpus:
	@.ci/packages install build
	@$(MAKE) -s $(JOBS) product
	@TRAM=$(BUILD)/tram tests/corpus/run "$(CORPUS)"

lint:
	@.ci/packages install build step test lint
	@$(MAKE) -s $(JOBS) -O run-lint BUILD=$(BUILD)/lint ACROSS_FILES= CFLAGS=-O2 WARNINGS='$(STRICT)'
	@echo "lint: no findings"

VARIADIC := $(shell grep -l va_list $(filter %.c,$(ALL_C)))
TIDY_FOLDERS := $(sort $(dir $(filter-out $(VARIADIC),$(filter %.c,$(ALL_C)))))

run-lint: product $(patsubst %,$(BUILD)/%.tidy,$(TIDY_FOLDERS) $(VARIADIC)) $(BUILD)/cppcheck.passed
	clang-format --dry-run --Werror $(ALL_C) $(STEP_SOURCE)
	clang-tidy --quiet $(STEP_SOURCE) -- $(STEP_LANGUAGE) 2>$(BUILD)/step.log || { cat $(BUILD)/step.log; exit 1; }
	shellcheck .ci/run .ci/packages tests/corpus/run tests/fuzz/run tests/lint/layout \
	    $(addprefix tests/cases/,solid sizes near capped browser in-page) $(PAGE)/embed src/cli/manual src/cli/completion.bash
	tests/lint/layout
	tsc -p $(PAGE)
	NODE_PATH=/usr/share/nodejs eslint -f unix --max-warnings 0 $(PAGE) tests/lint
	NODE_PATH=/usr/share/nodejs node tests/lint/style.js $(PAGE)/style.css

# One run takes a folder, to save time. clang-tidy 14 knows va_start only in the first file of a run, so each file that
# needs it has a run of its own.
$(BUILD)/%.tidy: $(ALL_C) .clang-tidy
	@mkdir -p $(@D)
	clang-tidy --quiet $(or $(filter $*,$(VARIADIC)),$(filter-out $(VARIADIC),$(wildcard $**.c))) \
	    -- $(LANGUAGE) -Itests 2>$@.log || { cat $@.log; exit 1; }
	@touch $@

$(BUILD)/cppcheck.passed: $(filter src/%,$(ALL_C))
	@mkdir -p $(@D)
	cppcheck --quiet --error-exitcode=1 --std=c11 --enable=warning,style,performance,portability --inline-suppr \
	    -DTRAM_DATA_FOLDER='""' -DLIBXML_VERSION=20900 -Isrc $(OWN_SOURCES)
	@touch $@

format:
	clang-format -i $(ALL_C) $(STEP_SOURCE)
