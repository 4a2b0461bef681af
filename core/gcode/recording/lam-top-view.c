#include "gcode/recording/lam-top-view.h"

#include "base/lam-sets.h"
#include "mesh/lam-topology.h"

static LamBox2 find_boxes(LamTopView *view, const LamRecording *recording) {
  LamBox2 all = LAM_BOX2_EMPTY;
  for (guint r = 0; r < recording->runs->len; r++) {
    const LamRun *run = lam_recording_run(recording, r);
    LamPosition min = lam_program_from(recording->program, run->first), max = min;
    for (guint i = run->first; i < run->end; i++) {
      LamPosition to = recording->program->moves[i].to;
      min = (LamPosition){MIN(min.x, to.x), MIN(min.y, to.y)};
      max = (LamPosition){MAX(max.x, to.x), MAX(max.y, to.y)};
    }
    view->boxes[r] = (LamBox2){lam_position_xy(min), lam_position_xy(max)};
    lam_box2_add(&all, view->boxes[r].min);
    lam_box2_add(&all, view->boxes[r].max);
  }
  return all;
}

LamRunClass lam_run_class(const LamRecording *recording, guint32 run) {
  const LamRun *own = lam_recording_run(recording, run);
  if (recording->program->moves[own->first].feature == LAM_FEATURE_BRIM)
    return LAM_RUN_BRIM;
  return own->label == LAM_NO_PART ? LAM_RUN_LOOSE : LAM_RUN_LABELLED;
}

/* Steps are at most a cell long on each axis, so the cells of a run touch one another. */
static void draw_run(LamTopView *view, const LamRecording *recording, guint32 index) {
  const LamRun *run = lam_recording_run(recording, index);
  LamRunClass run_class = lam_run_class(recording, index);
  double scale = 1.0 / view->side;
  LamPosition from = lam_program_from(recording->program, run->first);
  guint32 met = index;
  for (guint i = run->first; i < run->end; i++) {
    LamPosition to = recording->program->moves[i].to;
    double x = (from.x - view->left) * scale, y = (from.y - view->front) * scale;
    double dx = (to.x - from.x) * scale, dy = (to.y - from.y) * scale;
    int steps = (int)MAX(fabs(dx), fabs(dy)) + 1;
    dx /= steps;
    dy /= steps;
    for (int step = i > run->first; step <= steps; step++) {
      LamCell *cell =
          &view->cells[(int)(y + dy * step) * (int)view->columns + (int)(x + dx * step)];
      LamMark *mark = &cell->marks[run_class];
      mark->low = MIN(mark->low, to.z);
      mark->high = MAX(mark->high, to.z);
      if (mark->run == LAM_NO_RUN)
        mark->run = index;
      else if (mark->run != met)
        lam_sets_join(view->parents, index, met = mark->run);
    }
    from = to;
  }
}

static void visit_neighbours(const LamTopView *view, LamRunClass run_class, LamRunClass other,
                             int reach, LamContactFunc func, gpointer data) {
  gssize columns = view->columns;
  int across = 2 * reach + 1;
  for (const LamCell *cell = view->cells; cell < view->cells + columns * view->rows; cell++)
    for (int i = 0; i < across * across && cell->marks[run_class].run != LAM_NO_RUN; i++) {
      const LamCell *neighbour = &cell[(i / across - reach) * columns + i % across - reach];
      if (neighbour->marks[other].run != LAM_NO_RUN)
        func(&cell->marks[run_class], &neighbour->marks[other], data);
    }
}

void lam_top_view_contacts(const LamTopView *view, LamRunClass run_class, LamRunClass other,
                           LamContactFunc func, gpointer data) {
  visit_neighbours(view, run_class, other, 1, func, data);
}

static void join_pair(const LamMark *a, const LamMark *b, gpointer parents) {
  if (a->run != b->run)
    lam_sets_join(parents, a->run, b->run);
}

LamTopView *lam_top_view_new(const LamRecording *recording, double side, int loose_reach,
                             const LamJob *job, GError **error) {
  /* Two empty cells all round spare every look at a neighbour a check. */
  enum { MOST_CELLS = 2000, BORDER = 2 };
  guint n_runs = recording->runs->len;
  g_autoptr(LamTopView) view = g_new0(LamTopView, 1);
  view->parents = lam_sets_new(n_runs);
  view->boxes = g_new(LamBox2, n_runs);
  LamBox2 all = find_boxes(view, recording);
  LamVec2 size = lam_box2_size(all);
  view->side = lam_microns(MAX(side, MAX(size.x, size.y) / MOST_CELLS) / 2) * 2;
  view->left = lam_microns(all.min.x) - BORDER * view->side - view->side / 2;
  view->front = lam_microns(all.min.y) - BORDER * view->side - view->side / 2;
  view->columns = (guint)(lam_microns(size.x) / view->side) + 2 * BORDER + 2;
  view->rows = (guint)(lam_microns(size.y) / view->side) + 2 * BORDER + 2;
  gsize n_cells = (gsize)view->columns * view->rows;
  view->cells = g_new(LamCell, n_cells);
  for (gsize i = 0; i < n_cells; i++)
    for (LamRunClass run_class = 0; run_class < LAM_N_RUN_CLASSES; run_class++)
      view->cells[i].marks[run_class] =
          (LamMark){.run = LAM_NO_RUN, .low = G_MAXINT32, .high = G_MININT32};

  for (guint r = 0; r < n_runs; r++) {
    if (r % 1024 == 0 && !lam_job_check(job, error))
      return NULL;
    draw_run(view, recording, r);
  }
  for (LamRunClass run_class = 0; run_class < LAM_N_RUN_CLASSES; run_class++)
    visit_neighbours(view, run_class, run_class, run_class == LAM_RUN_LOOSE ? loose_reach : 1,
                     join_pair, view->parents);
  return g_steal_pointer(&view);
}

void lam_top_view_free(LamTopView *view) {
  g_free(view->cells);
  g_free(view->parents);
  g_free(view->boxes);
  g_free(view);
}
