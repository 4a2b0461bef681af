#include "gcode/recording/lam-file-bed.h"

#include "base/lam-number.h"
#include "machine/lam-machine.h"

#include <glib/gi18n-lib.h>

static LamBox2 shared_box(LamBox2 a, LamBox2 b) {
  return (LamBox2){{MAX(a.min.x, b.min.x), MAX(a.min.y, b.min.y)},
                   {MIN(a.max.x, b.max.x), MIN(a.max.y, b.max.y)}};
}

static LamBox2 box_around(LamVec2 centre, LamVec2 size) {
  return (LamBox2){lam_vec2_step(centre, size, -0.5), lam_vec2_step(centre, size, 0.5)};
}

static void narrow_bed(LamSettings *settings, LamBox2 stated) {
  LamBox2 own = lam_machine_bed(settings), bed = shared_box(own, stated);
  if (!(bed.min.x < bed.max.x && bed.min.y < bed.max.y) || lam_box2_contains(stated, own))
    return;
  settings->overtravel_left += bed.min.x - own.min.x;
  settings->overtravel_front += bed.min.y - own.min.y;
  settings->overtravel_right += own.max.x - bed.max.x;
  settings->overtravel_back += own.max.y - bed.max.y;
  lam_machine_set_bed(settings, bed);
}

char *lam_file_bed_apply(const LamFacts *facts, gboolean knows_model, LamSettings *settings) {
  /* A bed that starts a few millimetres before the origin still has it at its corner. */
  static const double NEAR_CORNER = 20;
  if (!facts->bed)
    return NULL;
  LamBox2 stated = lam_hull_bounds(facts->bed), own = lam_machine_bed(settings);
  if (knows_model || lam_vec2_length(own.min) > 0 ||
      MIN(stated.min.x, stated.min.y) > -NEAR_CORNER) {
    narrow_bed(settings, stated);
    return NULL;
  }

  LamBox2 bed = shared_box(stated, box_around(lam_box2_centre(stated), lam_box2_size(own)));
  lam_machine_set_bed(settings, bed);
  return g_strdup_printf(_("The file's bed has its origin elsewhere than the machine's profile, so "
                           "the file's is used: X%s to X%s, and Y%s to Y%s. If that is your "
                           "printer's, set bed_left and bed_front."),
                         lam_number(bed.min.x, 2).text, lam_number(bed.max.x, 2).text,
                         lam_number(bed.min.y, 2).text, lam_number(bed.max.y, 2).text);
}

/* Within @slack mm. */
static gboolean is_inside(const LamHull *bed, const LamVec2 *points, guint count, double slack) {
  for (guint i = 0; i < bed->count; i++) {
    LamVec2 from = bed->points[i],
            along = lam_vec2_towards(from, bed->points[(i + 1) % bed->count]);
    for (guint k = 0; k < count; k++)
      if (lam_vec2_cross(along, lam_vec2_sub(points[k], from)) < -slack)
        return FALSE;
  }
  return TRUE;
}

static gboolean holds_box(const LamHull *bed, LamBox2 box) {
  LamVec2 corners[4];
  lam_box2_corners(box, corners);
  return is_inside(bed, corners, G_N_ELEMENTS(corners), 1e-6);
}

/* The largest of the four boxes that lie to one side of @avoided. */
static LamBox2 beside(LamBox2 room, LamBox2 avoided) {
  LamBox2 sides[] = {room, room, room, room}, best = room;
  sides[0].min.x = avoided.max.x;
  sides[1].max.x = avoided.min.x;
  sides[2].min.y = avoided.max.y;
  sides[3].max.y = avoided.min.y;
  double most = 0;
  for (guint i = 0; i < G_N_ELEMENTS(sides); i++) {
    LamVec2 size = lam_box2_size(sides[i]);
    if (size.x > 0 && size.x * size.y > most) {
      most = size.x * size.y;
      best = sides[i];
    }
  }
  return best;
}

LamBox2 lam_file_bed_room(const LamFacts *facts, LamBox2 bed) {
  LamBox2 room = bed;
  for (int percent = 99; facts->bed && !holds_box(facts->bed, room) && percent >= 50; percent--)
    room = box_around(lam_box2_centre(bed), lam_vec2_scale(lam_box2_size(bed), percent / 100.0));
  return facts->keep_out && lam_box2_overlaps(room, lam_hull_bounds(facts->keep_out))
             ? beside(room, lam_hull_bounds(facts->keep_out))
             : room;
}

gboolean lam_file_bed_holds(const LamFacts *facts, const LamHull *outline) {
  /* Slicers hold the middle of a line to the bed, and the outline is that of its edge. In mm. */
  static const double HALF_BEAD = 0.5;
  return (!facts->bed || is_inside(facts->bed, outline->points, outline->count, HALF_BEAD)) &&
         (!facts->keep_out || lam_hull_distance(facts->keep_out, outline) > 0);
}
