#include "program/lam-print-program.h"

#include "base/lam-error.h"
#include "base/lam-limits.h"
#include "program/lam-program-timing.h"
#include "program/lam-script.h"

#include <glib/gi18n-lib.h>

/* How far the nozzle rises for a script, or to wait for a temperature. In µm. */
enum { PARKING_LIFT = 5000 };

typedef struct {
  LamProgram *program;
  const LamSettings *settings;
  const LamPlacedPart *parts;
  const LamSchedule *schedule;
  LamBox3 extent;
  LamGcodeState state;
  gint32 z_offset, tallest, layer_z; /* µm; the last two include the first */
  int fan;
  guint unstarted;
} Builder;

static LamPosition position(const Builder *builder) {
  return lam_program_from(builder->program, builder->program->n_moves);
}

static void add_event(Builder *builder, LamEventKind kind, int value) {
  lam_program_add_event(builder->program, kind, value, NULL);
}

static gboolean is_at(const Builder *builder, LamPosition to) {
  LamPosition at = position(builder);
  return to.x == at.x && to.y == at.y && to.z == at.z;
}

static void travel(Builder *builder, LamPosition to, double speed) {
  if (!is_at(builder, to))
    lam_program_add(builder->program, (LamMove){to, .feed = lam_feed(speed), .part = LAM_NO_PART});
}

static void go_to_height(Builder *builder, gint32 z) {
  LamPosition at = position(builder);
  travel(builder, (LamPosition){at.x, at.y, z}, builder->settings->max_speed_z);
}

/* Rising is always safe, since every piece of the head is solid from its underside up. */
static void rise_to(Builder *builder, gint32 z) {
  z = MIN(z, lam_microns(builder->settings->max_height));
  if (z > position(builder).z)
    go_to_height(builder, z);
}

static void retract_to(Builder *builder, double mm, guint part) {
  gint32 filament = lam_filament_units(builder->state.retracted - mm);
  builder->state.retracted = mm;
  if (filament != 0)
    lam_program_add(builder->program,
                    (LamMove){position(builder), filament,
                              lam_feed(builder->settings->retract_speed), .part = (guint16)part});
}

static void heat(Builder *builder, LamHeater *heater, int target, gboolean waits) {
  if (heater->target == target && (heater->reached || !waits))
    return;
  *heater = (LamHeater){target, waits};
  if (heater == &builder->state.bed)
    add_event(builder, waits && target > 0 ? LAM_EVENT_BED_WAIT : LAM_EVENT_BED, target);
  else
    add_event(builder, waits ? LAM_EVENT_NOZZLE_WAIT : LAM_EVENT_NOZZLE, target);
}

static void set_fan(Builder *builder, double percent) {
  int value = (int)lround(percent * 2.55);
  if (value != builder->fan)
    add_event(builder, LAM_EVENT_FAN, builder->fan = value);
}

static double fan_for(const LamSettings *settings, guint layer, LamFeature feature) {
  int running = (int)layer + 1 - settings->fan_off_layers;
  if (running <= 0)
    return 0;
  double usual = settings->fan_speed * MIN(running / (settings->fan_ramp_layers + 1.0), 1);
  gboolean hangs = feature == LAM_FEATURE_BRIDGE || feature == LAM_FEATURE_OVERHANG_WALL;
  return hangs ? MAX(usual, settings->bridge_fan_speed) : usual;
}

static gboolean run_script(Builder *builder, const char *key, GError **error) {
  guint first = builder->program->n_moves;
  if (!lam_script_run(builder->program, key, builder->extent, &builder->state, error))
    return FALSE;
  for (guint i = first; i < builder->program->n_moves; i++)
    if (lam_move_works(&builder->program->moves[i]))
      builder->tallest = MAX(builder->tallest, builder->program->moves[i].to.z);
  builder->fan = -1;
  return TRUE;
}

/* Leaves the filament retracted and the nozzle above everything. */
static void recover_from_script(Builder *builder) {
  retract_to(builder, MAX(builder->state.retracted, builder->settings->retract_length),
             LAM_NO_PART);
  rise_to(builder, builder->tallest + lam_microns(builder->settings->head_clearance));
}

static gboolean start(Builder *builder, GError **error) {
  LamGcodeState *state = &builder->state;
  if (!run_script(builder, "start_script", error))
    return FALSE;
  if (!state->homed && !state->ran_macro)
    return lam_fail(error, LAM_ERROR_UNSAFE, _("start_script never homes the machine: add G28"));

  /* A macro may or may not have heated, and a second wait costs nothing. */
  if (!state->bed.reached || !state->nozzle.reached)
    rise_to(builder, PARKING_LIFT);
  heat(builder, &state->bed, builder->settings->first_layer_bed_temperature, TRUE);
  heat(builder, &state->nozzle, builder->settings->first_layer_nozzle_temperature, TRUE);
  recover_from_script(builder);
  /* The purge may have pulled back further than a part expects to return. */
  retract_to(builder, builder->settings->retract_length, LAM_NO_PART);
  add_event(builder, LAM_EVENT_READY, 0);
  return TRUE;
}

static gboolean pause_print(Builder *builder, GError **error) {
  rise_to(builder, builder->tallest + PARKING_LIFT);
  if (!run_script(builder, "pause_script", error))
    return FALSE;
  heat(builder, &builder->state.nozzle, builder->settings->nozzle_temperature, TRUE);
  recover_from_script(builder);
  retract_to(builder, builder->settings->retract_length, LAM_NO_PART);
  return TRUE;
}

static gboolean finish(Builder *builder, GError **error) {
  rise_to(builder, builder->tallest + PARKING_LIFT);
  if (!run_script(builder, "end_script", error))
    return FALSE;
  heat(builder, &builder->state.nozzle, 0, FALSE);
  heat(builder, &builder->state.bed, 0, FALSE);
  return TRUE;
}

static LamPosition on_bed(const Builder *builder, LamPlacement placement, LamVec2 turn,
                          LamPosition position) {
  return lam_position(lam_place(placement, turn, lam_position_xy(position)),
                      position.z + builder->z_offset);
}

/* These moves stay outside the part's label, so that they are made even if it is cancelled. */
static void approach(Builder *builder, const LamVisit *visit) {
  const LamSettings *settings = builder->settings;
  const LamPlacedPart *part = &builder->parts[visit->part];
  const LamLayer *layer = &part->sliced->layers[visit->first];
  LamPosition to =
      on_bed(builder, part->placement, lam_direction(part->placement.degrees), layer->start);

  rise_to(builder, visit->travel_z + builder->z_offset);
  travel(builder, (LamPosition){to.x, to.y, position(builder).z},
         MIN(settings->travel_speed, settings->max_speed_xy));
  /* A late start waits over its own, still empty, place. */
  if (layer->number == 0 &&
      builder->state.nozzle.target != settings->first_layer_nozzle_temperature) {
    rise_to(builder, to.z + PARKING_LIFT);
    set_fan(builder, fan_for(settings, 0, LAM_FEATURE_TRAVEL));
    heat(builder, &builder->state.nozzle, settings->first_layer_nozzle_temperature, TRUE);
  }
  go_to_height(builder, to.z);
}

static void begin_layer(Builder *builder, const LamLayer *layer) {
  const LamSettings *settings = builder->settings;
  gint32 z = layer->start.z + builder->z_offset;
  if (z != builder->layer_z)
    add_event(builder, LAM_EVENT_LAYER, builder->layer_z = z);
  builder->tallest = MAX(builder->tallest, z);
  if (layer->number == 0)
    return;
  heat(builder, &builder->state.nozzle, settings->nozzle_temperature, FALSE);
  if (builder->unstarted == 0)
    heat(builder, &builder->state.bed, settings->bed_temperature, FALSE);
}

static void copy_moves(Builder *builder, guint part, guint index, guint first, guint end) {
  const LamLayer *layer = &builder->parts[part].sliced->layers[index];
  LamPlacement placement = builder->parts[part].placement;
  LamVec2 turn = lam_direction(placement.degrees);
  guint16 fastest = lam_feed(((const double *)builder->schedule->speed_caps->pdata[part])[index]);
  gint32 ceiling = lam_microns(builder->settings->max_height);
  LamFeature feature = LAM_FEATURE_TRAVEL;

  for (guint i = first; i < end; i++) {
    LamMove move = layer->moves[i];
    move.to = on_bed(builder, placement, turn, move.to);
    move.part = (guint16)part;
    /* Near the machine's ceiling, a lift takes what room there is. */
    move.to.z = MIN(move.to.z, ceiling);
    if (move.filament == 0 && is_at(builder, move.to))
      continue;
    if (lam_move_works(&move)) {
      move.feed = MIN(move.feed, fastest);
      if (move.feature != feature)
        set_fan(builder, fan_for(builder->settings, layer->number, feature = move.feature));
    }
    lam_program_add(builder->program, move);
  }
}

/* A visit begins and ends retracted, so skipping all of it leaves the filament where it was. */
static void print_visit(Builder *builder, const LamVisit *visit) {
  const LamLayer *layers = builder->parts[visit->part].sliced->layers;
  builder->unstarted -= visit->first == 0;
  add_event(builder, LAM_EVENT_PART_BEGIN, (int)visit->part);
  for (guint i = visit->first; i < visit->end; i++) {
    guint body_end = layers[i].n_link + layers[i].n_body;
    begin_layer(builder, &layers[i]);
    if (i == visit->first)
      retract_to(builder, 0, visit->part);
    copy_moves(builder, visit->part, i, i == visit->first ? layers[i].n_link : 0,
               i + 1 < visit->end ? body_end : body_end + layers[i].n_exit);
  }
  builder->state.retracted = builder->settings->retract_length;
  add_event(builder, LAM_EVENT_PART_END, (int)visit->part);
}

static gboolean add_parts(Builder *builder, guint count, GError **error) {
  guint64 n_moves = builder->schedule->visits->len * (guint64)8 + 256;
  builder->extent = LAM_BOX3_EMPTY;
  for (const LamPlacedPart *part = builder->parts; part < builder->parts + count; part++) {
    LamHull *hull = lam_hull_placed(part->sliced->hull, part->placement);
    LamBox2 box = lam_hull_bounds(hull);
    lam_program_add_part(builder->program, part->name, hull);
    lam_box3_add(&builder->extent, (LamVec3){box.min.x, box.min.y, 0});
    lam_box3_add(&builder->extent,
                 (LamVec3){box.max.x, box.max.y,
                           lam_sliced_part_top(part->sliced) * 1e-3 + builder->settings->z_offset});
    for (guint i = 0; i < part->sliced->n_layers; i++)
      n_moves += part->sliced->layers[i].n_link + part->sliced->layers[i].n_body;
  }
  if (n_moves > LAM_MAX_MOVES)
    return lam_fail(error, LAM_ERROR_LIMIT, _("the job has more than the limit of %u moves"),
                    LAM_MAX_MOVES);
  lam_program_reserve(builder->program, (guint)n_moves);
  return TRUE;
}

LamProgram *lam_print_program_new(const LamPlacedPart *parts, guint count,
                                  const LamSchedule *schedule, const LamSettings *settings,
                                  const LamJob *job, GError **error) {
  g_autoptr(LamProgram) program = lam_program_new(settings);
  Builder builder = {program,
                     settings,
                     parts,
                     schedule,
                     .state = LAM_GCODE_STATE_INIT,
                     .z_offset = lam_microns(settings->z_offset),
                     .unstarted = count};
  if (!add_parts(&builder, count, error) || !start(&builder, error))
    return NULL;

  for (guint i = 0; i < schedule->visits->len; i++) {
    const LamVisit *visit = &g_array_index(schedule->visits, LamVisit, i);
    if (!lam_job_check(job, error) || (visit->pauses && !pause_print(&builder, error)))
      return NULL;
    approach(&builder, visit);
    print_visit(&builder, visit);
  }
  if (!finish(&builder, error))
    return NULL;
  return lam_program_finish_on(program, job, error) ? g_steal_pointer(&program) : NULL;
}
