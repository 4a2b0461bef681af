#include "program/lam-swaps.h"

GArray *lam_program_swaps(const LamProgram *program) {
  GArray *swaps = g_array_new(FALSE, FALSE, sizeof(LamSwap));
  guint loaded = lam_program_first_filament(program);
  /* A file that was only read has changes to count, but no filaments to name. */
  for (guint i = 0; !program->lines && i < program->events->len; i++) {
    const LamEvent *event = &g_array_index(program->events, LamEvent, i);
    if (event->kind != LAM_EVENT_CHANGE)
      continue;
    LamSwap swap = {.from = loaded,
                    .to = (guint)event->value,
                    .move = event->move,
                    .seconds = event->move ? program->ends_s[event->move - 1] : 0};
    g_array_append_val(swaps, swap);
    loaded = swap.to;
  }
  return swaps;
}

double lam_program_length_of(const LamProgram *program, guint filament) {
  gint64 units = 0;
  for (guint s = 0; s < program->segments->len; s++) {
    const LamSegment *segment = lam_program_segment(program, s);
    guint end = segment->tool == filament ? lam_program_segment_end(program, s) : 0;
    for (guint i = segment->first; i < end; i++)
      units += lam_move_works(&program->moves[i]) ? program->moves[i].filament : 0;
  }
  return (double)units / LAM_FILAMENT_UNITS_PER_MM;
}
