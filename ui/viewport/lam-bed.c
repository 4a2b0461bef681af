#include "viewport/lam-bed.h"

#include "machine/lam-bed-shape.h"
#include "viewport/lam-palette.h"
#include "viewport/lam-sketch.h"

/* As in the shader. */
enum { MAX_SIDES = 64 };

struct LamBed {
  LamDrawable drawable;
  LamBox2 area;
  gboolean is_round;
  guint n_sides;
  float sides[MAX_SIDES][3]; /* the outward normal, and the offset along it */
  LamDrawable *zones;        /* a LamSketch */
  GArray *copies;            /* of LamVec2 */
  LamGlVertices corners;
};

static void draw_one(LamBed *bed, const LamFrame *frame, gboolean is_faint) {
  static const float corners[] = {-1, -1, 1, -1, -1, 1, 1, 1};
  /* Light and dark; plain and faint. */
  static const guint surfaces[2][2] = {{0xfdfdfe, 0xeff1f4}, {0x30343b, 0x25282d}};
  static const guint inks[2][2] = {{0x8c97a5, 0xaab3be}, {0x7d8794, 0x58606a}};
  GLuint program = lam_frame_use_shader(frame, "bed");
  if (!program)
    return;
  if (!bed->corners.array) {
    lam_gl_vertices_upload(&bed->corners, corners, sizeof corners);
    lam_gl_attribute(0, 2, GL_FLOAT, 0, 0, FALSE);
  }
  LamVec2 centre = lam_box2_centre(bed->area), size = lam_box2_size(bed->area);
  glUniform2f(glGetUniformLocation(program, "centre"), (float)centre.x, (float)centre.y);
  glUniform2f(glGetUniformLocation(program, "half_size"), (float)size.x / 2, (float)size.y / 2);
  glUniform1i(glGetUniformLocation(program, "is_round"), bed->is_round);
  glUniform1i(glGetUniformLocation(program, "n_sides"), (GLint)bed->n_sides);
  glUniform3fv(glGetUniformLocation(program, "sides"), MAX_SIDES, bed->sides[0]);
  lam_gl_set_colour(program, "surface", lam_colour(surfaces[frame->dark][is_faint], 1));
  lam_gl_set_colour(program, "ink", lam_colour(inks[frame->dark][is_faint], 1));
  lam_gl_set_colour(program, "shadow", lam_colour(frame->dark ? 0x000000 : 0x39465a, 0.25));

  /* It hides nothing, so that parts can be seen from below. */
  glDisable(GL_DEPTH_TEST);
  glBindVertexArray(bed->corners.array);
  glDrawArrays(GL_TRIANGLE_STRIP, 0, 4);
  bed->zones->kind->draw(bed->zones, frame);
  glEnable(GL_DEPTH_TEST);
}

static void draw(LamDrawable *drawable, const LamFrame *frame) {
  LamBed *bed = (LamBed *)drawable;
  for (guint i = 0; i < bed->copies->len; i++) {
    LamVec2 offset = g_array_index(bed->copies, LamVec2, i);
    LamCamera camera = *frame->camera;
    LamFrame moved = *frame;
    camera.target = lam_vec3_sub(camera.target, (LamVec3){offset.x, offset.y, 0});
    moved.camera = &camera;
    draw_one(bed, &moved, TRUE);
  }
  draw_one(bed, frame, FALSE);
}

static void release(LamDrawable *drawable) {
  LamBed *bed = (LamBed *)drawable;
  lam_gl_vertices_release(&bed->corners);
  bed->zones->kind->release(bed->zones);
}

static void free_bed(LamDrawable *drawable) {
  LamBed *bed = (LamBed *)drawable;
  bed->zones->kind->free(bed->zones);
  g_array_unref(bed->copies);
  g_free(bed);
}

LamBed *lam_bed_new(void) {
  static const LamDrawableKind kind = {.draw = draw, .release = release, .free = free_bed};
  LamBed *bed = g_new0(LamBed, 1);
  bed->drawable.kind = &kind;
  bed->copies = g_array_new(FALSE, FALSE, sizeof(LamVec2));
  bed->zones = (LamDrawable *)lam_sketch_new();
  return bed;
}

void lam_bed_set_area(LamBed *bed, LamBox2 area) {
  bed->area = area;
  bed->is_round = FALSE;
  bed->n_sides = 0;
  lam_sketch_clear((LamSketch *)bed->zones);
}

static void set_sides(LamBed *bed, const GArray *corners) {
  g_autoptr(LamHull) hull = lam_hull_new(&g_array_index(corners, LamVec2, 0), corners->len);
  bed->n_sides = hull->count >= 3 && hull->count <= MAX_SIDES ? hull->count : 0;
  for (guint i = 0; i < bed->n_sides; i++) {
    LamVec2 from = hull->points[i], along = lam_vec2_sub(hull->points[(i + 1) % hull->count], from);
    LamVec2 normal = lam_vec2_scale((LamVec2){along.y, -along.x}, 1 / lam_vec2_length(along));
    bed->sides[i][0] = (float)normal.x;
    bed->sides[i][1] = (float)normal.y;
    bed->sides[i][2] = (float)lam_vec2_dot(normal, from);
  }
}

/* Whether the shader leaves all of @hull out of the bed. */
static gboolean is_cut_off(const LamBed *bed, const LamHull *hull) {
  for (guint i = 0; i < bed->n_sides; i++)
    if (-lam_hull_reach(hull, (LamVec2){-bed->sides[i][0], -bed->sides[i][1]}) >
        bed->sides[i][2] - 0.01)
      return TRUE;
  return FALSE;
}

void lam_bed_set_machine(LamBed *bed, const LamSettings *settings) {
  g_autoptr(LamBedShape) shape = lam_bed_shape_new(settings);
  lam_bed_set_area(bed, shape->box);
  bed->is_round = g_str_equal(settings->bed_shape, "round");
  g_autoptr(GArray) corners = lam_corners_parse(settings->bed_shape);
  if (corners && corners->len >= 3)
    set_sides(bed, corners);

  /* What a convex outline does not show, such as a bay, is marked like a zone. */
  g_autoptr(GPtrArray) zones =
      bed->is_round ? lam_zones_parse(settings->keep_out_zones) : g_ptr_array_ref(shape->keep_outs);
  LamSketch *sketch = (LamSketch *)bed->zones;
  lam_sketch_clip(sketch, lam_box2_grow(shape->box, 1));
  for (guint i = 0; zones && i < zones->len; i++) {
    const LamHull *zone = zones->pdata[i];
    if (is_cut_off(bed, zone))
      continue;
    lam_sketch_fill(sketch, zone->points, zone->count, 0, lam_colour(0x7d8794, 0.45));
    lam_sketch_loop(
        sketch, zone->points, zone->count, 0,
        (LamLineStyle){.colour = lam_colour(0x7d8794, 1), .pixels = 1.5F, .dashed = TRUE});
  }
}

void lam_bed_set_copies(LamBed *bed, const LamVec2 *offsets, guint count) {
  g_array_set_size(bed->copies, 0);
  g_array_append_vals(bed->copies, offsets, count);
}
