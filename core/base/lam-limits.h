/* Sizes past which input is refused before anything large is allocated. */
#pragma once

#define LAM_MAX_TRIANGLES 50000000U
#define LAM_MAX_FILE_BYTES ((size_t)8 << 30)
#define LAM_MAX_PROFILE_BYTES ((size_t)4 << 20)
#define LAM_MAX_LAYERS 50000U
#define LAM_MAX_PARTS 1000U
#define LAM_MAX_MOVES 200000000U

/* Of any coordinate in a mesh file, in its units. */
#define LAM_MAX_COORDINATE 1e9
