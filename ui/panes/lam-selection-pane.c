#include "panes/lam-selection-pane.h"

#include "arrange/lam-part-menu.h"
#include "base/lam-limits.h"
#include "document/lam-copies.h"
#include "document/lam-edits.h"
#include "panes/lam-volume-list.h"
#include "widgets/lam-widgets.h"

#include <glib/gi18n.h>

typedef enum {
  AT_X,
  AT_Y,
  AT_Z,
  TILT_X,
  TILT_Y,
  TURN,
  SCALE_X,
  SCALE_Y,
  SCALE_Z,
  SIZE_X,
  SIZE_Y,
  SIZE_Z,
  COPIES,
  PLATE,
  N_FIELDS
} Field;

static const struct {
  const char *name;
  int column, row;
  double min, max;
  double shown_per_unit; /* of @figure; 0 if the field is no figure of the pose */
  LamPoseFigure figure;
} fields[N_FIELDS] = {
    {N_("Position along X"), 1, 1, -10000, 10000},
    {N_("Position along Y"), 2, 1, -10000, 10000},
    {N_("Position along Z"), 3, 1, -10000, 0, -1, LAM_POSE_SINK},
    {N_("Rotation about X"), 1, 2, -360, 360, 1, LAM_POSE_TILT_X},
    {N_("Rotation about Y"), 2, 2, -360, 360, 1, LAM_POSE_TILT_Y},
    {N_("Rotation about Z"), 3, 2, -360, 360},
    {N_("Scale along X"), 1, 3, 0.01, 1e6, 100, LAM_POSE_SCALE_X},
    {N_("Scale along Y"), 2, 3, 0.01, 1e6, 100, LAM_POSE_SCALE_Y},
    {N_("Scale along Z"), 3, 3, 0.01, 1e6, 100, LAM_POSE_SCALE_Z},
    {N_("Size along X"), 1, 4, 0.01, 1e6, 1, LAM_POSE_SIZE_X},
    {N_("Size along Y"), 2, 4, 0.01, 1e6, 1, LAM_POSE_SIZE_Y},
    {N_("Size along Z"), 3, 4, 0.01, 1e6, 1, LAM_POSE_SIZE_Z},
    {N_("Copies"), 1, 6, 1, LAM_MAX_PARTS},
    {N_("Plate"), 1, 7, 1, 1},
};

struct _LamSelectionPane {
  AdwBin parent_instance;
  GtkLabel *name;
  GtkMenuButton *more;
  GtkGrid *grid;
  GtkCheckButton *uniform, *pinned;
  GtkWidget *fields[N_FIELDS];
  LamVolumeList *volumes;
  double shown[N_FIELDS]; /* what each field held when it was last set or edited */

  LamPlanning *planning;
  gboolean showing; /* widgets are being set, not edited */
};

G_DEFINE_FINAL_TYPE(LamSelectionPane, lam_selection_pane, ADW_TYPE_BIN)

static double value_of(const LamProject *project, const LamPart *part, Field field) {
  switch (field) {
  case AT_X:
    return part->placement.position.x;
  case AT_Y:
    return part->placement.position.y;
  case TURN:
    return remainder(part->placement.degrees, 360);
  case COPIES:
    return lam_project_count_copies(project, part);
  case PLATE:
    return part->plate + 1;
  default:
    return fields[field].shown_per_unit * lam_part_figure(part, fields[field].figure) + 0.0;
  }
}

/* The last of @parts is the main one. Its position and turn stand for all, which follow it. */
static void show_field(LamSelectionPane *self, const LamProject *project, const GPtrArray *parts,
                       Field field) {
  const LamPart *main_part = parts->pdata[parts->len - 1];
  double value = value_of(project, main_part, field);
  gboolean can_differ = fields[field].shown_per_unit != 0 || field == COPIES;
  gboolean is_mixed = FALSE, can_reshape = TRUE;
  for (guint i = 0; i < parts->len; i++) {
    const LamPart *part = parts->pdata[i];
    is_mixed = is_mixed || (can_differ && !lam_parts_are_copies(part, main_part) &&
                            fabs(value_of(project, part, field) - value) >= 0.005);
    can_reshape &= lam_part_can_reshape(part);
  }
  (is_mixed ? lam_number_field_show_mixed : lam_number_field_show)(self->fields[field], value);
  gtk_widget_set_sensitive(self->fields[field], can_reshape || field < AT_Z || field > SIZE_Z);
  self->shown[field] = gtk_spin_button_get_value(GTK_SPIN_BUTTON(self->fields[field]));
}

static char *describe(const GPtrArray *parts) {
  const LamPart *main_part = parts->pdata[parts->len - 1];
  guint copies = 0, others = parts->len - 1;
  for (guint i = 0; i < parts->len; i++)
    copies += lam_parts_are_copies(parts->pdata[i], main_part);
  if (others == 0)
    return g_strdup(main_part->name);
  return copies == parts->len
             ? g_strdup_printf("%s × %u", main_part->name, copies)
             : g_strdup_printf(ngettext("%s and %u more", "%s and %u more", others),
                               main_part->name, others);
}

static void refresh(LamSelectionPane *self) {
  LamEditor *editor = lam_planning_get_editor(self->planning);
  const LamProject *project = lam_editor_get_project(editor);
  g_autoptr(GArray) ids = lam_editor_list_selected(editor);
  g_autoptr(GPtrArray) parts = g_ptr_array_new();
  guint pinned = 0;
  for (guint i = 0; i < ids->len; i++) {
    LamPart *part = lam_project_find(project, g_array_index(ids, guint, i));
    g_ptr_array_add(parts, part);
    pinned += part->pinned != FALSE;
  }
  self->showing = TRUE;
  gtk_widget_set_visible(GTK_WIDGET(self), parts->len > 0);
  if (parts->len > 0) {
    gtk_spin_button_set_range(GTK_SPIN_BUTTON(self->fields[PLATE]), 1,
                              lam_project_count_plates(project) + 1);
    for (Field field = 0; field < N_FIELDS; field++)
      show_field(self, project, parts, field);
    g_autofree char *name = describe(parts);
    gtk_label_set_text(self->name, name);
    gtk_check_button_set_active(self->pinned, pinned == parts->len);
    gtk_check_button_set_inconsistent(self->pinned, pinned > 0 && pinned < parts->len);
  }
  self->showing = FALSE;
}

/* NULL unless the user is editing one. */
static const LamPart *edited_part(const LamSelectionPane *self) {
  return self->showing || !self->planning
             ? NULL
             : lam_editor_get_selected(lam_planning_get_editor(self->planning));
}

/* Returns why it cannot be done, or NULL. */
static char *edit(LamSelectionPane *self, const LamPart *part, Field field, double value) {
  LamEditor *editor = lam_planning_get_editor(self->planning);
  LamPlacement placement = part->placement;
  g_autoptr(GError) error = NULL;
  if (field == PLATE) {
    lam_edit_move_selected_to_plate(editor, (guint)value - 1, NULL, NULL);
  } else if (field == COPIES) {
    lam_edit_count_of_selected(editor, (guint)value, &error);
  } else if (field == AT_X || field == AT_Y || field == TURN) {
    *(field == AT_X   ? &placement.position.x
      : field == AT_Y ? &placement.position.y
                      : &placement.degrees) = value;
    lam_edit_place_selected(editor, placement, fields[field].name);
  } else if (!lam_edit_figure_of_selected(
                 editor, fields[field].figure, value / fields[field].shown_per_unit + 0.0,
                 gtk_check_button_get_active(self->uniform), fields[field].name)) {
    return g_strdup(_("A part that is tilted at a slant can change size only in proportion"));
  }
  return error ? g_strdup(error->message) : NULL;
}

static void on_value_changed(LamSelectionPane *self, GtkWidget *widget) {
  const LamPart *part = edited_part(self);
  Field field = AT_X;
  while (field < PLATE && self->fields[field] != widget)
    field++;
  /* A field also speaks up when it has put its value back, which may be a rounded one. */
  double value = gtk_spin_button_get_value(GTK_SPIN_BUTTON(widget));
  if (!part || value == self->shown[field])
    return;
  self->shown[field] = value;
  g_autofree char *refusal =
      edit(self, part, field, field < COPIES ? round(value * 1e6) / 1e6 : round(value));
  if (refusal) {
    gtk_widget_activate_action(widget, "win.toast", "s", refusal);
    refresh(self);
  }
}

static void on_unfolded(GtkToggleButton *button) {
  gtk_button_set_icon_name(GTK_BUTTON(button), gtk_toggle_button_get_active(button)
                                                   ? "pan-up-symbolic"
                                                   : "pan-down-symbolic");
}

static void on_pinned(LamSelectionPane *self) {
  const LamPart *part = edited_part(self);
  if (part)
    lam_edit_pin_selected(lam_planning_get_editor(self->planning),
                          gtk_check_button_get_active(self->pinned));
}

static void make_menu(GtkMenuButton *button, gpointer self) {
  g_autoptr(GMenuModel) menu =
      lam_part_menu_new(lam_planning_get_editor(LAM_SELECTION_PANE(self)->planning));
  gtk_menu_button_set_menu_model(button, menu);
}

/* The first click selects the whole number, so that what is typed replaces it. */
static void on_field_pressed(GtkGesture *click, int count, double x, double y, GtkWidget *text) {
  if (gtk_widget_is_focus(text)) {
    gtk_gesture_set_state(click, GTK_EVENT_SEQUENCE_DENIED);
    return;
  }
  gtk_gesture_set_state(click, GTK_EVENT_SEQUENCE_CLAIMED);
  gtk_widget_grab_focus(text);
  gtk_editable_select_region(GTK_EDITABLE(text), 0, -1);
}

static GtkWidget *field_new(Field field) {
  GtkWidget *widget = lam_number_field_new(_(fields[field].name), fields[field].min,
                                           fields[field].max, 1, field < COPIES ? 2 : 0);
  GtkWidget *text = GTK_WIDGET(gtk_editable_get_delegate(GTK_EDITABLE(widget)));
  GtkEventController *click =
      g_object_new(GTK_TYPE_GESTURE_CLICK, "propagation-phase", GTK_PHASE_CAPTURE, NULL);
  g_signal_connect(click, "pressed", G_CALLBACK(on_field_pressed), text);
  gtk_widget_add_controller(text, click);
  if (field < COPIES)
    lam_number_field_drop_buttons(widget);
  return widget;
}

static void lam_selection_pane_dispose(GObject *object) {
  g_clear_object(&LAM_SELECTION_PANE(object)->planning);
  G_OBJECT_CLASS(lam_selection_pane_parent_class)->dispose(object);
}

static void lam_selection_pane_class_init(LamSelectionPaneClass *klass) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
  G_OBJECT_CLASS(klass)->dispose = lam_selection_pane_dispose;
  g_type_ensure(LAM_TYPE_VOLUME_LIST);
  gtk_widget_class_set_template_from_resource(widget_class,
                                              "/app/lamina/Lamina/panes/lam-selection-pane.ui");
  gtk_widget_class_bind_template_child(widget_class, LamSelectionPane, name);
  gtk_widget_class_bind_template_child(widget_class, LamSelectionPane, more);
  gtk_widget_class_bind_template_child(widget_class, LamSelectionPane, grid);
  gtk_widget_class_bind_template_child(widget_class, LamSelectionPane, uniform);
  gtk_widget_class_bind_template_child(widget_class, LamSelectionPane, pinned);
  gtk_widget_class_bind_template_child(widget_class, LamSelectionPane, volumes);
  gtk_widget_class_bind_template_callback(widget_class, on_pinned);
  gtk_widget_class_bind_template_callback(widget_class, on_unfolded);
}

static void lam_selection_pane_init(LamSelectionPane *self) {
  gtk_widget_init_template(GTK_WIDGET(self));
  for (Field i = 0; i < N_FIELDS; i++) {
    GtkWidget *field = self->fields[i] = field_new(i);
    gtk_grid_attach(self->grid, field, fields[i].column, fields[i].row, i < COPIES ? 1 : 2, 1);
    g_signal_connect_object(field, "value-changed", G_CALLBACK(on_value_changed), self,
                            G_CONNECT_SWAPPED);
  }
}

void lam_selection_pane_bind(LamSelectionPane *self, LamPlanning *planning) {
  self->planning = g_object_ref(planning);
  gtk_menu_button_set_create_popup_func(self->more, make_menu, self, NULL);
  lam_volume_list_bind(self->volumes, lam_planning_get_editor(planning));
  lam_follow(lam_planning_get_editor(planning), "revision selected", G_CALLBACK(refresh), self);
}
