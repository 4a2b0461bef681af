/* Keeps the computer awake without a desktop, through the login manager. */
#pragma once

#include <gio/gunixfdlist.h>

/* The lock lasts until the result is freed. NULL if there is no login manager, or it refuses. */
GUnixFDList *lam_sleep_lock_take(void);
