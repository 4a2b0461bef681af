#include "lam-fuzz.h"
#include "machine/lam-profile-store.h"

static GBytes *encode(const LamProfile *profile) {
  GString *xml = g_string_new(NULL);
  lam_profile_append_xml(profile, xml, 0);
  return g_string_free_to_bytes(xml);
}

static gboolean parse(GBytes *input) {
  g_autoptr(GError) error = NULL;
  g_autoptr(LamProfile) profile = lam_profile_parse(input, &error);
  if (!lam_fuzz_outcome(profile, error))
    return FALSE;

  g_autoptr(GBytes) saved = encode(profile);
  g_autoptr(LamProfile) again = lam_profile_parse(saved, &error);
  g_assert_no_error(error);
  g_assert_cmpuint(again->head.count, ==, profile->head.count);
  g_assert_true(lam_overrides_equal(again->values, profile->values));
  return TRUE;
}

static void add_seeds(GPtrArray *seeds) {
  g_autoptr(LamProfile) machine = lam_profile_load(LAM_SCOPE_MACHINE, LAM_DEFAULT_MACHINE, NULL);
  g_autoptr(LamProfile) material = lam_profile_load(LAM_SCOPE_MATERIAL, LAM_DEFAULT_MATERIAL, NULL);
  g_ptr_array_add(seeds, encode(machine));
  g_ptr_array_add(seeds, encode(material));
}

const LamFuzzTarget lam_fuzz_profiles = {"profiles", parse, add_seeds};
