#include "arrange/tools/lam-tool-card.h"
#include "arrange/tools/lam-tool-edits.h"
#include "arrange/tools/lam-tools.h"
#include "mesh/lam-primitive.h"
#include "mesh/lam-space.h"
#include "viewport/lam-palette.h"
#include "widgets/lam-widgets.h"

#include <glib/gi18n.h>

enum { HEIGHT, TILT_X, TILT_Y, SIDEWAYS, N_FIGURES };
enum { KNOB_PIXELS = 7, LEVEL_DEGREES = 45 };

typedef struct {
  LamToolView view;
  GtkGrid *card;
  GtkSpinButton *figures[N_FIGURES];
  GtkCheckButton *keeps[2], *lies_on_cut[2];
  GtkWidget *cut;
  guint shown_id;
  gboolean showing; /* widgets are being set, not used */

  gboolean is_tilting; /* or else a drag slides the plane */
  LamVec3 grabbed;
  double start; /* the figure that slides, when the drag began */
} CutTool;

static double figure(const CutTool *tool, guint which) {
  return gtk_spin_button_get_value(tool->figures[which]);
}

static LamVec3 sideways_of(LamVec3 normal) {
  return lam_vec3_unit((LamVec3){normal.x, normal.y, 0});
}

static LamPlane plane_of(const CutTool *tool, const LamPart *part) {
  LamTransform tilt =
      lam_transform_rotation((LamVec3){figure(tool, TILT_X), figure(tool, TILT_Y), 0});
  LamVec3 normal = lam_transform_vector(&tilt, LAM_UP),
          middle = lam_box3_centre(lam_part_bounds(part));
  middle.z = figure(tool, HEIGHT);
  return (LamPlane){lam_along(middle, sideways_of(normal), figure(tool, SIDEWAYS)), normal};
}

/* Of the disc that stands for the plane. */
static double radius_of(const LamPart *part, LamPlane plane) {
  LamVec3 size = lam_box3_size(lam_part_bounds(part));
  size.z *= hypot(plane.normal.x, plane.normal.y);
  return 0.58 * lam_vec3_length(size);
}

static LamVec3 knob_of(const LamPart *part, LamPlane plane) {
  return lam_along(plane.point, plane.normal,
                   0.35 * lam_vec3_length(lam_box3_size(lam_part_bounds(part))));
}

/* Height does little to a steep plane. */
static guint sliding_figure(LamPlane plane) {
  return plane.normal.z >= cos(lam_radians(LEVEL_DEGREES)) - 1e-9 ? HEIGHT : SIDEWAYS;
}

static void draw(const CutTool *tool, const LamPart *part) {
  const LamToolView *view = &tool->view;
  LamPlane plane = plane_of(tool, part);
  for (guint side = LAM_PIECE_LOWER; side <= LAM_PIECE_UPPER; side++) {
    gboolean keeps = gtk_check_button_get_active(tool->keeps[side]);
    if (!keeps || side == LAM_PIECE_UPPER)
      lam_tints_add(
          view->tints,
          (LamTint){.mesh = part->mesh,
                    .transform = lam_part_transform(part),
                    .colour = keeps ? lam_colour(0x5aa0f5, 0.85) : lam_colour(0x8b8a90, 0.9),
                    .above = {plane.point,
                              lam_vec3_scale(plane.normal, side == LAM_PIECE_UPPER ? 1 : -1)}});
  }
  LamVec3 axes[2];
  lam_plane_axes(plane.normal, axes);
  double across = 2 * radius_of(part, plane);
  LamVec3 u = lam_vec3_scale(axes[0], across), v = lam_vec3_scale(axes[1], across),
          w = lam_vec3_scale(plane.normal, 1e-3);
  g_autoptr(LamMesh) disc = lam_primitive_mesh(LAM_PRIMITIVE_CYLINDER);
  lam_tints_add(
      view->tints,
      (LamTint){.mesh = disc,
                .transform = {{{u.x, v.x, w.x}, {u.y, v.y, w.y}, {u.z, v.z, w.z}}, plane.point},
                .colour = lam_colour(0x62a0ea, 0.16)});
  LamLineStyle stem = {.colour = lam_colour(LAM_RGB_TOOL, 1), .pixels = 2};
  lam_sketch_line(view->lines, plane.point, knob_of(part, plane), stem);
  lam_tool_view_ring(view, plane.point, plane.normal, across / 2, LAM_RGB_TOOL);
  lam_tool_view_dot(view, knob_of(part, plane), KNOB_PIXELS, LAM_RGB_TOOL);
}

static gboolean keeps_a_piece(const CutTool *tool) {
  return gtk_check_button_get_active(tool->keeps[LAM_PIECE_LOWER]) ||
         gtk_check_button_get_active(tool->keeps[LAM_PIECE_UPPER]);
}

static void refresh(gpointer data) {
  CutTool *tool = data;
  const LamPart *part = lam_tool_view_part(&tool->view);
  if (tool->showing)
    return;
  lam_tool_view_clear(&tool->view);
  gtk_widget_set_sensitive(GTK_WIDGET(tool->card), part != NULL);
  lam_toolbox_set_hint(
      tool->view.toolbox,
      part ? _("Drag the disc to move the plane, and the knob to tilt it. Enter cuts.")
           : _("Click the part that is to be cut."));
  if (!part)
    return;
  tool->showing = TRUE;
  gtk_spin_button_set_range(tool->figures[HEIGHT], 0, part->height);
  for (guint i = 0; part->id != tool->shown_id && i < N_FIGURES; i++)
    lam_number_field_show(GTK_WIDGET(tool->figures[i]), i == HEIGHT ? part->height / 2 : 0);
  tool->shown_id = part->id;
  tool->showing = FALSE;
  gtk_widget_set_sensitive(GTK_WIDGET(tool->figures[SIDEWAYS]),
                           figure(tool, TILT_X) != 0 || figure(tool, TILT_Y) != 0);
  for (guint side = LAM_PIECE_LOWER; side <= LAM_PIECE_UPPER; side++)
    gtk_widget_set_sensitive(GTK_WIDGET(tool->lies_on_cut[side]),
                             gtk_check_button_get_active(tool->keeps[side]));
  gtk_widget_set_sensitive(tool->cut, keeps_a_piece(tool));
  draw(tool, part);
}

static void cut(CutTool *tool) {
  lam_commit_typing(GTK_WINDOW(tool->view.shell));
  const LamPart *part = lam_tool_view_part(&tool->view);
  if (!part || !keeps_a_piece(tool))
    return;
  LamCutRequest request = {.plane = plane_of(tool, part)};
  for (guint side = LAM_PIECE_LOWER; side <= LAM_PIECE_UPPER; side++) {
    request.keeps[side] = gtk_check_button_get_active(tool->keeps[side]);
    request.lies_on_cut[side] = gtk_check_button_get_active(tool->lies_on_cut[side]);
  }
  lam_edit_cut(tool->view.shell, part, request);
  lam_toolbox_choose(tool->view.toolbox, NULL);
}

static gboolean on_press(gpointer data, LamRay ray) {
  CutTool *tool = data;
  const LamPart *part = lam_tool_view_part(&tool->view);
  if (!part)
    return FALSE;
  LamPlane plane = plane_of(tool, part);
  LamViewport *viewport = tool->view.viewport;
  tool->is_tilting = lam_vec2_distance(lam_viewport_project(viewport, knob_of(part, plane)),
                                       lam_viewport_get_pointer(viewport)) < 2 * KNOB_PIXELS;
  tool->start = figure(tool, sliding_figure(plane));
  if (tool->is_tilting || (lam_ray_meet_plane(ray, plane, &tool->grabbed) &&
                           lam_vec3_distance(tool->grabbed, plane.point) < radius_of(part, plane)))
    return TRUE;
  /* Seen on edge the disc is a line, so the part is a handle too. */
  LamPick pick;
  if (!lam_tool_view_pick(&tool->view, ray, &pick) || pick.part_id != part->id)
    return FALSE;
  tool->grabbed = pick.on_bed;
  return TRUE;
}

/* The knob moves on a ball about the plane's middle, on the side where it is now. */
static void tilt_towards(const CutTool *tool, const LamPart *part, LamRay ray) {
  LamPlane plane = plane_of(tool, part);
  LamVec3 way = lam_vec3_unit(ray.direction),
          normal = lam_across(lam_vec3_sub(ray.origin, plane.point), way);
  double reach = lam_vec3_distance(knob_of(part, plane), plane.point);
  double depth = sqrt(MAX(reach * reach - lam_vec3_dot(normal, normal), 0));
  normal = lam_along(normal, way, lam_vec3_dot(plane.normal, way) > 1e-6 ? depth : -depth);
  normal.z = MAX(normal.z, 0);
  double step = lam_viewport_get_modifiers(tool->view.viewport) & GDK_SHIFT_MASK ? 0.1 : 5;
  const double degrees[] = {lam_degrees(atan2(-normal.y, hypot(normal.x, normal.z))),
                            lam_degrees(atan2(normal.x, normal.z))};
  for (guint i = 0; i < G_N_ELEMENTS(degrees); i++)
    lam_number_field_show(GTK_WIDGET(tool->figures[TILT_X + i]),
                          step * round(degrees[i] / step) + 0.0);
}

static void on_drag(gpointer data, LamRay ray) {
  const CutTool *tool = data;
  const LamPart *part = lam_tool_view_part(&tool->view);
  if (!part)
    return;
  LamPlane plane = plane_of(tool, part);
  guint which = sliding_figure(plane);
  double along = 0;
  if (tool->is_tilting)
    tilt_towards(tool, part, ray);
  else if (lam_ray_pass_line(ray, tool->grabbed,
                             which == HEIGHT ? LAM_UP : sideways_of(plane.normal), &along))
    lam_number_field_show(GTK_WIDGET(tool->figures[which]), round(10 * (tool->start + along)) / 10);
}

static void on_click(gpointer data, LamRay ray) {
  lam_tool_view_select(&((CutTool *)data)->view, ray);
}

static gboolean on_key(gpointer data, guint key, GdkModifierType modifiers) {
  CutTool *tool = data;
  const LamPart *part = lam_tool_view_part(&tool->view);
  double rise = lam_key_rise(key, modifiers);
  if (part && rise != 0) {
    guint which = sliding_figure(plane_of(tool, part));
    lam_number_field_show(GTK_WIDGET(tool->figures[which]), figure(tool, which) + rise);
  } else if (lam_key_is_enter(key)) {
    cut(tool);
  }
  return rise != 0 || lam_key_is_enter(key);
}

static void take_up(gpointer data) {
  CutTool *tool = data;
  tool->shown_id = 0;
  lam_tool_view_select_lone_part(&tool->view);
}

static void put_down(gpointer data) {
  lam_tool_view_clear(&((CutTool *)data)->view);
}

static void free_tool(gpointer data) {
  lam_tool_card_disconnect(((CutTool *)data)->card, data);
  g_free(data);
}

/* A field may still report what was typed as its card is taken away. */
static void on_changed(CutTool *tool) {
  if (gtk_widget_get_mapped(GTK_WIDGET(tool->card)))
    refresh(tool);
}

static void add_piece_options(CutTool *tool, guint side, const char *keep, const char *name) {
  tool->keeps[side] =
      lam_tool_card_add(tool->card, g_object_new(GTK_TYPE_CHECK_BUTTON, "label", keep, "active",
                                                 TRUE, "focus-on-click", FALSE, NULL));
  tool->lies_on_cut[side] = lam_tool_card_add(
      tool->card,
      g_object_new(GTK_TYPE_CHECK_BUTTON, "label", _("Cut face on the bed"), "margin-start", 20,
                   "active", side == LAM_PIECE_UPPER, "focus-on-click", FALSE, NULL));
  lam_widget_set_accessible_name(tool->lies_on_cut[side], name);
  g_signal_connect_swapped(tool->keeps[side], "toggled", G_CALLBACK(on_changed), tool);
}

static void build_card(CutTool *tool) {
  GtkGrid *card = tool->card = lam_tool_card_new();
  tool->figures[HEIGHT] = lam_tool_card_add_number(card, _("Height"), "mm", 0, 1e4, 1);
  tool->figures[TILT_X] = lam_tool_card_add_number(card, _("Tilt about X"), "°", -90, 90, 5);
  tool->figures[TILT_Y] = lam_tool_card_add_number(card, _("Tilt about Y"), "°", -90, 90, 5);
  tool->figures[SIDEWAYS] = lam_tool_card_add_number(card, _("Sideways"), "mm", -1e4, 1e4, 1);
  for (guint i = 0; i < N_FIGURES; i++)
    g_signal_connect_swapped(tool->figures[i], "value-changed", G_CALLBACK(on_changed), tool);
  add_piece_options(tool, LAM_PIECE_UPPER, _("Keep the upper piece"),
                    _("Upper piece’s cut face on the bed"));
  add_piece_options(tool, LAM_PIECE_LOWER, _("Keep the lower piece"),
                    _("Lower piece’s cut face on the bed"));
  tool->cut = lam_tool_card_add(card, gtk_button_new_with_label(C_("by a plane", "Cut")));
  gtk_widget_add_css_class(tool->cut, "suggested-action");
  g_signal_connect_swapped(tool->cut, "clicked", G_CALLBACK(cut), tool);
}

void lam_cut_tool_install(const LamToolView *view) {
  CutTool *tool = g_new0(CutTool, 1);
  tool->view = *view;
  build_card(tool);
  LamToolboxEntry entry = {.name = "cut-tool",
                           .key = "c",
                           .icon = "lam-cut-symbolic",
                           .label = _("Cut by a Plane"),
                           .options = GTK_WIDGET(tool->card),
                           .input = {.press = on_press,
                                     .drag = on_drag,
                                     .click = on_click,
                                     .key = on_key,
                                     .takes_shift = TRUE},
                           .take_up = take_up,
                           .put_down = put_down,
                           .refresh = refresh,
                           .free = free_tool};
  lam_toolbox_add(view->toolbox, &entry, tool);
}
