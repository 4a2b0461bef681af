#include "formats/lam-stacking.h"

#include "base/lam-sets.h"
#include "geometry/lam-region.h"
#include "mesh/lam-section.h"
#include "mesh/lam-topology.h"

#include <glib/gi18n-lib.h>

/* Surfaces this close touch. In mm. */
#define GAP 0.06

/* Sections reach only this far from the origin, in mm. */
#define FARTHEST 9000.0

static LamPaths *section_at(const LamMesh *mesh, LamVec3 origin, double z) {
  LamTransform moved = LAM_TRANSFORM_IDENTITY;
  moved.offset = (LamVec3){-origin.x, -origin.y, 0};
  g_autoptr(GPtrArray) sections = lam_mesh_sections(mesh, &moved, &z, 1, NULL, NULL);
  return g_ptr_array_steal_index(sections, 0);
}

/* The share of the section of @a at @a_z, grown by @reach, that @b covers at @b_z. */
static double covered(const LamMesh *a, double a_z, double reach, const LamMesh *b, double b_z) {
  g_autoptr(LamPaths) own = section_at(a, a->bounds.min, a_z),
                      other = section_at(b, a->bounds.min, b_z);
  g_autoptr(LamPaths) grown = lam_region_offset(own, reach, LAM_JOIN_MITRE);
  g_autoptr(LamPaths) shared = lam_region_intersect(grown, other);
  return shared->count > 0 ? lam_paths_area(shared) / lam_paths_area(grown) : 0;
}

/* Bodies that merely share the file's origin lie inside one another, and do not count. */
static gboolean needs(const LamMesh *a, const LamMesh *b) {
  double bottom = a->bounds.min.z, top = a->bounds.max.z, middle = (bottom + top) / 2;
  if (bottom > b->bounds.min.z + GAP)
    return (covered(a, bottom + GAP, 0, b, bottom - GAP) > 0 ||
            covered(a, middle, GAP, b, middle) > 0) &&
           covered(a, top - GAP, 0, b, top - GAP) < 0.9 &&
           (top > b->bounds.max.z || covered(a, middle, 0, b, middle) < 0.5);
  return bottom > b->bounds.min.z - GAP && top < b->bounds.max.z - GAP &&
         covered(a, top - GAP, 0, b, top + GAP) > 0.5 &&
         covered(a, top - GAP, 0, b, top - GAP) < 0.1;
}

static gboolean may_touch(LamBox3 a, LamBox3 b) {
  return a.min.x < b.max.x + GAP && b.min.x < a.max.x + GAP && a.min.y < b.max.y + GAP &&
         b.min.y < a.max.y + GAP && a.min.z < b.max.z + GAP && b.min.z < a.max.z + GAP &&
         (fabs(a.min.z - b.min.z) > GAP || fabs(a.max.z - b.max.z) > GAP) &&
         lam_vec3_length(lam_box3_size(a)) + lam_vec3_length(lam_box3_size(b)) < FARTHEST &&
         fabs(a.min.z) < FARTHEST;
}

static const LamMesh *mesh_at(const GPtrArray *models, guint index) {
  return ((const LamModel *)models->pdata[index])->mesh;
}

gboolean lam_models_join_stacked(GPtrArray *models, const LamJob *job, GError **error) {
  enum { MOST_TRIANGLES_CUT = 200000000, FOR_EACH_PAIR = 2000 };
  guint count = models->len;
  guint64 work = 0;
  g_autofree guint32 *parents = g_new(guint32, count);
  for (guint i = 0; i < count; i++)
    parents[i] = i;
  for (guint i = 0; i < count && lam_job_check(job, error); i++) {
    for (guint k = 0; k < i && work < MOST_TRIANGLES_CUT; k++) {
      const LamMesh *a = mesh_at(models, i), *b = mesh_at(models, k);
      guint32 own = lam_sets_root(parents, i), other = lam_sets_root(parents, k);
      if (own == other || !may_touch(a->bounds, b->bounds))
        continue;
      work += 6 * ((guint64)a->n_triangles + b->n_triangles + FOR_EACH_PAIR);
      if (needs(a, b) || needs(b, a))
        parents[MAX(own, other)] = MIN(own, other);
    }
  }
  if (lam_job_is_cancelled(job))
    return error && *error ? FALSE : lam_job_check(job, error);
  if (work >= MOST_TRIANGLES_CUT)
    lam_model_add_note(
        models->pdata[0], "%s",
        _("Too many of the file's objects overlap to find all that stand on one another. Each of the rest is a part of its own."));

  for (guint root = 0; root < count; root++) {
    g_autoptr(GArray) members = g_array_new(FALSE, FALSE, sizeof(guint));
    for (guint i = root; parents[root] == root && i < count; i++)
      if (lam_sets_root(parents, i) == root)
        g_array_append_val(members, i);
    if (!lam_models_join(models, members, error))
      return FALSE;
  }
  lam_models_close_gaps(models);
  return TRUE;
}
