/* Tools and their offsets: T and M6, tool length offsets (G43, G49), cutter compensation (G40 to G42), and
 * the tool table (G10). */
#include "read/iso/iso.h"

/* T0102 turns the turret to station 1 and takes up offset 2. */
static bool index_turret(iso *self, const command *words, int typed)
{
    core *interpreter = &self->core;
    bool is_long = typed > 9999;
    int station = is_long ? typed / 10000 : typed / 100;
    self->radius_register = typed % 100;
    self->passed.radius = false;
    if (is_long)
        diag_warn_once(
            interpreter->diag, command_at(words, 'T'),
            "a T of six digits is read as the station first and the offset last; builders differ in this");
    /* Some posts write a mill's T01 M06 for a lathe. */
    if (station == 0 && (interpreter->how.language->id == DIALECT_HAAS ||
                         (words->other_count == 1 && words->other_m_codes[0].number == 6)))
        station = typed;
    const int number = self->radius_register;
    const bool moves = words->given & AXIS_WORDS && !command_has_group(words, GROUP_ONE_SHOT);
    if (station == 0)
        core_restates(interpreter, RESTATED_TOOL);
    return core_call_tool(interpreter, station ? station : interpreter->state.tool, (span){0},
                          (length_offset){.kind = number ? LENGTH_REGISTER : LENGTH_OFF, .number = number},
                          moves ? AT_MOVE_START : APART);
}

bool iso_select_tool(iso *self, command *words)
{
    if (!command_has(words, 'T'))
        return true;
    if (!command_take_whole(words, 'T', 0, TOOL_NUMBER_MOST, &self->selected_tool))
        return false;
    if (iso_has_turret(self))
        return index_turret(self, words, self->selected_tool);
    self->selection_used = self->passed.tool = false;
    if (!command_has_group(words, GROUP_TOOL_CHANGE))
        core_send(&self->core, &(operation){.kind = OP_TOOL_SELECT, .number = self->selected_tool});
    return true;
}

bool iso_change_tool(iso *self)
{
    core *interpreter = &self->core;
    if (self->selected_tool == LOADED_TOOL)
        return diag_error(interpreter->diag, interpreter->at,
                          "this tool change does not say which tool; give a T");
    self->selection_used = true;
    return core_change_tool(interpreter, self->selected_tool, (span){0});
}

static bool read_length_register(iso *self, command *words, length_offset *length)
{
    core *interpreter = &self->core;
    bool modal = core_has(interpreter, HAS_REGISTERS);
    length->number = modal ? self->length_register : interpreter->state.tool;
    if (words->account->unused & LETTER_BIT('H') &&
        !command_take_whole(words, 'H', 0, TOOL_NUMBER_MOST, &length->number))
        return false;
    if (modal && length->number == LOADED_TOOL)
        return diag_error(interpreter->diag, interpreter->at,
                          "G43 does not say which length offset; give an H");
    self->length_register = length->number;
    if (length->number > 0 && length->number < REGISTER_COUNT)
        self->registers[length->number].length_is_used = true;
    if (length->number == 0)
        *length = (length_offset){.kind = LENGTH_OFF};
    return true;
}

bool iso_length_offset(iso *self, command *words)
{
    core *interpreter = &self->core;
    const length_offset *now = &interpreter->state.length;
    int meaning = command_code(words, GROUP_LENGTH, LENGTH_AS_FOUND);
    length_offset length = {.kind = (length_kind)(meaning % AT_TIP)};
    self->passed.length &= !(words->account->unused & LETTER_BIT('H'));
    if (meaning != LENGTH_AS_FOUND)
        self->by_vector = meaning > BY_VECTOR;
    if (length.kind != LENGTH_REGISTER && words->account->unused & LETTER_BIT('H') &&
        core_has(interpreter, HAS_REGISTERS)) {
        if (!command_take_whole(words, 'H', 0, TOOL_NUMBER_MOST, &self->length_register))
            return false;
        if (length.kind == LENGTH_AS_FOUND && now->kind == LENGTH_REGISTER)
            length.kind = LENGTH_REGISTER;
    }
    if (length.kind == LENGTH_REGISTER && !read_length_register(self, words, &length))
        return false;
    if (length.kind == LENGTH_VALUE) {
        place offset = command_take_place(words);
        if (offset.axes != axis_bit(AXIS_Z))
            return diag_error(interpreter->diag, interpreter->at,
                              "G43.1 takes the length as Z, and no other axis");
        length.value = offset.value[AXIS_Z];
    }
    return length.kind == LENGTH_AS_FOUND ||
           (core_length_offset(interpreter, length) &&
            (meaning == LENGTH_AS_FOUND || core_tcp(interpreter, meaning > AT_TIP)));
}

static bool read_radius(iso *self, command *words, bool by_diameter, cutter_compensation *wanted)
{
    core *interpreter = &self->core;
    if (by_diameter) {
        wanted->has_radius = true;
        if (!command_has(words, 'D'))
            return diag_error(interpreter->diag, interpreter->at, "G41.1 and G42.1 need the diameter as D");
        wanted->radius = command_take_length(words, 'D') / 2;
        bool sound = command_take_whole(words, 'L', 0, 9, &wanted->tip);
        wanted->tip = sound ? tool_tip_of_linuxcnc(wanted->tip) : 0;
        return sound;
    }
    if (!core_has(interpreter, HAS_REGISTERS)) {
        wanted->number = interpreter->state.tool;
        return command_take_whole(words, 'D', 0, TOOL_NUMBER_MOST, &wanted->number);
    }
    /* Controls with one table of offsets take the radius by H. */
    if (!command_has(words, 'D') && !command_has_group(words, GROUP_LENGTH) &&
        !command_take_whole(words, 'H', 0, TOOL_NUMBER_MOST, &self->radius_register))
        return false;
    wanted->number = self->radius_register;
    return wanted->number != LOADED_TOOL ||
           diag_error(interpreter->diag, interpreter->at, "compensation does not say which radius; give a %c",
                      iso_has_turret(self) ? 'T' : 'D');
}

bool iso_compensation(iso *self, command *words)
{
    core *interpreter = &self->core;
    const cutter_compensation *now = &interpreter->state.compensation;
    bool registers = core_has(interpreter, HAS_REGISTERS) && !iso_has_turret(self);
    if (registers && !command_take_whole(words, 'D', 0, TOOL_NUMBER_MOST, &self->radius_register))
        return false;
    self->passed.radius &= !(registers && command_has(words, 'D'));
    if (!command_has_group(words, GROUP_COMPENSATION) &&
        !(registers && command_has(words, 'D') && now->side != SIDE_NONE))
        return true;
    self->passed.compensation = false;

    int meaning = command_code(words, GROUP_COMPENSATION, (int)now->side);
    cutter_compensation wanted = {.side = (cutter_side)(meaning % BY_DIAMETER)};
    if (wanted.side != SIDE_NONE && !read_radius(self, words, meaning > BY_DIAMETER, &wanted))
        return false;
    if (wanted.side != SIDE_NONE && !wanted.has_radius && !iso_is_unchanged(self) && !interpreter->how.exact)
        wanted.has_radius = iso_register_radius(self, wanted.number, &wanted.radius);
    bool changes = wanted.side != now->side || wanted.number != now->number || wanted.radius != now->radius;
    if (changes && wanted.side != SIDE_NONE && !core_has(interpreter, HAS_REGISTERS) &&
        !core_uncompensated(interpreter, "a change of side or radius"))
        return false;
    core_compensate(interpreter, wanted);
    return true;
}

/* G10's entries in a mill's tool table: LinuxCNC's L1, and Fanuc's and Haas's L10 to L13. Their own control
 * is given the block. For another, a radius goes with each G41 or G42 that uses it, and a length is left to
 * that machine's table. An entry that shifts the cut by an amount which Tram cannot tell is a pass-through
 * block. */
enum { WHOLE_TOOL = 1, LENGTH = 10, LENGTH_WEAR = 11, RADIUS = 12, RADIUS_WEAR = 13 };

static double value_or_zero(const command *words, char letter)
{
    return command_has(words, letter) ? words->values[letter - '@'] : 0;
}

/* A length that changes once it has been used is a way to step down, and no measurement. */
static bool is_measurement(const iso *self, const tool_register *row, double length)
{
    return row->has_length ? fabs(row->length - length * unit_in_mm(self->core.units)) < SAME_POINT
                           : !row->length_is_used;
}

bool iso_is_plain_tool_data(const iso *self, const command *words)
{
    const core *interpreter = &self->core;
    const uint32_t letters = words->given & ~(LETTER_BIT('L') | LETTER_BIT('P') | LETTER_BIT('N'));
    const bool adds = command_code(words, GROUP_DISTANCE, self->incremental);
    int kind = 0;
    int number = 0;
    if (!command_is(words, GROUP_ONE_SHOT, SHOT_SET_DATA) || core_is_lathe(interpreter) ||
        interpreter->state.compensation.side != SIDE_NONE ||
        !formula_whole(value_or_zero(words, 'L'), WHOLE_TOOL, RADIUS_WEAR, &kind) ||
        !formula_whole(value_or_zero(words, 'P'), 1, REGISTER_COUNT - 1, &number))
        return false;
    const tool_register *row = &self->registers[number];
    if (core_has(interpreter, HAS_O_WORDS))
        return kind == WHOLE_TOOL && letters && !(letters & ~(LETTER_BIT('R') | LETTER_BIT('Z'))) &&
               (!command_has(words, 'Z') || is_measurement(self, row, value_or_zero(words, 'Z')));
    if (!core_has(interpreter, HAS_MACRO_B) || letters != LETTER_BIT('R'))
        return false;
    if (kind == RADIUS || kind == RADIUS_WEAR)
        return row->has_radius || (!adds && (kind == RADIUS || value_or_zero(words, 'R') == 0));
    if (kind == LENGTH)
        return !adds && is_measurement(self, row, value_or_zero(words, 'R'));
    return (kind == LENGTH_WEAR || kind == WHOLE_TOOL) && value_or_zero(words, 'R') == 0 &&
           !row->length_is_used;
}

static void describe_tool(core *interpreter, int number, double radius)
{
    const tool cutter = {.number = number, .diameter = 2 * radius};
    if (radius > 0 && !interpreter->how.exact)
        core_describe_tool(interpreter, &cutter);
}

/* A register of Fanuc or Haas may hold only wear, or stock as well, so it says nothing of the tool. */
static void set_radius(iso *self, command *words, tool_register *row, bool is_wear)
{
    const core *interpreter = &self->core;
    const bool is_diameter = interpreter->how.language->id == DIALECT_HAAS;
    double *entry = is_wear ? &row->wear : &row->radius;
    *entry = command_take_length(words, 'R') / (is_diameter ? 2 : 1) + (self->incremental ? *entry : 0);
    row->has_radius |= !is_wear;
    if (!iso_is_unchanged(self) && !interpreter->how.exact && *entry != 0)
        diag_warn_once(interpreter->diag, command_at(words, 'R'), "this offset is read as a %s",
                       is_diameter ? "diameter; Setting 40 can make it a radius"
                                   : "radius; a parameter can make it a diameter");
}

bool iso_set_tool_data(iso *self, command *words)
{
    core *interpreter = &self->core;
    const int kind = (int)lround(value_or_zero(words, 'L'));
    const int number = (int)lround(value_or_zero(words, 'P'));
    const bool is_whole = core_has(interpreter, HAS_O_WORDS);
    tool_register *row = &self->registers[number];
    if (is_whole ? command_has(words, 'Z') : kind == LENGTH) {
        row->length = command_take_length(words, is_whole ? 'Z' : 'R');
        row->has_length = true;
    }
    if (is_whole && command_has(words, 'R')) {
        row->radius = command_take_length(words, 'R');
        row->has_radius = true;
        describe_tool(interpreter, number, row->radius);
    } else if (kind >= RADIUS) {
        set_radius(self, words, row, kind == RADIUS_WEAR);
    }
    iso_carry_tool_data(self, words);
    return true;
}

bool iso_register_radius(const iso *self, int number, double *radius)
{
    if (number <= 0 || number >= REGISTER_COUNT || !self->registers[number].has_radius)
        return false;
    *radius = self->registers[number].radius + self->registers[number].wear;
    return true;
}
