/* What the tests of cutting, painting, measuring and added shapes share. */
#pragma once

#include "../formats/lam-test-files.h"
#include "lam-test-project.h"
#include "lam-test.h"
#include "mesh/lam-space.h"

/* Without signs. Takes NULL. */
double lam_test_area(const LamMesh *mesh);

/* Saved and read again. @format receives the number that the file states. */
LamProject *lam_test_reopened(const LamProject *project, guint *format);

void lam_test_add_cut_cases(void);
void lam_test_add_measure_cases(void);
void lam_test_add_paint_cases(void);
void lam_test_add_shape_cases(void);
