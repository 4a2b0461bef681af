/* The core's error domain. Cancellation and failed I/O keep their G_IO_ERROR codes. */
#pragma once

#include <gio/gio.h>

#define LAM_ERROR (lam_error_quark())

typedef enum {
  LAM_ERROR_INVALID_FILE,    /* a file is not what it should be */
  LAM_ERROR_INVALID_SETTING, /* an unknown key, or a value out of range */
  LAM_ERROR_LIMIT,           /* beyond a documented limit */
  LAM_ERROR_IMPOSSIBLE,      /* the machine cannot do the job as asked */
  LAM_ERROR_UNSAFE,          /* the program would hit something or leave the machine */
} LamError;

GQuark lam_error_quark(void);

/* Sets @error and returns FALSE, so that a check and its refusal make one statement. */
gboolean lam_fail(GError **error, LamError code, const char *format, ...) G_GNUC_PRINTF(3, 4);
