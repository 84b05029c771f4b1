# make            build/tram and build/libtram.a; build/tram-step too, where Open CASCADE is installed
# make demo       post a sample
# make test       all tests; `make sanitize` runs them under ASan and UBSan
# make lint       format, lint and strict warnings; `make format` mends the format
# make fuzz       each reader under libFuzzer, for FUZZ_SECONDS
# make bench       speed and memory beside rs274
# make corpus     read the programs in the subfolders of CORPUS
# make picture    docs/report.png, which the README shows
# make install    to PREFIX

PREFIX ?= /usr/local
BUILD ?= build
CFLAGS ?= -O2 -g
OBJCOPY ?= objcopy
JOBS := $(if $(filter -j%,$(MAKEFLAGS)),,-j$(shell nproc 2>/dev/null || echo 2))
MAKEFLAGS += --no-builtin-rules --no-print-directory

VERSION := $(shell sed -n 's/.*define TRAM_VERSION "\(.*\)"/\1/p' src/tram.h)
XML_FLAGS := $(patsubst -I%,-isystem %,$(shell pkg-config --cflags libxml-2.0 2>/dev/null))
LIBS := $(shell pkg-config --libs libxml-2.0 2>/dev/null) -pthread -lm
DATA_FOLDER ?= $(CURDIR)
LANGUAGE = -std=c11 -D_GNU_SOURCE -DTRAM_DATA_FOLDER='"$(DATA_FOLDER)"' -Isrc $(XML_FLAGS)
STRICT := -Wall -Wextra -Wpedantic -Wconversion -Wshadow -Wstrict-prototypes -Wmissing-prototypes \
          -Wcast-qual -Wwrite-strings -Wformat=2 -Wundef -Wvla -Wdouble-promotion -Werror
WARNINGS ?= -Wall
# Optimising across files is worth a quarter of the time. Only GCC can leave an ordinary object after it.
IS_GCC := $(shell $(CC) -Werror -flinker-output=nolto-rel -E -x none /dev/null >/dev/null 2>&1 && echo yes)
ACROSS_FILES ?= $(if $(IS_GCC),-flto=auto)
# No fused multiply-add, so that every processor writes the same program.
CODE = -pthread -fPIC -fno-semantic-interposition -fno-math-errno -ffp-contract=off $(CFLAGS)
COMPILE = $(CC) $(LANGUAGE) $(CPPFLAGS) $(CODE) -MMD -MP

CLI_SOURCES := $(wildcard src/cli/*.c)
LIB_SOURCES := $(filter-out $(CLI_SOURCES),$(wildcard src/*.c src/*/*.c src/*/*/*.c))
THREE ?= /usr/share/javascript/three
PAGE := src/report/page
PAGE_SCRIPTS := $(addprefix $(PAGE)/,path.js overlay.js flat_view.js solid_view.js listing.js main.js)
GRAMMARS := $(basename $(wildcard grammar/*.y))
LIB_OBJECTS := $(LIB_SOURCES:%.c=$(BUILD)/%.o) $(GRAMMARS:%=$(BUILD)/%.tab.o) $(GRAMMARS:%=$(BUILD)/%.lex.o) \
               $(BUILD)/page.o

CLI_OBJECTS := $(CLI_SOURCES:%.c=$(BUILD)/%.o)

# The STEP helper. `make OCCT=` leaves it out.
OCCT ?= /usr/include/opencascade
STEP_SOURCE := src/setup/models/step_helper.cpp
STEP_HELPER = $(if $(and $(wildcard $(OCCT)/STEPControl_Reader.hxx),$(shell command -v $(CXX))),$(BUILD)/tram-step)
STEP_LANGUAGE = -std=c++17 -isystem $(OCCT)
STEP_LIBS = $(if $(wildcard $(OCCT)/DESTEP_*),-lTKDESTEP,-lTKSTEP) $(addprefix -lTK,XSBase Mesh BRep Math ernel)

.PHONY: all product demo picture install clean
.SECONDARY:
.DELETE_ON_ERROR:

# Each goal sees to its packages and then starts make anew, which finds their flags.
all:
	@.ci/packages name build
	@$(MAKE) $(JOBS) product

product: $(BUILD)/tram $(BUILD)/libtram.a $(STEP_HELPER)

demo:
	@.ci/packages install build step
	@$(MAKE) -s $(JOBS) product
	$(BUILD)/tram post samples/bracket.ngc -m mill-fanuc -o $(BUILD)/bracket.nc
	@cat $(BUILD)/bracket.nc

picture:
	@.ci/packages install build judge
	@$(MAKE) -s $(JOBS) product
	$(BUILD)/tram check samples/blade-channel.apt -m mill4-linuxcnc --job samples/blade-channel.xml \
	    --report $(BUILD)/blade.html >/dev/null || [ $$? = 1 ]
	echo '<script>document.querySelectorAll("#findings button")[1].click()</script>' >>$(BUILD)/blade.html
	tests/cases/browser $(BUILD)/blade.html --screenshot=docs/report.png

$(BUILD)/tram: $(CLI_OBJECTS) $(BUILD)/libtram.a
	$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ $(LIBS)

$(BUILD)/tram-step: $(STEP_SOURCE)
	@mkdir -p $(@D)
	$(CXX) $(STEP_LANGUAGE) -O1 $(filter-out %-prototypes,$(WARNINGS)) -o $@ $< $(STEP_LIBS)

$(BUILD)/whole.o: $(LIB_OBJECTS)
	$(CC) $(CODE) $(if $(ACROSS_FILES),$(ACROSS_FILES) -flinker-output=nolto-rel) -nostdlib -r -o $@ $^

# Only the names of tram.h can be seen from outside, so that none clashes with a user's.
$(BUILD)/libtram.a: $(BUILD)/whole.o
	$(OBJCOPY) --wildcard --keep-global-symbol='tram_*' $< $(BUILD)/libtram.o
	$(AR) rcs $@ $(BUILD)/libtram.o

$(LIB_OBJECTS): COMPILE += $(ACROSS_FILES)

$(BUILD)/src/%.o: src/%.c
	@mkdir -p $(@D)
	$(COMPILE) $(WARNINGS) -c -o $@ $<

$(BUILD)/grammar/%.tab.c $(BUILD)/grammar/%.tab.h: grammar/%.y
	@mkdir -p $(@D)
	bison -Wall -Wno-precedence -Werror -d -o $(BUILD)/grammar/$*.tab.c $<

$(BUILD)/grammar/%.lex.c: grammar/%.l $(BUILD)/grammar/%.tab.h
	flex -o $@ $<

$(BUILD)/grammar/%.o: $(BUILD)/grammar/%.c
	$(COMPILE) -Igrammar -Wall -Wno-unused-function -c -o $@ $<

$(BUILD)/page.c: $(PAGE)/embed $(PAGE)/frame.html $(PAGE)/style.css $(PAGE_SCRIPTS)
	@mkdir -p $(@D)
	$< page_frame $(PAGE)/frame.html >$@
	$< page_style $(PAGE)/style.css >>$@
	$< page_script $(PAGE_SCRIPTS) >>$@
	$< page_three $(THREE)/three.min.js $(THREE)/examples/js/controls/OrbitControls.js >>$@

$(BUILD)/page.o: $(BUILD)/page.c
	$(CC) -fPIC -c -o $@ $<

# The installed library must know where its data will be, so it is built apart.
install: $(STEP_HELPER)
	@.ci/packages name build
	@rm -f $(BUILD)/install/src/setup/catalog.o
	@$(MAKE) -s $(JOBS) product OCCT= BUILD=$(BUILD)/install DATA_FOLDER="$(ROOT)/share/tram"
	install -D -m 755 $(BUILD)/install/tram "$(DESTDIR)$(ROOT)/bin/tram"
	$(if $(STEP_HELPER),install -m 755 $(STEP_HELPER) "$(DESTDIR)$(ROOT)/bin/tram-step")
	install -D -m 644 $(BUILD)/install/libtram.a "$(DESTDIR)$(ROOT)/lib/libtram.a"
	install -D -m 644 src/tram.h "$(DESTDIR)$(ROOT)/include/tram.h"
	for file in $$(find machines postprocessors samples docs -type f); do \
	    install -D -m 644 $$file "$(DESTDIR)$(ROOT)/share/tram/$$file" || exit 1; \
	done
	install -D -m 644 src/cli/completion.bash "$(DESTDIR)$(ROOT)/share/bash-completion/completions/tram"
	install -d "$(DESTDIR)$(ROOT)/lib/pkgconfig" "$(DESTDIR)$(ROOT)/share/man/man1"
	src/cli/manual $(BUILD)/install/tram >"$(DESTDIR)$(ROOT)/share/man/man1/tram.1"
	sed -e 's|@PREFIX@|$(ROOT)|' -e 's|@VERSION@|$(VERSION)|' src/tram.pc.in \
	    >"$(DESTDIR)$(ROOT)/lib/pkgconfig/tram.pc"
install: ROOT = $(if $(filter /%,$(firstword $(PREFIX))),,$(CURDIR)/)$(PREFIX)

clean:
	rm -rf $(BUILD)

include tests/tests.mk
-include $(wildcard $(BUILD)/*/*.d $(BUILD)/*/*/*.d $(BUILD)/src/*/*/*.d)
