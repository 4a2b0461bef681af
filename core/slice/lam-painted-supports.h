/* Turns the paint for supports into blockers and enforcers. */
#pragma once

#include "mesh/lam-paint.h"
#include "slice/lam-modifiers.h"

/* @paint may be NULL. Fails only when cancelled. */
gboolean lam_painted_supports_add(LamModifiers *modifiers, const LamPaint *paint,
                                  const LamTransform *pose, const LamLayerStack *stack,
                                  const LamSettings *settings, const LamJob *job, GError **error);
