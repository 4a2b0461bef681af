/* The modal dialogs that the window's actions share. */
#pragma once

#include <adwaita.h>

typedef struct {
  GtkFileChooserAction action;
  const char *title, *accept;
  gboolean multiple;
  const char *name;            /* suggested when saving */
  const char *beside;          /* a file in whose folder to start, or NULL */
  const char *filter;          /* the name for @suffixes, or NULL to show every file */
  const char *const *suffixes; /* without dots, ended by NULL */
  const char *extension;       /* like ".3mf", for a name that is typed without one; or NULL */
} LamFileRequest;

/* @files is empty if the user has cancelled. */
typedef void (*LamChosenFunc)(gpointer data, GFile *const *files, guint count);

/* @parent shows one chooser at a time: a second request counts as cancelled. @chosen is not called
 * after lam_choosing_cancel(). */
void lam_choose_files(GtkWindow *parent, const LamFileRequest *request, LamChosenFunc chosen,
                      gpointer data);
void lam_choosing_cancel(GtkWindow *parent);

/* Whether the document portal has granted @path alone, so that a file written beside it would
 * never reach the user's folder. */
gboolean lam_path_is_lone_document(const char *path);

/* Whether the file's name has a dot with a few letters or digits after it, as "v1.2 lid" has not.
 */
gboolean lam_path_has_extension(const char *path);

/* Both texts are plain. Its only response so far is "close", labelled Cancel. */
AdwMessageDialog *lam_question_new(GtkWindow *parent, const char *heading, const char *body);
/* Shows a question whose answer, the text of an entry or the whole number of a spin button, becomes
 * the parameter of @action, a static string like "win.rename". */
void lam_ask_for_value(GtkWindow *parent, const char *heading, const char *accept, GtkWidget *field,
                       const char *action);

/* Asks what to do with the changes to @name. Its further responses are "discard" and "save". */
AdwMessageDialog *lam_save_question_new(GtkWindow *parent, const char *name);

/* Shows @swaps, a list of changes by hand, before the user goes on with @response. */
AdwMessageDialog *lam_swap_question_new(GtkWindow *parent, GtkWidget *swaps, const char *response,
                                        const char *label);
