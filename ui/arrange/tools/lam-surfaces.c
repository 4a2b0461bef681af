#include "arrange/tools/lam-surfaces.h"

struct LamSurfaces {
  GMutex lock; /* covers the table, and is held while a surface is made */
  GHashTable *by_mesh;
};

LamSurfaces *lam_surfaces_new(void) {
  LamSurfaces *surfaces = g_atomic_rc_box_new0(LamSurfaces);
  g_mutex_init(&surfaces->lock);
  surfaces->by_mesh = g_hash_table_new_full(NULL, NULL, NULL, (GDestroyNotify)lam_surface_unref);
  return surfaces;
}

LamSurfaces *lam_surfaces_ref(LamSurfaces *surfaces) {
  return g_atomic_rc_box_acquire(surfaces);
}

static void clear_surfaces(gpointer data) {
  LamSurfaces *surfaces = data;
  g_mutex_clear(&surfaces->lock);
  g_hash_table_unref(surfaces->by_mesh);
}

void lam_surfaces_unref(LamSurfaces *surfaces) {
  g_atomic_rc_box_release_full(surfaces, clear_surfaces);
}

const LamSurface *lam_surfaces_get(LamSurfaces *surfaces, const LamMesh *mesh) {
  g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&surfaces->lock);
  LamSurface *surface = g_hash_table_lookup(surfaces->by_mesh, mesh);
  if (!surface) {
    surface = lam_surface_new(mesh);
    g_hash_table_insert(surfaces->by_mesh, surface->mesh, surface);
  }
  return surface;
}

typedef struct {
  LamSurfaces *surfaces;
  LamMesh *mesh;
} Preparation;

static void prepare(GTask *task, gpointer source, gpointer data, GCancellable *cancellable) {
  g_autofree Preparation *preparation = data;
  lam_surfaces_get(preparation->surfaces, preparation->mesh);
  lam_surfaces_unref(preparation->surfaces);
  lam_mesh_unref(preparation->mesh);
  g_task_return_boolean(task, TRUE);
}

void lam_surfaces_prepare(LamSurfaces *surfaces, const LamMesh *mesh) {
  Preparation preparation = {lam_surfaces_ref(surfaces), lam_mesh_ref(mesh)};
  g_autoptr(GTask) task = g_task_new(NULL, NULL, NULL, NULL);
  g_task_set_task_data(task, g_memdup2(&preparation, sizeof preparation), NULL);
  g_task_run_in_thread(task, prepare);
}
