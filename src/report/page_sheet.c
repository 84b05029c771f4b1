/* The parts of the page that can be read with no script: the verdict, the set-up sheet and the figures. */

#include "report/figures.h"
#include "report/page.h"
#include "report/svg.h"
#include "report/verdict.h"

static void write_element(const char *tag, const char *text, text_out *out)
{
    text_out_format(out, "<%s>", tag);
    text_out_markup(out, span_of(text));
    text_out_format(out, "</%s>", tag);
}

static void write_unchecked(void *out, const char *what, const char *lines)
{
    text_out_put(out, "<li>");
    text_out_markup(out, span_of(what));
    text_out_format(out, "%s</li>", lines);
}

static void write_not_checked(const page_content *shown, text_out *out)
{
    const outcome *result = shown->result;
    text_out_put(out, "<section id='unchecked'><h2>Not checked</h2><ul>");
    if (result->found.is_made)
        verdict_visit_unchecked(&result->found, write_unchecked, out);
    else if (result->dialect && !result->is_check && !shown->machine->is_grinder)
        write_unchecked(out, "gouges and collisions: tram check looks for those", "");
    if (result->units && !result->verified && shown->diag->errors == 0)
        write_unchecked(out, "that the written program moves as it should: read-back was off", "");
    if (result->passed_on > 0)
        write_unchecked(out, "the blocks and M-codes that were passed on to the control as they stand", "");
    if (result->figures.count > 0)
        write_unchecked(out, "the figures against a real part: they are simulated", "");
    write_unchecked(out,
                    result->dialect || result->units ? "the offsets and tools that are really set"
                                                     : "chatter, and the wear of the cutter",
                    "");
    text_out_put(out, "</ul></section>\n");
}

/* What a check has left out beyond the usual, or NULL. */
static const char *gap_in_check(const page_content *shown)
{
    const findings *found = &shown->result->found;
    bool has_gap = shown->drawn && shown->drawn->undrawn > 0;
    for (size_t i = 0; i < found->count; i++)
        has_gap |= found->list[i].worst.kind == FINDING_UNCHECKED && found->list[i].worst.at.line > 0;
    if (shown->diag->worst == FAULT_UNREADABLE)
        return NULL;
    return has_gap           ? "Some blocks could not be checked."
           : !found->reached ? "The program has no move to check."
           : shown->scene->part.surface.count == 0 && !shown->machine->is_grinder
               ? "Gouges were not looked for."
               : NULL;
}

/* Green is kept for a run that has looked for what it was meant to find. */
void page_write_verdict(const page_content *shown, text_out *out)
{
    const outcome *result = shown->result;
    const outcome_tally counts = outcome_count(result, shown->diag);
    const char *gap = result->is_check ? gap_in_check(shown) : NULL;
    const bool is_partial = gap || (result->units && !result->verified);
    const bool is_proof = result->is_check || result->units;
    const char *words =
        result->is_check ? outcome_check_words(result, shown->diag)
        : counts.errors > 0
            ? (result->is_forces || !*result->input ? "no result" : "refused: nothing is written")
        : result->verified  ? "posted, and verified by read-back"
        : result->units     ? "posted, but NOT verified"
        : result->is_forces ? "cutting forces, simulated"
                            : "the surface, simulated";
    text_out_format(out, "<header id='verdict' class='%s'><h1>%s</h1><p>",
                    counts.errors > 0                   ? "bad"
                    : counts.warnings > 0 || is_partial ? "doubtful"
                    : is_proof                          ? "good"
                                                        : "plain",
                    words);
    text_out_markup(out, span_of(result->input));
    for (int i = 0; i < 2; i++) {
        const size_t count = i ? counts.warnings : counts.errors;
        if (count > 0)
            text_out_format(out, " <a href='#program'>%zu %s%s</a>", count, i ? "warning" : "error",
                            count == 1 ? "" : "s");
    }
    if (gap)
        write_element("b", gap, out);
    if (page_has_view(shown) && shown->drawn->is_corrected && shown->diag->errors == 0)
        write_element("b", result->is_check ? "This is for the corrected path." : "The path is corrected.",
                      out);
    text_out_put(out, "</p></header>\n");
    write_not_checked(shown, out);
}

static void write_fact(const char *name, const char *value, text_out *out)
{
    if (!value || !*value)
        return;
    text_out_put(out, "<div>");
    write_element("dt", name, out);
    write_element("dd", value, out);
    text_out_put(out, "</div>");
}

static void write_offsets(const page_content *shown, text_out *out)
{
    const drawing *drawn = shown->drawn;
    text_out_put(out, "<div><dt>Work offsets</dt><dd>");
    for (size_t i = 0; i < drawn->offset_count; i++) {
        const int number = drawn->offsets[i];
        const origin *given = number <= BASIC_OFFSETS ? &shown->job->set.offset.origins[number - 1] : NULL;
        text_out_format(out, given ? "%sG%d" : "%snumber %d", i ? ", " : "", given ? 53 + number : number);
        if (given && given->given)
            text_out_format(out, " at X%g Y%g Z%g", given->axis[0], given->axis[1], given->axis[2]);
    }
    text_out_put(out, "</dd></div>");
}

static void write_extents(const page_content *shown, text_out *out)
{
    const drawing *drawn = shown->drawn;
    const bool is_lathe = shown->machine->kind == KIND_LATHE;
    double ends[2][LINEAR_COUNT];
    double seconds = 0;
    vec3_store(drawn->least, ends[0]);
    vec3_store(drawn->greatest, ends[1]);
    for (axis_set axes = shown->machine->axes & LINEAR_AXES; axes; axes &= axes - 1) {
        const int axis = axis_first(axes);
        const double scale = is_lathe && axis == AXIS_X ? 2 : 1;
        text_out_format(out, "<div><dt>%c%s</dt><dd>%s to %s</dd></div>", AXIS_LETTERS[axis],
                        scale > 1 ? ", as diameter" : "",
                        findings_figure(&shown->result->found, scale * ends[0][axis]).text,
                        findings_length(&shown->result->found, scale * ends[1][axis]).text);
    }
    for (axis_set axes = shown->machine->axes & ROTARY_AXES; axes; axes &= axes - 1)
        text_out_format(out, "<div><dt>%c</dt><dd>%.2f° to %.2f°</dd></div>", AXIS_LETTERS[axis_first(axes)],
                        drawn->angles[axis_first(axes)].min / DEGREE + 0.0,
                        drawn->angles[axis_first(axes)].max / DEGREE + 0.0);
    for (size_t i = 0; i < drawn->tool_count; i++)
        seconds += drawn->tools[i].seconds;
    text_out_put(out, "<div><dt>Run time, simulated</dt><dd>");
    verdict_say_time(out, seconds);
    text_out_put(out, "</dd></div>");
}

static void write_size(double size, text_out *out)
{
    text_out_format(out, size > 0 ? "<td>%g</td>" : "<td>–</td>", size);
}

static void write_tool(const page_content *shown, const drawn_tool *used, text_out *out)
{
    const findings *found = &shown->result->found;
    const tool *sizes = &used->sizes;
    const tool_use *checked = NULL;
    for (const tool_use *use = found->tools; use < found->tools + found->tool_count; use++)
        checked = use->number == used->number && use->has_stickout ? use : checked;
    text_out_format(out, used->number >= 0 ? "<tr><th>T%d " : "<tr><th>as loaded ", used->number);
    text_out_markup(out, span_of(sizes->name));
    text_out_format(out, "</th><td>%s",
                    !tool_has_size(sizes)        ? "not given"
                    : sizes->shape == SHAPE_TURN ? lathe_form_name(sizes->form)
                                                 : shape_name(sizes->shape));
    if (sizes->flutes > 0)
        text_out_format(out, sizes->helix > 0 ? ", %g flutes at %g°" : ", %g straight flutes", sizes->flutes,
                        sizes->helix);
    if (sizes->width > 0)
        text_out_format(out, ", %g wide", findings_scaled(found, sizes->width));
    if (sizes->lead > 0 && sizes->minor > 0)
        text_out_format(out, ", edges at %g° and %g°", sizes->lead, sizes->minor);
    text_out_put(out, "</td>");
    write_size(findings_scaled(found, sizes->diameter), out);
    write_size(findings_scaled(found, sizes->corner), out);
    write_size(findings_scaled(found, sizes->stickout), out);
    if (checked)
        text_out_format(out, "<td>%g %s, in Ø%.4g</td>", verdict_stickout(found, checked),
                        findings_unit(found), findings_scaled(found, checked->holder_diameter));
    else
        write_size(0, out);
    write_size(used->length.kind == LENGTH_REGISTER
                   ? (used->length.number >= 0 ? used->length.number : used->number)
                   : 0,
               out);
    write_size(round(used->fastest), out);
    text_out_format(out, "<td>%s</td><td>", findings_figure(found, used->lowest).text);
    verdict_say_time(out, used->seconds);
    text_out_format(out, "</td><td>%s</td></tr>\n",
                    tool_has_size(sizes) ? tool_source_name(tool_size_source(sizes)) : "–");
}

void page_write_setup(const page_content *shown, text_out *out)
{
    const outcome *result = shown->result;
    const drawing *drawn = shown->drawn;
    const bool is_whole = shown->diag->worst != FAULT_UNREADABLE;
    if (!*result->machine)
        return;
    text_out_put(out, "<section id='setup'><h2>Set-up</h2><dl>");
    write_fact("Machine", result->machine, out);
    write_fact("Read as", result->dialect, out);
    write_fact("Post", result->units ? result->post : NULL, out);
    write_fact("Written to", shown->diag->errors ? NULL : result->output, out);
    write_fact("Written in", result->units, out);
    write_fact("Part", shown->job->part, out);
    write_fact("Stock", shown->job->stock, out);
    for (size_t i = 0; i < shown->job->fixture_count; i++)
        write_fact("Fixture", shown->job->fixtures[i], out);
    write_fact("Material", shown->job->material, out);
    if (shown->job->set.chuck.diameter > 0)
        text_out_format(out, "<div><dt>Chuck</dt><dd>Ø%g, its face at Z%g</dd></div>",
                        shown->job->set.chuck.diameter, shown->job->set.chuck.face);
    if (is_whole && drawn && drawn->after.path.count > 0) {
        write_offsets(shown, out);
        write_extents(shown, out);
    }
    text_out_put(out, "</dl>");
    if (is_whole && page_has_view(shown)) {
        const char *unit = findings_unit(&result->found);
        text_out_format(out,
                        "<table><thead><tr><th>Tool</th><th>Shape</th><th>Diameter, %s</th><th>Corner, "
                        "%s</th><th>Stick-out, %s</th>",
                        unit, unit, unit);
        text_out_format(out,
                        "<th>Shortest that clears, in a holder</th><th>Length offset</th><th>Rev/min, at "
                        "most</th><th>Lowest Z, %s</th><th>Run time</th><th>Size from</th></tr></thead>\n",
                        unit);
        for (const drawn_tool *used = drawn->tools; used < drawn->tools + drawn->tool_count; used++)
            if (isfinite(used->lowest))
                write_tool(shown, used, out);
        text_out_put(out, "</table>");
    }
    text_out_put(out, "</section>\n");
}

void page_write_figures(const page_content *shown, text_out *out)
{
    const sheet *figures = &shown->result->figures;
    bool is_open = false;
    if (shown->diag->errors > 0)
        return;
    text_out_put(out, "<section id='figures'>");
    if (shown->result->found.correction.is_made || shown->result->found.stock.is_cut) {
        text_out_put(out, "<pre>");
        verdict_print_correction(&shown->result->found, out);
        text_out_put(out, "</pre>");
    }
    for (size_t i = 0; i < figures->count; i++) {
        const sheet_entry *next = &figures->entries[i];
        if (next->kind <= SHEET_ITEM && *next->text) {
            text_out_put(out, is_open ? "</article><article>" : "<article>");
            write_element("h3", next->text, out);
            is_open = true;
        } else if (next->kind == SHEET_TEXT) {
            write_element("p", next->text, out);
        } else if (next->kind == SHEET_FIGURE && next->label) {
            text_out_put(out, "<div>");
            write_element("span", next->label, out);
            text_out_put(out, "<b>");
            figures_say_value(next, out);
            text_out_put(out, "</b></div>\n");
        }
    }
    text_out_put(out,
                 is_open ? "</article></section><section id='plots'>" : "</section><section id='plots'>");
    for (const plot *next = figures->plots; next; next = next->next)
        svg_write_plot(next, out);
    text_out_put(out, "</section>\n");
}
