/* Gives tools the sizes that the program's comments state, and warns where a better source gives others.
 *
 * A comment with a tool's number describes that tool. One without describes the tool of the change beside it.
 */
#include "adapt/passes.h"
#include "base/number.h"
#include "setup/tools/forms.h"

/* How many lines from a tool change a name may stand; and a comment with a number, from a call by name. */
enum { NEAR_CHANGE = 8, NEAR_CALL = 2 };
static const double no_number = -1;

typedef enum { UNDESCRIBED, BY_PLACE, BY_NUMBER, BY_FIXED_FORM } trust;

typedef struct {
    double number; /* as comments give it */
    trust level;
    tool sizes;
    bool has_warned;
} described_tool;

typedef struct {
    pass base;
    described_tool known[TOOLS_MOST + 1]; /* the first is the loaded tool, where that has no number */
    size_t count;                         /* of the others */
    double loaded;                        /* its number, or that of the tool which a comment has changed to */
    int spindle;                          /* the number under which the later passes know it */
    bool has_changed, has_cut;            /* has_cut counts from the last change */
    uint32_t change_line;
    bool is_waiting;
    tool_remark waiting; /* for a change, or for a move that shows there is none */
    location waiting_at;
} comments_state;

static described_tool *entry_for(comments_state *self, double number)
{
    size_t index = number < 0 ? 0 : 1;
    while (index > 0 && index <= self->count && self->known[index].number != number)
        index++;
    if (index > self->count) {
        index = self->count += self->count < TOOLS_MOST;
        self->known[index] = (described_tool){.number = number, .sizes.source = SOURCE_COMMENT};
    }
    return &self->known[index];
}

static void send(comments_state *self, const tool *sizes, int number, location at)
{
    operation op = {.kind = OP_TOOL_DATA, .at = at, .tool = *sizes};
    op.tool.number = number;
    tools_learn(self->base.context->tools, &op.tool);
    sink_put(self->base.out, &op);
}

static void compare(comments_state *self, const tool *sizes, int number, location at)
{
    const pass_context *context = self->base.context;
    const tool *known = tools_find_loaded(context->tools, number);
    described_tool *entry = entry_for(self, number);
    if (known && !entry->has_warned)
        entry->has_warned = tools_disagree(known, sizes, context->in_inches, context->diag, at);
}

static bool is_table_number(double number)
{
    return number >= 0 && number <= TOOL_NUMBER_MOST && number == floor(number);
}

/* Where the operator changes tools, the loaded one is a copy of the one that is meant; unless the user has
 * described a single tool for the whole program. */
static bool is_changed_by_hand(const comments_state *self)
{
    const tool_table *table = self->base.context->tools;
    return self->spindle == LOADED_TOOL && is_table_number(self->loaded) &&
           !(table->from_user == 1 && tool_size_source(table->tools) >= SOURCE_LIBRARY);
}

static void send_loaded(comments_state *self, location at)
{
    const tool *sizes = &entry_for(self, self->loaded)->sizes;
    const int number = is_changed_by_hand(self) ? (int)self->loaded : self->spindle;
    const tool *known = tools_find(self->base.context->tools, number);
    if (tool_has_size(sizes) ||
        (known && tool_size_source(known) == SOURCE_COMMENT && (number < 0 || number == self->loaded))) {
        send(self, sizes, number, at);
        compare(self, sizes, number, at);
    }
    if (is_changed_by_hand(self)) {
        known = tools_find(self->base.context->tools, number);
        tool copy = known ? *known : (tool){0};
        copy.source = SOURCE_NONE;
        send(self, &copy, LOADED_TOOL, at);
    }
}

/* A form that gives only the diameter keeps the shape that a name has given. */
static void describe(comments_state *self, double number, const tool_remark *remark, bool replaces,
                     location at)
{
    described_tool *entry = entry_for(self, number);
    const trust level = remark->is_fixed ? BY_FIXED_FORM : remark->number >= 0 ? BY_NUMBER : BY_PLACE;
    if (!replaces && level <= entry->level && level != BY_FIXED_FORM)
        return;
    if (replaces || remark->is_foreign)
        entry->sizes = (tool){.source = SOURCE_COMMENT};
    if (!remark->is_foreign)
        tool_overlay(&entry->sizes, &remark->sizes);
    if (!tool_forms_complete(&entry->sizes))
        entry->sizes = remark->is_foreign ? entry->sizes : remark->sizes;
    entry->level = level;
    if (number == self->loaded) {
        send_loaded(self, at);
    } else if (is_table_number(number) &&
               (tool_has_size(&entry->sizes) || tools_find(self->base.context->tools, (int)number))) {
        send(self, &entry->sizes, (int)number, at);
        compare(self, &entry->sizes, (int)number, at);
    }
}

static bool is_near(location one, uint32_t line, uint32_t lines)
{
    return one.line <= line && line - one.line <= lines;
}

static bool is_fit_for_machine(const comments_state *self, const tool *sizes)
{
    return self->base.context->machine->kind == KIND_LATHE
               ? sizes->shape == SHAPE_TURN || tool_is_drill(sizes)
               : sizes->shape != SHAPE_TURN;
}

/* A name is the loaded tool's if the comment waits for none, or stands just before. */
static void change(comments_state *self, double number, span name, location at)
{
    const tool_remark *remark = &self->waiting;
    const bool is_meant =
        self->is_waiting &&
        (remark->number >= 0 ? name.length > 0 && is_near(self->waiting_at, at.line, NEAR_CALL)
                             : remark->is_fixed || is_near(self->waiting_at, at.line, NEAR_CHANGE));
    tool_remark by_name;
    self->loaded = number;
    self->known[0] = (described_tool){.number = no_number, .sizes.source = SOURCE_COMMENT};
    self->has_changed = true;
    self->has_cut = self->is_waiting = false;
    self->change_line = at.line;
    if (is_meant)
        describe(self, number, remark, remark->is_change, self->waiting_at);
    else if (name.length > 0 &&
             tool_forms_read(self->base.context->forms, name,
                             unit_in_mm(self->base.context->in_inches ? UNITS_INCH : UNITS_MM), &by_name) &&
             is_fit_for_machine(self, &by_name.sizes))
        describe(self, number, &by_name, false, at);
    if (self->spindle < 0)
        send_loaded(self, at);
}

static void read_comment(comments_state *self, const operation *op)
{
    const pass_context *context = self->base.context;
    tool_remark remark;
    if (!tool_forms_read(context->forms, op->text, context->in_inches ? MM_PER_INCH : 1, &remark))
        return;
    if (remark.is_change && remark.number >= 0) {
        if (self->spindle == LOADED_TOOL)
            change(self, remark.number, (span){0}, op->at);
        return;
    }
    if (!is_fit_for_machine(self, &remark.sizes) && !remark.is_change)
        return;
    if (context->machine->kind == KIND_LATHE && remark.number >= 100)
        remark.number = floor(remark.number / 100);
    const bool is_fresh =
        !self->has_cut && remark.number < 0 &&
        (remark.is_fixed || !self->has_changed || op->at.line - self->change_line <= NEAR_CHANGE);
    if (remark.number >= 0)
        describe(self, remark.number, &remark, false, op->at);
    else if (is_fresh)
        describe(self, self->loaded, &remark,
                 self->has_changed && op->at.line == self->change_line &&
                     entry_for(self, self->loaded)->level == BY_PLACE,
                 op->at);
    const bool yields = self->is_waiting && self->waiting.is_fixed && self->waiting.number < 0 &&
                        !remark.is_fixed && !remark.is_change;
    if (!(is_fresh && self->has_changed && !remark.is_change) && !yields) {
        self->is_waiting = true;
        self->waiting = remark;
        self->waiting_at = op->at;
    }
}

/* No tool change has come, so the comment was of the loaded tool, or of one that the operator has put in. */
static void go_on(comments_state *self, const operation *op)
{
    const tool_remark *remark = &self->waiting;
    if (self->is_waiting && remark->is_change) {
        self->waiting.is_fixed = true;
        change(self, self->spindle == LOADED_TOOL ? no_number : self->loaded, (span){0}, op->at);
    } else if (self->is_waiting && remark->is_fixed && remark->number < 0 && self->has_cut &&
               (op_cuts(op) || self->spindle == LOADED_TOOL)) {
        describe(self, self->loaded, remark, false, self->waiting_at);
    }
    self->has_cut |= op_cuts(op);
    self->is_waiting &= !op_cuts(op);
}

static void put(sink *in, const operation *op)
{
    comments_state *self = (comments_state *)in;
    const settings *set = self->base.context->set;
    if (op->kind <= OP_HOLE)
        go_on(self, op);
    sink_put(self->base.out, op);
    if (op->kind == OP_START) {
        self->loaded = no_number;
        self->spindle = LOADED_TOOL;
        self->known[0].sizes.source = SOURCE_COMMENT;
    } else if (op->kind == OP_TOOL_DATA) {
        compare(self, &op->tool, op->tool.number, op->at);
    } else if (op->kind == OP_TOOL_CHANGE && set->input.tool_comments) {
        double number = op->number;
        self->spindle = op->number;
        if (op->number < 0 &&
            !(op->tool_name.length > 0 && number_parse_scientific(op->tool_name, &number) && number >= 0))
            number = no_number;
        change(self, number, op->tool_name, op->at);
    } else if (op->kind == OP_TOOL_SELECT && self->spindle == LOADED_TOOL && set->tool.manual_change) {
        change(self, op->number, (span){0}, op->at);
    } else if ((op->kind == OP_COMMENT || op->kind == OP_MESSAGE) && set->input.tool_comments) {
        read_comment(self, op);
    }
}

static bool is_needed(const pass_context *context)
{
    return context->forms != NULL;
}

const pass_kind tool_comments_pass = {"tool-comments",
                                      "takes the tools' sizes from the comments, where the cut is simulated",
                                      sizeof(comments_state),
                                      put,
                                      is_needed,
                                      NULL};
