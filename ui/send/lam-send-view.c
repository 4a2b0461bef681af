#include "send/lam-send-view.h"

#include "machine/lam-machine.h"
#include "process/lam-process.h"
#include "viewport/lam-head-sketch.h"

LamSendView lam_send_view(LamViewport *viewport) {
  LamSendView view = {.viewport = viewport};
  view.bed = lam_viewport_add(viewport, lam_bed_new());
  view.toolpath = lam_viewport_add(viewport, lam_toolpath_new());
  view.head = lam_viewport_add(viewport, lam_sketch_new());
  return view;
}

static void show_until(const LamSendView *view, double seconds) {
  lam_sketch_clear(view->head);
  lam_toolpath_set_view(view->toolpath, (LamToolpathView){.colouring = LAM_COLOUR_BY_MOTION,
                                                          .lowest = -G_MAXFLOAT,
                                                          .highest = G_MAXFLOAT,
                                                          .seconds = seconds});
  lam_viewport_redraw(view->viewport);
}

void lam_send_view_clear(LamSendView *view, const LamSettings *settings) {
  LamBox2 bed = lam_machine_bed(settings);
  lam_bed_set_machine(view->bed, settings);
  lam_toolpath_set_beads(view->toolpath, NULL);
  show_until(view, INFINITY);
  view->subject = (LamBox3){{bed.min.x, bed.min.y, 0}, {bed.max.x, bed.max.y, 0}};
  lam_send_view_fit(view);
}

void lam_send_view_load(LamSendView *view, const LamSendJob *send_job) {
  static const LamVec3 margin = {15, 15, 0};
  const LamProgram *program = send_job->file->program;
  lam_send_view_clear(view, program->settings);
  lam_toolpath_set_beads(view->toolpath, send_job->beads);
  LamBox3 work = program->estimate.bounds;
  if (work.min.x <= work.max.x)
    view->subject = (LamBox3){lam_vec3_sub(work.min, margin), lam_vec3_add(work.max, margin)};
  lam_send_view_fit(view);
}

void lam_send_view_fit(const LamSendView *view) {
  lam_viewport_frame(view->viewport, view->subject, NULL);
}

void lam_send_view_follow(const LamSendView *view, const LamSendJob *send_job, guint line) {
  const LamProgram *program = send_job->file->program;
  double seconds = lam_stream_file_seconds(send_job->file, line);
  show_until(view, seconds);
  if (program->n_moves == 0)
    return;
  LamVec3 tip;
  guint move = lam_program_locate(program, seconds, &tip);
  if (lam_machine_only_carves(program->settings))
    lam_sketch_cutter(view->head, program, move, tip, G_MAXUINT);
  else
    lam_sketch_head(view->head, &send_job->plan->head, tip, lam_machine_bed(program->settings),
                    G_MAXUINT);
}
