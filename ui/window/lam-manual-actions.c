#include "window/lam-actions.h"

#include "shell/lam-manual-window.h"

typedef struct {
  LamWindow *window;
  LamManualWindow *manual; /* weak */
} Help;

/* It opens at the page on view, and stays where the user has taken it. */
static void on_help(GSimpleAction *action, GVariant *parameter, gpointer data) {
  Help *help = data;
  if (!help->manual) {
    g_autoptr(GError) error = NULL;
    if (!g_set_weak_pointer(&help->manual, lam_manual_window_new(&error))) {
      lam_window_report(help->window, error->message);
      return;
    }
    g_autoptr(GVariant) state =
        g_action_group_get_action_state(G_ACTION_GROUP(help->window), "page");
    const char *page = g_variant_get_string(state, NULL);
    lam_manual_window_open(help->manual, g_str_equal(page, "carve")     ? "carving.md"
                                         : g_str_equal(page, "preview") ? "preview.md"
                                                                        : "window.md");
  }
  gtk_window_present(GTK_WINDOW(help->manual));
}

static void help_free(gpointer data) {
  Help *help = data;
  GtkWindow *manual = GTK_WINDOW(help->manual);
  g_clear_weak_pointer(&help->manual);
  if (manual)
    gtk_window_destroy(manual);
  g_free(help);
}

void lam_manual_actions_install(LamWindow *window) {
  static const GActionEntry entries[] = {{"help", on_help}};
  Help *help = g_new(Help, 1);
  *help = (Help){.window = window};
  lam_window_keep(window, help, help_free);
  g_action_map_add_action_entries(G_ACTION_MAP(window), entries, G_N_ELEMENTS(entries), help);
  lam_window_add_shortcut(window, "win.help", "F1");
}
