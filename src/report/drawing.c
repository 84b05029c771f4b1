#include "report/drawing.h"

#include "adapt/passes.h"
#include "base/memory.h"
#include "check/findings.h"
#include "ir/path.h"
#include "stock/legs.h"

enum { MOST_POINTS = 90000, MOST_BEFORE = 45000 };

int drawing_file_number(const subprogram_files *beside, const source *file)
{
    for (size_t i = 0; i < beside->count; i++)
        if (file == &beside->files[i])
            return (int)i + 1;
    return 0;
}

static void add_point(follower *self, tool_place at, track_way way)
{
    drawing *whole = self->whole;
    track_point point = self->next;
    point.tip = at.tip;
    point.axis = at.axis;
    point.way = way;
    if (self == &whole->before) {
        shifts_add_before(&whole->moved, &point);
    } else {
        diagnostics *diag = whole->context->diag;
        if (whole->context->macros->is_parametric && diag->errors == 0)
            macros_apply(whole->context->macros, &whole->inputs, &point.tip, diag);

        whole->least = vec3_least(whole->least, point.tip);
        whole->greatest = vec3_most(whole->greatest, point.tip);
        whole->tools[point.tool].lowest = fmin(whole->tools[point.tool].lowest, point.tip.z);
    }
    if (self == &whole->after && whole->is_corrected)
        shifts_add_after(&whole->moved, &point);
    else
        track_add(&self->path, &point);
    self->is_joined = true;
}

static void take_leg(void *context, const leg *part)
{
    follower *self = context;
    if (!self->is_joined)
        add_point(self, (tool_place){part->move.from, part->move.axis}, WAY_JUMP);
    add_point(self, (tool_place){vec3_add(part->move.from, part->move.way), part->last_axis}, self->next.way);
}

static drawn_tool *tool_in_use(drawing *self)
{
    const placement *where = &self->after.where;
    size_t index = (size_t)self->after.next.tool;
    if (index >= self->tool_count || self->tools[index].number != where->state.tool)
        for (index = 0; index < self->tool_count && self->tools[index].number != where->state.tool;)
            index++;
    index -= index == TOOLS_MOST;
    if (index == self->tool_count)
        self->tools[self->tool_count++] = (drawn_tool){.number = where->state.tool, .lowest = HUGE_VAL};
    self->after.next.tool = (int)index;
    return &self->tools[index];
}

/* The pass that finds them is ahead of this, by more where a pass between holds moves back. */
static void take_loads(drawing *self, track_point *next, uint32_t line)
{
    const findings *found = self->context->found;
    size_t i = self->next_load;
    while (i < found->load_count && found->loads[i].line != line && line != next->line)
        i++;
    if (line != next->line || (i < found->load_count && found->loads[i].line == line))
        next->force = next->deflection = 0;
    for (; i < found->load_count && found->loads[i].line == line; self->next_load = ++i) {
        next->force = fmax(next->force, found->loads[i].peak);
        next->deflection = fmax(next->deflection, found->loads[i].deflection);
    }
}

/* In mm a turn on a lathe, and else in mm/min. */
static double shown_feed(const drawing *self, const operation *op)
{
    const machine_state *state = &self->after.where.state;
    const feed_rate feed = op->move.feed;
    const double turns = timing_turns(&self->clock, state, &op->move);
    const double rate = feed.mode == FEED_PER_MINUTE     ? feed.rate
                        : feed.mode == FEED_INVERSE_TIME ? feed.rate * path_length(&state->position, op)
                        : feed.mode == FEED_ANGULAR      ? 0
                                                         : feed.rate * turns;
    return self->context->machine->kind != KIND_LATHE ? rate : turns > 0 ? rate / turns : 0;
}

static void note_move(drawing *self, const operation *op)
{
    const placement *where = &self->after.where;
    drawn_tool *used = tool_in_use(self);
    size_t offset = 0;
    if (!tool_has_size(&used->sizes) && placement_tool(where))
        used->sizes = *placement_tool(where);
    if (op->kind != OP_RAPID) {
        used->length = where->state.length;
        used->fastest = fmax(used->fastest, timing_turns(&self->clock, &where->state, &op->move));
        take_loads(self, &self->after.next, op->at.line);
    }
    const axis_values values = placement_values(where, &op->move.to);
    for (int axis = AXIS_A; axis < AXIS_COUNT; axis++)
        self->angles[axis] = (travel){fmin(self->angles[axis].min, values.of[axis]),
                                      fmax(self->angles[axis].max, values.of[axis])};
    self->after.next.feed = shown_feed(self, op);
    self->has_contours |= where->state.compensation.side != SIDE_NONE && !where->state.compensation.wear_only;
    while (offset < self->offset_count && self->offsets[offset] != where->state.work_offset)
        offset++;
    if (offset == self->offset_count && offset < DRAWING_MOST_OFFSETS && where->state.work_offset > 0)
        self->offsets[self->offset_count++] = where->state.work_offset;
}

static void note(drawing *self, const operation *op)
{
    const double seconds = op->kind == OP_TOOL_CHANGE || op->kind == OP_END ? timing_take(&self->clock) : 0;
    if (seconds > 0)
        tool_in_use(self)->seconds += seconds;
    if (op->kind == OP_END)
        shifts_finish(&self->moved);
    if (op->kind == OP_INPUT)
        self->inputs.of[op->input.macro][op->input.slot] = op->input.value;
    if (op_is_move(op))
        note_move(self, op);
    timing_add(&self->clock, &self->after.where.state, op);
}

static void put(sink *in, const operation *op)
{
    follower *self = (follower *)in;
    drawing *whole = self->whole;
    /* Past a block that could not be read, the path is not the programmed one. */
    if (whole->context->diag->worst == FAULT_UNREADABLE && op->kind != OP_END)
        return;
    if (self == &whole->after)
        note(whole, op);
    if (op_is_move(op)) {
        const bool is_lost = placement_doubt(&self->where, &op->move.to) != NULL;
        self->next.line = op->at.line;
        self->next.file = op->at.file == whole->input ? 0 : drawing_file_number(whole->beside, op->at.file);
        self->next.way = op->kind == OP_RAPID ? WAY_RAPID : WAY_FEED;
        self->is_joined &= !is_lost;
        whole->undrawn += is_lost && op->kind != OP_RAPID && self == &whole->after;
        if (!is_lost && placement_knows_way(&self->where, &op->move.to))
            legs_of_move(&self->where, op, whole->context->job->set.rapid.dog_leg, take_leg, self);
        else if (!is_lost)
            add_point(self, placement_of(&self->where, &op->move.to), WAY_JUMP);
    }
    self->is_joined &= op->kind != OP_WORK_OFFSET && op->kind != OP_TOOL_CHANGE;
    placement_apply(&self->where, op);
}

static sink *start_follower(drawing *self, follower *one, size_t most)
{

    one->in.put = put;
    one->whole = self;
    one->path.most = most;
    placement_start(&one->where, self->context->machine, self->context->job);
    return self->context->purpose == FOR_CHECK
               ? &one->in
               : pass_prepend(&one->cycles, &canned_cycles_pass, &self->recheck, &one->in);
}

drawing *drawing_new(pass_context *context, const source *input, const subprogram_files *beside)
{
    drawing *self = memory_zeroed(sizeof *self);
    if (!self) {
        diag_out_of_memory(context->diag);
        return NULL;
    }
    self->context = context;
    self->recheck = *context;
    self->recheck.purpose = FOR_RECHECK;
    self->input = input;
    self->beside = beside;
    self->inputs = context->macros->loaded;
    self->clock.machine = context->machine;
    self->clock.set = &context->job->set;
    self->moved = (shifts){.is_loose = context->job->set.output.fit_arcs, .out = &self->after.path};
    self->least = (vec3){HUGE_VAL, HUGE_VAL, HUGE_VAL};
    self->greatest = vec3_scale(self->least, -1);
    self->is_corrected =
        context->purpose == FOR_CHECK
            ? job_corrects(context->job, CORRECT_TILT) || job_corrects(context->job, CORRECT_INTERFERENCE)
            : (context->job->corrections & ~(1U << CORRECT_FEED)) || context->macros->count > 0;
    context->observers[OBSERVE_PROGRAMMED] =
        self->is_corrected ? start_follower(self, &self->before, MOST_BEFORE) : NULL;
    context->observers[OBSERVE_CORRECTED] = start_follower(self, &self->after, MOST_POINTS);
    return self;
}

void drawing_free(drawing *self)
{
    for (int i = 0; self && i < 2; i++) {
        follower *one = i ? &self->after : &self->before;
        pass_free_chain(one->cycles);
        track_free(&one->path);
    }
    if (self)
        shifts_free(&self->moved);
    memory_free(self);
}
