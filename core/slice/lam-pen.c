#include "slice/lam-pen.h"

#include "machine/lam-machine.h"

void lam_pen_init(LamPen *pen, const LamLayerStyle *style, LamPosition at) {
  *pen = (LamPen){style, g_array_new(FALSE, FALSE, sizeof(LamMove)), at};
}

void lam_pen_clear(LamPen *pen) {
  g_clear_pointer(&pen->moves, g_array_unref);
}

static void add_move(LamPen *pen, LamMove move) {
  g_array_append_val(pen->moves, move);
  pen->at = move.to;
}

static double feature_speed(const LamLayerStyle *style, LamFeature feature) {
  const LamSettings *settings = style->settings;
  if (style->number == 0)
    return settings->first_layer_speed;
  switch (feature) {
  case LAM_FEATURE_OUTER_WALL:
    return settings->outer_wall_speed;
  case LAM_FEATURE_INNER_WALL:
    return settings->inner_wall_speed;
  case LAM_FEATURE_INFILL:
    return settings->infill_speed;
  case LAM_FEATURE_TOP:
    return settings->top_speed;
  default:
    return settings->solid_speed;
  }
}

void lam_pen_print(LamPen *pen, LamPath path, guint entry, gboolean closed, LamFeature feature) {
  /* A shorter move would carry too few digits of filament. */
  static const double SHORTEST = 0.01;
  const LamLayerStyle *style = pen->style;
  const LamSettings *settings = style->settings;
  /* Beads lie one width apart, so a rectangular section conserves volume. */
  double section = style->width * style->height * settings->flow / 100;
  double filament_per_mm = section / lam_filament_area(settings);
  double fastest = MIN(settings->max_flow / section, settings->max_speed_xy);
  LamMove move = {.feed = lam_feed(fmin(feature_speed(style, feature), fastest)),
                  .width = (guint16)lam_microns(style->width),
                  .height = (guint16)lam_microns(style->height),
                  .feature = (guint8)feature};

  for (guint i = 1; i < path.count + (closed ? 1 : 0); i++) {
    guint index = closed || entry == 0 ? (entry + i) % path.count : entry - i;
    move.to = lam_position(lam_point_to_mm(path.points[index]), style->z);
    double length = lam_vec2_distance(lam_position_xy(pen->at), lam_position_xy(move.to));
    move.filament = lam_filament_units(length * filament_per_mm);
    if (length >= SHORTEST && move.filament > 0)
      add_move(pen, move);
  }
}

static void feed_filament(LamPen *pen, double mm) {
  if (lam_filament_units(mm) != 0)
    add_move(pen, (LamMove){.to = pen->at,
                            .filament = lam_filament_units(mm),
                            .feed = lam_feed(pen->style->settings->retract_speed)});
}

void lam_pen_retract(LamPen *pen) {
  feed_filament(pen, -pen->style->settings->retract_length);
}

static void go_to_height(LamPen *pen, gint32 z) {
  if (z != pen->at.z)
    add_move(pen, (LamMove){.to = {pen->at.x, pen->at.y, z},
                            .feed = lam_feed(pen->style->settings->max_speed_z)});
}

void lam_pen_travel(LamPen *pen, LamVec2 to, gboolean leaves) {
  const LamSettings *settings = pen->style->settings;
  double distance = lam_vec2_distance(lam_position_xy(pen->at), to);
  gboolean retracts = leaves || distance > settings->retract_min_travel;

  if (retracts)
    lam_pen_retract(pen);
  go_to_height(pen, pen->style->z + (retracts ? lam_microns(settings->retract_lift) : 0));
  LamPosition target = lam_position(to, pen->at.z);
  if (target.x != pen->at.x || target.y != pen->at.y)
    add_move(pen, (LamMove){.to = target,
                            .feed = lam_feed(MIN(settings->travel_speed, settings->max_speed_xy))});
  go_to_height(pen, pen->style->z);
  if (retracts)
    feed_filament(pen, settings->retract_length);
}
