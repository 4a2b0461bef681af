/* Long texts whose pieces are composed on all threads, and written in order. */
#pragma once

#include "base/lam-file.h"
#include "base/lam-job.h"

/* Appends to the empty @text. Called on any thread. */
typedef gboolean (*LamPieceFunc)(guint index, GString *text, gconstpointer data, GError **error);

/* Nothing is written from the first piece that fails, and only a few are held at a time. */
gboolean lam_pieces_write(LamOutput *output, guint count, LamPieceFunc func, gconstpointer data,
                          const LamJob *job, GError **error);
