#include "arrange/tools/lam-tool-edits.h"

#include "document/lam-edits.h"
#include "mesh/lam-space.h"
#include "model/lam-part-cut.h"
#include "model/lam-part-volumes.h"

#include <glib/gi18n.h>

typedef struct {
  GWeakRef shell;
  guint id;
  const char *run;
  LamPart *results[2]; /* none if nothing changes, and two after a cut that keeps both */

  /* What each kind of edit needs. */
  LamSurfaces *surfaces;
  GArray *touches;
  LamPaintKind cleared;
  guint index;
  LamVolume *volume;
  LamCutRequest cut; /* with the plane in the coordinates of the part's file */
} Edit;

static Edit *edit_new(LamShell *shell, guint id, const char *run) {
  Edit *edit = g_new(Edit, 1);
  *edit = (Edit){.id = id, .run = run};
  g_weak_ref_init(&edit->shell, shell);
  return edit;
}

static void edit_free(gpointer data) {
  Edit *edit = data;
  g_weak_ref_clear(&edit->shell);
  g_clear_pointer(&edit->results[0], lam_part_free);
  g_clear_pointer(&edit->results[1], lam_part_free);
  g_clear_pointer(&edit->surfaces, lam_surfaces_unref);
  g_clear_pointer(&edit->touches, g_array_unref);
  g_clear_pointer(&edit->volume, lam_volume_unref);
  g_free(edit);
}

static LamPoser *poser_of(LamShell *shell) {
  return lam_editor_get_poser(lam_shell_get_editor(shell));
}

static void report(Edit *edit, const LamPart *part, const char *cause) {
  g_autoptr(LamShell) shell = g_weak_ref_get(&edit->shell);
  g_autofree char *message = g_strdup_printf(_("“%s” was not changed: %s"), part->name, cause);
  if (shell)
    lam_shell_toast(shell, message);
}

static void swap_pointers(gpointer first, gpointer second) {
  gpointer *a = first, *b = second, kept = *a;
  *a = *b;
  *b = kept;
}

/* @part may have been moved, renamed or given other settings since @before, and keeps those. */
static void take_shape(LamPart *part, const LamPart *before, LamPart *after) {
  LamVec2 shift = lam_vec2_sub(after->placement.position, before->placement.position);
  part->placement.position = lam_place(
      part->placement, lam_direction(part->placement.degrees - before->placement.degrees), shift);
  lam_mesh_unref(part->mesh);
  part->mesh = lam_mesh_ref(after->mesh);
  lam_part_copy_pose(part, after);
  lam_paint_clear(&part->paint);
  part->paint = lam_paint_copy(&after->paint);
  swap_pointers(&part->volumes, &after->volumes);
  swap_pointers(&part->source_object, &after->source_object);
  if (after->carvings->len != before->carvings->len)
    swap_pointers(&part->carvings, &after->carvings);
}

/* Takes @upper. */
static gboolean add_upper_piece(LamProject *draft, LamPart *lower, LamPart *upper, GError **error) {
  g_autofree char *name = lower->name;
  g_free(upper->name);
  /* Translators: the names of the two pieces of a part that was cut. */
  lower->name = g_strdup_printf(_("%s, lower"), name);
  upper->name = g_strdup_printf(_("%s, upper"), name);
  upper->pinned = FALSE;
  if (!lam_project_add(draft, upper, error))
    return FALSE;
  lam_project_find_room(draft, upper);
  return TRUE;
}

static void finish(gpointer editor, gpointer data, const LamProject *project, const GError *error) {
  Edit *edit = data;
  const LamPart *before = lam_project_find(project, edit->id);
  g_autoptr(LamProject) draft = NULL;
  LamPart *part = lam_editor_draft_part(editor, edit->id, &draft);
  if (!part || (!error && !edit->results[0]))
    return;
  if (error || part->mesh != before->mesh || part->volumes != before->volumes) {
    report(edit, part, error ? error->message : _("it was edited in the meantime"));
    return;
  }
  LamPart *upper = edit->results[1] ? lam_part_copy(part) : NULL;
  g_autoptr(GError) refusal = NULL;
  take_shape(part, before, edit->results[0]);
  gboolean has_tipped =
      part->pose.tilt.x != before->pose.tilt.x || part->pose.tilt.y != before->pose.tilt.y;
  LamEditKind kind = has_tipped && lam_shapes_need_room(lam_editor_get_project(editor), draft)
                         ? LAM_EDIT_REARRANGE
                         : LAM_EDIT_PLAIN;
  if (upper)
    take_shape(upper, before, edit->results[1]);
  if (upper && !add_upper_piece(draft, part, upper, &refusal))
    report(edit, before, refusal->message);
  else
    lam_editor_commit(editor, g_steal_pointer(&draft),
                      upper && kind == LAM_EDIT_PLAIN ? LAM_EDIT_ADD : kind, edit->run);
}

static gboolean paint(gpointer data, const LamProject *project, const LamJob *job, GError **error) {
  Edit *edit = data;
  const LamPart *part = lam_project_find(project, edit->id);
  if (!part)
    return TRUE;
  LamJob step = lam_job_step(job, _("Painting"), 0, 1);
  lam_job_report(&step, 0);
  g_autoptr(LamPart) result = lam_part_copy(part);
  LamTransform to_bed = lam_part_transform(part);
  if (edit->touches) {
    lam_paint_clear(&result->paint);
    result->paint =
        lam_paint_brushed(&part->paint, lam_surfaces_get(edit->surfaces, part->mesh), &to_bed,
                          &g_array_index(edit->touches, LamBrushTouch, 0), edit->touches->len);
  } else {
    lam_paint_set(&result->paint, edit->cleared, NULL);
    lam_paint_set(&result->paint, lam_paint_opposite(edit->cleared), NULL);
  }
  if (!lam_paint_equal(&result->paint, &part->paint))
    edit->results[0] = g_steal_pointer(&result);
  return TRUE;
}

static const LamSlowEdit painting = {.run = paint, .finish = finish, .free = edit_free};

void lam_edit_paint(LamShell *shell, guint id, LamSurfaces *surfaces, LamBrushTouch touch,
                    const char *run) {
  /* The touches that come while the worker is busy go to it together. */
  Edit *edit = lam_poser_peek_edit(poser_of(shell), &painting);
  if (edit && edit->touches && edit->id == id && run && edit->run == run) {
    g_array_append_val(edit->touches, touch);
    return;
  }
  edit = edit_new(shell, id, run);
  edit->surfaces = lam_surfaces_ref(surfaces);
  edit->touches = g_array_new(FALSE, FALSE, sizeof touch);
  g_array_append_val(edit->touches, touch);
  lam_poser_add_edit(poser_of(shell), &painting, edit);
}

void lam_edit_clear_paint(LamShell *shell, guint id, LamPaintKind kind) {
  Edit *edit = edit_new(shell, id, NULL);
  edit->cleared = kind;
  lam_poser_add_edit(poser_of(shell), &painting, edit);
}

/* An edit before this one may have taken away the volume that it is for. */
static gboolean still_fits(const Edit *edit, const LamPart *part) {
  if (edit->index >= part->volumes->len)
    return edit->index == G_MAXUINT;
  const LamVolume *old = part->volumes->pdata[edit->index];
  return edit->volume
             ? old->kind == edit->volume->kind && g_str_equal(old->name, edit->volume->name)
             : old->kind != LAM_VOLUME_SOLID;
}

static gboolean put_volume(gpointer data, const LamProject *project, const LamJob *job,
                           GError **error) {
  Edit *edit = data;
  const LamPart *part = lam_project_find(project, edit->id);
  if (!part || !still_fits(edit, part))
    return TRUE;
  LamJob step = lam_job_step(job, _("Shaping the part"), 0, 1);
  lam_job_report(&step, 0);
  edit->results[0] = lam_part_copy(part);
  return lam_part_put_volume(edit->results[0], edit->index, edit->volume, &step, error);
}

void lam_edit_put_volume(LamShell *shell, guint id, guint index, const LamVolume *volume,
                         const char *run) {
  static const LamSlowEdit kind = {.run = put_volume, .finish = finish, .free = edit_free};
  Edit *waiting = lam_poser_peek_edit(poser_of(shell), &kind);
  gboolean supersedes =
      waiting && run && waiting->run == run && waiting->id == id && waiting->index == index;
  Edit *edit = supersedes ? waiting : edit_new(shell, id, run);
  g_clear_pointer(&edit->volume, lam_volume_unref);
  edit->index = index;
  edit->volume = volume ? lam_volume_ref(volume) : NULL;
  if (!supersedes)
    lam_poser_add_edit(poser_of(shell), &kind, edit);
}

static LamPlane plane_after(LamPlane plane, LamTransform transform) {
  return (LamPlane){lam_transform_point(&transform, plane.point),
                    lam_transform_normal(&transform, plane.normal)};
}

static gboolean cut(gpointer data, const LamProject *project, const LamJob *job, GError **error) {
  Edit *edit = data;
  const LamPart *part = lam_project_find(project, edit->id);
  LamJob step = lam_job_step(job, _("Cutting the part"), 0, 1);
  for (guint side = LAM_PIECE_LOWER, count = 0; part && side <= LAM_PIECE_UPPER; side++) {
    lam_job_report(&step, side / 2.0);
    LamPlane plane = plane_after(edit->cut.plane, lam_part_transform(part));
    plane.normal = lam_vec3_scale(plane.normal, side == LAM_PIECE_UPPER ? 1 : -1);
    /* A piece that is not kept still tells whether the plane meets the part. */
    g_autoptr(LamPart) piece = lam_part_cut(part, plane, edit->cut.lies_on_cut[side], &step, error);
    if (!piece)
      return FALSE;
    if (edit->cut.keeps[side])
      edit->results[count++] = g_steal_pointer(&piece);
  }
  return TRUE;
}

void lam_edit_cut(LamShell *shell, const LamPart *part, LamCutRequest request) {
  static const LamSlowEdit kind = {.run = cut, .finish = finish, .free = edit_free};
  g_return_if_fail(request.keeps[LAM_PIECE_LOWER] || request.keeps[LAM_PIECE_UPPER]);
  LamTransform to_bed = lam_part_transform(part);
  Edit *edit = edit_new(shell, part->id, NULL);
  edit->cut = request;
  edit->cut.plane = plane_after(request.plane, lam_transform_inverse(&to_bed));
  lam_poser_add_edit(poser_of(shell), &kind, edit);
}
