#include "../lam-test-files.h"
#include "formats/lam-project-file.h"
#include "lam-fuzz.h"
#include "machine/lam-profile-store.h"

/* Whatever opens must save, and what was saved must open and save as the same bytes. */
static gboolean parse(GBytes *input) {
  g_autoptr(GBytes) bytes = lam_fuzz_zip(input);
  g_autoptr(GError) error = NULL;
  g_autoptr(LamDocument) document = lam_document_parse(bytes, "input", NULL, &error);
  if (!lam_fuzz_outcome(document, error) || !document->project)
    return FALSE;

  g_autoptr(GBytes) saved = lam_project_encode(document->project, NULL, &error);
  g_assert_no_error(error);
  g_autoptr(LamDocument) again = lam_document_parse(saved, "saved", NULL, &error);
  g_assert_no_error(error);
  g_autoptr(GBytes) saved_again = lam_project_encode(again->project, NULL, &error);
  g_assert_no_error(error);
  g_assert_true(g_bytes_equal(saved, saved_again));
  return TRUE;
}

static void add_seeds(GPtrArray *seeds) {
  g_autoptr(LamProfile) machine = lam_profile_new(LAM_SCOPE_MACHINE, "a", "A");
  g_autoptr(LamProfile) material = lam_profile_load(LAM_SCOPE_MATERIAL, "pla", NULL);
  g_autoptr(LamProject) project = lam_project_new(machine, material);
  project->mill = lam_profile_ref(machine);
  g_autoptr(LamMesh) brick = lam_test_brick();
  g_autoptr(GBytes) artwork = lam_test_text("<svg/>");
  LamPart *part = lam_part_new("brick", "brick.stl", brick);
  part->notes = g_strsplit("A note.", "|", -1);
  lam_overrides_set(part->overrides, "wall_count", "3", NULL);
  g_ptr_array_add(part->carvings, lam_carving_new("a.svg", artwork, NULL, (LamVec3){1, 2, 3}));
  g_ptr_array_add(part->carvings, lam_carving_new("B", NULL, "B", (LamVec3){0}));
  lam_project_add(project, lam_part_copy(part), NULL);
  lam_project_add(project, part, NULL);

  GBytes *zip = lam_project_encode(project, NULL, NULL);
  g_ptr_array_add(seeds, zip);
  g_ptr_array_add(seeds, lam_fuzz_bundle(zip));
}

const LamFuzzTarget lam_fuzz_projects = {"projects", parse, add_seeds};
