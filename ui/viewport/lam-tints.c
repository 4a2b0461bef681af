#include "viewport/lam-tints.h"

typedef struct {
  LamMesh *mesh;
  LamGlVertices vertices;
  GLuint indices;
  gboolean in_use;
} Buffers;

struct LamTints {
  LamDrawable drawable;
  GArray *tints;
  GHashTable *buffers; /* by mesh */
};

static void buffers_free(gpointer data) {
  lam_mesh_unref(((Buffers *)data)->mesh);
  g_free(data);
}

static void buffers_release(gpointer mesh, gpointer data, gpointer unused) {
  Buffers *buffers = data;
  lam_gl_vertices_release(&buffers->vertices);
  glDeleteBuffers(1, &buffers->indices);
  buffers->indices = 0;
}

static gboolean release_unused(gpointer mesh, gpointer buffers, gpointer unused) {
  if (((Buffers *)buffers)->in_use)
    return FALSE;
  buffers_release(mesh, buffers, NULL);
  return TRUE;
}

static void upload(Buffers *buffers) {
  const LamMesh *mesh = buffers->mesh;
  LamVec3 centre = lam_box3_centre(mesh->bounds);
  g_autofree float *positions = g_new(float, 3 * mesh->n_vertices);
  for (guint i = 0; i < mesh->n_vertices; i++) {
    LamVec3 at = lam_vec3_sub(mesh->vertices[i], centre);
    positions[3 * i] = (float)at.x;
    positions[3 * i + 1] = (float)at.y;
    positions[3 * i + 2] = (float)at.z;
  }
  lam_gl_vertices_upload(&buffers->vertices, positions, 3 * sizeof(float) * mesh->n_vertices);
  lam_gl_attribute(0, 3, GL_FLOAT, 3 * sizeof(float), 0, FALSE);
  glGenBuffers(1, &buffers->indices);
  glBindBuffer(GL_ELEMENT_ARRAY_BUFFER, buffers->indices);
  glBufferData(GL_ELEMENT_ARRAY_BUFFER, (GLsizeiptr)(mesh->n_triangles * sizeof(LamTriangle)),
               mesh->triangles, GL_STATIC_DRAW);
}

static void draw_pass(const LamTint *tint, GLuint program, GLenum depth, float alpha) {
  GdkRGBA colour = tint->colour;
  colour.alpha = alpha;
  lam_gl_set_colour(program, "colour", colour);
  glDepthFunc(depth);
  glDrawElements(GL_TRIANGLES, (GLsizei)(3 * tint->mesh->n_triangles), GL_UNSIGNED_INT, NULL);
}

static void draw_tint(const LamTint *tint, Buffers *buffers, GLuint program) {
  if (!buffers->indices)
    upload(buffers);
  LamVec3 normal = tint->above.normal;
  lam_gl_set_placing(program, &tint->transform, lam_box3_centre(tint->mesh->bounds));
  glUniform4f(glGetUniformLocation(program, "plane"), (float)normal.x, (float)normal.y,
              (float)normal.z, (float)lam_vec3_dot(normal, tint->above.point));
  lam_gl_set_colour(program, "dots", tint->dots);
  glBindVertexArray(buffers->vertices.array);
  if (tint->hidden_alpha > 0)
    draw_pass(tint, program, GL_GREATER, tint->hidden_alpha);
  draw_pass(tint, program, GL_LEQUAL, tint->colour.alpha);
}

static void draw(LamDrawable *drawable, const LamFrame *frame) {
  const LamTints *tints = (LamTints *)drawable;
  g_hash_table_foreach_remove(tints->buffers, release_unused, NULL);
  GLuint program = tints->tints->len ? lam_frame_use_shader(frame, "tint") : 0;
  if (!program)
    return;
  glDepthMask(GL_FALSE);
  glEnable(GL_POLYGON_OFFSET_FILL);
  glPolygonOffset(-1.5F, -64); /* before the coats of a part in several filaments */
  for (guint i = 0; i < tints->tints->len; i++) {
    const LamTint *tint = &g_array_index(tints->tints, LamTint, i);
    draw_tint(tint, g_hash_table_lookup(tints->buffers, tint->mesh), program);
  }
  glDisable(GL_POLYGON_OFFSET_FILL);
  glDepthMask(GL_TRUE);
}

static void release(LamDrawable *drawable) {
  g_hash_table_foreach(((LamTints *)drawable)->buffers, buffers_release, NULL);
}

static void free_tints(LamDrawable *drawable) {
  LamTints *tints = (LamTints *)drawable;
  g_hash_table_unref(tints->buffers);
  g_array_unref(tints->tints);
  g_free(tints);
}

LamTints *lam_tints_new(void) {
  static const LamDrawableKind kind = {.draw = draw, .release = release, .free = free_tints};
  LamTints *tints = g_new(LamTints, 1);
  *tints = (LamTints){.drawable = {&kind},
                      .tints = g_array_new(FALSE, FALSE, sizeof(LamTint)),
                      .buffers = g_hash_table_new_full(NULL, NULL, NULL, buffers_free)};
  return tints;
}

/* One that was never drawn has nothing that needs the context, and goes at once. */
static gboolean retire(gpointer mesh, gpointer buffers, gpointer unused) {
  ((Buffers *)buffers)->in_use = FALSE;
  return !((Buffers *)buffers)->indices;
}

void lam_tints_clear(LamTints *tints) {
  g_array_set_size(tints->tints, 0);
  g_hash_table_foreach_remove(tints->buffers, retire, NULL);
}

void lam_tints_add(LamTints *tints, LamTint tint) {
  Buffers *buffers = g_hash_table_lookup(tints->buffers, tint.mesh);
  if (!buffers) {
    buffers = g_new0(Buffers, 1);
    buffers->mesh = lam_mesh_ref(tint.mesh);
    g_hash_table_insert(tints->buffers, buffers->mesh, buffers);
  }
  buffers->in_use = TRUE;
  g_array_append_val(tints->tints, tint);
}

typedef struct {
  LamDrawable drawable;
  LamDrawable *inner;
} InFront;

static void draw_in_front(LamDrawable *drawable, const LamFrame *frame) {
  LamDrawable *inner = ((InFront *)drawable)->inner;
  glDisable(GL_DEPTH_TEST);
  inner->kind->draw(inner, frame);
  glEnable(GL_DEPTH_TEST);
}

static void release_in_front(LamDrawable *drawable) {
  LamDrawable *inner = ((InFront *)drawable)->inner;
  inner->kind->release(inner);
}

static void free_in_front(LamDrawable *drawable) {
  LamDrawable *inner = ((InFront *)drawable)->inner;
  inner->kind->free(inner);
  g_free(drawable);
}

LamDrawable *lam_in_front_new(gpointer inner) {
  static const LamDrawableKind kind = {
      .draw = draw_in_front, .release = release_in_front, .free = free_in_front};
  return g_memdup2(&(InFront){.drawable = {&kind}, .inner = inner}, sizeof(InFront));
}
