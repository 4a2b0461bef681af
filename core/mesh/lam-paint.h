/* Paint on a surface, which tells the slicer where to put supports and seams.
 *
 * It is held as patches: triangles of its own that lie on the surface and face as that does. So its
 * edges owe nothing to the mesh's, and it stays true when the mesh is cut or made anew. */
#pragma once

#include "mesh/lam-mesh.h"

/* In pairs: a place has at most one of each pair. */
typedef enum {
  LAM_PAINT_SUPPORT,
  LAM_PAINT_NO_SUPPORT,
  LAM_PAINT_SEAM,
  LAM_PAINT_NO_SEAM,
  LAM_N_PAINT_KINDS
} LamPaintKind;

/* A value that owns its references. Zero is no paint. */
typedef struct {
  LamMesh *patches[LAM_N_PAINT_KINDS]; /* in the coordinates of the mesh; NULL for none */
} LamPaint;

static inline LamPaintKind lam_paint_opposite(LamPaintKind kind) {
  return kind ^ 1;
}

/* As a project file names it. */
const char *lam_paint_kind_id(LamPaintKind kind);

LamPaint lam_paint_copy(const LamPaint *paint);
void lam_paint_clear(LamPaint *paint);
gboolean lam_paint_is_empty(const LamPaint *paint);
gboolean lam_paint_equal(const LamPaint *a, const LamPaint *b);

/* Takes @patches, which may be NULL. */
void lam_paint_set(LamPaint *paint, LamPaintKind kind, LamMesh *patches);
/* Adds @more, which lies on another surface. */
void lam_paint_join(LamPaint *paint, const LamPaint *more);

/* What lies on @mesh, which is a part of the surface that was painted. A patch is kept or dropped
 * whole, unless it reaches into @changed. */
LamPaint lam_paint_on_mesh(const LamPaint *paint, const LamMesh *mesh, LamBox3 changed);

/* Patches while they are being worked on. */
typedef struct {
  LamVec3 corners[3];
} LamPatch;

/* A mirror keeps it facing outward. */
LamPatch lam_patch_transformed(LamPatch patch, const LamTransform *transform);

/* An array of LamPatch. @mesh may be NULL. */
GArray *lam_patches_new(const LamMesh *mesh);

/* NULL if there are none. */
LamMesh *lam_patches_to_mesh(const GArray *patches);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(LamPaint, lam_paint_clear)
