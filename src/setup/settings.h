/* Every value that `--set` and <set> can change. setting_table.c gives each one's name, default
 * and meaning. */
#ifndef SETUP_SETTINGS_H
#define SETUP_SETTINGS_H

#include "base/diag.h"
#include "ir/pose.h"

typedef enum { UNITS_UNSTATED, UNITS_MM, UNITS_INCH } length_unit;
typedef enum { NO_POINT_UNSTATED, NO_POINT_CALCULATOR, NO_POINT_INCREMENTS } no_point_rule;
typedef enum { SWITCH_UNSTATED, SWITCH_OFF, SWITCH_ON } operator_switch;
typedef enum { SHIFT_UNSTATED, SHIFT_PLUS_X, SHIFT_MINUS_X, SHIFT_PLUS_Y, SHIFT_MINUS_Y } shift_direction;
typedef enum { KIND_UNSTATED, KIND_MILL, KIND_LATHE } machine_kind;
typedef enum { SYSTEM_UNSTATED, SYSTEM_A, SYSTEM_B, SYSTEM_C } code_system;
typedef enum { SENSE_UNSTATED, SENSE_RIGHT_HAND, SENSE_LEFT_HAND } circle_sense;
typedef enum { ABOUT_X, ABOUT_Y } head_axis;
typedef enum { MESH_MM, MESH_INCH, MESH_METRE, MESH_UNSTATED } mesh_unit;
typedef enum { FROM_PRESETTER, TOUCHED_OFF } length_source;
typedef enum { HELD_UNSTATED, BETWEEN_CENTRES, IN_CHUCK, CHUCK_AND_TAILSTOCK } work_holding;
typedef enum { LINE_END_LF, LINE_END_CRLF } line_ending;

/* A later layer wins, whatever the order in which they are read. */
typedef enum { LAYER_DEFAULT, LAYER_POST, LAYER_MACHINE, LAYER_JOB, LAYER_FLAG } setting_layer;

enum {
    SETTING_TEXT_SIZE = 256,
    SETTINGS_MOST = 256,
    BASIC_OFFSETS = 6,
    USER_SETTINGS_MOST = 32,
    USER_NAME_SIZE = 48
};

/* A number for a user's own formula. Its name starts with "user.". */
typedef struct {
    char name[USER_NAME_SIZE];
    double value;
    setting_layer layer;
} user_setting;

typedef struct {
    bool given;
    double axis[LINEAR_COUNT];
} origin;

/* Where a model lies: in its unit, turned about X, Y and Z in degrees, and then moved. */
typedef struct {
    mesh_unit units;
    origin turn, move;
} model_place;

typedef struct settings {
    double tolerance;
    struct {
        length_unit units;
        no_point_rule no_point;
        operator_switch block_delete;
        shift_direction bore_shift;
        machine_kind kind;
        code_system code_system;
        circle_sense circle_sense;
        bool wear_compensation, absolute_r, modal_radius;
        double peck_gap, rotary_diameter;
        operator_switch rolls_over;
        int max_repeats;
        bool tool_comments;
        char tool_forms[SETTING_TEXT_SIZE];
    } input;
    struct {
        length_unit units;
    } tools;
    struct {
        length_unit units;
        bool diameter, fit_arcs, comments, block_numbers, block_from_zero, closing_percent;
        char block_prefix[SETTING_TEXT_SIZE], name[SETTING_TEXT_SIZE];
        int block_step, block_max, program_number, line_length;
        line_ending line_end;
        double blend;
    } output;
    struct {
        bool upper_case, unicode;
        char punctuation[SETTING_TEXT_SIZE], active[SETTING_TEXT_SIZE];
    } comment;
    struct {
        bool helix, full_circles;
        int turns;
        double radius_error;
    } arc;
    struct {
        bool feeds_to_top, stop_dwell, peck_taps, taps_rigidly;
    } hole;
    struct {
        bool in_arc, square_entry, by_tool;
        int look_ahead;
    } compensation;
    struct {
        bool manual_change, retracts, length_with_move, implies_loaded, own_offsets;
        double change_time;
    } tool;
    struct {
        double max;
        bool counts_degrees;
        double force, deflection, power, chip, most, air, margin, step, length;
        bool finish;
    } feed;
    struct {
        double min_speed, max_speed, max_power, max_torque;
        double slope_x, slope_y, reference_length, wanted_x, wanted_y;
        length_source lengths;
        bool cancel;
    } spindle;
    struct {
        origin home;
        double acceleration, compliance;
        bool retracts_by_position;
        char m_codes[SETTING_TEXT_SIZE];
    } machine;
    struct {
        double speed;
        bool dog_leg;
    } rapid;
    struct {
        mesh_unit units;
    } stl;
    struct {
        double allowance, holder_diameter, tool_spread, leftover;
        bool matching_offsets, facets;
    } check;
    model_place part, fixture;
    struct {
        model_place place;
        double resolution;
    } stock;
    struct {
        double diameter, face;
    } chuck;
    struct {
        double diameter, tip, compliance;
    } tailstock;
    struct {
        double most_tilt, blend, clearance, limit;
    } interference;
    struct {
        origin centre;
    } table;
    struct {
        bool tcp, tilted_plane, unwind;
        double swing, axis_tolerance, retract, clearance, plunge_feed, max_speed;
    } rotary;
    struct {
        double lead, side, head;
        head_axis head_axis;
        origin normal;
    } tilt;
    struct {
        bool in_preamble;
        int count;
        origin origins[BASIC_OFFSETS];
    } offset;
    struct {
        double horizontal, vertical, origin, height;
    } centres;
    struct {
        double span, diameter, modulus;
        work_holding holding;
    } work;
    struct {
        char places[SETTING_TEXT_SIZE];
        double compliance;
    } steady;
    struct {
        double limit, smoothing;
    } profile;
    struct {
        double compliance;
    } headstock;
    struct {
        double force, range;
    } springback;
    struct {
        double feed, width, wander, level, flatness;
        int seed;
        char runout[SETTING_TEXT_SIZE];
    } surface;
    struct {
        double range;
        int first_variable, last_variable, program_number;
        bool before_use;
    } macro;
    struct {
        double ktc, kte, krc, kre, kac, kae;
    } material;
    struct {
        int line;
        double rate;
    } forces;
    struct {
        double limit, smoothing;
    } deflection;
    struct {
        double part_d, part_length, stock, bore, blank_spread, entry_gap, nu, gamma, land, feed, spin,
            spacing, redress, tolerance, max_temperature, ridge, dress_depth, diamond_radius, chip_energy,
            ploughing, heat_share, conductivity, diffusivity, coolant, wear_c1, wear_m, wear_c2, wear_b,
            wear_overlap; /* NAN for auto */
        int batch, advance_every;
    } grind;
    struct {
        double drum_radius, drum_thickness, inner_radius, outer_radius, speed, most_feed, dresser,
            diamond_length, usable, most_angle;
    } disc;
    struct {
        char factors[SETTING_TEXT_SIZE];
    } trials;
    user_setting user[USER_SETTINGS_MOST];
    size_t user_count;
    setting_layer layers[SETTINGS_MOST];
} settings;

void settings_init(settings *set);
bool settings_set(settings *set, const char *name, const char *value, setting_layer layer, diagnostics *diag,
                  location at);
/* Takes back all that has been given for the settings whose names begin so. */
void settings_forget(settings *set, const char *beginning);
/* The on/off setting of that name, or NULL. */
const bool *settings_switch(const settings *set, const char *name);

/* A setting as a formula takes it: an angle in mm/m, and a choice by its place, from 0. False where there is
 * none. */
bool settings_number(const settings *set, const char *name, double *value);
/* Whether a file or a flag has set it. */
bool settings_is_given(const settings *set, const char *name);
/* Reads a number and its unit, which only 0 may lack, into radians. */
bool settings_read_angle(const char *text, double *angle);

typedef struct {
    const char *name, *initial, *meaning;
    char takes[SETTING_TEXT_SIZE];
} setting_help;

/* False past the last setting. */
bool settings_describe(size_t index, setting_help *help);

static inline double unit_in_mm(length_unit unit)
{
    return unit == UNITS_INCH ? MM_PER_INCH : 1;
}

/* The machine position from which on an axis counts as retracted. Programs stop up to 10 mm short of home. */
static inline double settings_retract_level(const settings *set, int axis)
{
    return set->machine.home.axis[axis] - 10;
}

/* Whether machine.m-codes names it. */
bool settings_declare_m_code(const settings *set, int number);

#endif
