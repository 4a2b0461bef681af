/* The pictures that printers and hosts show, as comments in G-code. */
#pragma once

#include "base/lam-job.h"
#include "program/lam-program.h"

/* Appends one for each size in the thumbnails setting. Fails if that cannot be read. It reports no
 * progress, so any thread may call it. */
gboolean lam_gcode_thumbnails(GString *out, const LamProgram *program, const LamJob *job,
                              GError **error);
