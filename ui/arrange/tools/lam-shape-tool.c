#include "arrange/tools/lam-modifier-window.h"
#include "arrange/tools/lam-part-marks.h"
#include "arrange/tools/lam-shape-card.h"
#include "arrange/tools/lam-shape-names.h"
#include "arrange/tools/lam-tool-card.h"
#include "arrange/tools/lam-tool-edits.h"
#include "arrange/tools/lam-tools.h"
#include "mesh/lam-space.h"
#include "viewport/lam-palette.h"

#include <glib/gi18n.h>

static const char NUDGE[] = "nudge-volume";

enum { KNOB_PIXELS = 5, N_KNOBS = 6 };

typedef enum { DRAG_NONE, DRAG_MOVE, DRAG_RAISE, DRAG_SIZE } Drag;

typedef struct {
  LamToolView view;
  LamShapeCard card;
  GSimpleAction *add;
  LamWorker *worker; /* that makes the edits */
  gboolean showing;  /* widgets are being set, not used */
  guint part_id;
  guint chosen;       /* the index of a volume; past the end for the last */
  LamVolume *pending; /* the chosen one as it is being dragged, or until the worker is done */

  guint settling; /* an idle source */

  Drag drag;
  gboolean has_moved;
  LamVolumePlace start;
  LamPlane grabbed; /* where, and in which plane it moves */
  guint knob;
} ShapeTool;

static const LamVolume *volume_at(const LamPart *part, guint index) {
  return part->volumes->pdata[index];
}

/* G_MAXUINT if @part has only solids. */
static guint chosen_index(const ShapeTool *tool, const LamPart *part) {
  guint last = G_MAXUINT;
  for (guint i = 0; part && i < part->volumes->len && (last == G_MAXUINT || i <= tool->chosen); i++)
    last = volume_at(part, i)->kind == LAM_VOLUME_SOLID ? last : i;
  return last;
}

static const LamVolume *chosen_volume(const ShapeTool *tool, const LamPart *part) {
  guint index = chosen_index(tool, part);
  return !part || index == G_MAXUINT ? NULL
         : tool->pending             ? tool->pending
                                     : volume_at(part, index);
}

static LamTransform box_of(const LamVolume *volume, const LamPart *part) {
  return lam_transform_then(lam_volume_frame(volume), lam_part_transform(part));
}

/* From the middle of the unit cube to that of one of its sides. */
static LamVec3 knob_offset(guint knob) {
  double half = knob % 2 ? 0.5 : -0.5;
  return (LamVec3){knob / 2 == 0 ? half : 0, knob / 2 == 1 ? half : 0, knob / 2 == 2 ? half : 0};
}

static LamVec3 cube_corner(const LamTransform *box, guint corner) {
  return lam_transform_point(
      box, (LamVec3){corner & 1 ? 0.5 : -0.5, corner & 2 ? 0.5 : -0.5, corner & 4 ? 0.5 : -0.5});
}

static LamToolDot knob_of(const LamTransform *box, guint knob) {
  return (LamToolDot){.at = lam_transform_point(box, knob_offset(knob)),
                      .pixels = KNOB_PIXELS,
                      .rgb = LAM_RGB_TOOL,
                      .is_knob = TRUE,
                      .middle = box->offset};
}

static void draw(const ShapeTool *tool, const LamPart *part, const LamVolume *volume) {
  LamTransform box = box_of(volume, part);
  LamLineStyle style = {.colour = lam_colour(lam_volume_rgb(volume->kind), 1), .pixels = 1.5F};
  if (tool->pending)
    lam_tints_add(tool->view.tints, lam_volume_tint(volume, part));
  for (guint corner = 0; corner < 8; corner++)
    for (guint axis = 1; axis < 8; axis <<= 1)
      if (!(corner & axis))
        lam_sketch_line(tool->view.lines, cube_corner(&box, corner),
                        cube_corner(&box, corner | axis), style);
  for (guint knob = 0; knob < N_KNOBS; knob++)
    g_array_append_vals(tool->view.dots, (LamToolDot[]){knob_of(&box, knob)}, 1);
}

static void choose(ShapeTool *tool, guint part_id, guint index) {
  g_clear_pointer(&tool->pending, lam_volume_unref);
  tool->part_id = part_id;
  tool->chosen = index;
}

static void refresh(gpointer data) {
  ShapeTool *tool = data;
  const LamPart *part = lam_tool_view_part(&tool->view);
  if (tool->showing)
    return;
  if ((part ? part->id : 0) != tool->part_id)
    choose(tool, part ? part->id : 0, G_MAXUINT);
  const LamVolume *volume = chosen_volume(tool, part);
  tool->showing = TRUE;
  lam_shape_card_show(&tool->card, part, chosen_index(tool, part), volume);
  tool->showing = FALSE;
  lam_tool_view_clear(&tool->view);
  if (volume)
    draw(tool, part, volume);
  lam_toolbox_set_hint(
      tool->view.toolbox,
      volume ? _("Drag a volume to move it, with Shift up and down. Drag a knob to size it.")
      : part ? _("A volume changes the settings or the supports inside it, or cuts a hole.")
             : _("Click the part that is to get a volume."));
}

/* The project has caught up by now, or the edit has failed or been undone. */
static gboolean settle(gpointer data) {
  ShapeTool *tool = data;
  tool->settling = 0;
  if (tool->pending && tool->drag == DRAG_NONE && !lam_worker_get_data(tool->worker)) {
    g_clear_pointer(&tool->pending, lam_volume_unref);
    refresh(tool);
  }
  return G_SOURCE_REMOVE;
}

static void on_worker_changed(ShapeTool *tool) {
  if (tool->pending && !tool->settling)
    tool->settling = g_idle_add_full(G_PRIORITY_DEFAULT, settle, tool, NULL);
}

static void preview(ShapeTool *tool, const LamPart *part, LamVolumePlace place) {
  LamVolume *placed = lam_volume_with_place(chosen_volume(tool, part), part, place);
  g_clear_pointer(&tool->pending, lam_volume_unref);
  tool->pending = placed;
  tool->chosen = chosen_index(tool, part);
  refresh(tool);
}

static void commit(const ShapeTool *tool, const char *run) {
  const LamPart *part = lam_tool_view_part(&tool->view);
  if (tool->pending && chosen_volume(tool, part))
    lam_edit_put_volume(tool->view.shell, part->id, chosen_index(tool, part), tool->pending, run);
}

static void on_figure(ShapeTool *tool, GtkSpinButton *field) {
  const LamPart *part = lam_tool_view_part(&tool->view);
  const LamVolume *volume = chosen_volume(tool, part);
  if (tool->showing || !volume || !gtk_widget_get_mapped(GTK_WIDGET(field)))
    return;
  LamVolumePlace place = lam_volume_get_place(volume, part);
  for (guint i = 0; i < LAM_N_PLACE_FIGURES; i++)
    if (tool->card.figures[i] == field)
      *lam_place_figure(&place, i) = gtk_spin_button_get_value(field);
  preview(tool, part, place);
  commit(tool, NULL);
}

static void on_chosen(ShapeTool *tool) {
  const LamPart *part = lam_tool_view_part(&tool->view);
  if (tool->showing || !part)
    return;
  choose(tool, part->id, lam_shape_card_get_chosen(&tool->card, part));
  refresh(tool);
}

static void remove_chosen(ShapeTool *tool) {
  const LamPart *part = lam_tool_view_part(&tool->view);
  if (!chosen_volume(tool, part))
    return;
  lam_edit_put_volume(tool->view.shell, part->id, chosen_index(tool, part), NULL, NULL);
  choose(tool, part->id, tool->chosen);
  gtk_widget_grab_focus(GTK_WIDGET(tool->view.viewport));
}

static void on_settings(ShapeTool *tool) {
  const LamPart *part = lam_tool_view_part(&tool->view);
  if (chosen_volume(tool, part))
    lam_modifier_window_present(tool->view.shell, part->id, chosen_index(tool, part));
}

/* It starts half as wide as the part, and stands out of its top to be seen. */
static void on_add(ShapeTool *tool, GVariant *parameter) {
  const LamPart *part = lam_tool_view_part(&tool->view);
  LamVolumeKind kind = 0;
  LamPrimitive primitive = 0;
  if (!part || !lam_shape_parse(parameter, &kind, &primitive))
    return;
  LamVec2 size = lam_box2_size(lam_hull_bounds(part->hull));
  double side = MAX(round(MIN(size.x, size.y) / 2), 1);
  LamVec3 middle = lam_box3_centre(lam_part_bounds(part));
  LamVolumePlace place = {.centre = {middle.x, middle.y, MAX(part->height - side / 4, middle.z)},
                          .size = {side, side, side},
                          .degrees.z = part->placement.degrees};
  g_autoptr(LamVolume) volume = lam_volume_new_primitive(kind, primitive, part, place);
  g_autofree char *name =
      g_strdup_printf("%s %u", lam_primitive_label(primitive), part->volumes->len);
  lam_volume_set_name(volume, name);
  choose(tool, part->id, G_MAXUINT);
  lam_edit_put_volume(tool->view.shell, part->id, G_MAXUINT, volume, NULL);
  lam_toolbox_choose(tool->view.toolbox, "shape-tool");
}

/* How far along @ray it enters @box, or infinity. */
static double meet_box(LamRay ray, LamTransform box) {
  LamTransform to_cube = lam_transform_inverse(&box);
  LamVec3 from = lam_transform_point(&to_cube, ray.origin),
          way = lam_transform_vector(&to_cube, ray.direction);
  const double starts[] = {from.x, from.y, from.z}, speeds[] = {way.x, way.y, way.z};
  double enters = 0, leaves = INFINITY;
  for (guint axis = 0; axis < 3; axis++) {
    double a = (-0.5 - starts[axis]) / speeds[axis], b = (0.5 - starts[axis]) / speeds[axis];
    enters = fmax(enters, fmin(a, b));
    leaves = fmin(leaves, fmax(a, b));
  }
  return enters <= leaves ? enters : INFINITY;
}

static gboolean grab_knob(ShapeTool *tool, const LamPart *part, LamRay ray) {
  const LamVolume *volume = chosen_volume(tool, part);
  LamViewport *viewport = tool->view.viewport;
  double nearest = 1.6 * KNOB_PIXELS, along = 0;
  for (guint knob = 0; volume && knob < N_KNOBS; knob++) {
    LamTransform box = box_of(volume, part);
    LamToolDot dot = knob_of(&box, knob);
    LamPlane side = {dot.at, lam_vec3_unit(lam_transform_vector(&box, knob_offset(knob)))};
    double pixels = lam_vec2_distance(lam_viewport_project(viewport, side.point),
                                      lam_viewport_get_pointer(viewport));
    if (pixels < nearest && lam_tool_dot_shows(&dot, lam_viewport_get_camera(viewport)) &&
        lam_ray_pass_line(ray, side.point, side.normal, &along)) {
      nearest = pixels;
      tool->drag = DRAG_SIZE;
      tool->knob = knob;
      tool->grabbed = (LamPlane){lam_along(side.point, side.normal, along), side.normal};
    }
  }
  return tool->drag == DRAG_SIZE;
}

/* The chosen volume comes first, or one inside another could never be dragged. */
static gboolean grab_volume(ShapeTool *tool, const LamPart *part, LamRay ray) {
  guint chosen = chosen_index(tool, part), found = G_MAXUINT;
  double nearest = INFINITY;
  for (guint i = 0; i < part->volumes->len && (found != chosen || found == G_MAXUINT); i++) {
    const LamVolume *volume = i == chosen ? chosen_volume(tool, part) : volume_at(part, i);
    double along =
        volume->kind == LAM_VOLUME_SOLID ? INFINITY : meet_box(ray, box_of(volume, part));
    if (along < nearest || (i == chosen && isfinite(along))) {
      nearest = along;
      found = i;
    }
  }
  if (found == G_MAXUINT)
    return FALSE;
  if (found != chosen)
    choose(tool, part->id, found);
  /* In a level view it moves across the view instead of over the bed. */
  LamVec3 way = lam_vec3_unit(lam_tool_view_middle(&tool->view).direction);
  tool->grabbed = (LamPlane){lam_along(ray.origin, ray.direction, nearest),
                             fabs(way.z) > 0.25 ? LAM_UP : lam_vec3_unit(lam_across(way, LAM_UP))};
  tool->drag =
      lam_viewport_get_modifiers(tool->view.viewport) & GDK_SHIFT_MASK ? DRAG_RAISE : DRAG_MOVE;
  return TRUE;
}

static gboolean on_press(gpointer data, LamRay ray) {
  ShapeTool *tool = data;
  const LamPart *part = lam_tool_view_part(&tool->view);
  if (!part || (!grab_knob(tool, part, ray) && !grab_volume(tool, part, ray)))
    return FALSE;
  tool->start = lam_volume_get_place(chosen_volume(tool, part), part);
  tool->has_moved = FALSE;
  refresh(tool);
  return TRUE;
}

static double in_tenths(double length) {
  return round(10 * length) / 10;
}

static void on_drag(gpointer data, LamRay ray) {
  static const double THINNEST = 0.2;
  ShapeTool *tool = data;
  const LamPart *part = lam_tool_view_part(&tool->view);
  LamVolumePlace place = tool->start;
  LamVec3 to, from = tool->grabbed.point;
  double along = 0;
  if (!chosen_volume(tool, part) || tool->drag == DRAG_NONE)
    return;
  if (tool->drag == DRAG_MOVE && lam_ray_meet_plane(ray, tool->grabbed, &to)) {
    place.centre =
        lam_vec3_add(place.centre, (LamVec3){in_tenths(to.x - from.x), in_tenths(to.y - from.y),
                                             in_tenths(to.z - from.z)});
  } else if (tool->drag == DRAG_RAISE && lam_ray_pass_line(ray, from, LAM_UP, &along)) {
    place.centre.z += in_tenths(along);
  } else if (tool->drag == DRAG_SIZE &&
             lam_ray_pass_line(ray, from, tool->grabbed.normal, &along)) {
    /* The opposite side stays. */
    double *size = lam_place_figure(&place, 3 + tool->knob / 2),
           growth = MAX(in_tenths(along), THINNEST - *size);
    *size += growth;
    place.centre = lam_along(place.centre, tool->grabbed.normal, growth / 2);
  } else {
    return;
  }
  tool->has_moved = TRUE;
  preview(tool, part, place);
}

static void on_release(gpointer data) {
  ShapeTool *tool = data;
  tool->drag = DRAG_NONE;
  if (tool->has_moved)
    commit(tool, NULL);
  on_worker_changed(tool);
}

/* On another part, and not on a volume. */
static void on_click(gpointer data, LamRay ray) {
  const ShapeTool *tool = data;
  const LamPart *part = lam_tool_view_part(&tool->view);
  const LamVolume *volume = chosen_volume(tool, part);
  if (!volume || isinf(meet_box(ray, box_of(volume, part))))
    lam_tool_view_select(&tool->view, ray);
}

static gboolean on_key(gpointer data, guint key, GdkModifierType modifiers) {
  ShapeTool *tool = data;
  const LamPart *part = lam_tool_view_part(&tool->view);
  const LamVolume *volume = chosen_volume(tool, part);
  if (key == GDK_KEY_Escape && tool->drag != DRAG_NONE) {
    tool->drag = DRAG_NONE;
    tool->has_moved = FALSE;
    on_worker_changed(tool);
    return TRUE;
  }
  /* With no volume left, one Delete too many must not take the part. */
  if (key == GDK_KEY_Delete || key == GDK_KEY_KP_Delete) {
    remove_chosen(tool);
    return TRUE;
  }
  LamVec2 screen = {(key == GDK_KEY_Right) - (key == GDK_KEY_Left),
                    (key == GDK_KEY_Up) - (key == GDK_KEY_Down)};
  LamVec2 level = lam_vec2_length(screen) > 0
                      ? lam_camera_bed_step(lam_viewport_get_camera(tool->view.viewport), screen)
                      : screen;
  LamVec3 way = {level.x, level.y, (key == GDK_KEY_Page_Up) - (key == GDK_KEY_Page_Down)};
  if (!volume || lam_vec3_length(way) == 0)
    return FALSE;
  LamVolumePlace place = lam_volume_get_place(volume, part);
  place.centre = lam_along(place.centre, way, modifiers & GDK_SHIFT_MASK ? 0.1 : 1);
  preview(tool, part, place);
  commit(tool, NUDGE);
  return TRUE;
}

static void take_up(gpointer data) {
  lam_tool_view_select_lone_part(&((ShapeTool *)data)->view);
}

static void put_down(gpointer data) {
  ShapeTool *tool = data;
  choose(tool, tool->part_id, tool->chosen);
  lam_tool_view_clear(&tool->view);
}

static void free_tool(gpointer data) {
  ShapeTool *tool = data;
  g_clear_handle_id(&tool->settling, g_source_remove);
  g_clear_pointer(&tool->pending, lam_volume_unref);
  g_signal_handlers_disconnect_by_data(tool->worker, tool);
  g_signal_handlers_disconnect_by_data(tool->add, tool);
  g_object_unref(tool->worker);
  g_object_unref(tool->add);
  lam_tool_card_disconnect(tool->card.grid, tool);
  g_free(tool);
}

void lam_shape_tool_install(const LamToolView *view) {
  ShapeTool *tool = g_new(ShapeTool, 1);
  *tool =
      (ShapeTool){.view = *view,
                  .card = lam_shape_card_new(),
                  .add = g_simple_action_new("add-shape", G_VARIANT_TYPE("(ss)")),
                  .worker = g_object_ref(lam_poser_get_worker(lam_editor_get_poser(view->editor)))};
  for (guint i = 0; i < LAM_N_PLACE_FIGURES; i++)
    g_signal_connect_swapped(tool->card.figures[i], "value-changed", G_CALLBACK(on_figure), tool);
  g_signal_connect_swapped(tool->card.choice, "notify::selected", G_CALLBACK(on_chosen), tool);
  g_signal_connect_swapped(tool->card.remove, "clicked", G_CALLBACK(remove_chosen), tool);
  g_signal_connect_swapped(tool->card.settings, "clicked", G_CALLBACK(on_settings), tool);
  g_signal_connect_swapped(tool->worker, "changed", G_CALLBACK(on_worker_changed), tool);
  g_signal_connect_swapped(tool->add, "activate", G_CALLBACK(on_add), tool);
  g_action_map_add_action(G_ACTION_MAP(view->shell), G_ACTION(tool->add));
  LamToolboxEntry entry = {.name = "shape-tool",
                           .icon = "lam-shapes-symbolic",
                           .label = _("Modifiers and Other Volumes"),
                           .options = GTK_WIDGET(tool->card.grid),
                           .input = {.press = on_press,
                                     .drag = on_drag,
                                     .release = on_release,
                                     .click = on_click,
                                     .key = on_key,
                                     .takes_shift = TRUE},
                           .take_up = take_up,
                           .put_down = put_down,
                           .refresh = refresh,
                           .free = free_tool};
  lam_toolbox_add(view->toolbox, &entry, tool);
}
