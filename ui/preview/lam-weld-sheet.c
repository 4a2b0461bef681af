#include "preview/lam-weld-sheet.h"

#include "mesh/lam-polygon.h"
#include "viewport/lam-palette.h"

typedef struct {
  LamVec3 corners[3];
  GdkRGBA colour;
  guint key;
} Face;

typedef struct {
  LamVec3 from, to;
  LamLineStyle stroke;
  guint key;
} Edge;

/* One part's share of a sheet. */
typedef struct {
  LamWeldSheet *sheet;
  LamPlacement placement;
  LamVec2 turn;
  double z;
} Pen;

GdkRGBA lam_weld_cell_colour(LamWeldCell cell) {
  static const guint colours[] = {[LAM_WELD_CELL_STOCK] = LAM_RGB_STOCK,
                                  [LAM_WELD_CELL_SOUND] = 0x86b7f0,
                                  [LAM_WELD_CELL_VOID] = LAM_RGB_ERROR,
                                  [LAM_WELD_CELL_OVERLAP] = 0xf6c12d};
  return lam_colour(colours[cell], 1);
}

GdkRGBA lam_weld_height_colour(guint band) {
  static const guint colours[LAM_N_WELD_HEIGHT_BANDS] = {0x1c4fa0, 0x8fb6e8, 0xa6e39a, 0xf7b866,
                                                         0xb8341c};
  return lam_colour(colours[band], 1);
}

GdkRGBA lam_weld_path_colour(void) {
  return lam_colour(0x3d4653, 1);
}

GdkRGBA lam_weld_unsplit_colour(void) {
  return lam_weld_cell_colour(LAM_WELD_CELL_STOCK);
}

static LamVec3 place(const Pen *pen, LamVec2 point) {
  LamVec2 at = lam_place(pen->placement, pen->turn, point);
  return (LamVec3){at.x, at.y, pen->z};
}

static void trace(const Pen *pen, const LamWeldRegion *region, LamLineStyle stroke) {
  for (guint i = 0; i < lam_weld_region_segments(region); i++) {
    Edge edge = {.from = place(pen, lam_weld_region_point(region, i)),
                 .to = place(pen, lam_weld_region_point(region, i + 1)),
                 .stroke = stroke,
                 .key = LAM_SHEET_PATH};
    g_array_append_val(pen->sheet->edges, edge);
  }
}

static void outline(const Pen *pen, const LamPaths *loops, LamLineStyle stroke) {
  for (guint k = 0; k < loops->count; k++) {
    LamPath loop = lam_paths_get(loops, k);
    for (guint i = 0, before = loop.count - 1; i < loop.count; before = i++) {
      Edge edge = {.from = place(pen, lam_point_to_mm(loop.points[before])),
                   .to = place(pen, lam_point_to_mm(loop.points[i])),
                   .stroke = stroke,
                   .key = LAM_SHEET_PIECES};
      g_array_append_val(pen->sheet->edges, edge);
    }
  }
}

static void fill_loop(const Pen *pen, LamPath loop, GdkRGBA colour) {
  g_autofree LamVec3 *vertices = g_new(LamVec3, loop.count);
  g_autofree guint32 *corners = g_new(guint32, loop.count);
  for (guint i = 0; i < loop.count; i++) {
    vertices[i] = place(pen, lam_point_to_mm(loop.points[i]));
    corners[i] = i;
  }
  g_autoptr(GArray) triangles = g_array_new(FALSE, FALSE, sizeof(LamTriangle));
  lam_polygon_triangulate(vertices, corners, loop.count, triangles);
  for (guint i = 0; i < triangles->len; i++) {
    const guint32 *v = g_array_index(triangles, LamTriangle, i).v;
    Face face = {{vertices[v[0]], vertices[v[1]], vertices[v[2]]}, colour, LAM_SHEET_PIECES};
    g_array_append_val(pen->sheet->faces, face);
  }
}

/* The cells from @first up to but without @end, all in one row. */
static void fill_run(const Pen *pen, const LamRaster *raster, gsize first, gsize end,
                     GdkRGBA colour, guint key) {
  LamVec2 corners[4];
  lam_box2_corners(
      lam_box2_grow((LamBox2){lam_raster_point(raster, first), lam_raster_point(raster, end - 1)},
                    raster->cell / 2),
      corners);
  for (guint i = 1; i < 3; i++) {
    Face face = {
        {place(pen, corners[0]), place(pen, corners[i]), place(pen, corners[i + 1])}, colour, key};
    g_array_append_val(pen->sheet->faces, face);
  }
}

typedef struct {
  const Pen *pen;
  LamRaster raster;
} Hatching;

static void fill_unsplit_run(gsize first, gsize end, gpointer data) {
  const Hatching *hatching = data;
  if (end > first)
    fill_run(hatching->pen, &hatching->raster, first, end, lam_weld_unsplit_colour(),
             LAM_SHEET_UNSPLIT);
}

static void add_pieces(const Pen *pen, const LamWeldRegion *region, LamWeldBead bead) {
  /* The stock may have holes, which rows of cells cope with. */
  Hatching hatching = {pen, lam_raster(lam_paths_bounds(region->stock), bead.width / 24, 4e6)};
  lam_raster_region(&hatching.raster, region->stock, fill_unsplit_run, &hatching);
  pen->sheet->unsplit += region->pieces->count == 0;
  for (guint i = 0; i < region->pieces->count; i++)
    fill_loop(pen, lam_paths_get(region->pieces, i), lam_part_colour(++pen->sheet->pieces));
  outline(pen, region->pieces, (LamLineStyle){.colour = lam_colour(0xffffff, 1), .pixels = 1.5F});
}

static void add_map(const Pen *pen, const LamWeldLayer *layer, LamWeldBead bead) {
  g_autoptr(LamWeldMap) map = lam_weld_map_new(layer, bead);
  gsize size = lam_raster_size(&map->raster), columns = (gsize)map->raster.columns;
  for (gsize first = 0, end = 1; first < size; first = end++) {
    while (end % columns != 0 && map->cells[end] == map->cells[first])
      end++;
    if (map->cells[first] != LAM_WELD_CELL_EMPTY)
      fill_run(pen, &map->raster, first, end, lam_weld_cell_colour(map->cells[first]),
               map->cells[first]);
  }
  pen->sheet->void_mm2 += map->void_mm2;
  pen->sheet->overlap_mm2 += map->overlap_mm2;
}

static guint band_of(const LamWeldSheet *sheet, double error) {
  guint band = 0;
  while (band + 1 < LAM_N_WELD_HEIGHT_BANDS && error > sheet->band_edges[band])
    band++;
  return band;
}

static void add_heights(const Pen *pen, const LamWeldHeights *heights) {
  LamWeldSheet *sheet = pen->sheet;
  const GArray *surface = heights->layers->pdata[sheet->layer];
  const LamWeldHeight *cells = (LamWeldHeight *)(gpointer)surface->data;
  for (guint i = 0, first = 0; i < surface->len; i++) {
    guint band = band_of(sheet, cells[i].error);
    sheet->lowest = MIN(sheet->lowest, cells[i].error);
    sheet->highest = MAX(sheet->highest, cells[i].error);
    if (i + 1 < surface->len && cells[i + 1].cell == cells[i].cell + 1 &&
        band_of(sheet, cells[i + 1].error) == band)
      continue;
    fill_run(pen, &heights->raster, cells[first].cell, cells[i].cell + 1,
             lam_weld_height_colour(band), band);
    first = i + 1;
  }
}

LamWeldSheet *lam_weld_sheet_new(const LamWeldProgram *weld, guint layer, LamWeldShow show) {
  LamWeldSheet *sheet = g_new(LamWeldSheet, 1);
  *sheet = (LamWeldSheet){.show = show,
                          .layer = layer,
                          .faces = g_array_new(FALSE, FALSE, sizeof(Face)),
                          .edges = g_array_new(FALSE, FALSE, sizeof(Edge))};
  static const double edges[] = {-LAM_WELD_UNEVEN, -0.15, 0.15, LAM_WELD_UNEVEN};
  for (guint i = 0; i < G_N_ELEMENTS(edges); i++)
    sheet->band_edges[i] = edges[i] * weld->program->settings->weld_layer_height;
  for (const LamPlacedWeld *part = weld->parts; part < weld->parts + weld->n_parts; part++) {
    if (layer >= part->welded->n_layers)
      continue;
    const LamWeldLayer *own = &part->welded->layers[layer];
    Pen pen = {.sheet = sheet,
               .placement = part->placement,
               .turn = lam_direction(part->placement.degrees),
               .z = own->z + weld->program->settings->z_offset};
    if (show == LAM_WELD_SHOW_MAP)
      add_map(&pen, own, part->welded->bead);
    if (show == LAM_WELD_SHOW_HEIGHTS)
      add_heights(&pen, weld->heights->pdata[part - weld->parts]);
    for (guint i = 0; i < own->regions->len; i++) {
      if (show == LAM_WELD_SHOW_PIECES)
        add_pieces(&pen, lam_weld_layer_region(own, i), part->welded->bead);
      trace(&pen, lam_weld_layer_region(own, i),
            (LamLineStyle){.colour = lam_weld_path_colour(),
                           .pixels = show == LAM_WELD_SHOW_PIECES ? 1.5F : 1});
    }
  }
  return sheet;
}

void lam_weld_sheet_free(LamWeldSheet *sheet) {
  g_array_unref(sheet->faces);
  g_array_unref(sheet->edges);
  g_free(sheet);
}

void lam_weld_sheet_sketch(const LamWeldSheet *sheet, const guint8 *hidden, LamSketch *sketch) {
  for (guint i = 0; i < sheet->faces->len; i++) {
    const Face *face = &g_array_index(sheet->faces, Face, i);
    if (!hidden[face->key])
      lam_sketch_triangle(sketch, face->corners[0], face->corners[1], face->corners[2],
                          face->colour);
  }
  for (guint i = 0; i < sheet->edges->len; i++) {
    const Edge *edge = &g_array_index(sheet->edges, Edge, i);
    if (!hidden[edge->key])
      lam_sketch_line(sketch, edge->from, edge->to, edge->stroke);
  }
}
