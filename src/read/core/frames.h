/* Sets the program's own frame: its shift, rotation, scale and mirror, and the tilted working plane. */
#ifndef READ_CORE_FRAMES_H
#define READ_CORE_FRAMES_H

#include "read/core/core.h"

bool frame_set(core *self, transform programmed);
bool frame_set_tilt(core *self, tilted_plane tilt);

#endif
