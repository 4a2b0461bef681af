/* Small files of each format, written without the core's writers. */
#pragma once

#include "formats/lam-model-file.h"
#include "lam-test-mesh.h"

/* From the origin to (10, 20, 30). */
LamMesh *lam_test_brick(void);

char *lam_test_stl_text(const LamMesh *mesh);
char *lam_test_obj_text(const LamMesh *mesh);

/* The <mesh> elements of the two XML formats. */
char *lam_test_3mf_mesh(const LamMesh *mesh);
char *lam_test_amf_mesh(const LamMesh *mesh);

/* A whole model file. @attributes go into its root. */
char *lam_test_3mf_model(const char *attributes, const char *resources, const char *build);

/* Of pairs of a name and a text. */
#define lam_test_zip(...) lam_test_zip_entries((const char *const[]){__VA_ARGS__, NULL})
GBytes *lam_test_zip_entries(const char *const *entries);

char *lam_test_replace(const char *text, const char *from, const char *to);
GBytes *lam_test_text(const char *text);

/* Each takes @bytes, and asserts that they are read, or refused with @cause in the message. */
GPtrArray *lam_test_models(GBytes *bytes);
void lam_test_refused(GBytes *bytes, const char *cause);

/* All the notes of @model on one line. */
const char *lam_test_notes(const LamModel *model);

void lam_assert_bounds(LamBox3 box, LamVec3 min, LamVec3 max);

/* Closed, consistently wound, and of this volume. */
void lam_assert_solid(const LamMesh *mesh, double volume);
