/* Drives the real program: actions over D-Bus, the pointer and keys through X. Every wait polls,
 * and fails the test after a generous time. */
#pragma once

#include "lam-test.h"

typedef struct {
  GSubprocess *process;
  GDBusConnection *bus;
  char *id; /* of the X window, whose top left is the screen's */
} LamTestWindow;

/* @variables, like "GDK_DEBUG=gl-disable GSK_RENDERER=cairo", and @file may be NULL. */
LamTestWindow *lam_test_window_open(const char *variables, const char *file);

/* Quits without saving, and asserts a clean exit without any warning. */
void lam_test_window_close(LamTestWindow *window);

/* The same for a program that is quitting already. */
void lam_test_window_await_exit(LamTestWindow *window);

/* Ends it with SIGKILL. */
void lam_test_window_kill(LamTestWindow *window);

/* @parameter is in GVariant's text format; NULL for none. */
void lam_test_window_act(LamTestWindow *window, const char *action, const char *parameter);
void lam_test_window_add(LamTestWindow *window, const char *path);

/* Whether the value of @key in the status, printed, contains @text; and a wait until it does. */
gboolean lam_test_window_has(LamTestWindow *window, const char *key, const char *text);
void lam_test_window_await(LamTestWindow *window, const char *key, const char *text);
LamVec2 lam_test_window_position(LamTestWindow *window);

/* Waits for the file, and returns its text. */
char *lam_test_window_export(LamTestWindow *window, const char *name);

/* Waits until the 3D view holds a patch of about the hue of @rgb, and returns its middle. */
LamVec2 lam_test_window_find(LamTestWindow *window, guint rgb);

/* Returns what xdotool prints. The string is interned. */
const char *lam_test_xdotool(const char *format, ...) G_GNUC_PRINTF(1, 2);
const char *lam_test_x_window(const char *title);

/* Presses @keys in the dialog called @title, and waits for it to go. */
void lam_test_answer(const char *title, const char *keys);

/* Moves the pointer in steps. */
void lam_test_glide(LamVec2 from, LamVec2 to);

#define LAM_TEST_POLL(condition)                                                                   \
  for (gint64 deadline = g_get_monotonic_time() + 90 * G_TIME_SPAN_SECOND; !(condition);           \
       g_usleep(50000))                                                                            \
  g_assert_true(g_get_monotonic_time() < deadline && #condition[0])

G_DEFINE_AUTOPTR_CLEANUP_FUNC(LamTestWindow, lam_test_window_close)
