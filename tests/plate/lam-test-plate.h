/* Plates that plan quickly, and a judge of their G-code that is independent of the verifier. */
#pragma once

#include "lam-test-gcode.h"
#include "lam-test-mesh.h"
#include "lam-test-project.h"
#include "lam-test.h"

/* With thick layers, one wall and little infill. */
LamProject *lam_test_coarse_project(const char *machine);

LamPart *lam_test_add_block(LamProject *project, const char *name, LamVec3 size, double x,
                            double y);

/* An array of LamTestMove for a plan with one plate. */
GArray *lam_test_moves(const LamPlan *plan, int cancelled);

/* The line at which the head first hits something or leaves the machine; 0 if it never does. */
guint lam_test_first_hit(const GArray *moves, const LamHead *head, const LamSettings *settings);

/* As written, and with each part in turn cancelled while it prints. */
void lam_test_assert_safe(const LamPlan *plan);

/* The parts in the order of their visits, as letters from 'A'. */
char *lam_test_visit_order(const LamPlan *plan);

/* The message of the first problem of that severity, or NULL. */
const char *lam_test_problem(const LamPlan *plan, LamSeverity severity);
