#include "arrange/lam-rubber-band.h"

#include "viewport/lam-sketch.h"

enum { SAMPLED_TRIANGLES = 600 };

/* By separating axes. */
static gboolean touches_triangle(LamBox2 band, const LamVec2 triangle[3]) {
  LamBox2 box = LAM_BOX2_EMPTY;
  LamVec2 corners[4];
  lam_box2_corners(band, corners);
  for (guint i = 0; i < 3; i++) {
    LamVec2 from = triangle[i], edge = lam_vec2_sub(triangle[(i + 1) % 3], from);
    double inward = lam_vec2_cross(edge, lam_vec2_sub(triangle[(i + 2) % 3], from)) < 0 ? -1 : 1;
    guint outside = 0;
    for (guint k = 0; k < 4; k++)
      outside += inward * lam_vec2_cross(edge, lam_vec2_sub(corners[k], from)) < 0;
    if (outside == 4)
      return FALSE;
    lam_box2_add(&box, from);
  }
  return lam_box2_overlaps(band, box);
}

/* @camera is in the coordinates of the part's plate. */
static gboolean touches_part(LamBox2 band, const LamCamera *camera, const LamPart *part) {
  LamBox3 bounds = lam_part_bounds(part);
  LamRay sight = lam_camera_ray(camera, lam_vec2_scale(camera->size, 0.5));
  LamBox2 seen = LAM_BOX2_EMPTY;
  for (guint i = 0; i < 8; i++) {
    LamVec3 corner = {i & 1 ? bounds.max.x : bounds.min.x, i & 2 ? bounds.max.y : bounds.min.y,
                      i & 4 ? bounds.max.z : bounds.min.z};
    if (lam_vec3_dot(lam_vec3_sub(corner, sight.origin), sight.direction) <= 0)
      return FALSE;
    lam_box2_add(&seen, lam_camera_project(camera, corner));
  }
  if (!lam_box2_overlaps(band, seen) || lam_box2_contains(band, seen))
    return lam_box2_overlaps(band, seen);

  const LamMesh *mesh = part->mesh;
  LamTransform to_bed = lam_part_transform(part);
  for (guint i = 0; i < mesh->n_triangles; i += mesh->n_triangles / SAMPLED_TRIANGLES + 1) {
    LamVec2 triangle[3];
    for (guint k = 0; k < 3; k++)
      triangle[k] = lam_camera_project(
          camera, lam_transform_point(&to_bed, mesh->vertices[mesh->triangles[i].v[k]]));
    if (touches_triangle(band, triangle))
      return TRUE;
  }
  return FALSE;
}

GArray *lam_rubber_band_find(LamBox2 band, const LamCamera *camera, LamPlanning *planning,
                             const LamPlateGrid *grid) {
  const LamProject *layout = lam_planning_get_layout(planning);
  guint first = lam_editor_get_plate(lam_planning_get_editor(planning));
  GArray *ids = g_array_new(FALSE, FALSE, sizeof(guint));
  for (guint step = 0; ids->len == 0 && step < lam_plate_grid_count(grid); step++) {
    guint plate = (first + step) % lam_plate_grid_count(grid);
    LamVec2 offset = lam_plate_grid_offset(grid, plate);
    LamCamera own = *camera;
    own.target = lam_vec3_sub(own.target, (LamVec3){offset.x, offset.y, 0});
    for (guint i = 0; i < layout->parts->len; i++) {
      const LamPart *part = lam_project_part(layout, i);
      if (part->plate == plate && touches_part(band, &own, part))
        g_array_append_val(ids, part->id);
    }
  }
  return ids;
}
