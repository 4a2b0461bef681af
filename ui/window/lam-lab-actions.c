#include "window/lam-actions.h"

#include "lab/lam-lab-window.h"

typedef struct {
  LamWindow *window;
  GtkWindow *lab; /* NULL while it is closed */
} Opener;

/* The last plan stays on offer while the next is made, so that an edit does not empty the lab. */
static void offer_plan(Opener *opener) {
  LamPlanning *planning = lam_window_get_planning(opener->window);
  LamPlanningState state = lam_planning_get_state(planning);
  if (opener->lab && (state == LAM_PLANNING_READY || state == LAM_PLANNING_EMPTY))
    lam_lab_window_set_plan(LAM_LAB_WINDOW(opener->lab), lam_planning_get_plan(planning));
}

/* A worker may keep a closed lab alive. */
static void on_closed(Opener *opener) {
  g_signal_handlers_disconnect_by_data(opener->lab, opener);
  opener->lab = NULL;
}

static void on_path_lab(GSimpleAction *action, GVariant *parameter, gpointer data) {
  Opener *opener = data;
  if (!opener->lab) {
    opener->lab = GTK_WINDOW(lam_lab_window_new());
    g_signal_connect_swapped(opener->lab, "unrealize", G_CALLBACK(on_closed), opener);
    offer_plan(opener);
  }
  gtk_window_present(opener->lab);
}

static void opener_free(gpointer data) {
  Opener *opener = data;
  if (opener->lab)
    gtk_window_destroy(opener->lab);
  g_free(opener);
}

void lam_lab_actions_install(LamWindow *window) {
  static const GActionEntry entries[] = {{"path-lab", on_path_lab}};
  Opener *opener = g_new0(Opener, 1);
  opener->window = window;
  lam_window_keep(window, opener, opener_free);
  g_action_map_add_action_entries(G_ACTION_MAP(window), entries, G_N_ELEMENTS(entries), opener);
  lam_window_add_shortcut(window, "win.path-lab", "<Control>l");
  g_signal_connect_swapped(lam_window_get_planning(window), "changed", G_CALLBACK(offer_plan),
                           opener);
}
