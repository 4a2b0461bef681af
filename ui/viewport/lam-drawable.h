/* Something that a viewport draws. A drawable is a struct that begins with a LamDrawable. It
 * makes its GL objects when it is first drawn; call lam_viewport_redraw() after changing one. */
#pragma once

#include "viewport/lam-camera.h"

#include <epoxy/gl.h>
#include <gdk/gdk.h>

typedef struct {
  const LamCamera *camera;
  gboolean dark;
  gboolean draft; /* the view is moving and whole frames are slow, so leave out detail */
  GHashTable *programs;
} LamFrame;

typedef struct LamDrawable LamDrawable;

typedef struct {
  /* The depth test and blending are on, and must be left so. */
  void (*draw)(LamDrawable *drawable, const LamFrame *frame);
  /* Deletes its GL objects, with the context current. It may be drawn again later. */
  void (*release)(LamDrawable *drawable);
  void (*free)(LamDrawable *drawable);
} LamDrawableKind;

struct LamDrawable {
  const LamDrawableKind *kind;
};

/* Makes shaders/@name.glsl current, with the uniforms of common.glsl set. Returns 0 if the driver
 * refuses it, which the viewport then tells the user. */
GLuint lam_frame_use_shader(const LamFrame *frame, const char *name);

void lam_gl_set_colour(GLuint program, const char *uniform, GdkRGBA colour);
/* Sets "linear" and "offset", for vertices that are relative to @centre before @transform. */
void lam_gl_set_placing(GLuint program, const LamTransform *transform, LamVec3 centre);

/* A vertex array with its buffer. Zero is an empty one. */
typedef struct {
  GLuint array, buffer;
} LamGlVertices;

/* Leaves both bound, for lam_gl_attribute(). */
void lam_gl_vertices_upload(LamGlVertices *vertices, const void *data, gsize size);
void lam_gl_vertices_release(LamGlVertices *vertices);

/* The shader sees floats, whatever the @type. */
void lam_gl_attribute(GLuint location, int count, GLenum type, gsize stride, gsize offset,
                      gboolean per_instance);
