#include "setup/grinder.h"

bool grinder_describe(const machine *mill, const settings *set, disc *wheel, diagnostics *diag)
{
    *wheel = (disc){0,
                    set->disc.drum_radius,
                    set->disc.inner_radius,
                    set->disc.outer_radius,
                    set->grind.nu,
                    set->grind.gamma,
                    set->grind.land,
                    set->grind.part_d,
                    set->grind.bore,
                    set->grind.spin};
    for (int i = 0; i < mill->whole_chain.count; i++)
        if (mill->whole_chain.links[i].axis == AXIS_C)
            wheel->apart = hypot(mill->whole_chain.links[i].through.x, mill->whole_chain.links[i].through.y);
    if (!mill->is_grinder)
        return diag_error(diag, (location){0},
                          "the machine '%s' is no double-disc grinder; see `tram list machines`",
                          mill->files.name);
    return (wheel->inner < wheel->outer && wheel->apart > wheel->drum_radius &&
            wheel->apart - wheel->drum_radius < wheel->outer) ||
           diag_error(diag, (location){0},
                      "the parts do not cross the wheel's face; check disc.drum-radius, the wheel's two "
                      "radii, and where the link C goes through");
}

double grinder_lift(const machine *mill, const disc *wheel)
{
    kinematic_chain head = {.count = 0};
    axis_values angles = {{0}};
    angles.of[AXIS_A] = grinder_angle(wheel, wheel->gamma);
    angles.of[AXIS_B] = grinder_angle(wheel, wheel->nu);
    for (int i = 0; i < mill->whole_chain.count; i++)
        if (mill->whole_chain.links[i].axis == AXIS_A || mill->whole_chain.links[i].axis == AXIS_B)
            head.links[head.count++] = mill->whole_chain.links[i];
    return kinematics_tip(&head, &angles, 0).z;
}
