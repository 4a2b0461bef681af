/* A program as RepRap G-code. */
#pragma once

#include "gcode/write/lam-dialect.h"

/* As lam_gcode_write(). */
gboolean lam_printer_write(const LamProgram *program, const LamPrinterDialect *dialect,
                           LamOutput *output, const LamJob *job, GError **error);

/* The same into @text, on one thread. @ends receives its length after each move. */
gboolean lam_printer_list(const LamProgram *program, const LamPrinterDialect *dialect,
                          GString *text, gsize *ends, const LamJob *job, GError **error);
