#include "machine/lam-bed-shape.h"

#include "base/lam-error.h"
#include "base/lam-number.h"
#include "geometry/lam-region.h"
#include "machine/lam-machine.h"

#include <glib/gi18n-lib.h>

/* A round bed is the inscribed polygon whose sides face the packer's directions. */
enum { ROUND_SIDES = 32, MAX_CORNERS = 1000 };

/* Slicers write the corners of a circle with exponents, like 6.1e-15. */
static gboolean parse_coordinate(char *text, double *value) {
  char *end = NULL;
  *value = g_ascii_strtod(g_strstrip(text), &end);
  return *text && !*end && isfinite(*value);
}

GArray *lam_corners_parse(const char *text) {
  g_autoptr(GArray) corners = g_array_new(FALSE, FALSE, sizeof(LamVec2));
  g_auto(GStrv) words = g_strsplit(text, ",", MAX_CORNERS);
  for (guint i = 0; words[i]; i++) {
    g_auto(GStrv) pair = g_strsplit(words[i], "x", 2);
    LamVec2 corner;
    if (!pair[0] || !pair[1] || !parse_coordinate(pair[0], &corner.x) ||
        !parse_coordinate(pair[1], &corner.y) || lam_vec2_length(corner) > 9000)
      return NULL;
    g_array_append_val(corners, corner);
  }
  return g_steal_pointer(&corners);
}

static void add_keep_out(LamBedShape *bed, const LamVec2 *points, guint count) {
  g_autoptr(LamHull) hull = lam_hull_new(points, count);
  if (lam_hull_area(hull) > 0.01)
    g_ptr_array_add(bed->keep_outs, g_steal_pointer(&hull));
}

/* All of the box to the right of the line from @from to @to. */
static void keep_out_beyond(LamBedShape *bed, LamVec2 from, LamVec2 to) {
  LamVec2 corners[4], points[8], along = lam_vec2_sub(to, from);
  lam_box2_corners(bed->box, corners);
  guint count = 0;
  for (guint i = 0; i < 4; i++) {
    double side = lam_vec2_cross(along, lam_vec2_sub(corners[i], from));
    double next_side = lam_vec2_cross(along, lam_vec2_sub(corners[(i + 1) % 4], from));
    if (side <= 0)
      points[count++] = corners[i];
    if (side * next_side < 0)
      points[count++] = lam_vec2_lerp(corners[i], corners[(i + 1) % 4], side / (side - next_side));
  }
  add_keep_out(bed, points, count);
}

static LamPaths *region_of(const LamVec2 *points, guint count) {
  g_autoptr(LamPaths) loop = lam_paths_new();
  for (guint i = 0; i < count; i++)
    lam_paths_push(loop, lam_point_from_mm(points[i]));
  lam_paths_end(loop, 3);
  return lam_region_from_loops(loop, LAM_FILL_NONZERO);
}

/* A bay in the outline counts with its whole hull. */
static void keep_out_around(LamBedShape *bed, const LamVec2 *points, guint count) {
  g_autoptr(LamHull) hull = lam_hull_new(points, count);
  for (guint i = 0; i < hull->count; i++)
    keep_out_beyond(bed, hull->points[i], hull->points[(i + 1) % hull->count]);
  if (hull->count == count)
    return;
  g_autoptr(LamPaths) whole = region_of(hull->points, hull->count);
  g_autoptr(LamPaths) outline = region_of(points, count);
  g_autoptr(LamPaths) rest = lam_region_subtract(whole, outline);
  g_autoptr(GPtrArray) bays = lam_region_islands(rest);
  for (guint i = 0; i < bays->len; i++) {
    g_autoptr(LamHull) bay = lam_hull_of_paths(bays->pdata[i]);
    add_keep_out(bed, bay->points, bay->count);
  }
}

static gboolean read_outline(LamBedShape *bed, const char *text) {
  if (g_str_equal(text, "round")) {
    LamVec2 points[ROUND_SIDES], centre = lam_box2_centre(bed->box), size = lam_box2_size(bed->box);
    for (guint i = 0; i < ROUND_SIDES; i++) {
      LamVec2 way = lam_direction((i + 0.5) * 360 / ROUND_SIDES);
      points[i] = (LamVec2){centre.x + way.x * size.x / 2, centre.y + way.y * size.y / 2};
    }
    keep_out_around(bed, points, ROUND_SIDES);
    return TRUE;
  }
  g_autoptr(GArray) corners = lam_corners_parse(text);
  if (corners && corners->len >= 3)
    keep_out_around(bed, &g_array_index(corners, LamVec2, 0), corners->len);
  return corners && (corners->len == 0 || corners->len >= 3);
}

/* A polygon may join several zones by edges that it retraces. */
static void keep_out_inside(LamBedShape *bed, const LamVec2 *points, guint count) {
  g_autoptr(LamPaths) region = region_of(points, count);
  g_autoptr(GPtrArray) islands = lam_region_islands(region);
  for (guint i = 0; i < islands->len; i++) {
    g_autoptr(LamHull) hull = lam_hull_of_paths(islands->pdata[i]);
    add_keep_out(bed, hull->points, hull->count);
  }
}

static gboolean read_zones(LamBedShape *bed, const char *text) {
  g_auto(GStrv) zones = g_strsplit(text, ";", MAX_CORNERS);
  for (guint i = 0; zones[i]; i++) {
    g_autoptr(GArray) corners = lam_corners_parse(g_strstrip(zones[i]));
    if (!corners || corners->len == 1)
      return FALSE;
    if (corners->len == 2) {
      LamVec2 a = g_array_index(corners, LamVec2, 0), b = g_array_index(corners, LamVec2, 1);
      g_array_append_vals(corners, (LamVec2[]){{a.x, b.y}, {b.x, a.y}}, 2);
    }
    if (corners->len > 4)
      keep_out_inside(bed, &g_array_index(corners, LamVec2, 0), corners->len);
    else if (corners->len > 0)
      add_keep_out(bed, &g_array_index(corners, LamVec2, 0), corners->len);
  }
  return TRUE;
}

GPtrArray *lam_zones_parse(const char *text) {
  g_autoptr(GPtrArray) zones = g_ptr_array_new_with_free_func((GDestroyNotify)lam_hull_free);
  return read_zones(&(LamBedShape){.keep_outs = zones}, text) ? g_steal_pointer(&zones) : NULL;
}

static LamBedShape *read_bed(const LamSettings *settings, const char **unread) {
  LamBedShape *bed = g_new(LamBedShape, 1);
  *bed = (LamBedShape){.box = lam_machine_bed(settings),
                       .keep_outs = g_ptr_array_new_with_free_func((GDestroyNotify)lam_hull_free)};
  if (!read_outline(bed, settings->bed_shape))
    *unread = "bed_shape";
  if (!read_zones(bed, settings->keep_out_zones))
    *unread = "keep_out_zones";
  return bed;
}

LamBedShape *lam_bed_shape_new(const LamSettings *settings) {
  const char *unread = NULL;
  return read_bed(settings, &unread);
}

LamBedShape *lam_bed_shape_parse(const LamSettings *settings, GError **error) {
  const char *unread = NULL;
  g_autoptr(LamBedShape) bed = read_bed(settings, &unread);
  guint count = bed->keep_outs->len;
  if (!read_zones(bed, settings->changer_keep_outs))
    unread = "changer_keep_outs";
  g_ptr_array_set_size(bed->keep_outs, (int)count);
  if (!unread)
    return g_steal_pointer(&bed);
  lam_fail(error, LAM_ERROR_INVALID_SETTING, _("%s needs corners like “0x0, 200x0, 100x180”"),
           unread);
  return NULL;
}

void lam_bed_shape_free(LamBedShape *bed) {
  g_ptr_array_unref(bed->keep_outs);
  g_free(bed);
}

gboolean lam_bed_shape_holds(const LamBedShape *bed, const LamHull *hull) {
  LamBox2 box = lam_hull_bounds(hull);
  for (guint i = 0; i < bed->keep_outs->len; i++)
    if (lam_box2_overlaps(box, lam_hull_bounds(bed->keep_outs->pdata[i])) &&
        lam_hull_distance(hull, bed->keep_outs->pdata[i]) == 0)
      return FALSE;
  return lam_box2_contains(lam_box2_grow(bed->box, 1e-3), box);
}

void lam_settings_keep_out(LamSettings *settings, const char *zones) {
  g_autofree char *all = g_strconcat(settings->keep_out_zones, ";", zones, NULL);
  lam_settings_set(settings, "keep_out_zones", all, NULL);
}
