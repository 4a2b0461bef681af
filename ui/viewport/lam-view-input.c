#include "viewport/lam-view-input.h"

enum { CLICK_SLOP_PIXELS = 4, KEY_STEP_PIXELS = 30, PIXELS_PER_NOTCH = 28 };

static LamRay ray_through(const LamViewInput *input, LamVec2 pixel) {
  return lam_camera_ray(lam_viewport_get_camera(input->viewport), pixel);
}

static void note_modifiers(LamViewInput *input, gpointer controller) {
  input->modifiers = gtk_event_controller_get_current_event_state(controller);
}

static void on_leave(LamViewInput *input) {
  if (input->tool.leave)
    input->tool.leave(input->tool_data);
}

static void on_motion(LamViewInput *input, double x, double y, GtkEventControllerMotion *motion) {
  input->pointer = (LamVec2){x, y};
  note_modifiers(input, motion);
  if (input->drag == LAM_DRAG_NONE && input->tool.hover)
    input->tool.hover(input->tool_data, ray_through(input, input->pointer));
}

static void on_drag_begin(LamViewInput *input, double x, double y, GtkGestureSingle *gesture) {
  gtk_widget_grab_focus(GTK_WIDGET(input->viewport));
  input->pointer = input->pressed_at = (LamVec2){x, y};
  input->last_offset = (LamVec2){0, 0};
  input->dragged = FALSE;
  input->button = gtk_gesture_single_get_current_button(gesture);
  note_modifiers(input, gesture);
  gboolean shifted = (input->modifiers & GDK_SHIFT_MASK) != 0;
  gboolean pans = input->button != GDK_BUTTON_PRIMARY || input->modifiers & GDK_ALT_MASK;
  if (!pans && (!shifted || input->tool.takes_shift) && input->tool.press &&
      input->tool.press(input->tool_data, ray_through(input, input->pointer)))
    input->drag = LAM_DRAG_TOOL;
  else
    input->drag = pans || shifted || input->is_level ? LAM_DRAG_PAN : LAM_DRAG_ORBIT;
}

static void on_drag_update(LamViewInput *input, double x, double y, GtkGesture *gesture) {
  LamVec2 offset = {x, y}, step = lam_vec2_sub(offset, input->last_offset);
  if (input->drag == LAM_DRAG_NONE ||
      (!input->dragged && lam_vec2_length(offset) <= CLICK_SLOP_PIXELS))
    return;
  if (!input->dragged && input->drag != LAM_DRAG_TOOL)
    on_leave(input);
  input->dragged = TRUE;
  input->last_offset = offset;
  input->pointer = lam_vec2_add(input->pressed_at, offset);
  note_modifiers(input, gesture);
  LamCamera *camera = input->steer(input->viewport);
  if (input->drag == LAM_DRAG_ORBIT)
    lam_camera_orbit(camera, step);
  else if (input->drag == LAM_DRAG_PAN)
    lam_camera_pan(camera, step);
  else if (input->tool.drag)
    input->tool.drag(input->tool_data, lam_camera_ray(camera, input->pointer));
}

static void end_drag(LamViewInput *input) {
  gboolean was_held = input->drag == LAM_DRAG_TOOL;
  input->drag = LAM_DRAG_NONE;
  if (was_held && input->tool.release)
    input->tool.release(input->tool_data);
}

static void on_drag_end(LamViewInput *input) {
  end_drag(input);
  if (input->dragged)
    return;
  LamRay ray = ray_through(input, input->pressed_at);
  if (input->button == GDK_BUTTON_PRIMARY && input->tool.click)
    input->tool.click(input->tool_data, ray);
  else if (input->button == GDK_BUTTON_SECONDARY && input->tool.menu)
    input->tool.menu(input->tool_data, &ray);
}

static void on_drag_cancel(LamViewInput *input) {
  input->button = 0;
  if (input->drag == LAM_DRAG_TOOL && input->tool.cancel) {
    input->drag = LAM_DRAG_NONE;
    input->tool.cancel(input->tool_data);
  }
  end_drag(input);
}

static gboolean on_scroll(LamViewInput *input, double dx, double dy,
                          GtkEventControllerScroll *scroll) {
  gboolean by_notch = gtk_event_controller_scroll_get_unit(scroll) == GDK_SCROLL_UNIT_WHEEL;
  double notches = by_notch ? dy : dy / PIXELS_PER_NOTCH;
  note_modifiers(input, scroll);
  if (!input->tool.scroll || !input->tool.scroll(input->tool_data, notches))
    lam_camera_zoom(input->steer(input->viewport), pow(1.15, notches), input->pointer);
  return TRUE;
}

static void on_pinch_begin(LamViewInput *input) {
  input->pinch = 1;
}

static void on_pinch(LamViewInput *input, double scale, GtkGesture *gesture) {
  LamVec2 centre = input->pointer;
  gtk_gesture_get_bounding_box_center(gesture, &centre.x, &centre.y);
  lam_camera_zoom(input->steer(input->viewport), input->pinch / scale, centre);
  input->pinch = scale;
}

/* Alt and an arrow do what a short drag would. */
static gboolean steer_by_key(const LamViewInput *input, guint key, GdkModifierType modifiers) {
  LamVec2 way = {(key == GDK_KEY_Right) - (key == GDK_KEY_Left),
                 (key == GDK_KEY_Down) - (key == GDK_KEY_Up)};
  if (!(modifiers & GDK_ALT_MASK) || lam_vec2_length(way) == 0)
    return FALSE;
  gboolean pans = input->is_level || modifiers & GDK_SHIFT_MASK;
  (pans ? lam_camera_pan : lam_camera_orbit)(input->steer(input->viewport),
                                             lam_vec2_scale(way, KEY_STEP_PIXELS));
  return TRUE;
}

static gboolean zoom_by_key(const LamViewInput *input, guint key) {
  gboolean nearer = key == GDK_KEY_plus || key == GDK_KEY_equal || key == GDK_KEY_KP_Add;
  if (!nearer && key != GDK_KEY_minus && key != GDK_KEY_KP_Subtract)
    return FALSE;
  LamCamera *camera = input->steer(input->viewport);
  lam_camera_zoom(camera, nearer ? 0.8 : 1.25, lam_vec2_scale(camera->size, 0.5));
  return TRUE;
}

static gboolean on_key(LamViewInput *input, guint key, guint code, GdkModifierType modifiers) {
  gboolean asks_for_menu =
      key == GDK_KEY_Menu || (key == GDK_KEY_F10 && modifiers & GDK_SHIFT_MASK);
  input->modifiers = modifiers;
  if (asks_for_menu && input->tool.menu) {
    if (input->drag == LAM_DRAG_NONE)
      input->tool.menu(input->tool_data, NULL);
    return TRUE;
  }
  return steer_by_key(input, key, modifiers) ||
         (input->tool.key && input->tool.key(input->tool_data, key, modifiers)) ||
         zoom_by_key(input, key);
}

void lam_view_input_attach(LamViewInput *input, GtkWidget *area) {
  gpointer drag = gtk_gesture_drag_new(), pinch = gtk_gesture_zoom_new();
  gpointer motion = gtk_event_controller_motion_new(), keys = gtk_event_controller_key_new();
  gpointer scroll = gtk_event_controller_scroll_new(GTK_EVENT_CONTROLLER_SCROLL_VERTICAL);
  gtk_gesture_single_set_button(drag, 0);
  g_signal_connect_swapped(drag, "drag-begin", G_CALLBACK(on_drag_begin), input);
  g_signal_connect_swapped(drag, "drag-update", G_CALLBACK(on_drag_update), input);
  g_signal_connect_swapped(drag, "drag-end", G_CALLBACK(on_drag_end), input);
  g_signal_connect_swapped(drag, "cancel", G_CALLBACK(on_drag_cancel), input);
  g_signal_connect_swapped(pinch, "begin", G_CALLBACK(on_pinch_begin), input);
  g_signal_connect_swapped(pinch, "scale-changed", G_CALLBACK(on_pinch), input);
  g_signal_connect_swapped(motion, "enter", G_CALLBACK(on_motion), input);
  g_signal_connect_swapped(motion, "motion", G_CALLBACK(on_motion), input);
  g_signal_connect_swapped(motion, "leave", G_CALLBACK(on_leave), input);
  g_signal_connect_swapped(scroll, "scroll", G_CALLBACK(on_scroll), input);
  g_signal_connect_swapped(keys, "key-pressed", G_CALLBACK(on_key), input);
  /* A view that is hidden never hears the button come up. */
  g_signal_connect_swapped(area, "unmap", G_CALLBACK(gtk_event_controller_reset), drag);
  gpointer controllers[] = {drag, pinch, motion, scroll, keys};
  for (guint i = 0; i < G_N_ELEMENTS(controllers); i++)
    gtk_widget_add_controller(area, controllers[i]);
}

void lam_view_input_set_tool(LamViewInput *input, const LamTool *tool, gpointer data) {
  /* With no successor the tool is being freed, and is told nothing. */
  if (tool) {
    on_drag_cancel(input);
    on_leave(input);
  }
  input->drag = LAM_DRAG_NONE;
  input->button = 0;
  input->tool = tool ? *tool : (LamTool){0};
  input->tool_data = data;
}
