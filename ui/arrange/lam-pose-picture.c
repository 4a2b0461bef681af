#include "arrange/lam-pose-picture.h"

#include "arrange/lam-orient.h"

/* Each pixel is the mean of four samples. */
enum { SAMPLES = 2 * LAM_POSE_PICTURE_PIXELS, TRIANGLES_PER_CHECK = 1 << 16 };

/* Right, up, and toward the viewer. */
static const LamTransform view = {
    .rows = {{0.8660, 0.5, 0}, {-0.1545, 0.2676, 0.9511}, {0.4755, -0.8236, 0.3090}}};

typedef struct {
  float depth; /* growing toward the viewer */
  guint8 rgba[4];
} Sample;

/* The corners are in samples from the top left. */
static void fill_triangle(Sample *samples, const LamVec3 corners[3], const guint8 rgba[4]) {
  LamVec2 a = {corners[0].x, corners[0].y}, ab = {corners[1].x - a.x, corners[1].y - a.y},
          ac = {corners[2].x - a.x, corners[2].y - a.y};
  double area = lam_vec2_cross(ab, ac);
  LamBox2 box = LAM_BOX2_EMPTY;
  for (guint i = 0; i < 3; i++)
    lam_box2_add(&box, (LamVec2){corners[i].x, corners[i].y});
  for (int y = (int)fmax(ceil(box.min.y), 0); area != 0 && y <= box.max.y && y < SAMPLES; y++) {
    for (int x = (int)fmax(ceil(box.min.x), 0); x <= box.max.x && x < SAMPLES; x++) {
      LamVec2 at = {x - a.x, y - a.y};
      double u = lam_vec2_cross(at, ac) / area, v = lam_vec2_cross(ab, at) / area;
      float depth = (float)((1 - u - v) * corners[0].z + u * corners[1].z + v * corners[2].z);
      Sample *sample = &samples[y * SAMPLES + x];
      if (u >= -1e-9 && v >= -1e-9 && u + v <= 1 + 1e-9 &&
          (!sample->rgba[3] || depth > sample->depth))
        *sample = (Sample){.depth = depth, .rgba = {rgba[0], rgba[1], rgba[2], rgba[3]}};
    }
  }
}

/* From the bed to samples, so that the part and a disc of @radius under it fill the picture. */
static LamTransform framing(const LamMesh *mesh, LamTransform standing, double radius) {
  LamTransform seen = lam_transform_then(standing, view);
  LamBox3 box = lam_mesh_bounds(mesh, &seen);
  LamVec3 rim = {radius, radius * view.rows[2].z, 0};
  lam_box3_add(&box, rim);
  lam_box3_add(&box, lam_vec3_scale(rim, -1));
  double zoom = (SAMPLES - 4) / fmax(fmax(lam_box3_size(box).x, lam_box3_size(box).y), 1e-9);
  LamTransform frame = view;
  frame.offset = lam_vec3_scale(lam_box3_centre(box), -1);
  frame = lam_transform_then(frame, lam_transform_scaling((LamVec3){zoom, -zoom, zoom}));
  frame.offset = lam_vec3_add(frame.offset, (LamVec3){SAMPLES / 2.0, SAMPLES / 2.0, 0});
  return frame;
}

static void draw_bed(Sample *samples, const LamTransform *frame, double radius) {
  enum { SIDES = 48 };
  static const guint8 grey[4] = {40, 40, 40, 80};
  for (int i = 0; i < SIDES; i++) {
    LamVec3 corners[3] = {lam_transform_point(frame, (LamVec3){0, 0, -1e-3 * radius})};
    for (int k = 0; k < 2; k++) {
      LamVec2 rim = lam_vec2_scale(lam_direction(360.0 * (i + k) / SIDES), radius);
      corners[1 + k] = lam_transform_point(frame, (LamVec3){rim.x, rim.y, -1e-3 * radius});
    }
    fill_triangle(samples, corners, grey);
  }
}

static void shade(LamVec3 normal, guint32 colour, guint8 rgba[4]) {
  static const LamVec3 lamp = {0.17, -0.66, 0.73};
  double light = 0.62 + 0.38 * lam_vec3_dot(normal, lamp);
  for (guint i = 0; i < 3; i++)
    rgba[i] = (guint8)fmin((colour >> (16 - 8 * i) & 255) * light, 255);
  rgba[3] = 255;
}

static GBytes *average(const Sample *samples) {
  const gsize side = LAM_POSE_PICTURE_PIXELS;
  guint8 *bytes = g_new(guint8, 4 * side * side);
  for (gsize i = 0; i < 4 * side * side; i++) {
    const Sample *corner = &samples[2 * (i / 4 / side * SAMPLES + i / 4 % side)];
    bytes[i] = (guint8)((corner[0].rgba[i % 4] + corner[1].rgba[i % 4] +
                         corner[SAMPLES].rgba[i % 4] + corner[SAMPLES + 1].rgba[i % 4]) /
                        4);
  }
  return g_bytes_new_take(bytes, 4 * side * side);
}

GBytes *lam_pose_picture(const LamMesh *mesh, LamPoseLook look, const LamJob *job) {
  LamTransform standing = lam_standing_transform(mesh, look.scale, look.tilt, NULL);
  LamVec3 size = lam_box3_size(lam_mesh_bounds(mesh, &standing));
  double radius = 0.5 * hypot(size.x, size.y);
  LamTransform frame = framing(mesh, standing, radius);
  double outward = copysign(1, lam_transform_determinant(&standing));
  g_autofree Sample *samples = g_new0(Sample, (gsize)SAMPLES * SAMPLES);
  draw_bed(samples, &frame, radius);
  for (guint i = 0; i < mesh->n_triangles; i++) {
    if (i % TRIANGLES_PER_CHECK == 0 && lam_job_is_cancelled(job))
      return NULL;
    LamVec3 on_bed[3], corners[3];
    for (guint k = 0; k < 3; k++) {
      on_bed[k] = lam_transform_point(&standing, mesh->vertices[mesh->triangles[i].v[k]]);
      corners[k] = lam_transform_point(&frame, on_bed[k]);
    }
    LamVec3 normal = lam_vec3_unit(lam_vec3_scale(
        lam_vec3_cross(lam_vec3_sub(on_bed[1], on_bed[0]), lam_vec3_sub(on_bed[2], on_bed[0])),
        outward));
    guint8 rgba[4];
    shade(normal, look.colour, rgba);
    if (lam_vec3_dot(normal, view.rows[2]) > 0)
      fill_triangle(samples, corners, rgba);
  }
  return average(samples);
}
