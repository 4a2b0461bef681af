/* Seeded pointer, wheel and key events through X, all over a window that has OpenGL. */
#pragma once

#include "test-widgets.h"

/* A window with blocks of 20 x 20 x 4 mm in a row, 40 mm apart, and with no history. */
LamWindow *lam_test_window_with_blocks(guint count);

/* Asserts that no event which only looks or moves the focus changes the project, and that undoing
 * everything gives the start. Other windows are closed as they open, and the header bar is out of
 * reach, so that nothing is saved or sent. Returns how many of the events changed the project. Once
 * in a program. */
guint lam_test_input_at_random(LamWindow *window, guint32 seed, guint count);
