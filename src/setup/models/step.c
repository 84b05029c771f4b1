#include "setup/models/step.h"

#include <errno.h>
#include <string.h>

#include "base/memory.h"
#include "base/number.h"
#include "setup/models/stl.h"

enum { OPENING_SIZE = 64, REFUSED = 1 };

bool step_is_file(const char *path)
{
    const char *extension = strrchr(platform_base_name(path), '.');
    if (extension && span_among(span_of(extension), ".step .stp .p21"))
        return true;
    char opening[OPENING_SIZE];
    FILE *file = platform_is_plain_file(path) ? fopen(path, "rb") : NULL;
    if (!file)
        return false;
    const size_t length = fread(opening, 1, sizeof opening, file);
    fclose(file);
    return text_mentions((span){opening, length}, "ISO-10303-21;");
}

bool step_read(mesh *into, const char *path, double fineness, diagnostics *diag)
{
    const location nowhere = {0};
    char microns[NUMBER_TEXT_SIZE];
    char reason[DIAG_EXCERPT_SIZE];
    helper_run run = {.name = "tram-step", .argument = microns, .input = path, .limit = STL_MOST_BYTES};
    snprintf(microns, sizeof microns, "%d", (int)fmax(1000 * fineness, 1));
    const int failure = platform_run_helper(&run);
    bool sound = false;
    if (failure == ENOMEM) {
        diag_out_of_memory(diag);
    } else if (run.is_missing) {
        diag_error(
            diag, nowhere,
            "%s is a STEP file, which needs the program tram-step beside tram or on the PATH. On Debian or "
            "Ubuntu install g++ and libocct-data-exchange-dev and run make again; or give an STL",
            path);
    } else if (failure) {
        diag_error(diag, nowhere, "cannot read %s: %s", path, strerror(failure));
    } else if (run.status == 0 && run.size >= STL_LEAST_BYTES) {
        sound = stl_read_binary(into, (span){run.output, run.size}, path, 1, diag);
    } else {
        text_copy_printable(reason, sizeof reason, span_trim((span){run.output, run.size}), SIZE_MAX);
        diag_error(diag, nowhere, "cannot read %s as STEP: %s", path,
                   run.status == REFUSED && *reason ? reason
                                                    : "tram-step failed on it; export it again, or as STL");
    }
    memory_free(run.output);
    return sound;
}
