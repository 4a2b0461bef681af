/* Finds the ways of standing a part that need least support. */
#pragma once

#include "base/lam-job.h"
#include "base/lam-settings.h"
#include "mesh/lam-mesh.h"

/* One way to stand. */
typedef struct {
  LamVec2 tilt;        /* degrees about X and then Y, after scaling */
  double overhang_mm2; /* off the bed, and leaning past 45° or a lower support_angle */
  double base_mm2;     /* on the bed */
  double height;
  gboolean firm; /* it has a real base, with its centre of mass well inside */

  /* Filled in by lam_rest_measure(). */
  double support_mm3; /* of plastic */
  double seconds;
} LamRest;

/* The tilt that points the unit vector @down at the bed. */
LamVec2 lam_tilt_for(LamVec3 down);

/* An array of up to @most LamRest for @mesh scaled by @scale, best first: firm ones by overhang,
 * and among near equals by how little support and how large a base they have. Those that do not
 * fit the machine are left out, so it may be empty. Fails only when cancelled. */
GArray *lam_orient(const LamMesh *mesh, LamVec3 scale, const LamSettings *settings, guint most,
                   const LamJob *job, GError **error);

/* Slices the part as it would stand, with supports even if @settings has none. */
gboolean lam_rest_measure(LamRest *rest, const LamMesh *mesh, LamVec3 scale,
                          const LamSettings *settings, const LamJob *job, GError **error);

/* @scale, then @tilt, then onto Z0 with the centre of the box over the origin. @height may be NULL.
 */
LamTransform lam_standing_transform(const LamMesh *mesh, LamVec3 scale, LamVec2 tilt,
                                    double *height);
