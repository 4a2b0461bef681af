#include "arrange/lam-gizmo.h"

#include <glib/gi18n.h>

enum { REACH_PIXELS = 13, RING_REACH_PIXELS = 7, RING_SEGMENTS = 72 };

/* A line that points at the eye, or a circle that is seen edge on, cannot be followed. As cosines.
 */
static const double MOST_END_ON = 0.96, LEAST_FACE_ON = 0.2;

static double component(LamVec3 vector, guint axis) {
  return axis == 0 ? vector.x : axis == 1 ? vector.y : vector.z;
}

static LamVec3 step_along(LamVec3 from, LamVec3 direction, double distance) {
  return lam_vec3_add(from, lam_vec3_scale(direction, distance));
}

LamVec3 lam_gizmo_point(const LamGizmo *gizmo, LamVec3 point) {
  LamVec2 placed =
      lam_place(gizmo->frame, lam_direction(gizmo->frame.degrees), (LamVec2){point.x, point.y});
  return (LamVec3){placed.x, placed.y, point.z};
}

LamVec3 lam_gizmo_axis(const LamGizmo *gizmo, guint axis) {
  LamVec2 level = lam_direction(gizmo->frame.degrees + 90 * axis);
  return axis == 2 ? (LamVec3){0, 0, 1} : (LamVec3){level.x, level.y, 0};
}

static void take_in(LamGizmo *gizmo, const LamPart *part) {
  LamPlacement in_frame = {
      .position = lam_vec2_rotate(lam_vec2_sub(part->placement.position, gizmo->frame.position),
                                  lam_direction(-gizmo->frame.degrees)),
      .degrees = part->placement.degrees - gizmo->frame.degrees};
  g_autoptr(LamHull) hull = lam_hull_placed(part->hull, in_frame);
  LamBox2 box = lam_hull_bounds(hull);
  lam_box3_add(&gizmo->box, (LamVec3){box.min.x, box.min.y, 0});
  lam_box3_add(&gizmo->box, (LamVec3){box.max.x, box.max.y, part->height});
  gizmo->can_reshape &= lam_part_can_reshape(part);
  for (guint axis = 0; axis < 3; axis++)
    gizmo->stretches[axis] &= lam_part_axis_along(part, lam_gizmo_axis(gizmo, axis)) >= 0;
}

static void note_scale(LamGizmo *gizmo, const LamPart *part) {
  LamVec3 scale = {fabs(part->pose.scale.x), fabs(part->pose.scale.y), fabs(part->pose.scale.z)};
  for (guint axis = 0; axis < 3; axis++)
    if (gizmo->stretches[axis])
      gizmo->percent[axis] =
          100 * component(scale, (guint)lam_part_axis_along(part, lam_gizmo_axis(gizmo, axis)));
  if (fabs(scale.x - scale.y) + fabs(scale.x - scale.z) < 1e-9)
    gizmo->percent[LAM_ALL_AXES] = 100 * scale.x;
}

LamGizmo lam_gizmo_around(const LamProject *layout, LamEditor *editor, LamGizmoMode mode) {
  const LamPart *main_part = lam_editor_get_selected(editor);
  if (!main_part)
    return (LamGizmo){.mode = mode};
  main_part = lam_project_find(layout, main_part->id);
  g_autoptr(GPtrArray) parts = g_ptr_array_new();
  LamVec2 sum = {0};
  for (guint i = 0; i < layout->parts->len; i++) {
    LamPart *part = lam_project_part(layout, i);
    if (lam_editor_is_selected(editor, part->id) && part->plate == main_part->plate) {
      g_ptr_array_add(parts, part);
      sum = lam_vec2_add(sum, part->placement.position);
    }
  }
  gboolean is_own_frame = parts->len == 1 && mode != LAM_GIZMO_MOVE;
  /* Unlike the middle of their box, this pivot stays where it is while they turn. */
  LamGizmo gizmo = {.mode = mode,
                    .is_shown = TRUE,
                    .plate = main_part->plate,
                    .frame = {.position = lam_vec2_scale(sum, 1.0 / parts->len),
                              .degrees = is_own_frame ? main_part->placement.degrees : 0},
                    .box = LAM_BOX3_EMPTY,
                    .degrees = main_part->placement.degrees,
                    .can_reshape = TRUE,
                    .stretches = {TRUE, TRUE, TRUE},
                    .percent = {100, 100, 100, 100}};
  for (guint i = 0; i < parts->len; i++)
    take_in(&gizmo, parts->pdata[i]);
  if (parts->len == 1)
    note_scale(&gizmo, main_part);
  return gizmo;
}

/* How the camera sees a gizmo, and the grips found so far. */
typedef struct {
  const LamGizmo *gizmo;
  LamVec3 to_eye, ahead; /* unit vectors: from the parts, and along the camera's axis */
  double pixel;          /* mm */
  LamGrip *grips;
  guint count;
} Sight;

static void offer(Sight *sight, LamGrip grip) {
  double facing = fabs(lam_vec3_dot(grip.direction, sight->to_eye));
  if (grip.shape == LAM_GRIP_RING && facing <= LEAST_FACE_ON) {
    LamVec3 near = lam_vec3_unit(
        step_along(sight->to_eye, grip.direction, -lam_vec3_dot(grip.direction, sight->to_eye)));
    grip.at = step_along(grip.origin, near, lam_vec3_length(lam_vec3_sub(grip.at, grip.origin)));
    /* Two such rings cross at their nearest points. */
    grip.at = lam_grip_circle(&grip, 25, 1);
    grip.is_edge_on = TRUE;
  }
  if (grip.is_edge_on || (lam_grip_turns(&grip) ? facing > LEAST_FACE_ON : facing < MOST_END_ON))
    sight->grips[sight->count++] = grip;
}

/* 1 or -1: the end of a level axis that is toward the eye. From above, the right and the front. */
static double near_side(const Sight *sight, guint axis) {
  double toward = -lam_vec3_dot(lam_gizmo_axis(sight->gizmo, axis), sight->ahead);
  return fabs(toward) > 0.05 ? copysign(1, toward) : axis == 0 ? 1 : -1;
}

/* Half the size of the box, but large enough on the screen to keep the grips apart. */
static LamVec3 half_size(const Sight *sight, double least_pixels) {
  LamVec3 half = lam_vec3_scale(lam_box3_size(sight->gizmo->box), 0.5);
  double least = least_pixels * sight->pixel;
  return (LamVec3){MAX(half.x, least), MAX(half.y, least), MAX(half.z, least)};
}

/* From the middle of the box's bottom. */
static LamVec3 from_foot(const LamGizmo *gizmo, LamVec3 offset) {
  LamVec3 middle = lam_box3_centre(gizmo->box);
  return lam_gizmo_point(gizmo, lam_vec3_add((LamVec3){middle.x, middle.y, 0}, offset));
}

static void list_arrows(Sight *sight) {
  const LamGizmo *gizmo = sight->gizmo;
  LamVec3 half = half_size(sight, 10);
  for (guint axis = 0; axis < 2; axis++) {
    LamVec3 direction = lam_vec3_scale(lam_gizmo_axis(gizmo, axis), near_side(sight, axis));
    LamVec3 origin = step_along(from_foot(gizmo, (LamVec3){0}), direction, component(half, axis));
    double seen = MAX(lam_vec3_length(lam_vec3_cross(direction, sight->to_eye)), 0.5);
    offer(sight, (LamGrip){.shape = LAM_GRIP_ARROW,
                           .axis = axis,
                           .at = step_along(origin, direction, 36 * sight->pixel / seen),
                           .origin = origin,
                           .direction = direction});
  }
  LamVec3 corner = {near_side(sight, 0) * (half.x + 18 * sight->pixel),
                    near_side(sight, 1) * (half.y + 18 * sight->pixel), 0};
  if (gizmo->can_reshape)
    offer(sight, (LamGrip){.shape = LAM_GRIP_KNOB,
                           .axis = 2,
                           .at = from_foot(gizmo, corner),
                           .origin = lam_gizmo_point(gizmo, (LamVec3){0}),
                           .direction = {0, 0, 1}});
}

static void list_rings(Sight *sight, const LamCamera *camera) {
  const LamGizmo *gizmo = sight->gizmo;
  double pixels = lam_vec3_length(lam_box3_size(gizmo->box)) / 2 / sight->pixel + 8;
  pixels = fmax(64, fmin(pixels, 0.38 * MIN(camera->size.x, camera->size.y)));
  LamVec3 centre = lam_gizmo_point(gizmo, (LamVec3){0, 0, gizmo->box.max.z / 2});
  for (guint axis = 0; axis < 3; axis++) {
    /* Halfway between two crossings of the rings, on the side toward the eye. */
    LamVec3 way = {0};
    for (guint other = 0; other < 3; other++)
      if (other != axis)
        way = step_along(way, lam_gizmo_axis(gizmo, other),
                         other == 2 ? copysign(1, sight->to_eye.z + 0.1) : near_side(sight, other));
    offer(sight, (LamGrip){.shape = LAM_GRIP_RING,
                           .axis = axis,
                           .at = step_along(centre, lam_vec3_unit(way), pixels * sight->pixel),
                           .origin = centre,
                           .direction = lam_gizmo_axis(gizmo, axis)});
  }
}

static void offer_cube(Sight *sight, guint axis, LamVec3 at) {
  LamVec3 origin = from_foot(sight->gizmo, (LamVec3){0, 0, axis < 2 ? at.z : 0});
  at = from_foot(sight->gizmo, at);
  offer(sight, (LamGrip){.shape = LAM_GRIP_CUBE,
                         .axis = axis,
                         .at = at,
                         .origin = origin,
                         .direction = lam_vec3_unit(lam_vec3_sub(at, origin))});
}

static void list_cubes(Sight *sight) {
  const LamGizmo *gizmo = sight->gizmo;
  LamVec3 half = half_size(sight, 26);
  double middle = gizmo->box.max.z / 2;
  for (guint i = 0; i < 4; i++) {
    LamVec2 side = lam_direction(90 * i);
    offer_cube(sight, LAM_ALL_AXES,
               (LamVec3){i & 1 ? half.x : -half.x, i & 2 ? half.y : -half.y, 0});
    if (gizmo->stretches[i % 2])
      offer_cube(sight, i % 2, (LamVec3){side.x * half.x, side.y * half.y, middle});
  }
  if (gizmo->stretches[2])
    offer_cube(sight, 2, (LamVec3){0, 0, MAX(gizmo->box.max.z, 44 * sight->pixel)});
}

guint lam_gizmo_list_grips(const LamGizmo *gizmo, const LamCamera *camera,
                           LamGrip grips[LAM_MOST_GRIPS]) {
  if (!gizmo->is_shown)
    return 0;
  LamVec3 centre = lam_gizmo_point(gizmo, lam_box3_centre(gizmo->box));
  LamRay ahead = lam_camera_ray(camera, lam_vec2_scale(camera->size, 0.5));
  double depth = lam_vec3_dot(lam_vec3_sub(centre, ahead.origin), ahead.direction);
  if (depth < lam_vec3_length(lam_box3_size(gizmo->box)) / 2)
    return 0;
  Sight sight = {.gizmo = gizmo,
                 .to_eye = lam_vec3_unit(lam_vec3_sub(lam_camera_eye(camera), centre)),
                 .ahead = ahead.direction,
                 .pixel = lam_camera_pixel_at(camera, centre),
                 .grips = grips};
  if (gizmo->mode == LAM_GIZMO_MOVE)
    list_arrows(&sight);
  else if (gizmo->can_reshape && gizmo->mode == LAM_GIZMO_TURN)
    list_rings(&sight, camera);
  else if (gizmo->can_reshape)
    list_cubes(&sight);
  return sight.count;
}

LamVec3 lam_grip_circle(const LamGrip *grip, double degrees, double reach) {
  LamVec3 arm = lam_vec3_sub(grip->at, grip->origin);
  LamVec2 way = lam_vec2_scale(lam_direction(degrees), reach);
  return step_along(step_along(grip->origin, arm, way.x), lam_vec3_cross(grip->direction, arm),
                    way.y);
}

/* Below 1 within reach of the grip. */
static double remoteness(const LamGrip *grip, const LamCamera *camera, LamVec2 pixel) {
  LamVec2 from = lam_camera_project(camera, grip->at);
  double least = lam_vec2_distance(from, pixel) / REACH_PIXELS;
  if (least < 1 || grip->shape != LAM_GRIP_RING)
    return least / (least < 1 ? 100 : 1);
  for (guint i = 1; i <= RING_SEGMENTS; i++) {
    LamVec2 to = lam_camera_project(camera, lam_grip_circle(grip, 360.0 * i / RING_SEGMENTS, 1));
    least = MIN(least, lam_segment_distance(from, to, pixel) / RING_REACH_PIXELS);
    from = to;
  }
  return least;
}

LamGrip lam_gizmo_find_grip(const LamGizmo *gizmo, const LamCamera *camera, LamVec2 pixel) {
  LamGrip grips[LAM_MOST_GRIPS], found = {.shape = LAM_GRIP_NONE};
  double least = 1;
  for (guint i = lam_gizmo_list_grips(gizmo, camera, grips); i-- > 0;) {
    double own = remoteness(&grips[i], camera, pixel);
    if (own < least) {
      least = own;
      found = grips[i];
    }
  }
  return found;
}

/* In mm from @origin, the point of a line that @ray passes nearest. */
static double read_line(LamVec3 origin, LamVec3 direction, LamRay ray) {
  LamVec3 offset = lam_vec3_sub(origin, ray.origin);
  double cosine = lam_vec3_dot(direction, ray.direction), across = lam_vec3_dot(offset, direction);
  double ahead = (lam_vec3_dot(offset, ray.direction) - cosine * across) / (1 - cosine * cosine);
  return ahead > 0 && fabs(cosine) < 0.995 ? ahead * cosine - across : NAN;
}

double lam_grip_read(const LamGrip *grip, LamRay ray) {
  if (!lam_grip_turns(grip))
    return read_line(grip->origin, grip->direction, ray);
  LamVec3 arm = lam_vec3_sub(grip->at, grip->origin), ahead = lam_vec3_cross(grip->direction, arm);
  if (grip->is_edge_on)
    return lam_degrees(read_line(grip->at, lam_vec3_unit(ahead), ray) / lam_vec3_length(arm));
  LamVec3 offset = lam_vec3_sub(grip->origin, ray.origin);
  double along =
      lam_vec3_dot(offset, grip->direction) / lam_vec3_dot(ray.direction, grip->direction);
  LamVec3 hit = lam_vec3_sub(lam_vec3_scale(ray.direction, along), offset);
  return along > 0 ? lam_degrees(atan2(lam_vec3_dot(hit, ahead), lam_vec3_dot(hit, arm))) : NAN;
}

double lam_step_length(LamStep step) {
  return step == LAM_STEP_COARSE ? 10 : step == LAM_STEP_FINE ? 0.1 : 1;
}

static double round_to(double value, double step) {
  return round(value / step) * step + 0.0;
}

/* What the steps of scaling count: mm along an axis, and percent for all of them. */
static double measure_of(const LamGizmo *gizmo, guint axis) {
  return axis == LAM_ALL_AXES ? gizmo->percent[axis]
                              : MAX(component(lam_box3_size(gizmo->box), axis), 1e-3);
}

double lam_gizmo_step_scale(const LamGizmo *gizmo, guint axis, double factor, int count,
                            LamStep step) {
  static const double MOST_FACTOR = 100;
  double measure = measure_of(gizmo, axis), length = lam_step_length(step);
  double steps = fmin(factor, MOST_FACTOR) * measure / length;
  steps = count > 0 ? floor(steps + 1e-6) : count < 0 ? ceil(steps - 1e-6) : round(steps);
  return fmax((steps + count) * length, fmin(length, measure * (count ? factor : 1))) / measure;
}

/* Whole steps from the start, and besides those, whatever sets the part square to the bed. */
static double snap_turn(const LamGizmo *gizmo, guint axis, double degrees, LamStep step) {
  double stepped = round_to(degrees, step == LAM_STEP_COARSE ? 45 : step == LAM_STEP_FINE ? 1 : 5);
  double square = round_to(gizmo->degrees + degrees, 90) - gizmo->degrees;
  gboolean is_nearer = fabs(square - degrees) < fabs(stepped - degrees);
  gboolean is_near = step == LAM_STEP_USUAL && stepped != 0 && fabs(square - degrees) < 2.5;
  return axis == 2 && (is_nearer || is_near) ? square : stepped;
}

double lam_gizmo_drag(const LamGizmo *gizmo, const LamGrip *grip, double from, double to,
                      LamStep step) {
  if (grip->shape == LAM_GRIP_ARROW)
    return round_to(to - from, lam_step_length(step));
  if (lam_grip_turns(grip))
    return snap_turn(gizmo, grip->axis, remainder(to - from, 360), step);
  double arm = lam_vec3_length(lam_vec3_sub(grip->at, grip->origin));
  return lam_gizmo_step_scale(gizmo, grip->axis, 1 + (to - from) / arm, 0, step);
}

LamManipulation lam_gizmo_move(const LamGizmo *gizmo, LamVec2 shift) {
  return (LamManipulation){.change = {.pivot = gizmo->frame.position, .shift = shift},
                           .frame_degrees = gizmo->frame.degrees,
                           .plate = gizmo->plate};
}

LamManipulation lam_gizmo_turn(const LamGizmo *gizmo, guint axis, double degrees) {
  LamManipulation turn = lam_gizmo_move(gizmo, (LamVec2){0});
  *(axis == 0 ? &turn.tilt.x : axis == 1 ? &turn.tilt.y : &turn.change.degrees) = degrees;
  return turn;
}

LamManipulation lam_gizmo_scale(const LamGizmo *gizmo, guint axis, double factor) {
  LamManipulation scaling = lam_gizmo_move(gizmo, (LamVec2){0});
  gboolean all = axis == LAM_ALL_AXES;
  if (fabs(factor - 1) > 1e-9)
    scaling.change.factors = (LamVec3){all || axis == 0 ? factor : 1, all || axis == 1 ? factor : 1,
                                       all || axis == 2 ? factor : 1};
  return scaling;
}

char *lam_gizmo_describe(const LamGizmo *gizmo, const LamManipulation *manipulation) {
  const LamPartsChange *change = &manipulation->change;
  LamVec3 factors = lam_vec3_length(change->factors) > 0 ? change->factors : (LamVec3){1, 1, 1};
  LamVec3 size = lam_box3_size(gizmo->box);
  if (manipulation->plate != gizmo->plate)
    return g_strdup_printf(_("To plate %u"), manipulation->plate + 1);
  if (lam_vec2_length(change->shift) > 0)
    return g_strdup_printf(_("X %+.1f   Y %+.1f mm"), round_to(change->shift.x, 0.1),
                           round_to(change->shift.y, 0.1));
  if (change->degrees != 0)
    return g_strdup_printf(_("%+.4g°, to %.4g°"), round_to(change->degrees, 0.1),
                           round_to(remainder(gizmo->degrees + change->degrees, 360), 0.1));
  if (lam_vec3_length(manipulation->tilt) > 0)
    return g_strdup_printf(_("%+.0f° about %s"), manipulation->tilt.x + manipulation->tilt.y,
                           manipulation->tilt.x != 0 ? "X" : "Y");
  if (gizmo->mode != LAM_GIZMO_SCALE)
    return g_strdup(_("As it was"));
  guint axis =
      factors.x == factors.y ? (factors.x == factors.z ? LAM_ALL_AXES : 2) : factors.x == 1;
  return g_strdup_printf(_("%.5g %%\n%.1f × %.1f × %.1f mm"),
                         round_to(gizmo->percent[axis] * component(factors, axis), 0.1),
                         size.x * factors.x, size.y * factors.y, size.z * factors.z);
}
