/* The core words its messages for the command line. The window shows them through this. */
#pragma once

#include <gtk/gtk.h>

/* @text as valid UTF-8, with labels for the keys and options of settings, names for the paths of
 * files, and the locale's decimal mark. What stands in quotes is the user's own or an example to
 * type, and stays. A second pass changes nothing. */
char *lam_message_reword(const char *text);

/* Shows @text so. NULL empties @label. */
void lam_label_set_message(GtkLabel *label, const char *text);

/* @text with the decimal mark between digits changed from a file's to the locale's, or back. */
char *lam_decimals_to_locale(const char *text);
char *lam_decimals_from_locale(const char *text);
