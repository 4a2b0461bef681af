/* Opening and saving. Every function is safe on a worker, given a project that no other thread
 * changes, such as a lam_project_copy(). Errors name the file and the cause. */
#pragma once

#include "formats/lam-model.h"
#include "model/lam-project.h"

/* The newest. A project is saved in the oldest format that holds it. */
#define LAM_PROJECT_FORMAT 5
#define LAM_PROJECT_SUFFIX ".3mf"

/* Any file that a user may open: exactly one of the fields is set. */
typedef struct {
  LamProject *project;
  GPtrArray *models; /* of LamModel; another slicer's 3MF or G-code gives these */
} LamDocument;

LamDocument *lam_document_read(const char *path, const LamJob *job, GError **error);

/* The same for the contents of @path, which serves only for names. */
LamDocument *lam_document_parse(GBytes *bytes, const char *path, const LamJob *job, GError **error);
void lam_document_free(LamDocument *document);

/* Refuses a file that is not a Lamina project. */
LamProject *lam_project_file_read(const char *path, const LamJob *job, GError **error);

/* Atomic: after a failure or a cancellation, an existing file is as it was. */
gboolean lam_project_file_write(const LamProject *project, const char *path, const LamJob *job,
                                GError **error);

/* The bytes of a project file. A project that would not open again is refused. Errors do
 * not name a file. */
GBytes *lam_project_encode(const LamProject *project, const LamJob *job, GError **error);

/* A part with the model's name, volumes, settings and notes. A suggested scale is not applied:
 * offer it, and call lam_part_scale() if it is accepted. */
LamPart *lam_part_new_from_model(const LamModel *model, const char *source);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(LamDocument, lam_document_free)
