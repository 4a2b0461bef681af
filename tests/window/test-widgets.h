/* The window in the test's own process, used through its actions and its widgets. */
#pragma once

#include "lam-test-mesh.h"
#include "lam-test.h"
#include "window/lam-actions.h"

/* Registered, for a program under on-desktop, which gives it a home. */
AdwApplication *lam_test_application_new(void);

/* Gives the windows that are made from now on German words and numbers, or English ones again. */
void lam_test_speak_german(gboolean german);

/* On the default profiles, with nothing remembered. */
LamWindow *lam_test_new_window(void);

/* Closes it without saving, and waits until it has gone. */
void lam_test_close_window(LamWindow *window);

/* @parameter is in GVariant's text format, or NULL. */
void lam_test_activate(gpointer window, const char *action, const char *parameter);
void lam_test_activate_with_path(LamWindow *window, const char *action, const char *path);

/* Whether the status under @key, printed, contains @text. */
gboolean lam_test_status_has(LamWindow *window, const char *key, const char *text);
const LamProject *lam_test_project(LamWindow *window);
const char *lam_test_write_box(const char *name, double side, double height);

/* @root and the mapped widgets under it, parents first. */
GPtrArray *lam_test_widgets_on_show(gpointer root);

/* Takes up each tool of the floating bars and opens each popover on show, menus aside, and calls
 * @visit with the window or the popover. Returns how many there were. */
guint lam_test_open_each(LamWindow *window, void (*visit)(gpointer widget));

/* The first label on show under @root that contains @text, or NULL. */
GtkWidget *lam_test_find_label(gpointer root, const char *text);

/* These wait for what they need. */
GtkWindow *lam_test_toplevel(const char *title);
void lam_test_press(gpointer root, const char *label);
void lam_test_await_frame(gpointer widget);

/* Until the plan is ready, and on the Preview page on show. */
void lam_test_await_plan(LamWindow *window);

/* Edits, undoes and cancels at random, often in the middle of planning, and asserts along the way
 * that the window's plan is the one that a fresh planner gives. */
void lam_test_edit_at_random(LamWindow *window, guint32 seed, guint count);

void lam_test_add_file_cases(void);
void lam_test_add_tool_cases(void);
void lam_test_add_access_cases(void);
void lam_test_add_frame_cases(void);
void lam_test_add_wording_cases(void);
void lam_test_add_search_cases(void);
void lam_test_add_manual_cases(void);
void lam_test_add_live_cases(void);
void lam_test_add_handle_cases(void);
void lam_test_add_input_cases(void);
void lam_test_add_part_tool_cases(void);
void lam_test_add_filament_cases(void);
void lam_test_add_part_cases(void);
void lam_test_add_preview_cases(void);
void lam_test_add_setup_cases(void);

#define LAM_TEST_RUN_UNTIL(condition)                                                              \
  for (gint64 deadline = g_get_monotonic_time() + 90 * G_TIME_SPAN_SECOND; !(condition);           \
       g_main_context_iteration(NULL, TRUE))                                                       \
    if (g_get_monotonic_time() > deadline)                                                         \
  g_error("%s: gave up waiting for %s", G_STRLOC, #condition)
