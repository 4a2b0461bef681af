#include "send/lam-send-view.h"

#include "machine/lam-machine.h"
#include "viewport/lam-head-sketch.h"

LamSendView lam_send_view(LamViewport *viewport) {
  LamSendView view = {viewport};
  view.bed = lam_viewport_add(viewport, lam_bed_new());
  view.toolpath = lam_viewport_add(viewport, lam_toolpath_new());
  view.head = lam_viewport_add(viewport, lam_sketch_new());
  return view;
}

static void show_until(const LamSendView *view, double seconds) {
  lam_sketch_clear(view->head);
  lam_toolpath_set_view(view->toolpath,
                        (LamToolpathView){LAM_COLOUR_BY_MOTION, -G_MAXFLOAT, G_MAXFLOAT, seconds});
  lam_viewport_redraw(view->viewport);
}

void lam_send_view_load(const LamSendView *view, const LamShipment *shipment) {
  enum { MARGIN = 15 };
  lam_toolpath_set_beads(view->toolpath, shipment ? shipment->beads : NULL);
  show_until(view, INFINITY);
  if (!shipment)
    return;
  const LamProgram *program = shipment->file->program;
  LamBox3 work = program->estimate.bounds;
  lam_bed_set_area(view->bed, lam_machine_bed(program->settings));
  LamVec3 margin = {MARGIN, MARGIN, 0};
  if (work.min.x <= work.max.x)
    lam_viewport_frame(view->viewport,
                       (LamBox3){lam_vec3_sub(work.min, margin), lam_vec3_add(work.max, margin)},
                       "home");
}

void lam_send_view_follow(const LamSendView *view, const LamShipment *shipment, guint line) {
  const LamProgram *program = shipment->file->program;
  double seconds = lam_stream_file_seconds(shipment->file, line);
  show_until(view, seconds);
  if (program->n_moves == 0)
    return;
  LamVec3 tip;
  guint move = lam_program_locate(program, seconds, &tip);
  if (program->settings->process == LAM_PROCESS_MILL)
    lam_sketch_cutter(view->head, program, move, tip, G_MAXUINT);
  else
    lam_sketch_head(view->head, &shipment->plan->head, tip, lam_machine_bed(program->settings),
                    G_MAXUINT);
}
