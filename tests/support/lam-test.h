/* What every test program needs: a private folder, files in it, and the command line. */
#pragma once

#include "mesh/lam-mesh.h"

#include <json-glib/json-glib.h>

/* g_test_init(), with home and XDG folders that are private to each test case. */
void lam_test_init(int *argc, char ***argv);

/* Paths in the test case's own folder, which is removed after it. The strings are interned. */
const char *lam_test_path(const char *name);
const char *lam_test_write(const char *name, const void *data, gssize length);

/* Takes @mesh. */
const char *lam_test_write_stl(const char *name, LamMesh *mesh);

char *lam_test_read(const char *path);

typedef struct {
  int status;
  char *out, *err;
  JsonObject *json; /* when standard output is a JSON object */
} LamTestRun;

/* Runs lamina-cli with the given arguments, and asserts that it did not crash. */
#define lam_test_cli(...) lam_test_run_cli((const char *const[]){__VA_ARGS__, NULL})
LamTestRun *lam_test_run_cli(const char *const *arguments);
void lam_test_run_free(LamTestRun *run);

#define lam_assert_contains(text, part)                                                            \
  lam_test_assert_contains(text, part, __FILE__, __LINE__, G_STRFUNC)
void lam_test_assert_contains(const char *text, const char *part, const char *file, int line,
                              const char *function);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(LamTestRun, lam_test_run_free)
