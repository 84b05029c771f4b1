/* Prints a command's result. Standard output carries only one thing: the program, the summary or the JSON. */
#include "cli/cli.h"

tram_status report_result(const invocation *call, tram_status status)
{
    tram_report(call->engine, TRAM_DIAGNOSTICS, stderr);
    tram_report(call->engine, call->json ? TRAM_JSON : TRAM_SUMMARY, stdout);
    return status;
}

tram_status report_written(const invocation *call, tram_status status)
{
    if (call->json || (call->output && status == TRAM_DONE))
        return report_result(call, status);
    tram_report(call->engine, TRAM_DIAGNOSTICS, stderr);
    tram_report(call->engine, TRAM_SUMMARY, stderr);
    return status;
}
