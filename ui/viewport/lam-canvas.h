/* The multisampled framebuffer that a viewport draws into. Zero is an empty one. */
#pragma once

#include <epoxy/gl.h>
#include <glib.h>

typedef struct {
  int width, height;
  GLuint framebuffers[2];  /* multisampled, and resolved */
  GLuint renderbuffers[3]; /* their colours, and the first one's depth */
  GLint target;
} LamCanvas;

/* Between these two, drawing goes to the canvas. The second copies it to the framebuffer that was
 * bound at the first. */
void lam_canvas_begin(LamCanvas *canvas, int width, int height);
void lam_canvas_end(const LamCanvas *canvas);

void lam_canvas_release(LamCanvas *canvas);
