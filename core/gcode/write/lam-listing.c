#include "gcode/write/lam-listing.h"

#include "gcode/write/lam-ngc-writer.h"
#include "gcode/write/lam-printer-writer.h"

struct LamListing {
  GString *text;
  GArray *starts; /* of gsize: where each line begins, and at last where the text ends */
  guint *lines;   /* for each move */
  guint n_moves;
};

static void index_lines(LamListing *listing, const gsize *ends) {
  const GString *text = listing->text;
  gsize start = 0;
  for (guint move = 0; start < text->len;) {
    g_array_append_val(listing->starts, start);
    const char *newline = memchr(text->str + start, '\n', text->len - start);
    start = newline ? (gsize)(newline - text->str) + 1 : text->len + 1;
    while (move < listing->n_moves && ends[move] <= start)
      listing->lines[move++] = listing->starts->len - 1;
  }
  g_array_append_val(listing->starts, start);
}

LamListing *lam_listing_new(const LamProgram *program, const LamJob *job, GError **error) {
  g_return_val_if_fail(program->ends_s, NULL);
  g_autoptr(LamListing) listing = g_new(LamListing, 1);
  *listing = (LamListing){.text = g_string_new(NULL),
                          .starts = g_array_new(FALSE, FALSE, sizeof(gsize)),
                          .lines = g_new0(guint, program->n_moves),
                          .n_moves = program->n_moves};
  g_autofree gsize *ends = g_new0(gsize, program->n_moves);
  const LamDialect *dialect = lam_dialect(program->settings->firmware);
  if (dialect->printer
          ? !lam_printer_list(program, dialect->printer, listing->text, ends, job, error)
          : !lam_ngc_list(program, dialect->ngc, listing->text, ends, job, error))
    return NULL;
  index_lines(listing, ends);
  return g_steal_pointer(&listing);
}

void lam_listing_free(LamListing *listing) {
  g_string_free(listing->text, TRUE);
  g_array_unref(listing->starts);
  g_free(listing->lines);
  g_free(listing);
}

guint lam_listing_count_lines(const LamListing *listing) {
  return listing->starts->len - 1;
}

char *lam_listing_dup_line(const LamListing *listing, guint line) {
  g_return_val_if_fail(line < lam_listing_count_lines(listing), NULL);
  const gsize *start = &g_array_index(listing->starts, gsize, line);
  return g_strndup(listing->text->str + start[0], start[1] - start[0] - 1);
}

guint lam_listing_line_of(const LamListing *listing, guint move) {
  g_return_val_if_fail(move < listing->n_moves, 0);
  return listing->lines[move];
}

guint lam_listing_move_from(const LamListing *listing, guint line) {
  guint low = 0, high = listing->n_moves;
  while (low < high) {
    guint middle = low + (high - low) / 2;
    if (listing->lines[middle] < line)
      low = middle + 1;
    else
      high = middle;
  }
  return low;
}
