#include "viewport/lam-head-sketch.h"

#include "viewport/lam-palette.h"

/* A piece has no top, so each is drawn this tall, in mm. */
static const double DRAWN_HEIGHT = 10;

static void sketch_tip(LamSketch *sketch, LamVec3 nozzle) {
  enum { SIDES = 12, RADIUS = 2, HEIGHT = 5 };
  for (guint i = 0; i < SIDES; i++) {
    LamVec2 a = lam_vec2_scale(lam_direction(360.0 * i / SIDES), RADIUS);
    LamVec2 b = lam_vec2_scale(lam_direction(360.0 * (i + 1) / SIDES), RADIUS);
    lam_sketch_triangle(sketch, nozzle, lam_vec3_add(nozzle, (LamVec3){a.x, a.y, HEIGHT}),
                        lam_vec3_add(nozzle, (LamVec3){b.x, b.y, HEIGHT}), lam_colour(0xe5a50a, 1));
  }
}

void lam_sketch_head(LamSketch *sketch, const LamHead *head, LamVec3 nozzle, LamBox2 bed,
                     guint struck) {
  LamBox2 room = lam_box2_grow(bed, 45);
  for (guint i = 0; i < head->count; i++) {
    LamVec2 corners[4];
    lam_box2_corners(lam_head_piece_box(&head->pieces[i]), corners);
    for (guint k = 0; k < G_N_ELEMENTS(corners); k++)
      corners[k] = (LamVec2){CLAMP(corners[k].x + nozzle.x, room.min.x, room.max.x),
                             CLAMP(corners[k].y + nozzle.y, room.min.y, room.max.y)};
    guint rgb = i == struck ? LAM_RGB_ERROR : 0x7f8b9b;
    double bottom = nozzle.z + head->pieces[i].above;
    lam_sketch_prism(sketch, corners, G_N_ELEMENTS(corners), bottom, bottom + DRAWN_HEIGHT,
                     (LamStroke){lam_colour(rgb, 0.55), 1},
                     lam_colour(rgb, i == struck ? 0.3 : 0.09));
  }
  sketch_tip(sketch, nozzle);
}
