#include "arrange/tools/lam-part-marks.h"
#include "arrange/tools/lam-tool-card.h"
#include "arrange/tools/lam-tool-edits.h"
#include "arrange/tools/lam-tools.h"
#include "document/lam-edits.h"
#include "mesh/lam-space.h"

#include <glib/gi18n.h>

static const char STROKE[] = "paint";

enum { SUPPORTS, SEAMS };
enum { PLACE, BLOCK, ERASE };
enum { BRUSH, FILL };

typedef struct {
  LamToolView view;
  GtkGrid *card;
  GtkBox *subject, *effect, *means;
  GtkSpinButton *size;
  GtkCheckButton *automatic;
  GtkWidget *clear;
  gboolean showing;      /* widgets are being set, not used */
  LamSurfaces *surfaces; /* while in hand */

  guint stroke_id;  /* of the part under a stroke, or 0 */
  gboolean is_down; /* the stroke has not slipped off the part since @last */
  LamPick last;     /* where it touched last */
  LamVec2 last_pixel;
} PaintTool;

static LamPaintKind chosen_kind(const PaintTool *tool) {
  LamPaintKind kind = lam_choice_get(tool->subject) == SEAMS ? LAM_PAINT_SEAM : LAM_PAINT_SUPPORT;
  return lam_choice_get(tool->effect) == BLOCK ? lam_paint_opposite(kind) : kind;
}

static double radius_of(const PaintTool *tool) {
  return gtk_spin_button_get_value(tool->size) / 2;
}

static void refresh(gpointer data) {
  PaintTool *tool = data;
  const LamPart *part = lam_tool_view_part(&tool->view);
  g_autoptr(LamSettings) settings =
      lam_project_settings(lam_editor_get_project(tool->view.editor), part);
  LamPaintKind kind = chosen_kind(tool);
  tool->showing = TRUE;
  gtk_check_button_set_active(tool->automatic, settings->support != LAM_SUPPORT_NONE);
  tool->showing = FALSE;
  gtk_widget_set_sensitive(GTK_WIDGET(tool->automatic),
                           part && lam_choice_get(tool->subject) == SUPPORTS);
  gtk_widget_set_sensitive(GTK_WIDGET(tool->size), lam_choice_get(tool->means) == BRUSH);
  gtk_widget_set_sensitive(tool->clear, part && (part->paint.patches[kind] ||
                                                 part->paint.patches[lam_paint_opposite(kind)]));
  lam_toolbox_set_hint(
      tool->view.toolbox,
      lam_choice_get(tool->means) == FILL
          ? _("Click an overhang or a face. Shift erases, and 2 looks from below.")
          : _("Drag over the part. Shift erases, [ and ] change the size, and 2 looks from below."));
}

static void on_automatic(PaintTool *tool) {
  const LamPart *part = lam_tool_view_part(&tool->view);
  if (tool->showing || !part)
    return;
  g_autoptr(LamSettings) common =
      lam_project_settings(lam_editor_get_project(tool->view.editor), NULL);
  const char *value = !gtk_check_button_get_active(tool->automatic) ? "none"
                      : common->support == LAM_SUPPORT_NONE         ? "everywhere"
                                                                    : NULL;
  lam_edit_part_setting(tool->view.editor, part->id, "support", value, NULL);
}

static void on_clear(PaintTool *tool) {
  const LamPart *part = lam_tool_view_part(&tool->view);
  if (part)
    lam_edit_clear_paint(tool->view.shell, part->id, chosen_kind(tool));
}

static void on_leave(gpointer data) {
  lam_tool_view_clear(&((PaintTool *)data)->view);
}

static void on_hover(gpointer data, LamRay ray) {
  const PaintTool *tool = data;
  LamPick pick;
  const LamPart *part =
      lam_tool_view_can_hover(&tool->view) ? lam_tool_view_pick(&tool->view, ray, &pick) : NULL;
  lam_tool_view_clear(&tool->view);
  if (!part || !lam_part_can_reshape(part))
    return;
  LamTransform to_bed = lam_part_transform(part);
  guint rgb = lam_choice_get(tool->effect) == ERASE ? 0x77767b : lam_paint_rgb(chosen_kind(tool));
  if (lam_choice_get(tool->means) == FILL)
    lam_tool_view_dot(&tool->view, pick.on_bed, 4, rgb);
  else
    lam_tool_view_ring(
        &tool->view, pick.on_bed,
        lam_transform_normal(&to_bed, lam_mesh_area_vector(part->mesh, pick.triangle)),
        radius_of(tool), rgb);
}

static LamBrushTouch touch_at(const PaintTool *tool, const LamPick *pick, LamRay ray) {
  return (LamBrushTouch){.kind = chosen_kind(tool),
                         .erases = lam_choice_get(tool->effect) == ERASE ||
                                   lam_viewport_get_modifiers(tool->view.viewport) & GDK_SHIFT_MASK,
                         .from = pick->in_file,
                         .to = pick->in_file,
                         .radius = radius_of(tool),
                         .view = lam_vec3_unit(ray.direction)};
}

/* Selects the part under @ray, and returns it if it takes paint. */
static const LamPart *aim(const PaintTool *tool, LamRay ray, LamPick *pick) {
  if (!lam_tool_view_pick(&tool->view, ray, pick))
    return NULL;
  lam_editor_select(tool->view.editor, pick->part_id);
  if (!lam_tool_view_part(&tool->view))
    lam_shell_toast(tool->view.shell, _("A part from G-code cannot be painted"));
  return lam_tool_view_part(&tool->view);
}

/* One touch, as a step of undo by itself. */
static void dab(const PaintTool *tool, LamRay ray) {
  LamPick pick;
  const LamPart *part = aim(tool, ray, &pick);
  if (!part)
    return;
  g_autoptr(LamSettings) settings =
      lam_project_settings(lam_editor_get_project(tool->view.editor), part);
  LamBrushTouch touch = touch_at(tool, &pick, ray);
  touch.fills = lam_choice_get(tool->means) == FILL;
  touch.overhang_degrees = settings->support_angle;
  lam_edit_paint(tool->view.shell, part->id, tool->surfaces, touch, NULL);
}

/* When filling, a drag is left to turn the view. */
static gboolean on_press(gpointer data, LamRay ray) {
  PaintTool *tool = data;
  if (lam_choice_get(tool->means) == FILL || !aim(tool, ray, &tool->last))
    return FALSE;
  tool->stroke_id = tool->last.part_id;
  tool->is_down = TRUE;
  tool->last_pixel = lam_viewport_get_pointer(tool->view.viewport);
  lam_edit_paint(tool->view.shell, tool->stroke_id, tool->surfaces,
                 touch_at(tool, &tool->last, ray), STROKE);
  return TRUE;
}

static void extend_stroke(PaintTool *tool, LamRay ray) {
  LamPick pick;
  if (!lam_tool_view_pick(&tool->view, ray, &pick) || pick.part_id != tool->stroke_id) {
    tool->is_down = FALSE;
    return;
  }
  double way = lam_vec3_distance(pick.on_bed, tool->last.on_bed);
  if (tool->is_down && way < radius_of(tool) / 8)
    return;
  LamBrushTouch touch = touch_at(tool, &pick, ray);
  /* A longer way is a jump to something behind. */
  if (tool->is_down &&
      way < MAX(3 * touch.radius, 8 * lam_tool_view_pixel(&tool->view, pick.on_bed)))
    touch.from = tool->last.in_file;
  tool->is_down = TRUE;
  tool->last = pick;
  lam_edit_paint(tool->view.shell, tool->stroke_id, tool->surfaces, touch, STROKE);
}

/* The pointer leaps, and the brush must follow the surface in between. */
static void on_drag(gpointer data, LamRay ray) {
  enum { MOST_STEPS = 200 };
  PaintTool *tool = data;
  LamVec2 from = tool->last_pixel, to = lam_viewport_get_pointer(tool->view.viewport);
  double stride = MAX(radius_of(tool) / lam_tool_view_pixel(&tool->view, tool->last.on_bed) / 2, 2);
  guint steps = lam_tool_view_can_hover(&tool->view)
                    ? (guint)CLAMP(ceil(lam_vec2_distance(from, to) / stride), 1, MOST_STEPS)
                    : 1;
  for (guint i = 1; i <= steps; i++)
    extend_stroke(tool, lam_camera_ray(lam_viewport_get_camera(tool->view.viewport),
                                       lam_vec2_lerp(from, to, (double)i / steps)));
  tool->last_pixel = to;
  on_hover(tool, ray);
}

static void on_release(gpointer data) {
  PaintTool *tool = data;
  tool->stroke_id = 0;
  lam_editor_end_run(tool->view.editor);
}

static void on_click(gpointer data, LamRay ray) {
  const PaintTool *tool = data;
  if (lam_choice_get(tool->means) == FILL)
    dab(tool, ray);
}

static gboolean on_key(gpointer data, guint key, GdkModifierType modifiers) {
  PaintTool *tool = data;
  if (lam_key_is_enter(key)) {
    dab(tool, lam_tool_view_middle(&tool->view));
    return TRUE;
  }
  if (key != GDK_KEY_bracketleft && key != GDK_KEY_bracketright)
    return FALSE;
  double size = 2 * radius_of(tool) * (key == GDK_KEY_bracketright ? 1.25 : 0.8);
  gtk_spin_button_set_value(tool->size, round(10 * size) / 10);
  on_hover(tool, lam_camera_ray(lam_viewport_get_camera(tool->view.viewport),
                                lam_viewport_get_pointer(tool->view.viewport)));
  return TRUE;
}

static void take_up(gpointer data) {
  PaintTool *tool = data;
  tool->surfaces = lam_surfaces_new();
  lam_tool_view_select_lone_part(&tool->view);
  if (lam_tool_view_part(&tool->view))
    lam_surfaces_prepare(tool->surfaces, lam_tool_view_part(&tool->view)->mesh);
}

static void put_down(gpointer data) {
  PaintTool *tool = data;
  lam_free_in_background(g_steal_pointer(&tool->surfaces), (GDestroyNotify)lam_surfaces_unref);
}

static void free_tool(gpointer data) {
  put_down(data);
  lam_tool_card_disconnect(((PaintTool *)data)->card, data);
  g_free(data);
}

static void build_card(PaintTool *tool) {
  GtkGrid *card = tool->card = lam_tool_card_new();
  GCallback changed = G_CALLBACK(refresh);
  tool->subject = lam_tool_card_add_choice(card, (const char *[]){_("Supports"), _("Seams"), NULL},
                                           changed, tool);
  tool->effect = lam_tool_card_add_choice(
      card,
      (const char *[]){C_("paint", "Place"), C_("paint", "Block"), C_("paint", "Erase"), NULL},
      changed, tool);
  tool->means = lam_tool_card_add_choice(
      card, (const char *[]){C_("paint", "Brush"), C_("paint", "Fill"), NULL}, changed, tool);
  tool->size = lam_tool_card_add_number(card, _("Brush size"), "mm", 0.4, 50, 0.5);
  gtk_spin_button_set_value(tool->size, 4);
  tool->automatic =
      lam_tool_card_add(card, gtk_check_button_new_with_label(_("Automatic supports too")));
  gtk_widget_set_tooltip_text(GTK_WIDGET(tool->automatic),
                              _("Without them, this part is supported only where it is painted"));
  tool->clear = lam_tool_card_add(card, gtk_button_new_with_label(_("Clear the Part’s Paint")));
  g_signal_connect_swapped(tool->automatic, "toggled", G_CALLBACK(on_automatic), tool);
  g_signal_connect_swapped(tool->clear, "clicked", G_CALLBACK(on_clear), tool);
}

void lam_paint_tool_install(const LamToolView *view) {
  PaintTool *tool = g_new0(PaintTool, 1);
  tool->view = *view;
  build_card(tool);
  LamToolboxEntry entry = {.name = "paint-tool",
                           .key = "p",
                           .icon = "lam-paint-symbolic",
                           .label = _("Paint Supports and Seams"),
                           .cursor = "crosshair",
                           .options = GTK_WIDGET(tool->card),
                           .input = {.press = on_press,
                                     .drag = on_drag,
                                     .release = on_release,
                                     .click = on_click,
                                     .hover = on_hover,
                                     .leave = on_leave,
                                     .key = on_key,
                                     .takes_shift = TRUE},
                           .take_up = take_up,
                           .put_down = put_down,
                           .refresh = refresh,
                           .free = free_tool};
  lam_toolbox_add(view->toolbox, &entry, tool);
}
