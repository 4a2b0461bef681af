/* The window's edits of the selection, done on one part. What was selected stays so. */
#pragma once

#include "arrange/lam-orient.h"
#include "document/lam-edits.h"

typedef struct {
  LamEditor *editor;
  GArray *before; /* NULL if the part is gone, or was selected alone already */
  gboolean exists;
} LamTestSelection;

static inline LamTestSelection lam_test_select_alone(LamEditor *editor, guint id) {
  g_autoptr(GArray) before = lam_editor_list_selected(editor);
  LamTestSelection selection = {editor, NULL,
                                lam_project_find(lam_editor_get_project(editor), id) != NULL};
  if (selection.exists && (before->len != 1 || !lam_editor_is_selected(editor, id))) {
    selection.before = g_steal_pointer(&before);
    lam_editor_select(editor, id);
  }
  return selection;
}

static inline void lam_test_select_again(LamTestSelection *selection) {
  g_autoptr(GArray) ids = selection->before;
  if (ids)
    lam_editor_select_all(selection->editor, (guint *)(gpointer)ids->data, ids->len);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(LamTestSelection, lam_test_select_again)

#define LAM_TEST_ON_PART(editor, id, edit)                                                         \
  G_STMT_START {                                                                                   \
    g_auto(LamTestSelection) alone = lam_test_select_alone(editor, id);                            \
    if (alone.exists)                                                                              \
      (edit);                                                                                      \
  }                                                                                                \
  G_STMT_END

static inline void lam_test_place(LamEditor *editor, guint id, LamPlacement placement,
                                  const char *run) {
  LAM_TEST_ON_PART(editor, id, lam_edit_place_selected(editor, placement, run));
}

static inline void lam_test_move_to_plate(LamEditor *editor, guint id, guint plate) {
  guint shown = lam_editor_get_plate(editor);
  g_auto(LamTestSelection) alone = lam_test_select_alone(editor, id);
  if (alone.exists)
    lam_edit_move_selected_to_plate(editor, plate, NULL, NULL);
  if (alone.before)
    lam_editor_show_plate(editor, shown);
}

static inline void lam_test_pin(LamEditor *editor, guint id, gboolean pinned) {
  LAM_TEST_ON_PART(editor, id, lam_edit_pin_selected(editor, pinned));
}

static inline void lam_test_remove(LamEditor *editor, guint id) {
  LAM_TEST_ON_PART(editor, id, lam_edit_remove_selected(editor));
}

static inline void lam_test_mirror(LamEditor *editor, guint id, guint axis) {
  LAM_TEST_ON_PART(editor, id, lam_edit_mirror_selected(editor, axis));
}

static inline void lam_test_scale_to_fit(LamEditor *editor, guint id) {
  LAM_TEST_ON_PART(editor, id, lam_edit_scale_selected_to_fit(editor));
}

/* The copy becomes the selection. */
static inline gboolean lam_test_duplicate(LamEditor *editor, guint id, GError **error) {
  lam_editor_select(editor, id);
  return lam_edit_duplicate_selected(editor, error);
}

static inline void lam_test_lay_on_face(LamEditor *editor, guint id, guint triangle) {
  const LamPart *part = lam_project_find(lam_editor_get_project(editor), id);
  lam_edit_stand(editor, id, lam_tilt_for(lam_part_face_normal(part, triangle)), NULL);
}
