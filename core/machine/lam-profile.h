/* A machine, a material or a set of print settings, as an XML file (docs/profiles.md).
 * Reference counted, and immutable once shared: to change one, edit a copy. */
#pragma once

#include "base/lam-overrides.h"
#include "machine/lam-head.h"

#define LAM_PROFILE_FORMAT 1

typedef struct {
  LamScope kind;
  char *id, *name;
  char *source; /* where the figures come from, and which are assumed */
  LamOverrides *values;
  LamHead head; /* empty unless the profile is a machine's */
} LamProfile;

LamProfile *lam_profile_new(LamScope kind, const char *id, const char *name);
LamProfile *lam_profile_copy(const LamProfile *profile);
LamProfile *lam_profile_ref(const LamProfile *profile);
void lam_profile_unref(LamProfile *profile);

/* The name to show: a built-in profile's has a translation. */
const char *lam_profile_label(const LamProfile *profile);

/* "print", "material" or "machine". */
const char *lam_profile_kind_name(LamScope kind);

/* Errors give the line and the cause; the caller adds the file's name. */
LamProfile *lam_profile_parse(GBytes *bytes, GError **error);
LamProfile *lam_profile_from_xml(const xmlNode *element, GError **error);

/* Appends the <lamina-profile> element. */
void lam_profile_append_xml(const LamProfile *profile, GString *xml, int indent);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(LamProfile, lam_profile_unref)
