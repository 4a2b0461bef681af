/* Suits the allocator to a process that runs one job and ends. */
#pragma once

/* Call before any thread starts. It changes only speed, and does nothing without glibc. */
void lam_cli_prepare_heap(void);
