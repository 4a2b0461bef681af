/* The manual's Markdown as a flat list of blocks, read by MD4C. No GTK. */
#pragma once

#include <glib.h>

typedef enum {
  LAM_BLOCK_HEADING,
  LAM_BLOCK_PARAGRAPH,
  LAM_BLOCK_CODE,
  LAM_BLOCK_PICTURE,
  LAM_BLOCK_TABLE_HEAD,
  LAM_BLOCK_TABLE_ROW,
} LamTextBlockKind;

typedef struct {
  LamTextBlockKind kind;
  guint level;      /* of a heading, from 1; otherwise how many lists it is in */
  char *bullet;     /* for the first paragraph of an item, else NULL */
  GPtrArray *cells; /* a GtkLabel's markup; only a table's rows have more than one */
  GString *text;    /* plain; of a picture, its description */
  char *target;     /* a heading's anchor as GitHub makes it, or a picture's path */
  GPtrArray *links; /* their addresses */
} LamTextBlock;

/* Of LamTextBlock. @markdown is valid UTF-8. HTML in it counts as text, and so does a link
 * to the folder above, which is not installed. */
GPtrArray *lam_markdown_parse(const char *markdown);
