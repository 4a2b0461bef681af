/* Distances and angles between the points and faces of surfaces. All is on the bed, in mm. */
#pragma once

#include "mesh/lam-surface.h"

typedef enum { LAM_DATUM_POINT, LAM_DATUM_FLAT, LAM_DATUM_ROUND } LamDatumKind;

/* What is measured from. */
typedef struct {
  LamDatumKind kind;
  LamVec3 point;     /* for a round face, on its axis */
  LamVec3 direction; /* the outward normal, or the axis */
  double diameter;
  gboolean is_hole, is_corner;
} LamDatum;

/* The corner within @reach of @point, else the place on an edge, else @point itself. @point is on
 * @triangle of @surface, as @to_bed places it. */
LamDatum lam_datum_point(const LamSurface *surface, const LamTransform *to_bed, guint triangle,
                         LamVec3 point, double reach);

/* The round or flat face there. @face receives its triangles, in the surface's coordinates. */
LamDatum lam_datum_face(const LamSurface *surface, const LamTransform *to_bed, guint triangle,
                        LamVec3 point, LamMesh **face);

typedef struct {
  gboolean is_angle; /* they are not parallel, and have no distance */
  double degrees;    /* between two flat faces, the angle inside the corner that they would make */
  LamVec3 from, to;  /* the distance lies between these */
} LamMeasurement;

LamMeasurement lam_measure(const LamDatum *a, const LamDatum *b);
