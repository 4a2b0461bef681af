#include "viewport/lam-solids.h"

#include "document/lam-worker.h"

typedef struct {
  LamMesh *mesh;
  LamShadedMesh *shaded; /* from when it is computed until it is uploaded */
  LamGlVertices vertices;
  GLuint indices;
  gboolean in_use;
} Buffers;

struct LamSolids {
  LamDrawable drawable;
  LamViewport *viewport;
  GArray *solids;
  GHashTable *buffers; /* by mesh */
  LamWorker *worker;
};

static Buffers *buffers_new(const LamMesh *mesh) {
  Buffers *buffers = g_new0(Buffers, 1);
  buffers->mesh = lam_mesh_ref(mesh);
  return buffers;
}

static void buffers_free(gpointer data) {
  Buffers *buffers = data;
  lam_mesh_unref(buffers->mesh);
  g_clear_pointer(&buffers->shaded, lam_shaded_mesh_free);
  g_free(buffers);
}

static void buffers_release(gpointer mesh, gpointer data, gpointer unused) {
  Buffers *buffers = data;
  lam_gl_vertices_release(&buffers->vertices);
  glDeleteBuffers(1, &buffers->indices);
  buffers->indices = 0;
}

static void upload(Buffers *buffers) {
  const GArray *vertices = buffers->shaded->vertices;
  lam_gl_vertices_upload(&buffers->vertices, vertices->data,
                         vertices->len * sizeof(LamShadedVertex));
  lam_gl_attribute(0, 3, GL_FLOAT, sizeof(LamShadedVertex), offsetof(LamShadedVertex, position),
                   FALSE);
  lam_gl_attribute(1, 4, GL_BYTE, sizeof(LamShadedVertex), offsetof(LamShadedVertex, normal),
                   FALSE);
  glGenBuffers(1, &buffers->indices);
  glBindBuffer(GL_ELEMENT_ARRAY_BUFFER, buffers->indices);
  glBufferData(GL_ELEMENT_ARRAY_BUFFER,
               (GLsizeiptr)(buffers->mesh->n_triangles * sizeof(LamTriangle)),
               buffers->shaded->triangles, GL_STATIC_DRAW);
  g_clear_pointer(&buffers->shaded, lam_shaded_mesh_free);
}

static gboolean shade_meshes(gpointer data, const LamJob *job, GError **error) {
  const GPtrArray *batch = data;
  for (guint i = 0; i < batch->len && !lam_job_is_cancelled(job); i++) {
    Buffers *buffers = batch->pdata[i];
    buffers->shaded = lam_shaded_mesh_new(buffers->mesh);
  }
  return lam_job_check(job, error);
}

static void take_shaded(gpointer owner, gpointer data, const GError *error) {
  LamSolids *solids = owner;
  const GPtrArray *batch = data;
  for (guint i = 0; i < batch->len; i++) {
    Buffers *made = batch->pdata[i], *kept = g_hash_table_lookup(solids->buffers, made->mesh);
    if (kept)
      kept->shaded = g_steal_pointer(&made->shaded);
  }
  lam_viewport_redraw(solids->viewport);
}

/* Drops the meshes that were not drawn, and sends those without normals to the worker. */
static void tend_buffers(LamSolids *solids) {
  static const LamWorkKind kind = {
      .run = shade_meshes, .finish = take_shaded, .free = (GDestroyNotify)g_ptr_array_unref};
  g_autoptr(GPtrArray) batch = g_ptr_array_new_with_free_func(buffers_free);
  GHashTableIter iter;
  g_hash_table_iter_init(&iter, solids->buffers);
  for (gpointer value = NULL; g_hash_table_iter_next(&iter, NULL, &value);) {
    Buffers *buffers = value;
    if (!buffers->in_use) {
      buffers_release(NULL, buffers, NULL);
      g_hash_table_iter_remove(&iter);
    } else if (!buffers->indices) {
      g_ptr_array_add(batch, buffers_new(buffers->mesh));
    }
  }
  if (batch->len > 0 && !lam_worker_get_data(solids->worker))
    lam_worker_start(solids->worker, &kind, g_steal_pointer(&batch));
}

static void draw_solid(const LamSolid *solid, const Buffers *buffers, GLuint program) {
  const LamTransform *transform = &solid->transform;
  lam_gl_set_placing(program, transform, lam_box3_centre(solid->mesh->bounds));
  glUniform1f(glGetUniformLocation(program, "highlight"), solid->highlighted ? 1 : 0);
  /* Half a degree spares a chamfer that was drawn at exactly the limit. */
  double steepness =
      solid->overhang_degrees > 0 ? sin(lam_radians(solid->overhang_degrees + 0.5)) : 2;
  glUniform1f(glGetUniformLocation(program, "steepness"), (float)steepness);
  lam_gl_set_colour(program, "colour", solid->colour);
  glFrontFace(lam_transform_determinant(transform) < 0 ? GL_CW : GL_CCW);
  glPolygonOffset(solid->coat ? -1 : 0, -4.0F * (float)solid->coat);
  glBindVertexArray(buffers->vertices.array);
  glDrawElements(GL_TRIANGLES, (GLsizei)(3 * solid->mesh->n_triangles), GL_UNSIGNED_INT, NULL);
}

static void draw(LamDrawable *drawable, const LamFrame *frame) {
  LamSolids *solids = (LamSolids *)drawable;
  GLuint program = lam_frame_use_shader(frame, "solid");
  if (!program)
    return;
  glDisable(GL_BLEND);
  glEnable(GL_POLYGON_OFFSET_FILL);
  for (guint i = 0; i < solids->solids->len; i++) {
    const LamSolid *solid = &g_array_index(solids->solids, LamSolid, i);
    Buffers *buffers = g_hash_table_lookup(solids->buffers, solid->mesh);
    if (buffers->shaded)
      upload(buffers);
    if (buffers->indices)
      draw_solid(solid, buffers, program);
  }
  glFrontFace(GL_CCW);
  glDisable(GL_POLYGON_OFFSET_FILL);
  glEnable(GL_BLEND);
  tend_buffers(solids);
}

static void release(LamDrawable *drawable) {
  g_hash_table_foreach(((LamSolids *)drawable)->buffers, buffers_release, NULL);
}

static void free_solids(LamDrawable *drawable) {
  LamSolids *solids = (LamSolids *)drawable;
  lam_worker_clear(&solids->worker);
  g_hash_table_unref(solids->buffers);
  g_array_unref(solids->solids);
  g_free(solids);
}

LamSolids *lam_solids_new(LamViewport *viewport) {
  static const LamDrawableKind kind = {.draw = draw, .release = release, .free = free_solids};
  LamSolids *solids = g_new(LamSolids, 1);
  *solids = (LamSolids){.drawable = {&kind},
                        .viewport = viewport,
                        .solids = g_array_new(FALSE, FALSE, sizeof(LamSolid)),
                        .buffers = g_hash_table_new_full(NULL, NULL, NULL, buffers_free),
                        .worker = lam_worker_new(solids)};
  return solids;
}

static void mark_unused(gpointer mesh, gpointer buffers, gpointer unused) {
  ((Buffers *)buffers)->in_use = FALSE;
}

void lam_solids_clear(LamSolids *solids) {
  g_array_set_size(solids->solids, 0);
  g_hash_table_foreach(solids->buffers, mark_unused, NULL);
}

void lam_solids_add(LamSolids *solids, LamSolid solid) {
  Buffers *buffers = g_hash_table_lookup(solids->buffers, solid.mesh);
  if (!buffers) {
    buffers = buffers_new(solid.mesh);
    g_hash_table_insert(solids->buffers, buffers->mesh, buffers);
  }
  buffers->in_use = TRUE;
  g_array_append_val(solids->solids, solid);
}

void lam_solids_supply(LamSolids *solids, const LamMesh *mesh, const LamShadedMesh *shaded) {
  Buffers *buffers = g_hash_table_lookup(solids->buffers, mesh);
  if (buffers->shaded || buffers->indices)
    return;
  buffers->shaded = g_new(LamShadedMesh, 1);
  *buffers->shaded = (LamShadedMesh){
      .vertices = g_array_ref(shaded->vertices),
      .triangles = g_memdup2(shaded->triangles, mesh->n_triangles * sizeof(LamTriangle))};
}
