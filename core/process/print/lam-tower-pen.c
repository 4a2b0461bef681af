#include "process/print/lam-tower-pen.h"

#include "machine/lam-machine.h"

/* A row bridges at most this far between two ribs, and a rib between two walls. In mm. */
#define RIB_SPACING 10.0
#define LONGEST_RIB 25.0

static gint32 z_of(const LamTowerPen *pen, guint row) {
  return lam_tower_z(pen->tower, row) + lam_microns(pen->filament->z_offset);
}

static gint32 layer_height(const LamTowerPen *pen) {
  return pen->row < pen->tower->rows ? pen->tower->first_z : pen->tower->layer_height;
}

/* The box of the rows' centre lines. */
static LamBox2 centre_lines(const LamPurgeTower *tower) {
  return lam_box2_grow(tower->box, -tower->pitch / 2);
}

/* Each layer goes back over the one below, so the path never breaks. */
static LamVec2 point_on(const LamPurgeTower *tower, guint row, double along) {
  LamBox2 box = centre_lines(tower);
  guint place = row % tower->rows;
  place = row / tower->rows % 2 ? tower->rows - 1 - place : place;
  return (LamVec2){row % 2 ? box.max.x - along : box.min.x + along,
                   box.min.y + place * tower->pitch};
}

static double thin_width(const LamTowerPen *pen) {
  return 1.25 * pen->filament->nozzle_diameter;
}

static int count_brim_loops(const LamTowerPen *pen) {
  return (int)MIN(LAM_TOWER_BRIM / thin_width(pen) - 0.5, LAM_TOWER_BRIM_LOOPS);
}

static LamBox2 brim_loop(const LamTowerPen *pen, int loop) {
  return lam_box2_grow(pen->tower->box, (loop + 0.4) * thin_width(pen));
}

static gboolean is_begun(const LamTowerPen *pen) {
  return pen->row > 0 || pen->along > 0;
}

LamVec3 lam_tower_pen_entry(const LamTowerPen *pen) {
  LamVec2 at = is_begun(pen) ? point_on(pen->tower, pen->row, pen->along)
                             : brim_loop(pen, count_brim_loops(pen) - 1).min;
  return (LamVec3){at.x, at.y, z_of(pen, pen->row) * 1e-3};
}

gint32 lam_tower_pen_top(const LamTowerPen *pen) {
  return is_begun(pen) ? z_of(pen, pen->along > 0 ? pen->row : pen->row - 1) : 0;
}

static double usual_speed(const LamTowerPen *pen, double width) {
  const LamSettings *filament = pen->filament;
  double speed = pen->row < pen->tower->rows ? filament->first_layer_speed : filament->infill_speed;
  return MIN(speed, filament->max_flow / lam_tower_line_area(width, layer_height(pen)));
}

static void line_to(LamTowerPen *pen, LamVec2 to, double width, double speed) {
  LamBuilder *builder = pen->builder;
  LamPosition end = lam_position(to, z_of(pen, pen->row));
  double length =
      lam_vec2_distance(lam_position_xy(lam_builder_position(builder)), lam_position_xy(end));
  if (length == 0)
    return;
  double volume = length * lam_tower_line_area(width, layer_height(pen));
  lam_program_add(
      builder->program,
      (LamMove){.to = end,
                .filament = lam_filament_units(volume / lam_filament_area(pen->filament)),
                .feed = lam_feed(MIN(speed, pen->filament->max_speed_xy)),
                .width = (guint16)lam_microns(width),
                .height = (guint16)layer_height(pen),
                .part = LAM_NO_PART,
                .feature = LAM_FEATURE_TOWER});
  builder->tallest = MAX(builder->tallest, end.z);
}

static void thin_line_to(LamTowerPen *pen, LamVec2 to) {
  line_to(pen, to, thin_width(pen), usual_speed(pen, thin_width(pen)));
}

static void go_to(LamTowerPen *pen, LamVec2 to) {
  double z = z_of(pen, pen->row) * 1e-3;
  lam_builder_transfer(pen->builder, (LamVec3){to.x, to.y, z}, z);
}

static void lay_rectangle(LamTowerPen *pen, LamBox2 box) {
  go_to(pen, box.min);
  thin_line_to(pen, (LamVec2){box.max.x, box.min.y});
  thin_line_to(pen, box.max);
  thin_line_to(pen, (LamVec2){box.min.x, box.max.y});
  thin_line_to(pen, box.min);
}

void lam_tower_pen_brim(LamTowerPen *pen) {
  for (int loop = count_brim_loops(pen); !is_begun(pen) && loop-- > 0;)
    lay_rectangle(pen, brim_loop(pen, loop));
}

void lam_tower_pen_ram(LamTowerPen *pen, double flow, double seconds, double width) {
  double row_length = lam_box2_size(centre_lines(pen->tower)).x;
  for (double volume = flow * seconds; volume > 1e-9;) {
    double area = lam_tower_line_area(width, layer_height(pen));
    double length = MIN(volume / area, row_length - pen->along);
    go_to(pen, point_on(pen->tower, pen->row, pen->along));
    pen->along += length;
    line_to(pen, point_on(pen->tower, pen->row, pen->along), width, flow / area);
    volume -= length * area;
    if (volume > 1e-9) {
      pen->row++;
      pen->along = 0;
    }
  }
}

void lam_tower_pen_purge(LamTowerPen *pen, guint end) {
  const LamPurgeTower *tower = pen->tower;
  for (gboolean joins = FALSE; pen->row < end; pen->row++, joins = TRUE) {
    if (joins && pen->row % tower->rows != 0)
      thin_line_to(pen, point_on(tower, pen->row, 0));
    else
      go_to(pen, point_on(tower, pen->row, pen->along));
    line_to(pen, point_on(tower, pen->row, lam_box2_size(centre_lines(tower)).x), tower->pitch,
            usual_speed(pen, tower->pitch));
    pen->along = 0;
  }
}

static void lay_ribs(LamTowerPen *pen, LamBox2 box) {
  int bays = (int)ceil(lam_box2_size(box).x / RIB_SPACING);
  for (int i = 1; i < bays; i++) {
    double x = box.min.x + lam_box2_size(box).x * i / bays;
    go_to(pen, (LamVec2){x, i % 2 ? box.min.y : box.max.y});
    thin_line_to(pen, (LamVec2){x, i % 2 ? box.max.y : box.min.y});
  }
}

void lam_tower_pen_hollow(LamTowerPen *pen, guint end) {
  const LamPurgeTower *tower = pen->tower;
  /* A last row by itself would be two walls in one place. */
  if (pen->row < end && (pen->row + 1) % tower->rows == 0)
    lam_tower_pen_purge(pen, pen->row + 1);
  while (pen->row < end) {
    guint next = (pen->row / tower->rows + 1) * tower->rows;
    LamBox2 box = centre_lines(tower);
    double from = point_on(tower, pen->row, 0).y, to = point_on(tower, next - 1, 0).y;
    box.min.y = MIN(from, to);
    box.max.y = MAX(from, to);
    lay_rectangle(pen, box);
    if (next + tower->rows >= end || lam_box2_size(box).y > LONGEST_RIB)
      lay_ribs(pen, box);
    pen->row = next;
  }
}
