/* Spells blocks in each dialect. A block's text depends on no other block, so what is modal stays modal. */
#include "crashes/crash_program.h"

#include "support/testing.h"

static const char letters[AXES] = {'X', 'Y', 'Z', 'A', 'C'};

static void spell_axes(FILE *out, const crash_job *job, const block *which)
{
    for (int i = 0; i < AXES; i++) {
        double value = which->to[i] * (job->kind == LATHE && i == AXIS_X ? 2 : 1);
        if (has_axis(which, i))
            fprintf(out, job->dialect == HEIDENHAIN ? " %c%+.4f" : " %c%.4f", letters[i], value);
    }
}

/* G0 or G1, the axes and the feed, as ISO and Sinumerik both write them. */
static void spell_move(FILE *out, const crash_job *job, const block *which)
{
    const char *const codes[] = {[MODAL] = "", [RAPID] = " G0", [FEED] = " G1", [DRILL_CYCLE] = " G98 G81"};
    fputs(codes[which->motion], out);
    if (which->sets_length)
        fprintf(out, " G43 H%d", which->length);
    spell_axes(out, job, which);
    if (which->motion == DRILL_CYCLE)
        fprintf(out, " R%.4f", which->r_plane);
    if (which->motion == FEED || which->motion == DRILL_CYCLE)
        fputs(job->kind == LATHE ? " F0.15" : " F400.", out);
}

static void spell_iso_home(FILE *out, const crash_job *job, const block *which)
{
    if (job->kind == LATHE && is_fanuc_like(job->dialect) && which->kind == REFERENCE_RETURN) {
        fprintf(out, " G28%s%s", which->axes & HAS_X ? " U0." : "", which->axes & HAS_Z ? " W0." : "");
        return;
    }
    if (which->kind == RETURN_BY_ZERO)
        fputs(job->kind == LATHE && is_fanuc_like(job->dialect) ? " G28" : " G90 G28", out);
    else
        fputs(which->kind == MACHINE_MOVE ? " G53 G0" : " G91 G28", out);
    spell_axes(out, job, which);
}

static void spell_iso(FILE *out, const crash_job *job, const block *which)
{
    bool haas = job->dialect == HAAS;
    const char *const words[] = {[ABSOLUTE] = " G90",
                                 [SPINDLE_ON] = job->kind == LATHE ? " G97 S800 M3" : " S3000 M3",
                                 [SPINDLE_OFF] = " M5",
                                 [CYCLE_OFF] = " G80",
                                 [PLANE_ON] = " G254",
                                 [PLANE_SWING] = " G53.1",
                                 [PLANE_OFF] = haas ? " G255" : " G69"};
    if (which->kind == MOVE)
        spell_move(out, job, which);
    else if (is_home(which))
        spell_iso_home(out, job, which);
    else if (which->kind == TOOL_CALL && which->sets_length)
        fprintf(out, " T%02d%02d", which->number, which->length);
    else if (which->kind == TOOL_CALL)
        fprintf(out, job->dialect == GRBL ? " T%d" : " T%d M6", which->number);
    else if (which->kind == LENGTH_OFFSET && which->length)
        fprintf(out, " G43 H%d", which->length);
    else if (which->kind == LENGTH_OFFSET)
        fputs(" G49", out);
    else if (which->kind == WORK_OFFSET)
        fprintf(out, " G%d", 54 + which->number);
    else if (which->kind == PLANE_ON && !haas)
        fprintf(out, " G68.2 X0. Y0. Z0. I%.1f J%.1f K0.", which->to[AXIS_C], which->to[AXIS_A]);
    else
        fputs(words[which->kind], out);
}

static void spell_sinumerik(FILE *out, const crash_job *job, const block *which)
{
    if (is_home(which)) {
        fputs(which->kind == MACHINE_MOVE ? " G0 SUPA" : " G75", out);
        spell_axes(out, job, which);
        fputs(which->kind == MACHINE_MOVE ? " D0" : "", out);
    } else if (which->kind == TOOL_CALL && which->sets_length)
        fprintf(out, " T%d D%d", which->number, which->length > 0);
    else if (which->kind == LENGTH_OFFSET)
        fprintf(out, " D%d", which->length > 0);
    else if (which->kind == PLANE_ON)
        fprintf(out, " CYCLE800(0,\"\",0,27,0,0,0,%g,0,%g,0,0,0,1)", which->to[AXIS_C], which->to[AXIS_A]);
    else if (which->kind == PLANE_OFF)
        fputs(" CYCLE800()", out);
    else
        spell_iso(out, job, which);
}

static void spell_klartext(FILE *out, const crash_job *job, const block *which)
{
    if (which->kind == MOVE || is_home(which)) {
        fputs(" L", out);
        spell_axes(out, job, which);
        fputs(which->motion == FEED ? " R0 F400" : " R0 FMAX", out);
        fputs(is_home(which) ? " M91" : "", out);
    } else if (which->kind == TOOL_CALL)
        fprintf(out, " TOOL CALL %d Z S3000", which->number);
    else if (which->kind == WORK_OFFSET)
        fprintf(out, " CYCL DEF 247 DATUM SETTING ~\n  Q339=%d ;DATUM NUMBER", which->number + 1);
    else if (which->kind == PLANE_ON)
        fprintf(out, " PLANE SPATIAL SPA%+g SPB+0 SPC%+g TURN FMAX SEQ+", which->to[AXIS_A],
                which->to[AXIS_C]);
    else if (which->kind == PLANE_OFF)
        fputs(" PLANE RESET STAY", out);
    else
        fputs(which->kind == SPINDLE_ON ? " M3" : " M5", out);
}

static void spell_apt(FILE *out, const block *which)
{
    if (which->kind == MOVE)
        fprintf(out, " %s\nGOTO/%.4f,%.4f,%.4f", which->motion == RAPID ? "RAPID" : "FEDRAT/400,MMPM",
                which->to[AXIS_X], which->to[AXIS_Y], which->to[AXIS_Z]);
    else if (which->kind == TOOL_CALL)
        fprintf(out, " LOADTL/%d", which->number);
    else if (is_home(which))
        fputs(" GOHOME", out);
    else
        fputs(which->kind == SPINDLE_ON ? " SPINDL/3000,RPM,CLW" : " SPINDL/OFF", out);
}

char *crash_spell_block(const crash_job *job, const block *which)
{
    char *text = NULL;
    size_t size = 0;
    FILE *out = open_memstream(&text, &size);
    if (job->dialect == APT)
        spell_apt(out, which);
    else if (job->dialect == HEIDENHAIN)
        spell_klartext(out, job, which);
    else if (job->dialect == SINUMERIK)
        spell_sinumerik(out, job, which);
    else
        spell_iso(out, job, which);
    fclose(out);
    /* Every word was written with a blank before it. */
    return memmove(text, text + 1, size);
}

static const char *preamble(const crash_job *job)
{
    bool lathe = job->kind == LATHE;
    switch (job->dialect) {
    case APT:
        return "PARTNO/SEEDED\nUNIT/MM";
    case HEIDENHAIN:
        return "0 BEGIN PGM SEEDED MM";
    case SINUMERIK:
        return lathe ? "G18 G40 G710 G90 G95 DIAMON" : "G17 G40 G710 G90 G94";
    case FANUC:
    case HAAS:
        return lathe ? "O1000\nG21 G18 G40 G99" : "O1000\nG21 G17 G40 G80 G90 G94";
    default:
        return lathe ? "G21 G18 G7 G40 G90 G95" : "G21 G17 G40 G90 G94";
    }
}

char *crash_spell(const crash_job *job, const crash_program *program)
{
    char *text = NULL;
    size_t size = 0;
    FILE *out = open_memstream(&text, &size);
    fprintf(out, "%s\n", preamble(job));
    for (int i = 0; i < program->count; i++) {
        char *words = crash_spell_block(job, &program->blocks[i]);
        if (job->dialect == HEIDENHAIN)
            fprintf(out, "%d ", i + 1);
        fprintf(out, "%s\n", words);
        free(words);
    }
    if (job->dialect == HEIDENHAIN)
        fprintf(out, "%d M30\n%d END PGM SEEDED MM\n", program->count + 1, program->count + 2);
    else
        fputs(job->dialect == APT ? "FINI\n" : "M30\n", out);
    fclose(out);
    return text;
}
