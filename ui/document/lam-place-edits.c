#include "document/lam-edits.h"

#include "document/lam-copies.h"
#include "machine/lam-machine.h"

static void place(LamPart *part, LamPlacement placement) {
  part->placement =
      lam_part_can_reshape(part) ? placement : (LamPlacement){.position = placement.position};
  part->pinned = TRUE;
}

/* The selected parts in @draft, which owns them. */
static GPtrArray *selected_in(LamEditor *editor, const LamProject *draft) {
  g_autoptr(GArray) ids = lam_editor_list_selected(editor);
  GPtrArray *parts = g_ptr_array_new();
  for (guint i = 0; i < ids->len; i++)
    g_ptr_array_add(parts, lam_project_find(draft, g_array_index(ids, guint, i)));
  return parts;
}

void lam_edit_place_selected(LamEditor *editor, LamPlacement placement, const char *run) {
  const LamPart *main_part = lam_editor_get_selected(editor);
  if (!main_part)
    return;
  LamVec2 shift = lam_vec2_sub(placement.position, main_part->placement.position);
  double turn = placement.degrees - main_part->placement.degrees;
  LamProject *draft = lam_editor_draft(editor);
  g_autoptr(GPtrArray) parts = selected_in(editor, draft);
  for (guint i = 0; i < parts->len; i++) {
    LamPart *part = parts->pdata[i];
    LamPlacement moved = {.position = lam_vec2_add(part->placement.position, shift),
                          .degrees = remainder(part->placement.degrees + turn, 360)};
    place(part, part->id == main_part->id ? placement : moved);
  }
  lam_editor_commit(editor, draft, LAM_EDIT_PLAIN, run);
}

/* Returns whether it has room. On a full plate it stays all the same. */
static gboolean move_to_room(const LamProject *draft, LamPart *part, guint plate) {
  part->plate = plate;
  lam_project_find_room(draft, part);
  gboolean has_room = part->plate == plate;
  part->plate = plate;
  part->pinned = TRUE;
  return has_room;
}

static gboolean is_empty_plate(const LamProject *project, guint plate) {
  for (guint i = 0; i < project->parts->len; i++)
    if (lam_project_part(project, i)->plate == plate)
      return FALSE;
  return TRUE;
}

void lam_edit_move_selected_to_plate(LamEditor *editor, guint plate, const LamVec2 *shift,
                                     const char *run) {
  const LamPart *main_part = lam_editor_get_selected(editor);
  if (!main_part || (!shift && main_part->plate == plate))
    return;
  LamProject *draft = lam_editor_draft(editor);
  g_autoptr(GPtrArray) parts = selected_in(editor, draft);
  /* The search for room is too slow for many parts, which then keep their layout too. */
  gboolean keeps_layout = shift || (parts->len > 1 && is_empty_plate(draft, plate)) ||
                          parts->len > LAM_MOST_ROUGH_PLACES;
  gboolean has_room = shift || !keeps_layout || is_empty_plate(draft, plate);
  for (guint i = 0; i < parts->len; i++) {
    LamPart *part = parts->pdata[i];
    if (keeps_layout) {
      part->placement.position =
          lam_vec2_add(part->placement.position, shift ? *shift : (LamVec2){0});
      part->plate = plate;
      part->pinned = TRUE;
    } else {
      has_room &= move_to_room(draft, part, plate);
    }
  }
  lam_editor_commit(editor, draft, has_room ? LAM_EDIT_PLAIN : LAM_EDIT_REARRANGE, run);
}

/* How far a part reaches along one axis of the bed. */
typedef struct {
  LamPart *part;
  double low, high;
} Span;

static int compare_middles(gconstpointer first, gconstpointer second) {
  const Span *a = first, *b = second;
  return (a->low + a->high > b->low + b->high) - (a->low + a->high < b->low + b->high);
}

/* Of Span, in the order of their middles. @whole receives what they reach together. */
static GArray *spans_of(const GPtrArray *parts, guint axis, Span *whole) {
  GArray *spans = g_array_new(FALSE, FALSE, sizeof(Span));
  *whole = (Span){.low = INFINITY, .high = -INFINITY};
  for (guint i = 0; i < parts->len; i++) {
    LamBox3 box = lam_part_bounds(parts->pdata[i]);
    Span span = {.part = parts->pdata[i],
                 .low = axis ? box.min.y : box.min.x,
                 .high = axis ? box.max.y : box.max.x};
    whole->low = MIN(whole->low, span.low);
    whole->high = MAX(whole->high, span.high);
    g_array_append_val(spans, span);
  }
  g_array_sort(spans, compare_middles);
  return spans;
}

static void slide(LamPart *part, guint axis, double distance) {
  *(axis ? &part->placement.position.y : &part->placement.position.x) += distance;
  part->pinned = TRUE;
}

void lam_edit_align_selected(LamEditor *editor, guint axis, LamAlignment alignment) {
  g_autoptr(LamProject) draft = lam_editor_draft(editor);
  g_autoptr(GPtrArray) parts = selected_in(editor, draft);
  if (parts->len < 2)
    return;
  Span whole;
  g_autoptr(GArray) list = spans_of(parts, axis, &whole);
  const Span *spans = &g_array_index(list, Span, 0);
  double spare = whole.high - whole.low, next = whole.low;
  for (guint i = 0; i < list->len; i++)
    spare -= spans[i].high - spans[i].low;
  for (guint i = 0; i < list->len; i++) {
    double to_low = whole.low - spans[i].low, to_high = whole.high - spans[i].high;
    const double distances[] = {[LAM_ALIGN_LOW] = to_low,
                                [LAM_ALIGN_CENTRES] = (to_low + to_high) / 2,
                                [LAM_ALIGN_HIGH] = to_high,
                                [LAM_ALIGN_SPREAD] = next - spans[i].low};
    slide(spans[i].part, axis, distances[alignment]);
    next += spans[i].high - spans[i].low + spare / (list->len - 1);
  }
  lam_editor_commit(editor, g_steal_pointer(&draft), LAM_EDIT_PLAIN, NULL);
}

void lam_edit_centre_selected(LamEditor *editor) {
  if (!lam_editor_get_selected(editor))
    return;
  LamProject *draft = lam_editor_draft(editor);
  g_autoptr(GPtrArray) parts = selected_in(editor, draft);
  g_autoptr(LamSettings) settings = lam_project_settings(draft, NULL);
  LamVec2 centre = lam_box2_centre(lam_machine_bed(settings));
  for (guint axis = 0; axis < 2; axis++) {
    Span whole;
    g_array_unref(spans_of(parts, axis, &whole));
    for (guint i = 0; i < parts->len; i++)
      slide(parts->pdata[i], axis, (axis ? centre.y : centre.x) - (whole.low + whole.high) / 2);
  }
  lam_editor_commit(editor, draft, LAM_EDIT_PLAIN, NULL);
}
