/* The pages of docs/, as they are installed with the program. No GTK. */
#pragma once

#include "shell/lam-markdown.h"

typedef struct {
  char *name;   /* like "window.md" */
  char *title;  /* its first heading */
  char *folder; /* to which its pictures' paths are relative */
  GPtrArray *blocks;
} LamManualPage;

/* Of LamManualPage, in the order in which the README links them; never empty. They come from the
 * build folder if the program is in one. */
GPtrArray *lam_manual_load(GError **error);

/* A place in the manual. */
typedef struct {
  guint page, block;
} LamManualPlace;

/* Follows @link, like "parts.md#copies" or "#copies", from the page of @place. */
gboolean lam_manual_follow(const GPtrArray *pages, const char *link, LamManualPlace *place);

/* The first heading that holds @query in any case, or else the first block; G_MAXUINT if none. */
guint lam_manual_page_find(const LamManualPage *page, const char *query);
