/* Gives tools the sizes that the program's comments state, and warns where a better source gives others.
 *
 * A comment with a tool's number, or on the line of a T word, describes that tool. Any other describes the
 * tool of the change beside it. */
#include "adapt/passes.h"
#include "base/number.h"
#include "setup/tools/forms.h"

/* How many lines from a tool change a name may stand; and a comment with a number, from a call by name. */
enum { NEAR_CHANGE = 8, NEAR_CALL = 2 };
static const double no_number = -1;
/* Of two diameters that are one, but for the rounding in a name. */
static const double like_size = 0.1;

typedef enum { UNDESCRIBED, BEFORE_CHANGE, AFTER_CHANGE, BY_NUMBER, BY_FIXED_FORM } trust;

typedef struct {
    double number; /* as comments give it */
    trust level;
    tool sizes;
    bool has_warned;
} described_tool;

typedef struct {
    bool is_there;
    tool_remark says;
    location at;
} placed_remark;

typedef struct {
    pass base;
    described_tool known[TOOLS_MOST + 1]; /* the first is the loaded tool, where that has no number */
    size_t count;                         /* of the others */
    double loaded;                        /* its number, or that of the tool which the operator has put in */
    double first_loaded;
    int spindle;               /* the number under which the later passes know it */
    bool has_changed, has_cut; /* has_cut counts from the last change */
    uint32_t change_line;
    location called_at; /* of the last T word */
    int called;
    struct {
        char text[TOOL_REMARK_SIZE];
        size_t length;
        location at;
    } held;                /* a comment, until its line is over */
    placed_remark waiting; /* for a change, or for a move that shows there is none */
    bool is_list;          /* several names are waiting, so none is the next tool's */
} comments_state;

static described_tool undescribed(double number)
{
    return (described_tool){.number = number, .sizes.source = SOURCE_COMMENT};
}

static described_tool *entry_for(comments_state *self, double number)
{
    size_t index = number < 0 ? 0 : 1;
    while (index > 0 && index <= self->count && self->known[index].number != number)
        index++;
    if (index > self->count) {
        index = self->count += self->count < TOOLS_MOST;
        self->known[index] = undescribed(number);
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

/* Where the operator changes tools, the loaded one is a copy of the one that is meant. A lone tool of the
 * user's stands for the program's first, whatever its number; unless it has a number of its own, and a
 * comment describes that first. */
static void send_copy(comments_state *self, location at)
{
    const tool_table *table = self->base.context->tools;
    const tool *meant = tools_find(table, (int)self->loaded);
    if (table->from_user == 1 && tool_size_source(table->tools) >= SOURCE_LIBRARY &&
        self->loaded == self->first_loaded &&
        (!meant || !tool_has_size(meant) ||
         (table->tools->number <= 1 && tool_size_source(meant) < SOURCE_LIBRARY)))
        meant = table->tools;
    tool copy = meant ? *meant : (tool){0};
    copy.source = SOURCE_NONE;
    copy.meant = (int)self->loaded;
    send(self, &copy, LOADED_TOOL, at);
}

/* An empty description takes back an earlier one. */
static void send_sizes(comments_state *self, const tool *sizes, int number, location at)
{
    const tool *known = tools_find(self->base.context->tools, number);
    if (tool_has_size(sizes) || (known && tool_size_source(known) == SOURCE_COMMENT)) {
        send(self, sizes, number, at);
        compare(self, sizes, number, at);
    }
}

static void send_loaded(comments_state *self, location at)
{
    const bool is_by_hand = self->spindle == LOADED_TOOL && tool_is_number(self->loaded);
    send_sizes(self, &entry_for(self, self->loaded)->sizes, is_by_hand ? (int)self->loaded : self->spindle,
               at);
    if (is_by_hand)
        send_copy(self, at);
}

/* One that gives only the diameter keeps the shape that a name gives, in either order. */
static void describe(comments_state *self, double number, const tool_remark *says, trust level, location at)
{
    described_tool *entry = entry_for(self, number);
    const tool earlier = entry->sizes;
    const double ratio = says->sizes.diameter / (earlier.diameter + 1e-9);
    const bool differs = earlier.diameter > 0 && says->sizes.diameter > 0 && fabs(ratio - 1) > like_size;
    level = says->is_fixed ? BY_FIXED_FORM : level;
    if (differs && says->number >= 0 && level == entry->level && !entry->has_warned) {
        diag_warn(self->base.context->diag, at,
                  "an earlier comment gives tool %g another diameter; %s is used", number,
                  says->is_fixed ? "from here on this one" : "that");
        entry->has_warned = true;
    }
    if (level > entry->level || level == BY_FIXED_FORM) {
        entry->level = level;
        if (differs || says->is_foreign)
            entry->sizes = (tool){.source = SOURCE_COMMENT};
        if (!says->is_foreign)
            tool_overlay(&entry->sizes, &says->sizes);
    } else if (!differs && !says->is_foreign && earlier.diameter > 0 &&
               earlier.sources[KEY_SHAPE] == SOURCE_NONE) {
        entry->sizes = says->sizes;
        tool_overlay(&entry->sizes, &earlier);
    } else {
        return;
    }
    if (number == self->loaded)
        send_loaded(self, at);
    else if (tool_is_number(number))
        send_sizes(self, &entry->sizes, (int)number, at);
}

static bool read_remark(const comments_state *self, span text, tool_remark *says)
{
    const pass_context *context = self->base.context;
    const bool is_lathe = context->machine->kind == KIND_LATHE;
    if (!context->set->input.tool_comments ||
        !tool_forms_read(context->forms, text, context->in_inches ? MM_PER_INCH : 1, says))
        return false;
    says->number = is_lathe && says->number >= 100 ? floor(says->number / 100) : says->number;
    return says->is_change || (is_lathe ? says->sizes.shape == SHAPE_TURN || tool_is_drill(&says->sizes)
                                        : says->sizes.shape != SHAPE_TURN);
}

static bool is_for_change(const comments_state *self, span name, location at)
{
    const tool_remark *says = &self->waiting.says;
    const uint32_t lines = at.line - self->waiting.at.line;
    if (says->number >= 0)
        return name.length > 0 && lines <= NEAR_CALL;
    return says->is_fixed || says->is_change || (lines <= NEAR_CHANGE && !self->is_list);
}

/* A tool's name may itself give its size. */
static void change(comments_state *self, double number, span name, location at)
{
    const placed_remark remark = self->waiting;
    const bool is_meant = remark.is_there && is_for_change(self, name, at);
    tool_remark by_name;
    self->loaded = number;
    self->first_loaded = self->has_changed ? self->first_loaded : number;
    self->known[0] = undescribed(no_number);
    self->has_changed = true;
    self->has_cut = self->waiting.is_there = self->is_list = false;
    self->change_line = at.line;
    if (is_meant && remark.says.is_change)
        *entry_for(self, number) = undescribed(number);
    if (is_meant)
        describe(self, number, &remark.says, remark.says.is_change ? BY_NUMBER : BEFORE_CHANGE, remark.at);
    if (name.length > 0 && read_remark(self, name, &by_name))
        describe(self, number, &by_name, AFTER_CHANGE, at);
    if (self->spindle < 0)
        send_loaded(self, at);
}

static void wait_for_change(comments_state *self, const placed_remark *remark)
{
    const tool_remark *before = &self->waiting.says;
    const bool is_name = !remark->says.is_fixed && !remark->says.is_change && remark->says.number < 0;
    const bool follows = self->waiting.is_there && before->number < 0;
    if (follows && is_name && (before->is_fixed || before->is_change))
        return;
    self->is_list |= follows && is_name && before->sizes.diameter != remark->says.sizes.diameter;
    self->waiting = *remark;
}

static void place_remark(comments_state *self, const placed_remark *remark)
{
    const tool_remark *says = &remark->says;
    const bool is_beside_call = self->called >= 0 && self->called_at.file == remark->at.file &&
                                self->called_at.line == remark->at.line;
    if (says->is_change && says->number >= 0) {
        if (self->spindle == LOADED_TOOL)
            change(self, says->number, (span){0}, remark->at);
    } else if (says->number >= 0) {
        describe(self, says->number, says, BY_NUMBER, remark->at);
        wait_for_change(self, remark);
    } else if (is_beside_call) {
        if (says->is_change)
            *entry_for(self, self->called) = undescribed(self->called);
        describe(self, self->called, says, BY_NUMBER, remark->at);
    } else if (says->is_fixed || says->is_change || says->is_plain) {
        const bool is_fresh = !self->has_cut && (says->is_fixed || !self->has_changed ||
                                                 remark->at.line - self->change_line <= NEAR_CHANGE);
        if (is_fresh)
            describe(self, self->loaded, says, AFTER_CHANGE, remark->at);
        if (!is_fresh || !self->has_changed || says->is_change)
            wait_for_change(self, remark);
    }
}

/* No tool change has come, so the comment was of the loaded tool, or of one that the operator has put in. */
static void go_on(comments_state *self, const operation *op)
{
    const placed_remark *remark = &self->waiting;
    if (remark->is_there && remark->says.is_change)
        change(self, self->spindle == LOADED_TOOL ? no_number : self->loaded, (span){0}, op->at);
    else if (remark->is_there && remark->says.is_fixed && remark->says.number < 0 && self->has_cut &&
             (op_cuts(op) || self->spindle == LOADED_TOOL))
        describe(self, self->loaded, &remark->says, BY_FIXED_FORM, remark->at);
    self->has_cut |= op_cuts(op);
    self->waiting.is_there &= !op_cuts(op);
    self->is_list &= self->waiting.is_there;
}

static void follow_call(comments_state *self, const operation *op)
{
    double number = op->number;
    self->called = op->number;
    self->called_at = op->at;
    if (op->kind == OP_TOOL_CHANGE)
        self->spindle = op->number;
    else if (self->spindle != LOADED_TOOL || !self->base.context->set->tool.manual_change)
        return;
    if (op->number < 0 &&
        !(op->tool_name.length > 0 && number_parse_scientific(op->tool_name, &number) && number >= 0))
        number = no_number;
    change(self, number, op->tool_name, op->at);
}

/* One on the line of a cut is of that cut, and there may be a million. */
static void read_held(comments_state *self, const operation *next)
{
    placed_remark remark = {.is_there = true, .at = self->held.at};
    const span text = {self->held.text, self->held.length};
    self->held.length = 0;
    if (!(op_cuts(next) && next->at.line == remark.at.line) && read_remark(self, text, &remark.says))
        place_remark(self, &remark);
}

static void put(sink *in, const operation *op)
{
    comments_state *self = (comments_state *)in;
    const bool is_remark = op->kind == OP_COMMENT || op->kind == OP_MESSAGE;
    if (self->held.length > 0 &&
        (op->at.line != self->held.at.line || op->kind <= OP_HOLE || op->kind == OP_END || is_remark))
        read_held(self, op);
    if (op->kind <= OP_HOLE)
        go_on(self, op);
    sink_put(self->base.out, op);
    if (op->kind == OP_START) {
        self->loaded = no_number;
        self->spindle = LOADED_TOOL;
        self->known[0].sizes.source = SOURCE_COMMENT;
    } else if (op->kind == OP_TOOL_DATA) {
        compare(self, &op->tool, op->tool.number, op->at);
    } else if (op->kind == OP_TOOL_CHANGE || op->kind == OP_TOOL_SELECT) {
        follow_call(self, op);
    } else if (is_remark) {
        self->held.at = op->at;
        self->held.length = op->text.length < TOOL_REMARK_SIZE ? op->text.length : TOOL_REMARK_SIZE;
        for (size_t i = 0; i < self->held.length; i++)
            self->held.text[i] = op->text.start[i];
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
