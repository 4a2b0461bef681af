#include "arrange/tools/lam-surfaces.h"
#include "arrange/tools/lam-tool-card.h"
#include "arrange/tools/lam-tools.h"
#include "mesh/lam-measure.h"
#include "mesh/lam-space.h"
#include "viewport/lam-palette.h"
#include "viewport/lam-view-layer.h"
#include "widgets/lam-widgets.h"

#include <glib/gi18n.h>

enum { POINTS, FACES };
enum { FIRST, SECOND, HOVERED, N_PROBES };
enum { SNAP_PIXELS = 14 };

/* A place that was pointed at, and once the worker has been there, what it is. */
typedef struct {
  LamSurfaces *surfaces;
  LamMesh *mesh;
  LamTransform to_bed;
  LamPick pick;
  double reach; /* of snapping, in mm; 0 for a face */
  gboolean is_click;

  LamDatum datum;
  LamMesh *face;
} Probe;

typedef struct {
  LamToolView view;
  GtkGrid *card;
  GtkBox *means;
  GtkLabel *result, *details;
  LamViewLayer *layer;
  LamSurfaces *surfaces; /* while in hand */
  LamWorker *worker;
  GQueue waiting; /* of Probe: clicks, then at most one other */
  gboolean is_hovering;
  Probe *probes[N_PROBES];
  guint revision, plate; /* that they are of */
} MeasureTool;

static void probe_free(gpointer data) {
  Probe *probe = data;
  g_clear_pointer(&probe->surfaces, lam_surfaces_unref);
  g_clear_pointer(&probe->mesh, lam_mesh_unref);
  g_clear_pointer(&probe->face, lam_mesh_unref);
  g_free(probe);
}

static void draw_probe(const MeasureTool *tool, const Probe *probe, guint rgb) {
  const LamDatum *datum = &probe->datum;
  if (probe->face)
    lam_tints_add(tool->view.tints,
                  (LamTint){.mesh = probe->face,
                            .transform = probe->to_bed,
                            .colour = lam_colour(rgb, probe == tool->probes[HOVERED] ? 0.4 : 0.9),
                            .hidden_alpha = 0.15F});
  if (datum->kind == LAM_DATUM_ROUND)
    lam_tool_view_ring(&tool->view, datum->point, datum->direction, datum->diameter / 2, rgb);
  lam_tool_view_dot(&tool->view, datum->point, datum->is_corner ? 6 : 3.5, rgb);
}

static char *describe(const MeasureTool *tool, GString *details) {
  const Probe *first = tool->probes[FIRST], *second = tool->probes[SECOND];
  char *result = NULL;
  if (second) {
    LamMeasurement found = lam_measure(&first->datum, &second->datum);
    LamVec3 way = lam_vec3_sub(found.to, found.from);
    lam_sketch_line(tool->view.lines, found.from, found.to,
                    (LamLineStyle){.colour = lam_colour(LAM_RGB_TOOL, 1),
                                   .pixels = 2.5F,
                                   .dashed = found.is_angle});
    result = found.is_angle ? g_strdup_printf("%.1f°", found.degrees)
                            : g_strdup_printf("%.2f mm", lam_vec3_length(way));
    if (!found.is_angle)
      g_string_append_printf(details, "X %.2f   Y %.2f   Z %.2f\n", fabs(way.x), fabs(way.y),
                             fabs(way.z));
  }
  for (guint i = FIRST; i <= SECOND && tool->probes[i]; i++) {
    const LamDatum *datum = &tool->probes[i]->datum;
    if (datum->kind != LAM_DATUM_ROUND)
      continue;
    g_string_append_printf(
        details, datum->is_hole ? _("Hole: %.2f mm across") : _("Round face: %.2f mm across"),
        datum->diameter);
    g_string_append_c(details, '\n');
    result = result ? result : g_strdup_printf("⌀ %.2f mm", datum->diameter);
  }
  return result;
}

static void show(const MeasureTool *tool) {
  static const guint colours[N_PROBES] = {0x3584e4, 0xc061cb, 0x77767b};
  lam_tool_view_clear(&tool->view);
  g_autoptr(GString) details = g_string_new(NULL);
  g_autofree char *result = describe(tool, details);
  for (guint i = N_PROBES; i-- > 0;)
    if (tool->probes[i])
      draw_probe(tool, tool->probes[i], colours[i]);
  gtk_label_set_text(tool->result, result ? result : "–");
  gtk_label_set_text(tool->details, g_strchomp(details->str));
  gtk_widget_set_visible(GTK_WIDGET(tool->details), details->len > 0);
  lam_toolbox_set_hint(
      tool->view.toolbox,
      lam_choice_get(tool->means) == FACES
          ? _("Click two faces for their distance or angle, or a hole for its diameter.")
          : _("Click two points. They snap to corners and edges."));
}

static void draw_result(gpointer data, const LamViewPen *pen) {
  const MeasureTool *tool = data;
  if (!tool->probes[SECOND])
    return;
  LamMeasurement found = lam_measure(&tool->probes[FIRST]->datum, &tool->probes[SECOND]->datum);
  LamVec3 middle = lam_between(found.from, found.to, 0.5);
  if (lam_pen_sees(pen, middle))
    lam_pen_label(pen, gtk_label_get_text(tool->result), lam_camera_project(pen->camera, middle),
                  (LamLabelStyle){.fill = lam_colour(LAM_RGB_TOOL, 1), .anchor = {0.5, 1.3}});
}

static gboolean examine(gpointer data, const LamJob *job, GError **error) {
  Probe *probe = data;
  const LamSurface *surface = lam_surfaces_get(probe->surfaces, probe->mesh);
  const LamPick *pick = &probe->pick;
  probe->datum =
      probe->reach > 0
          ? lam_datum_point(surface, &probe->to_bed, pick->triangle, pick->on_bed, probe->reach)
          : lam_datum_face(surface, &probe->to_bed, pick->triangle, pick->on_bed, &probe->face);
  return TRUE;
}

static void examine_next(MeasureTool *tool);

static void take_probe(gpointer owner, gpointer data, const GError *error) {
  MeasureTool *tool = owner;
  Probe *found = data;
  /* A third click starts anew. */
  if (found->is_click && tool->probes[SECOND])
    for (guint i = FIRST; i <= SECOND; i++)
      g_clear_pointer(&tool->probes[i], probe_free);
  guint slot = !found->is_click ? HOVERED : tool->probes[FIRST] ? SECOND : FIRST;
  g_clear_pointer(&tool->probes[HOVERED], probe_free);
  if (found->is_click || tool->is_hovering) {
    Probe kept = {
        .to_bed = found->to_bed, .datum = found->datum, .face = g_steal_pointer(&found->face)};
    tool->probes[slot] = g_memdup2(&kept, sizeof kept);
  }
  show(tool);
  examine_next(tool);
}

static void examine_next(MeasureTool *tool) {
  static const LamWorkKind kind = {.run = examine, .finish = take_probe, .free = probe_free};
  if (!lam_worker_get_data(tool->worker) && !g_queue_is_empty(&tool->waiting))
    lam_worker_start(tool->worker, &kind, g_queue_pop_head(&tool->waiting));
}

static void on_leave(gpointer data) {
  MeasureTool *tool = data;
  tool->is_hovering = FALSE;
  if (!tool->probes[HOVERED])
    return;
  g_clear_pointer(&tool->probes[HOVERED], probe_free);
  show(tool);
}

/* A corner on the outline is as often just missed as hit. */
static const LamPart *pick_near(const MeasureTool *tool, LamVec2 pixel, LamPick *pick) {
  enum { TRIES = 8 };
  const LamCamera *camera = lam_viewport_get_camera(tool->view.viewport);
  const LamPart *part = lam_tool_view_pick(&tool->view, lam_camera_ray(camera, pixel), pick);
  gboolean looks_around =
      lam_choice_get(tool->means) == POINTS && lam_tool_view_can_hover(&tool->view);
  for (guint i = 0; !part && looks_around && i < TRIES; i++)
    part = lam_tool_view_pick(
        &tool->view,
        lam_camera_ray(camera,
                       lam_vec2_step(pixel, lam_direction(360.0 * i / TRIES), SNAP_PIXELS / 2.0)),
        pick);
  return part;
}

static void point_at(MeasureTool *tool, LamVec2 pixel, gboolean is_click) {
  Probe probe = {.is_click = is_click};
  const LamPart *part = pick_near(tool, pixel, &probe.pick);
  if (!part) {
    on_leave(tool);
    return;
  }
  const Probe *last = g_queue_peek_tail(&tool->waiting);
  if (last && !last->is_click)
    probe_free(g_queue_pop_tail(&tool->waiting));
  tool->is_hovering = !is_click;
  probe.surfaces = lam_surfaces_ref(tool->surfaces);
  probe.mesh = lam_mesh_ref(part->mesh);
  probe.to_bed = lam_part_transform(part);
  if (lam_choice_get(tool->means) == POINTS)
    probe.reach = SNAP_PIXELS * lam_tool_view_pixel(&tool->view, probe.pick.on_bed);
  g_queue_push_tail(&tool->waiting, g_memdup2(&probe, sizeof probe));
  examine_next(tool);
}

static void on_hover(gpointer data, LamRay ray) {
  MeasureTool *tool = data;
  if (lam_tool_view_can_hover(&tool->view))
    point_at(tool, lam_viewport_get_pointer(tool->view.viewport), FALSE);
}

static void on_click(gpointer data, LamRay ray) {
  MeasureTool *tool = data;
  point_at(tool, lam_viewport_get_pointer(tool->view.viewport), TRUE);
}

static void forget(MeasureTool *tool) {
  lam_worker_cancel(tool->worker);
  g_queue_clear_full(&tool->waiting, probe_free);
  for (guint i = 0; i < N_PROBES; i++)
    g_clear_pointer(&tool->probes[i], probe_free);
}

static gboolean on_key(gpointer data, guint key, GdkModifierType modifiers) {
  MeasureTool *tool = data;
  if (lam_key_is_enter(key))
    point_at(tool, lam_vec2_scale(lam_viewport_get_camera(tool->view.viewport)->size, 0.5), TRUE);
  return lam_key_is_enter(key);
}

static void refresh(gpointer data) {
  MeasureTool *tool = data;
  LamEditor *editor = tool->view.editor;
  gboolean is_moving =
      lam_planning_get_state(lam_shell_get_planning(tool->view.shell)) == LAM_PLANNING_ARRANGING;
  if (is_moving || tool->revision != lam_editor_get_revision(editor) ||
      tool->plate != lam_editor_get_plate(editor))
    forget(tool);
  tool->revision = lam_editor_get_revision(editor);
  tool->plate = lam_editor_get_plate(editor);
  show(tool);
}

static void take_up(gpointer data) {
  ((MeasureTool *)data)->surfaces = lam_surfaces_new();
}

static void drop_work(MeasureTool *tool) {
  forget(tool);
  lam_free_in_background(g_steal_pointer(&tool->surfaces), (GDestroyNotify)lam_surfaces_unref);
}

static void put_down(gpointer data) {
  drop_work(data);
  lam_tool_view_clear(&((MeasureTool *)data)->view);
}

static void free_tool(gpointer data) {
  MeasureTool *tool = data;
  drop_work(tool);
  lam_view_layer_stop(tool->layer);
  lam_worker_clear(&tool->worker);
  lam_tool_card_disconnect(tool->card, tool);
  g_free(tool);
}

void lam_measure_tool_install(const LamToolView *view) {
  MeasureTool *tool = g_new0(MeasureTool, 1);
  tool->view = *view;
  tool->worker = lam_worker_new(tool);
  tool->layer = lam_view_layer_new(view->viewport, draw_result, tool);
  tool->card = lam_tool_card_new();
  tool->means = lam_tool_card_add_choice(
      tool->card, (const char *[]){C_("measure", "Points"), C_("measure", "Faces"), NULL},
      G_CALLBACK(show), tool);
  tool->result = lam_tool_card_add(tool->card, lam_label_new(NULL, "title-2"));
  tool->details = lam_tool_card_add(tool->card, lam_label_new(NULL, "numeric"));
  gtk_label_set_selectable(tool->result, TRUE);
  LamToolboxEntry entry = {
      .name = "measure-tool",
      .key = "d",
      .icon = "lam-measure-symbolic",
      .label = _("Measure"),
      .cursor = "crosshair",
      .options = GTK_WIDGET(tool->card),
      .input = {.click = on_click, .hover = on_hover, .leave = on_leave, .key = on_key},
      .take_up = take_up,
      .put_down = put_down,
      .refresh = refresh,
      .free = free_tool};
  lam_toolbox_add(view->toolbox, &entry, tool);
}
