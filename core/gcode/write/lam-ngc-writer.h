/* A program as RS274 G-code. Comments are plain ASCII without "!", "?" or "~", which Grbl obeys
 * wherever they stand. */
#pragma once

#include "gcode/write/lam-dialect.h"

struct LamNgcDialect {
  const char *comment_start, *comment_end;
  const char *modes, *blending, *feed_per_minute, *end; /* whole lines, or empty */
  gboolean rapids_keep_feed;                            /* G0 moves at the last F */
  gboolean spindle_in_percent;                          /* M3 takes P, not S */
  gboolean dwells_in_whole_seconds;                     /* G4 takes S, not P */
};

extern const LamNgcDialect lam_linuxcnc_dialect, lam_grbl_dialect, lam_snapmaker_dialect;

/* Refuses the milling scripts and heater codes in @settings if they cannot be expanded, or if
 * they would move the machine or its origin. */
gboolean lam_ngc_check_scripts(const LamSettings *settings, GError **error);

/* As lam_gcode_write(), once the scripts have been checked. */
gboolean lam_ngc_write(const LamProgram *program, const LamNgcDialect *dialect, LamOutput *output,
                       const LamJob *job, GError **error);

/* The same into @text. @ends receives its length after each move. */
gboolean lam_ngc_list(const LamProgram *program, const LamNgcDialect *dialect, GString *text,
                      gsize *ends, const LamJob *job, GError **error);
