#include "arrange/lam-plate-grid.h"

#include "machine/lam-machine.h"
#include "process/replay/lam-recorded-parts.h"
#include "viewport/lam-palette.h"
#include "viewport/lam-sketch.h"

#include <glib/gi18n.h>

enum { COLUMNS = 3 };

/* In mm, beyond the area of the bed, as shaders/bed.glsl draws it. */
static const double RIM = 4;

struct LamPlateGrid {
  LamViewport *viewport;
  LamPlanning *planning;
  LamEditor *editor;
  LamBox2 bed;
  guint plate, count;
  guint framed_count; /* the project's plates when the camera was last fitted to their number */
  gboolean holds_still;
  gboolean owes_overview; /* for when the page is shown again */
};

static double aisle_of(const LamPlateGrid *grid) {
  LamVec2 size = lam_box2_size(grid->bed);
  return 2 * RIM + 0.14 * MAX(size.x, size.y);
}

LamVec2 lam_plate_grid_offset(const LamPlateGrid *grid, guint plate) {
  LamVec2 size = lam_box2_size(grid->bed);
  int column = (int)(plate % COLUMNS) - (int)(grid->plate % COLUMNS);
  int row = (int)(plate / COLUMNS) - (int)(grid->plate / COLUMNS);
  return (LamVec2){column * (size.x + aisle_of(grid)), -row * (size.y + aisle_of(grid))};
}

static LamBox2 bed_of(const LamPlateGrid *grid, guint plate) {
  LamVec2 offset = lam_plate_grid_offset(grid, plate);
  return (LamBox2){lam_vec2_add(grid->bed.min, offset), lam_vec2_add(grid->bed.max, offset)};
}

/* Around the plates from @first to before @end, with the height of their parts. */
static LamBox3 bounds_of(const LamPlateGrid *grid, guint first, guint end) {
  const LamProject *layout = lam_planning_get_layout(grid->planning);
  LamBox3 bounds = LAM_BOX3_EMPTY;
  for (guint plate = first; plate < end; plate++) {
    LamBox2 bed = bed_of(grid, plate);
    lam_box3_add(&bounds, (LamVec3){bed.min.x, bed.min.y, 0});
    lam_box3_add(&bounds, (LamVec3){bed.max.x, bed.max.y, 0});
  }
  for (guint i = 0; i < layout->parts->len; i++) {
    const LamPart *part = lam_project_part(layout, i);
    if (part->plate >= first && part->plate < end)
      bounds.max.z = MAX(bounds.max.z, part->height);
  }
  return bounds;
}

static gboolean is_on_show(const LamPlateGrid *grid) {
  return gtk_widget_get_mapped(GTK_WIDGET(grid->viewport));
}

void lam_plate_grid_frame_all(LamPlateGrid *grid) {
  grid->owes_overview = !is_on_show(grid);
  if (is_on_show(grid))
    lam_viewport_frame(grid->viewport, bounds_of(grid, 0, grid->count), NULL);
}

/* Whether the camera looks past the plate on view, or takes in much more than it. */
static gboolean looks_beyond(const LamPlateGrid *grid) {
  LamCamera fitted = *lam_viewport_get_camera(grid->viewport), camera = fitted;
  LamVec2 target = {camera.target.x, camera.target.y};
  lam_camera_fit(&fitted, bounds_of(grid, grid->plate, grid->plate + 1));
  return camera.distance > 1.3 * fitted.distance ||
         !lam_box2_contains(grid->bed, (LamBox2){target, target});
}

static void frame_one(const LamPlateGrid *grid) {
  lam_viewport_frame(grid->viewport, bounds_of(grid, grid->plate, grid->plate + 1), NULL);
}

/* The other pages share the camera, and show one plate. */
static void on_unmap(LamPlateGrid *grid) {
  grid->owes_overview = grid->count > 1 && looks_beyond(grid);
  if (grid->owes_overview)
    frame_one(grid);
}

static void on_map(LamPlateGrid *grid) {
  if (grid->owes_overview)
    lam_plate_grid_frame_all(grid);
}

static void on_loaded(LamPlateGrid *grid) {
  grid->plate = 0;
  grid->framed_count = 1;
}

static gboolean is_in_sight(const LamPlateGrid *grid, guint plate) {
  LamVec2 centre = lam_box2_centre(bed_of(grid, plate));
  LamVec2 pixel = lam_viewport_project(grid->viewport, (LamVec3){centre.x, centre.y, 0});
  LamBox2 view = {.max = lam_viewport_get_camera(grid->viewport)->size};
  return is_on_show(grid) && lam_box2_contains(view, (LamBox2){pixel, pixel});
}

void lam_plate_grid_update(LamPlateGrid *grid) {
  const LamProject *project = lam_editor_get_project(grid->editor);
  guint plate = lam_editor_get_plate(grid->editor), count = lam_project_count_plates(project);
  /* A plate out of sight takes the place on the screen of the one before. */
  if (plate != grid->plate && (grid->holds_still || is_in_sight(grid, plate))) {
    LamVec2 offset = lam_plate_grid_offset(grid, plate);
    lam_viewport_carry_camera(grid->viewport, (LamVec3){-offset.x, -offset.y, 0});
  }
  g_autoptr(LamSettings) settings = lam_plate_settings_of(project, plate);
  grid->bed = lam_machine_bed(settings);
  grid->plate = plate;
  grid->count = MAX(count, lam_project_count_plates(lam_planning_get_layout(grid->planning)));
  if (!grid->holds_still &&
      (count > grid->framed_count || (count < grid->framed_count && looks_beyond(grid))))
    lam_plate_grid_frame_all(grid);
  grid->framed_count = count;
}

LamPlateGrid *lam_plate_grid_new(LamViewport *viewport, LamPlanning *planning) {
  LamPlateGrid *grid = g_new(LamPlateGrid, 1);
  *grid = (LamPlateGrid){.viewport = viewport,
                         .planning = planning,
                         .editor = lam_planning_get_editor(planning),
                         .framed_count = 1};
  g_signal_connect_swapped(viewport, "map", G_CALLBACK(on_map), grid);
  g_signal_connect_swapped(viewport, "unmap", G_CALLBACK(on_unmap), grid);
  g_signal_connect_swapped(grid->editor, "loaded", G_CALLBACK(on_loaded), grid);
  lam_plate_grid_update(grid);
  return grid;
}

void lam_plate_grid_free(LamPlateGrid *grid) {
  g_signal_handlers_disconnect_by_data(grid->viewport, grid);
  g_signal_handlers_disconnect_by_data(grid->editor, grid);
  g_free(grid);
}

void lam_plate_grid_hold_still(LamPlateGrid *grid, gboolean holds) {
  grid->holds_still = holds;
}

guint lam_plate_grid_count(const LamPlateGrid *grid) {
  return grid->count;
}

int lam_plate_grid_find(const LamPlateGrid *grid, LamVec2 point) {
  for (guint plate = 0; plate <= grid->count; plate++)
    if (lam_box2_contains(lam_box2_grow(bed_of(grid, plate), RIM), (LamBox2){point, point}))
      return (int)plate;
  return -1;
}

gboolean lam_plate_grid_pick(const LamPlateGrid *grid, LamRay ray, LamPick *pick) {
  double nearest = INFINITY;
  for (guint plate = 0; plate < grid->count; plate++) {
    LamVec2 offset = lam_plate_grid_offset(grid, plate);
    LamRay own = {lam_vec3_sub(ray.origin, (LamVec3){offset.x, offset.y, 0}), ray.direction};
    LamPick found;
    if (!lam_pick(lam_editor_get_picker(grid->editor), lam_planning_get_layout(grid->planning),
                  plate, own, &found))
      continue;
    double distance = lam_vec3_length(lam_vec3_sub(found.on_bed, own.origin));
    if (distance < nearest) {
      nearest = distance;
      *pick = found;
    }
  }
  return nearest < INFINITY;
}

static gboolean has_error(const LamPlateGrid *grid, guint plate) {
  const LamPlan *plan = lam_planning_get_plan(grid->planning);
  for (guint i = 0; plan && i < plan->problems->len; i++) {
    const LamProblem *problem = &g_array_index(plan->problems, LamProblem, i);
    if (problem->plate == plate && problem->severity == LAM_SEVERITY_ERROR)
      return TRUE;
  }
  return FALSE;
}

static void label(const LamViewPen *pen, LamVec2 point, const char *text, GdkRGBA fill) {
  LamVec3 at = {point.x, point.y, 0};
  if (lam_pen_sees(pen, at))
    lam_pen_label(pen, text, lam_camera_project(pen->camera, at),
                  (LamLabelStyle){.fill = fill, .anchor = {0.5, 0.5}, .is_small = TRUE});
}

static GdkRGBA fill_of(gboolean is_marked) {
  return lam_colour(0x1c71d8, is_marked);
}

void lam_plate_grid_draw_numbers(const LamPlateGrid *grid, const LamViewPen *pen, guint marked) {
  for (guint plate = 0; grid->count > 1 && plate < grid->count; plate++) {
    gboolean faulty = has_error(grid, plate);
    g_autofree char *text =
        g_strdup_printf(faulty ? _("Plate %u has a problem") : _("Plate %u"), plate + 1);
    LamBox2 bed = bed_of(grid, plate);
    label(pen, (LamVec2){lam_box2_centre(bed).x, bed.min.y - aisle_of(grid) / 2}, text,
          faulty ? lam_colour(LAM_RGB_ERROR, 1) : fill_of(plate == marked));
  }
}

void lam_plate_grid_draw_new_plate(const LamPlateGrid *grid, const LamViewPen *pen,
                                   gboolean is_marked) {
  LamVec2 corners[4];
  LamVec3 loop[5];
  lam_box2_corners(bed_of(grid, grid->count), corners);
  for (guint i = 0; i < G_N_ELEMENTS(loop); i++)
    loop[i] = (LamVec3){corners[i % 4].x, corners[i % 4].y, 0};
  lam_pen_trace(pen, loop, G_N_ELEMENTS(loop));
  cairo_set_dash(pen->cr, (double[]){7, 7}, 2, 0);
  lam_pen_stroke(pen, lam_colour(is_marked ? LAM_RGB_PRINTING : 0x8c97a5, 0.9), 1.5);
  cairo_set_dash(pen->cr, NULL, 0, 0);
  /* The corner that is nearest to the other plates is the likeliest to be in sight. */
  label(pen, lam_vec2_lerp(corners[3], corners[1], 0.12), _("New plate"), fill_of(is_marked));
}
