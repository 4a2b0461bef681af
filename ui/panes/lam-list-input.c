#include "panes/lam-list-input.h"

#include "arrange/lam-part-menu.h"
#include "shell/lam-shell.h"

typedef struct {
  GtkWidget *area, *band;
  GtkListBox *list;
  GtkSelectionModel *selection;
  LamEditor *editor;
  LamVec2 pressed_at;
  GtkBitset *kept; /* the rows that a band adds to */
} Input;

static void input_free(gpointer data) {
  Input *input = data;
  g_object_unref(input->selection);
  g_clear_pointer(&input->kept, gtk_bitset_unref);
  g_free(input);
}

static guint count_rows(const Input *input) {
  return g_list_model_get_n_items(G_LIST_MODEL(input->selection));
}

static graphene_rect_t bounds_of(const Input *input, gpointer widget) {
  graphene_rect_t bounds;
  return gtk_widget_compute_bounds(widget, input->area, &bounds) ? bounds : *graphene_rect_zero();
}

/* The nearest widget of @type at a point of the area, or NULL. */
static gpointer widget_at(const Input *input, LamVec2 point, GType type) {
  GtkWidget *picked = gtk_widget_pick(input->area, point.x, point.y, GTK_PICK_DEFAULT);
  return picked ? gtk_widget_get_ancestor(picked, type) : NULL;
}

/* A popover's events come here too, since it is a child of the area. */
static gboolean is_on_area(const Input *input, gpointer controller) {
  return gdk_event_get_surface(gtk_event_controller_get_current_event(controller)) ==
         gtk_native_get_surface(gtk_widget_get_native(input->area));
}

static void on_band_begin(Input *input, double x, double y, GtkEventController *gesture) {
  input->pressed_at = (LamVec2){x, y};
  /* A finger scrolls. */
  GdkEvent *event = gtk_event_controller_get_current_event(gesture);
  if (gdk_event_get_event_type(event) == GDK_TOUCH_BEGIN || !is_on_area(input, gesture) ||
      widget_at(input, input->pressed_at, GTK_TYPE_BUTTON)) {
    gtk_gesture_set_state(GTK_GESTURE(gesture), GTK_EVENT_SEQUENCE_DENIED);
    return;
  }
  gboolean adds = gdk_event_get_modifier_state(event) & (GDK_CONTROL_MASK | GDK_SHIFT_MASK);
  g_clear_pointer(&input->kept, gtk_bitset_unref);
  input->kept = adds ? gtk_selection_model_get_selection(input->selection) : gtk_bitset_new_empty();
}

static void select_between(const Input *input, double top, double bottom) {
  g_autoptr(GtkBitset) rows = gtk_bitset_copy(input->kept);
  g_autoptr(GtkBitset) all = gtk_bitset_new_range(0, count_rows(input));
  for (guint i = 0; i < count_rows(input); i++) {
    graphene_rect_t row = bounds_of(input, gtk_list_box_get_row_at_index(input->list, (int)i));
    if (row.origin.y <= bottom && row.origin.y + row.size.height >= top)
      gtk_bitset_add(rows, i);
  }
  gtk_selection_model_set_selection(input->selection, rows, all);
}

static void on_band_update(Input *input, double dx, double dy, GtkGesture *gesture) {
  if (!input->kept || (!gtk_widget_get_visible(input->band) &&
                       !gtk_drag_check_threshold(input->area, 0, 0, (int)dx, (int)dy)))
    return;
  gtk_gesture_set_state(gesture, GTK_EVENT_SEQUENCE_CLAIMED);
  LamBox2 box = {input->pressed_at, input->pressed_at};
  lam_box2_add(
      &box, (LamVec2){fmax(0, fmin(input->pressed_at.x + dx, gtk_widget_get_width(input->area))),
                      fmax(0, fmin(input->pressed_at.y + dy, gtk_widget_get_height(input->area)))});
  LamVec2 size = lam_box2_size(box);
  g_object_set(input->band, "margin-start", (int)box.min.x, "margin-top",
               (int)MIN(box.min.y, G_MAXINT16), "width-request", (int)size.x, "height-request",
               (int)size.y, "visible", TRUE, NULL);
  select_between(input, box.min.y, box.max.y);
}

/* The keys then go to the parts that were just selected. */
static void focus_selected_row(const Input *input) {
  g_autoptr(GtkBitset) rows = gtk_selection_model_get_selection(input->selection);
  if (!gtk_bitset_is_empty(rows))
    gtk_widget_grab_focus(
        GTK_WIDGET(gtk_list_box_get_row_at_index(input->list, (int)gtk_bitset_get_maximum(rows))));
}

static void on_band_end(Input *input) {
  if (gtk_widget_get_visible(input->band))
    focus_selected_row(input);
  else if (input->kept && gtk_bitset_is_empty(input->kept) &&
           !widget_at(input, input->pressed_at, GTK_TYPE_LIST_BOX))
    lam_editor_select(input->editor, 0);
  gtk_widget_set_visible(input->band, FALSE);
  g_clear_pointer(&input->kept, gtk_bitset_unref);
}

/* @row is NULL for the free room. */
static void show_menu(const Input *input, GtkListBoxRow *row, LamVec2 point) {
  if (!row)
    lam_editor_select(input->editor, 0);
  else if (!gtk_list_box_row_is_selected(row))
    gtk_selection_model_select_item(input->selection, (guint)gtk_list_box_row_get_index(row), TRUE);
  if (row)
    gtk_widget_grab_focus(GTK_WIDGET(row));
  lam_part_menu_popup(input->area, input->editor, point.x, point.y);
}

/* On the release: a menu that opened on the press would take that, and the row would stay lit. */
static void on_secondary_click(Input *input, int count, double x, double y, GtkGesture *gesture) {
  if (is_on_area(input, gesture))
    show_menu(input, widget_at(input, (LamVec2){x, y}, GTK_TYPE_LIST_BOX_ROW), (LamVec2){x, y});
}

static void step_to_row(const Input *input, GtkListBoxRow *row, int step, gboolean extends) {
  int index = gtk_list_box_row_get_index(row) + step;
  if (index < 0 || (guint)index >= count_rows(input))
    return;
  gtk_selection_model_select_item(input->selection, (guint)index, !extends);
  gtk_widget_grab_focus(GTK_WIDGET(gtk_list_box_get_row_at_index(input->list, index)));
}

/* On other pages the arrows do something else in the view, so there they stay the list's. */
static gboolean nudge(const Input *input, guint key, GdkModifierType modifiers) {
  LamShell *shell = LAM_SHELL(gtk_widget_get_root(input->area));
  g_autoptr(GVariant) page = g_action_group_get_action_state(G_ACTION_GROUP(shell), "page");
  return lam_editor_get_selected(input->editor) &&
         g_str_equal(g_variant_get_string(page, NULL), "arrange") &&
         lam_viewport_send_key(lam_shell_get_viewport(shell), key, modifiers);
}

static gboolean on_key(Input *input, guint key, guint code, GdkModifierType modifiers) {
  GtkListBoxRow *row = GTK_LIST_BOX_ROW(gtk_widget_get_focus_child(GTK_WIDGET(input->list)));
  int step = (key == GDK_KEY_Down) - (key == GDK_KEY_Up);
  if (row && (key == GDK_KEY_Menu || (key == GDK_KEY_F10 && modifiers & GDK_SHIFT_MASK))) {
    graphene_rect_t at = bounds_of(input, row);
    show_menu(input, row,
              (LamVec2){at.origin.x + at.size.width / 2, at.origin.y + at.size.height / 2});
    return TRUE;
  }
  if (row && step && modifiers & GDK_ALT_MASK) {
    step_to_row(input, row, step, (modifiers & GDK_SHIFT_MASK) != 0);
    return TRUE;
  }
  gboolean moves = step || key == GDK_KEY_Left || key == GDK_KEY_Right || key == GDK_KEY_Page_Up ||
                   key == GDK_KEY_Page_Down || key == GDK_KEY_Escape;
  return moves && !(modifiers & GDK_ALT_MASK) && nudge(input, key, modifiers);
}

void lam_list_input_attach(GtkOverlay *area, GtkListBox *list, LamSelection *selection,
                           LamEditor *editor) {
  Input *input = g_new(Input, 1);
  *input =
      (Input){.area = GTK_WIDGET(area),
              .band = g_object_new(ADW_TYPE_BIN, "halign", GTK_ALIGN_START, "valign",
                                   GTK_ALIGN_START, "visible", FALSE, "can-target", FALSE, NULL),
              .list = list,
              .selection = g_object_ref(GTK_SELECTION_MODEL(selection)),
              .editor = editor};
  g_object_set_data_full(G_OBJECT(area), "input", input, input_free);
  gtk_widget_set_direction(input->band, GTK_TEXT_DIR_LTR);
  gtk_widget_add_css_class(input->band, "band");
  gtk_overlay_add_overlay(area, input->band);

  gpointer band = gtk_gesture_drag_new(), click = gtk_gesture_click_new();
  gpointer keys = gtk_event_controller_key_new();
  gtk_event_controller_set_propagation_phase(band, GTK_PHASE_CAPTURE);
  gtk_event_controller_set_propagation_phase(keys, GTK_PHASE_CAPTURE);
  gtk_gesture_single_set_button(click, GDK_BUTTON_SECONDARY);
  g_signal_connect_swapped(band, "drag-begin", G_CALLBACK(on_band_begin), input);
  g_signal_connect_swapped(band, "drag-update", G_CALLBACK(on_band_update), input);
  g_signal_connect_swapped(band, "drag-end", G_CALLBACK(on_band_end), input);
  g_signal_connect_swapped(click, "released", G_CALLBACK(on_secondary_click), input);
  g_signal_connect_swapped(keys, "key-pressed", G_CALLBACK(on_key), input);
  gtk_widget_add_controller(input->area, band);
  gtk_widget_add_controller(input->area, click);
  gtk_widget_add_controller(GTK_WIDGET(list), keys);
}
