/* Writes the core of a 3MF package. */
#pragma once

#include "base/lam-job.h"
#include "formats/lam-zip-writer.h"
#include "mesh/lam-mesh.h"

typedef struct {
  const char *name;
  const LamMesh *mesh;
  LamTransform transform;
  gboolean is_unplaced; /* only its mesh is written, and nothing builds it */
  gboolean is_surface;  /* its mesh need not be closed */
  guint object_id;      /* set by lam_3mf_write(); items with equal meshes share one */
} Lam3mfItem;

/* An unfinished archive, to which entries named *.xml, *.config, *.bin or *.gcode may be added.
 * Coordinates read back exactly, and in the same order. */
LamZipWriter *lam_3mf_write(Lam3mfItem *items, guint count, const LamJob *job, GError **error);
