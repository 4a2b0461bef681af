#include "cli/lam-cli-heap.h"

#include <stdlib.h>

#ifdef __GLIBC__
#include <malloc.h>
#include <stdint.h>
#include <sys/mman.h>
#include <unistd.h>

/* The first touch of each page can take a third of a small job's time. So each stage reuses the
 * large blocks of the one before, in a stretch of heap that the kernel may fill with huge pages.
 * What is never touched costs nothing. */
void lam_cli_prepare_heap(void) {
  enum { MIB = 1 << 20, STRETCH = 128 * MIB };
  mallopt(M_MMAP_THRESHOLD, 32 * MIB);
  mallopt(M_TRIM_THRESHOLD, 2 * STRETCH);
  mallopt(M_TOP_PAD, STRETCH);
  char *before = sbrk(0);
  void *volatile first = malloc(MIB);
  free(first);
  char *after = sbrk(0);
  mallopt(M_TOP_PAD, MIB);
  if (after > before && (uintptr_t)before % (uintptr_t)getpagesize() == 0)
    (void)madvise(before, (size_t)(after - before), MADV_HUGEPAGE);
}
#else
void lam_cli_prepare_heap(void) {}
#endif
