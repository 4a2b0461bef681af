/* Finds settings by their labels, options, keys and help, and by what other slicers call them. */
#pragma once

#include "base/lam-settings.h"

/* It keeps the words of each setting, in the language of the day it was made. */
typedef struct LamSettingSearch LamSettingSearch;

/* @listed is of LamSettingInfo. */
LamSettingSearch *lam_setting_search_new(const GPtrArray *listed);
void lam_setting_search_free(LamSettingSearch *search);

typedef struct {
  const LamSettingInfo *info;
  const LamOption *option; /* the one that @query names, or NULL */
  guint rank;              /* lower is better */
} LamFoundSetting;

/* The LamFoundSetting that have every word of @query, best first. Case and accents do not count. */
GArray *lam_setting_search_find(const LamSettingSearch *search, const char *query);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(LamSettingSearch, lam_setting_search_free)
