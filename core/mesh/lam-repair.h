/* Mends the usual faults of meshes. */
#pragma once

#include "base/lam-job.h"
#include "mesh/lam-mesh.h"

/* What was found. */
typedef struct {
  guint merged_vertices, junctions, repeated_triangles, flipped_triangles, holes, inside_out_shells;
  guint open_edges;  /* that remain */
  gboolean overlaps; /* such shells are left as they are, since sections unite them */
} LamRepairs;

/* The mended mesh, which is @mesh itself if that is sound. @surface, unless NULL, receives it as it
 * was before any hole was filled, and so with an open surface facing as it did. Fails only when
 * cancelled. */
LamMesh *lam_mesh_repair(const LamMesh *mesh, LamRepairs *repairs, LamMesh **surface,
                         const LamJob *job, GError **error);

/* Adds a newly allocated sentence to @notes for each kind of fault. */
void lam_repairs_describe(const LamRepairs *repairs, GPtrArray *notes);
