/* The tools of the Arrange page, of which exactly one is in hand. Esc, or leaving the page, returns
 * to the first, which selects and moves. Tools work in the coordinates of the plate on view. */
#pragma once

#include "shell/lam-shell.h"

typedef struct LamToolbox LamToolbox;

/* Texts are translated, and like all strings here are static. All but @name may be NULL. */
typedef struct {
  const char *name;         /* of its window action, whose state is TRUE while it is in hand */
  const char *key;          /* such as "c" */
  const char *icon, *label; /* of its button; with no icon it has none */
  const char *hint;
  const char *cursor;
  GtkWidget *options; /* shown on a card while it is in hand; the toolbox sinks it */
  LamTool input;      /* an Esc that its @key leaves puts the tool down */
  void (*take_up)(gpointer data);
  void (*put_down)(gpointer data);
  /* While in hand: after @take_up, and whenever the project, the selection or the plan changes. */
  void (*refresh)(gpointer data);
  /* When the window closes, in place of @put_down. The viewport owns what was added to it. */
  void (*free)(gpointer data);
} LamToolboxEntry;

/* The page's own widgets. */
typedef struct {
  LamViewport *viewport;
  GtkBox *buttons;
  AdwBin *card;
  GtkLabel *hint;
} LamToolboxWidgets;

/* @shell keeps it. */
LamToolbox *lam_toolbox_new(LamShell *shell, LamToolboxWidgets widgets);

/* Copies @entry, whose functions are called with @data. */
void lam_toolbox_add(LamToolbox *toolbox, const LamToolboxEntry *entry, gpointer data);

/* Shows the page with that tool in hand; with NULL, returns to the first tool. */
void lam_toolbox_choose(LamToolbox *toolbox, const char *name);

/* Replaces the hint of the tool in hand until it is put down. NULL for none. */
void lam_toolbox_set_hint(LamToolbox *toolbox, const char *hint);

LamShell *lam_toolbox_get_shell(const LamToolbox *toolbox);
LamViewport *lam_toolbox_get_viewport(const LamToolbox *toolbox);
