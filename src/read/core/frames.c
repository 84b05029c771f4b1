#include "read/core/frames.h"

bool frame_set(core *self, transform programmed)
{
    corners_start(self);
    if (transform_equal(&programmed, &self->frame.programmed))
        return true;
    corners_release(self);
    self->frame.programmed = programmed;
    return work_coordinates_update(self);
}

bool frame_set_tilt(core *self, tilted_plane tilt)
{
    frame_state *frame = &self->frame;
    corners_start(self);
    corners_release(self);
    bool keeps_z = tilt.frame.matrix[AXIS_Z][AXIS_Z] == 1;
    transform folded = keeps_z ? tilt.frame : transform_none();
    if (keeps_z)
        tilt.frame = transform_none();
    const tilted_plane *now = &self->state.tilt;
    if (tilt.turns_tool || tilt.by_rotaries != now->by_rotaries ||
        !transform_equal(&tilt.frame, &now->frame)) {
        if (!core_uncompensated(self, "a change of the working plane"))
            return false;
        /* With the rotary axes still turned, X, Y and Z are the machine's again, and not the work's. */
        tilt.loses_place |= state_is_tilted(&self->state) && transform_is_none(&tilt.frame) &&
                            !self->state.tcp && self->how.language->id != DIALECT_APT;
        core_send(self, &(operation){.kind = OP_TILT, .tilt = tilt});
    }
    frame->folded = folded;
    return work_coordinates_update(self);
}
