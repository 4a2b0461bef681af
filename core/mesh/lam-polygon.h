/* Polygons in space, as the faces of files and the rims of holes. */
#pragma once

#include "mesh/lam-mesh.h"

/* Appends @count - 2 LamTriangle, wound as the polygon is. The polygon may be concave and need not
 * be flat. One that crosses itself, or has thousands of corners, gets triangles that overlap with
 * opposite windings, which enclose the same solid. */
void lam_polygon_triangulate(const LamVec3 *vertices, const guint32 *corners, guint count,
                             GArray *triangles);
