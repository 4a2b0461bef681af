/* Sheets drawn as text. */
#pragma once

#include "route/lab/lam-sheet.h"

/* Rows of equal length, each ended by a slash, with # for a set pixel. */
LamSheet *lam_test_picture(const char *picture, LamImageUse use);

/* Asserts that @tsplib is read. */
LamSheet *lam_test_cities(const char *tsplib);
