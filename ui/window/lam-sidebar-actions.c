#include "window/lam-actions.h"

static gboolean shows_carving(LamWindow *window) {
  g_autoptr(GVariant) page = g_action_group_get_action_state(G_ACTION_GROUP(window), "page");
  return g_str_equal(g_variant_get_string(page, NULL), "carve");
}

static void mark_problems(GtkWidget *toggle) {
  LamWindow *window = LAM_WINDOW(gtk_widget_get_root(toggle));
  LamPlanning *planning = window ? lam_window_get_planning(window) : NULL;
  const LamPlan *plan = planning ? lam_planning_get_plan(planning) : NULL;
  /* The Carve page tells them itself. */
  gboolean hides_problems = plan && plan->problems->len > 0 && !shows_carving(window) &&
                            !gtk_toggle_button_get_active(GTK_TOGGLE_BUTTON(toggle));
  (hides_problems ? gtk_widget_add_css_class : gtk_widget_remove_css_class)(toggle, "attention");
}

static void add_action(LamWindow *window, const char *name, LamSidebars *sidebars,
                       const char *property) {
  g_autoptr(GPropertyAction) action = g_property_action_new(name, sidebars, property);
  g_action_map_add_action(G_ACTION_MAP(window), G_ACTION(action));
}

void lam_sidebar_actions_install(LamWindow *window, LamSidebars *sidebars,
                                 GtkWidget *parts_toggle) {
  static const char *const remembered[][2] = {{"show-parts", "start-wanted"},
                                              {"show-settings", "end-wanted"},
                                              {"parts-width", "start-width"},
                                              {"settings-width", "end-width"}};
  add_action(window, "show-parts", sidebars, "start-shown");
  add_action(window, "show-settings", sidebars, "end-shown");
  lam_window_add_shortcut(window, "win.show-parts", "F9");
  lam_window_add_shortcut(window, "win.show-settings", "<Shift>F9");
  GSettings *preferences = lam_window_get_preferences(window);
  for (guint i = 0; preferences && i < G_N_ELEMENTS(remembered); i++)
    g_settings_bind(preferences, remembered[i][0], sidebars, remembered[i][1],
                    G_SETTINGS_BIND_GET_NO_CHANGES | G_SETTINGS_BIND_GET | G_SETTINGS_BIND_SET |
                        G_SETTINGS_BIND_NO_SENSITIVITY);
  g_signal_connect(parts_toggle, "toggled", G_CALLBACK(mark_problems), NULL);
  g_signal_connect_object(window, "action-state-changed::page", G_CALLBACK(mark_problems),
                          parts_toggle, G_CONNECT_SWAPPED);
  lam_follow(lam_window_get_planning(window), "plan", G_CALLBACK(mark_problems), parts_toggle);
}
