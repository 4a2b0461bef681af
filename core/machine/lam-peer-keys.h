/* The settings of PrusaSlicer, OrcaSlicer and Bambu Studio, as Lamina's. */
#pragma once

#include "base/lam-overrides.h"

/* Reads @values, a table from their keys to their values, into @overrides. Each key that has been
 * carried over is removed from @values. Only settings with every flag of @needed are made. */
void lam_peer_keys_translate(GHashTable *values, LamSettingFlags needed, LamOverrides *overrides);

/* Appends their keys for the setting @ours to @names, each after a space. */
void lam_peer_keys_append(GString *names, const char *ours);
