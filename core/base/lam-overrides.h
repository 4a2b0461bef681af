/* A few settings with their values: the contents of a profile, or what a user has changed.
 * Every value has been checked against the table, so applying them cannot fail. */
#pragma once

#include "base/lam-settings.h"
#include "base/lam-xml.h"

typedef struct LamOverrides LamOverrides;

LamOverrides *lam_overrides_new(void);
LamOverrides *lam_overrides_copy(const LamOverrides *overrides);
void lam_overrides_free(LamOverrides *overrides);

gboolean lam_overrides_set(LamOverrides *overrides, const char *key, const char *value,
                           GError **error);
void lam_overrides_unset(LamOverrides *overrides, const char *key);

/* Drops every setting that is at home in @scope. */
void lam_overrides_unset_scope(LamOverrides *overrides, LamScope scope);

/* Takes every value of @from, replacing any that @overrides has for the same key. */
void lam_overrides_merge(LamOverrides *overrides, const LamOverrides *from);

/* NULL if @key is not overridden. */
const char *lam_overrides_get(const LamOverrides *overrides, const char *key);
gboolean lam_overrides_is_empty(const LamOverrides *overrides);
gboolean lam_overrides_equal(const LamOverrides *a, const LamOverrides *b);

void lam_overrides_apply(const LamOverrides *overrides, LamSettings *settings);

/* Reads one <setting key="...">value</setting>. */
gboolean lam_overrides_read_xml(LamOverrides *overrides, const xmlNode *setting, GError **error);

/* Appends one such element a line, in the table's order. */
void lam_overrides_append_xml(const LamOverrides *overrides, GString *xml, int indent);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(LamOverrides, lam_overrides_free)
