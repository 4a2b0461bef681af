/* The faces of a surface as a maker sees them, which a mesh has only as triangles. Each function
 * judges the surface as @to_bed places it, and returns an array of guint: the triangles that hang
 * together with @start, which comes first. */
#pragma once

#include "mesh/lam-surface.h"

/* A sharper bend between two triangles is an edge. The cosine of 31 degrees, so that a circle may
 * have as few as twelve sides. */
#define LAM_EDGE_COSINE 0.857

/* The outward unit normal. */
LamVec3 lam_surface_normal(const LamSurface *surface, const LamTransform *to_bed, guint triangle);

GArray *lam_surface_flat_face(const LamSurface *surface, const LamTransform *to_bed, guint start);

/* Up to the edges. */
GArray *lam_surface_smooth_face(const LamSurface *surface, const LamTransform *to_bed, guint start);

/* Above the bed, what leans out by more than @degrees from upright. If @start does not, it is the
 * smooth face, but only as far as that faces down where @start does. */
GArray *lam_surface_overhang(const LamSurface *surface, const LamTransform *to_bed, guint start,
                             double degrees);

/* What curves smoothly about the unit vector @axis, between sides no wider than @widest. */
GArray *lam_surface_round_face(const LamSurface *surface, const LamTransform *to_bed, guint start,
                               LamVec3 axis, double widest);

/* The width of @triangle across @axis. */
double lam_surface_width(const LamSurface *surface, const LamTransform *to_bed, guint triangle,
                         LamVec3 axis);
