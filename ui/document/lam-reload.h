/* Reads a part's mesh from its file again. No GTK. */
#pragma once

#include "model/lam-project.h"

/* The path of the part's file; NULL if that is not known, or if the part is only a piece of what it
 * holds. @is_named tells whether the user has named that file. Otherwise a project has, which may
 * be someone else's, so ask before reading it. */
char *lam_part_source_path(const LamPart *part, gboolean *is_named);

typedef struct {
  char *path;
  GArray *ids;       /* of guint: the parts that take their meshes from it, each with its copies */
  gboolean replaces; /* it is another file, so its only object will do whatever its name */
} LamReload;

LamReload *lam_reload_new(const char *path, gboolean replaces);
void lam_reload_free(LamReload *reload);

/* For a worker. The parts keep their names, poses, places, settings, artwork, the volumes that were
 * placed by hand, and the paint that still lies on them. On failure none has changed, and the error
 * names the file and the cause. */
gboolean lam_project_reload(LamProject *project, const LamReload *reload, const LamJob *job,
                            GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(LamReload, lam_reload_free)
