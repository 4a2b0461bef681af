/* What the volumes that can be added are called, and the menu of them. */
#pragma once

#include "mesh/lam-primitive.h"
#include "model/lam-volume.h"

#include <gio/gio.h>

const char *lam_primitive_label(LamPrimitive primitive);

/* Its kind, and its name if it has one. */
char *lam_volume_describe(const LamVolume *volume);

/* Its items activate "win.add-shape". */
GMenu *lam_shape_menu_new(void);

/* Reads the parameter of that action, like ("blocker", "box"). */
gboolean lam_shape_parse(GVariant *parameter, LamVolumeKind *kind, LamPrimitive *primitive);
