/* Times a long program on all threads. */
#pragma once

#include "base/lam-job.h"
#include "program/lam-program.h"

/* lam_program_finish(), with the same result, on the threads of @job. Fails only when cancelled. */
gboolean lam_program_finish_on(LamProgram *program, const LamJob *job, GError **error);
