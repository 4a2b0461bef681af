#include "viewport/lam-drawable.h"

static GBytes *shader_source(const char *name) {
  g_autofree char *path = g_strdup_printf("/app/lamina/Lamina/shaders/%s.glsl", name);
  return g_resources_lookup_data(path, 0, NULL);
}

static void attach_stage(GLuint program, GLenum stage, const char *name) {
  g_autoptr(GBytes) common = shader_source("common");
  g_autoptr(GBytes) body = shader_source(name);
  const char *sources[] = {
      epoxy_is_desktop_gl() ? "#version 330 core\n"
                            : "#version 300 es\nprecision highp float;\nprecision highp int;\n",
      stage == GL_VERTEX_SHADER ? "#define VERTEX\n#define VARYING out\n" : "#define VARYING in\n",
      g_bytes_get_data(common, NULL),
      g_bytes_get_data(body, NULL),
  };
  GLuint shader = glCreateShader(stage);
  glShaderSource(shader, G_N_ELEMENTS(sources), sources, NULL);
  glCompileShader(shader);
  GLint compiled = 0;
  glGetShaderiv(shader, GL_COMPILE_STATUS, &compiled);
  if (!compiled) {
    char log[1024] = "";
    glGetShaderInfoLog(shader, sizeof log, NULL, log);
    g_warning("%s.glsl: %s", name, log);
  }
  glAttachShader(program, shader);
  glDeleteShader(shader);
}

static GLuint build_program(const char *name) {
  GLuint program = glCreateProgram();
  attach_stage(program, GL_VERTEX_SHADER, name);
  attach_stage(program, GL_FRAGMENT_SHADER, name);
  glLinkProgram(program);
  GLint linked = 0;
  glGetProgramiv(program, GL_LINK_STATUS, &linked);
  if (linked)
    return program;
  glDeleteProgram(program);
  return 0;
}

GLuint lam_frame_use_shader(const LamFrame *frame, const char *name) {
  if (!g_hash_table_contains(frame->programs, name))
    g_hash_table_insert(frame->programs, g_strdup(name), GUINT_TO_POINTER(build_program(name)));
  GLuint program = GPOINTER_TO_UINT(g_hash_table_lookup(frame->programs, name));
  if (!program)
    return 0;

  mat4 view, projection;
  lam_camera_matrices(frame->camera, view, projection);
  LamVec3 eye = lam_camera_eye(frame->camera);
  glUseProgram(program);
  glUniformMatrix4fv(glGetUniformLocation(program, "view"), 1, GL_FALSE, view[0]);
  glUniformMatrix4fv(glGetUniformLocation(program, "projection"), 1, GL_FALSE, projection[0]);
  glUniform3f(glGetUniformLocation(program, "eye"), (float)eye.x, (float)eye.y, (float)eye.z);
  const LamCamera *camera = frame->camera;
  glUniform1f(glGetUniformLocation(program, "pixel_size"),
              (float)(camera->is_orthographic ? lam_camera_pixel_at(camera, camera->target)
                                              : lam_camera_pixel_size(camera)));
  return program;
}

void lam_gl_set_colour(GLuint program, const char *uniform, GdkRGBA colour) {
  glUniform4f(glGetUniformLocation(program, uniform), colour.red, colour.green, colour.blue,
              colour.alpha);
}

void lam_gl_set_placing(GLuint program, const LamTransform *transform, LamVec3 centre) {
  LamVec3 offset = lam_transform_point(transform, centre);
  float rows[3][3];
  for (guint i = 0; i < 3; i++) {
    rows[i][0] = (float)transform->rows[i].x;
    rows[i][1] = (float)transform->rows[i].y;
    rows[i][2] = (float)transform->rows[i].z;
  }
  glUniformMatrix3fv(glGetUniformLocation(program, "linear"), 1, GL_TRUE, rows[0]);
  glUniform3f(glGetUniformLocation(program, "offset"), (float)offset.x, (float)offset.y,
              (float)offset.z);
}

void lam_gl_vertices_upload(LamGlVertices *vertices, const void *data, gsize size) {
  if (!vertices->array) {
    glGenVertexArrays(1, &vertices->array);
    glGenBuffers(1, &vertices->buffer);
  }
  glBindVertexArray(vertices->array);
  glBindBuffer(GL_ARRAY_BUFFER, vertices->buffer);
  glBufferData(GL_ARRAY_BUFFER, (GLsizeiptr)size, data, GL_STATIC_DRAW);
}

void lam_gl_vertices_release(LamGlVertices *vertices) {
  glDeleteVertexArrays(1, &vertices->array);
  glDeleteBuffers(1, &vertices->buffer);
  *vertices = (LamGlVertices){0};
}

void lam_gl_attribute(GLuint location, int count, GLenum type, gsize stride, gsize offset,
                      gboolean per_instance) {
  glEnableVertexAttribArray(location);
  glVertexAttribPointer(location, count, type, GL_FALSE, (GLsizei)stride, GSIZE_TO_POINTER(offset));
  glVertexAttribDivisor(location, per_instance ? 1 : 0);
}
