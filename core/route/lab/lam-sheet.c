#include "route/lab/lam-sheet.h"

#include "base/lam-error.h"
#include "base/lam-file.h"
#include "base/lam-text.h"
#include "route/lab/lam-image.h"
#include "route/lab/lam-printed-paths.h"
#include "route/lam-tsplib.h"

#include <glib/gi18n-lib.h>

#define MAX_FILE_BYTES ((gsize)256 << 20)

static LamSheet *sheet_new(LamSheetKind kind, const char *name, guint count) {
  LamSheet *sheet = g_atomic_rc_box_new(LamSheet);
  *sheet = (LamSheet){kind, lam_text_one_line(name), count, LAM_BOX2_EMPTY};
  return sheet;
}

static void sheet_clear(gpointer data) {
  LamSheet *sheet = data;
  g_free(sheet->name);
  g_free(sheet->points);
  g_free(sheet->weights);
  g_free(sheet->row_starts);
  lam_paths_free(sheet->paths);
  g_free(sheet->stops);
  g_free(sheet->parents);
}

LamSheet *lam_sheet_ref(const LamSheet *sheet) {
  return g_atomic_rc_box_acquire((LamSheet *)sheet);
}

void lam_sheet_unref(LamSheet *sheet) {
  g_atomic_rc_box_release_full(sheet, sheet_clear);
}

/* Of the squared distance between two cities, what their x coordinates leave unexplained. */
static double residue(const LamSheet *sheet, guint a, guint b) {
  double whole = sheet->weights[(gsize)a * sheet->count + b];
  double across = sheet->points[a].x - sheet->points[b].x;
  return MAX(whole * whole - across * across, 0);
}

static guint farthest_from(const LamSheet *sheet, guint city) {
  guint best = city;
  for (guint i = 0; i < sheet->count; i++)
    if (residue(sheet, city, i) > residue(sheet, city, best))
      best = i;
  return best;
}

/* Points for a table that has none, by FastMap: each axis runs between two cities far apart, and
 * the law of cosines places the rest along it. */
static void lay_out_table(LamSheet *sheet) {
  sheet->points = g_new0(LamVec2, sheet->count);
  for (int axis = 0; axis < 2; axis++) {
    guint a = farthest_from(sheet, 0), b = farthest_from(sheet, a);
    double span = residue(sheet, a, b);
    for (guint i = 0; i < sheet->count && span > 0; i++)
      sheet->points[i].y = (residue(sheet, a, i) + span - residue(sheet, b, i)) / (2 * sqrt(span));
    for (guint i = 0; i < sheet->count && axis == 0; i++)
      sheet->points[i] = (LamVec2){sheet->points[i].y, 0};
  }
}

static LamSheet *sheet_of_cities(const char *name, LamTsplib *tsplib) {
  LamSheet *sheet = sheet_new(LAM_SHEET_CITIES, name, tsplib->count);
  sheet->points = g_steal_pointer(&tsplib->points);
  sheet->weights = g_steal_pointer(&tsplib->weights);
  sheet->gauge = tsplib->gauge;
  sheet->metric = tsplib->metric;
  if (!sheet->points)
    lay_out_table(sheet);
  for (guint i = 0; i < sheet->count; i++)
    lam_box2_add(&sheet->bounds, sheet->points[i]);
  return sheet;
}

static LamSheet *sheet_of_pixels(const char *name, const LamBitmap *bitmap, guint count) {
  LamSheet *sheet = sheet_new(LAM_SHEET_PIXELS, name, count);
  sheet->points = g_new(LamVec2, count);
  sheet->n_rows = bitmap->height;
  sheet->row_starts = g_new0(guint, sheet->n_rows + 1);
  for (int y = 0, next = 0; y < bitmap->height; y++) {
    for (int x = 0; x < bitmap->width; x++) {
      if (!lam_bitmap_get(bitmap, x, y))
        continue;
      sheet->points[next] = (LamVec2){x, y};
      lam_box2_add(&sheet->bounds, sheet->points[next++]);
    }
    sheet->row_starts[y + 1] = next;
  }
  sheet->bounds = lam_box2_grow(sheet->bounds, 0.5);
  return sheet;
}

/* Empties @tree. All are loops if @closed is NULL. Home is the corner of least x and y if @home
 * is NULL. */
static LamSheet *sheet_of_contours(const char *name, LamContourTree *tree, const guint8 *closed,
                                   const LamVec2 *home, GError **error) {
  if (tree->loops->count == 0) {
    lam_fail(error, LAM_ERROR_IMPOSSIBLE, _("the layer is empty"));
    return NULL;
  }
  LamSheet *sheet = sheet_new(LAM_SHEET_CONTOURS, name, tree->loops->count);
  sheet->paths = g_steal_pointer(&tree->loops);
  sheet->parents = g_steal_pointer(&tree->parents);
  sheet->stops = g_new(LamRouteStop, sheet->count);
  for (guint i = 0; i < sheet->count; i++)
    sheet->stops[i] = (LamRouteStop){lam_paths_get(sheet->paths, i),
                                     !closed || closed[i] ? LAM_STOP_LOOP : LAM_STOP_STROKE};
  sheet->bounds = lam_paths_bounds(sheet->paths);
  sheet->home.point = lam_point_from_mm(home ? *home : sheet->bounds.min);
  lam_box2_add(&sheet->bounds, lam_point_to_mm(sheet->home.point));
  return sheet;
}

LamSheet *lam_sheet_from_bitmap(const char *name, const LamBitmap *bitmap, LamImageUse use,
                                GError **error) {
  guint count = 0;
  for (gsize i = 0; i < (gsize)bitmap->width * bitmap->height; i++)
    count += bitmap->pixels[i];

  LamSheet *sheet = NULL;
  if (count == 0) {
    lam_fail(error, LAM_ERROR_INVALID_FILE, _("no pixel of the image is set"));
  } else if (use == LAM_IMAGE_CONTOURS) {
    g_autoptr(LamContourTree) tree = lam_bitmap_trace(bitmap, error);
    LamVec2 bottom_left = {-0.5, bitmap->height - 0.5};
    sheet = tree ? sheet_of_contours(name, tree, NULL, &bottom_left, error) : NULL;
  } else if (count > LAM_MAX_SET_PIXELS) {
    lam_fail(error, LAM_ERROR_LIMIT,
             _("over %u million pixels are set; shrink the image, or route its contours"),
             LAM_MAX_SET_PIXELS / 1000000);
  } else {
    sheet = sheet_of_pixels(name, bitmap, count);
  }
  if (sheet)
    sheet->is_image = TRUE;
  return sheet;
}

LamSheet *lam_sheet_from_region(const char *name, const LamPaths *region, GError **error) {
  g_autoptr(LamContourTree) tree = lam_contour_tree_new(region);
  return sheet_of_contours(name, tree, NULL, NULL, error);
}

LamSheet *lam_sheet_from_moves(const char *name, LamPosition from, const LamMove *moves,
                               guint count, GError **error) {
  g_autoptr(GByteArray) closed = g_byte_array_new();
  g_autoptr(LamContourTree) tree = lam_printed_paths(from, moves, count, closed);
  return sheet_of_contours(name, tree, closed->data, NULL, error);
}

static LamSheet *parse(const char *name, GBytes *bytes, const LamLabOptions *options,
                       GError **error) {
  if (!lam_image_recognise(bytes)) {
    g_autoptr(LamTsplib) tsplib = lam_tsplib_parse(bytes, error);
    return tsplib ? sheet_of_cities(name, tsplib) : NULL;
  }
  const double *values = options->values;
  g_autofree LamBitmap *bitmap =
      lam_bitmap_parse(bytes, (LamInk)values[LAM_LAB_INK], (guint)values[LAM_LAB_THRESHOLD], error);
  return bitmap ? lam_sheet_from_bitmap(name, bitmap, (LamImageUse)values[LAM_LAB_IMAGE], error)
                : NULL;
}

LamSheet *lam_sheet_read(const char *path, const LamLabOptions *options, GError **error) {
  g_autoptr(GBytes) bytes = lam_file_read(path, MAX_FILE_BYTES, error);
  if (!bytes)
    return NULL;
  g_autofree char *name = g_filename_display_basename(path);
  LamSheet *sheet = parse(name, bytes, options, error);
  if (!sheet)
    lam_file_prefix_error(error, path);
  return sheet;
}

guint lam_sheet_pixel(const LamSheet *sheet, int x, int y) {
  if (y < 0 || (guint)y >= sheet->n_rows)
    return LAM_NO_NODE;
  guint first = sheet->row_starts[y], end = sheet->row_starts[y + 1];
  while (first < end) {
    guint middle = (first + end) / 2;
    if (sheet->points[middle].x == x)
      return middle;
    if (sheet->points[middle].x < x)
      first = middle + 1;
    else
      end = middle;
  }
  return LAM_NO_NODE;
}

gboolean lam_sheet_check_metric(const LamSheet *sheet, LamMetric metric, GError **error) {
  if (metric == LAM_METRIC_DISTANCE ||
      (sheet->gauge != LAM_GAUGE_TABLE && sheet->gauge != LAM_GAUGE_GEO))
    return TRUE;
  return lam_fail(error, LAM_ERROR_IMPOSSIBLE,
                  _("%s has no axes to take time or energy from; choose distance"), sheet->name);
}

char *lam_sheet_describe(const LamSheet *sheet) {
  guint count = sheet->count;
  if (sheet->kind == LAM_SHEET_CITIES)
    return g_strdup_printf(g_dngettext(GETTEXT_PACKAGE, "%u city", "%u cities", count), count);
  if (sheet->kind == LAM_SHEET_PIXELS)
    return g_strdup_printf(g_dngettext(GETTEXT_PACKAGE, "%u pixel", "%u pixels", count), count);
  return g_strdup_printf(g_dngettext(GETTEXT_PACKAGE, "%u path", "%u paths", count), count);
}
