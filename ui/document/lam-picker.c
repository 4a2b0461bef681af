#include "document/lam-picker.h"

#include "document/lam-worker.h"
#include "mesh/lam-bvh.h"
#include "mesh/lam-space.h"

typedef struct {
  LamMesh *mesh;
  LamBvh *bvh; /* NULL until the worker has made it */
} Index;

struct LamPicker {
  GHashTable *indices; /* of Index, by mesh */
  LamWorker *worker;
};

static Index *index_new(const LamMesh *mesh) {
  Index *index = g_new0(Index, 1);
  index->mesh = lam_mesh_ref(mesh);
  return index;
}

static void index_free(gpointer data) {
  Index *index = data;
  g_clear_pointer(&index->bvh, lam_bvh_free);
  lam_mesh_unref(index->mesh);
  g_free(index);
}

static GHashTable *indices_new(void) {
  return g_hash_table_new_full(NULL, NULL, NULL, index_free);
}

LamPicker *lam_picker_new(void) {
  LamPicker *picker = g_new(LamPicker, 1);
  *picker = (LamPicker){.indices = indices_new(), .worker = lam_worker_new(picker)};
  return picker;
}

void lam_picker_free(LamPicker *picker) {
  lam_worker_clear(&picker->worker);
  g_hash_table_unref(picker->indices);
  g_free(picker);
}

static gboolean make_index(gpointer data, const LamJob *job, GError **error) {
  Index *index = data;
  index->bvh = lam_bvh_new(index->mesh);
  return TRUE;
}

static void index_next(LamPicker *picker);

static void take_index(gpointer owner, gpointer data, const GError *error) {
  LamPicker *picker = owner;
  Index *made = data, *kept = g_hash_table_lookup(picker->indices, made->mesh);
  if (kept && !kept->bvh)
    kept->bvh = g_steal_pointer(&made->bvh);
  index_next(picker);
}

static gboolean lacks_bvh(gpointer mesh, gpointer index, gpointer unused) {
  return !((const Index *)index)->bvh;
}

static void index_next(LamPicker *picker) {
  static const LamWorkKind kind = {.run = make_index, .finish = take_index, .free = index_free};
  const Index *next = g_hash_table_find(picker->indices, lacks_bvh, NULL);
  if (next && !lam_picker_is_busy(picker))
    lam_worker_start(picker->worker, &kind, index_new(next->mesh));
}

void lam_picker_follow(LamPicker *picker, const LamProject *project) {
  g_autoptr(GHashTable) old = picker->indices;
  picker->indices = indices_new();
  for (guint i = 0; i < project->parts->len; i++) {
    LamMesh *mesh = lam_project_part(project, i)->mesh;
    gpointer index = NULL;
    if (!g_hash_table_contains(picker->indices, mesh))
      g_hash_table_insert(picker->indices, mesh,
                          g_hash_table_steal_extended(old, mesh, NULL, &index) ? index
                                                                               : index_new(mesh));
  }
  index_next(picker);
}

gboolean lam_picker_is_busy(const LamPicker *picker) {
  return lam_worker_get_data(picker->worker) != NULL;
}

static LamVec3 ray_at(LamRay ray, double along) {
  return lam_vec3_add(ray.origin, lam_vec3_scale(ray.direction, along));
}

static gboolean passes_near(LamRay ray, LamBox3 box) {
  LamVec3 aside =
      lam_vec3_cross(lam_vec3_sub(lam_box3_centre(box), ray.origin), lam_vec3_unit(ray.direction));
  return lam_vec3_length(aside) <= lam_vec3_length(lam_box3_size(box)) / 2;
}

/* In lengths of the ray's direction; infinity for a miss. After Möller and Trumbore. */
static double meet_triangle(LamRay ray, const LamMesh *mesh, const LamTriangle *triangle) {
  LamVec3 a = mesh->vertices[triangle->v[0]];
  LamVec3 ab = lam_vec3_sub(mesh->vertices[triangle->v[1]], a);
  LamVec3 ac = lam_vec3_sub(mesh->vertices[triangle->v[2]], a);
  LamVec3 p = lam_vec3_cross(ray.direction, ac), offset = lam_vec3_sub(ray.origin, a);
  double determinant = lam_vec3_dot(ab, p), u = lam_vec3_dot(offset, p) / determinant;
  if (!(u >= 0 && u <= 1))
    return INFINITY;
  LamVec3 q = lam_vec3_cross(offset, ab);
  double v = lam_vec3_dot(ray.direction, q) / determinant,
         along = lam_vec3_dot(ac, q) / determinant;
  return v >= 0 && u + v <= 1 && along > 0 ? along : INFINITY;
}

/* As meet_triangle(), for the nearest one. */
static double meet_mesh(const LamPicker *picker, LamRay ray, const LamMesh *mesh, guint *triangle) {
  const Index *index = g_hash_table_lookup(picker->indices, mesh);
  double nearest = INFINITY;
  double reach = lam_vec3_distance(ray.origin, mesh->bounds.min) +
                 lam_vec3_length(lam_box3_size(mesh->bounds));
  LamMeshPoint spot;
  if (!index || !index->bvh) {
    for (guint i = 0; i < mesh->n_triangles; i++) {
      double along = meet_triangle(ray, mesh, &mesh->triangles[i]);
      if (along < nearest) {
        nearest = along;
        *triangle = i;
      }
    }
  } else if (lam_bvh_cast(index->bvh, ray.origin, lam_vec3_unit(ray.direction), reach, &spot)) {
    nearest = spot.distance / lam_vec3_length(ray.direction);
    *triangle = spot.triangle;
  }
  return nearest;
}

gboolean lam_pick(const LamPicker *picker, const LamProject *project, guint plate, LamRay ray,
                  LamPick *pick) {
  double nearest = INFINITY;
  for (guint i = 0; i < project->parts->len; i++) {
    const LamPart *part = lam_project_part(project, i);
    if (part->plate != plate)
      continue;
    LamTransform to_bed = lam_part_transform(part), to_file = lam_transform_inverse(&to_bed);
    LamRay own = {lam_transform_point(&to_file, ray.origin),
                  lam_transform_vector(&to_file, ray.direction)};
    if (!passes_near(own, part->mesh->bounds))
      continue;
    guint triangle = 0;
    double along = meet_mesh(picker, own, part->mesh, &triangle);
    if (along < nearest) {
      nearest = along;
      *pick = (LamPick){.part_id = part->id,
                        .triangle = triangle,
                        .on_bed = ray_at(ray, along),
                        .in_file = ray_at(own, along)};
    }
  }
  return nearest < INFINITY;
}
