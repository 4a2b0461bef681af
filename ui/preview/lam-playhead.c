#include "preview/lam-playhead.h"

#include "machine/lam-machine.h"
#include "viewport/lam-head-sketch.h"

/* The piece that meets something during @move or at @seconds. */
static guint find_struck(const GArray *hits, LamHitKind kind, guint move, double seconds) {
  for (guint i = 0; hits && i < hits->len; i++) {
    const LamHit *hit = &g_array_index(hits, LamHit, i);
    if (hit->kind == kind && (hit->move == move || hit->seconds == seconds))
      return hit->piece;
  }
  return G_MAXUINT;
}

void lam_sketch_playhead(LamSketch *sketch, const LamPlan *plan, const LamPlate *plate,
                         const LamProgram *program, double seconds) {
  LamVec3 tip;
  guint move = lam_program_locate(program, seconds, &tip);
  if (program->touches && move >= lam_program_first_cut(program)) {
    guint struck = plate->mill_program ? find_struck(plate->mill_hits, LAM_HIT_GOUGE,
                                                     move - lam_program_first_cut(program), -1)
                                       : find_struck(plate->hits, LAM_HIT_GOUGE, move, seconds);
    lam_sketch_cutter(sketch, program, move, tip, struck);
    return;
  }
  lam_sketch_head(sketch, &plan->head, tip, lam_machine_bed(plan->settings),
                  find_struck(plate->hits, LAM_HIT_COLLISION, move, seconds));
  if (plate->weld)
    lam_sketch_arc(sketch, plate->weld, move, tip);
}

void lam_sketch_step(LamSketch *sketch, const LamProgram *program, guint move) {
  LamVec3 tip = lam_position_mm(program->moves[move].to);
  if (program->touches && move >= lam_program_first_cut(program))
    lam_sketch_cutter(sketch, program, move, tip, G_MAXUINT);
  else
    lam_sketch_head(sketch, &(LamHead){0}, tip, lam_machine_bed(program->settings), G_MAXUINT);
}

double lam_playhead_time(const LamPlate *plate, const LamProgram *program, double seconds) {
  const GArray *hits = plate->mill_hits;
  if (!hits || hits->len == 0 || g_array_index(hits, LamHit, 0).seconds != seconds)
    return seconds;
  return program->ends_s[lam_program_first_cut(program) + g_array_index(hits, LamHit, 0).move];
}
