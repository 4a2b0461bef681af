#include "resequence/lam-replay-program.h"

#include "base/lam-error.h"
#include "base/lam-limits.h"
#include "base/lam-number.h"
#include "geometry/lam-region.h"
#include "machine/lam-machine.h"
#include "program/lam-script.h"
#include "resequence/lam-file-scripts.h"
#include "resequence/lam-player.h"

#include <glib/gi18n-lib.h>

/* How far the nozzle rises for a script or to wait for a temperature, and at least after the start
 * script, whose macros may have left a purge that nothing shows. In µm. */
enum { PARKING_LIFT = 5000, FIRST_LIFT = 1000 };

/* A smaller change of temperature between two parts is not waited for, as slicers do not after
 * the first layer. In °C. */
enum { SMALL_STEP = 10 };

typedef struct {
  LamPlayer player;
  const LamSettings *settings;
  const LamPlacedPart *parts;
  guint count;
  const LamRecording *scripts; /* the first part's */
  guint *next;                 /* for each part, in layers */
  LamBox3 extent;
  LamBox2 base;            /* of the first layers */
  gint32 tallest, layer_z; /* µm */
  guint weighed;           /* moves */
  gint64 fed;              /* by those, in filament units */
  GPtrArray *warnings;
} Builder;

static LamPosition shift_of(const LamPlacedPart *part) {
  return lam_position(part->placement.position, 0);
}

LamPosition lam_replay_offset(const LamPlacedPart *part) {
  LamPosition shift = shift_of(part), origin = lam_replay_of(part->sliced)->origin;
  return (LamPosition){shift.x - origin.x, shift.y - origin.y};
}

static const LamModes *opening_modes(const LamSlicedPart *sliced, guint layer) {
  const LamReplay *replay = lam_replay_of(sliced);
  return lam_recording_modes(replay->recording, replay->layers[layer].first);
}

static void travel(Builder *builder, LamPosition to, double speed) {
  if (!lam_player_is_at(&builder->player, to))
    lam_program_add(builder->player.program,
                    (LamMove){to, .feed = lam_feed(speed), .part = LAM_NO_PART});
}

static void go_to_height(Builder *builder, gint32 z) {
  LamPosition at = lam_player_position(&builder->player);
  travel(builder, (LamPosition){at.x, at.y, z}, builder->settings->max_speed_z);
}

static void rise_to(Builder *builder, gint32 z) {
  z = MIN(z, lam_microns(builder->settings->max_height));
  if (z > lam_player_position(&builder->player).z)
    go_to_height(builder, z);
}

static void note_purge(Builder *builder, guint first) {
  const LamProgram *program = builder->player.program;
  for (guint i = first; i < program->n_moves; i++)
    if (lam_move_works(&program->moves[i]))
      builder->tallest = MAX(builder->tallest, program->moves[i].to.z);
}

/* Whether the start script leaves the firmware's retraction pulled. */
static gboolean starts_pulled(const LamRecording *recording) {
  for (guint i = recording->start_moves; i-- > 0;)
    if (recording->program->moves[i].flags & (LAM_MOVE_PULL | LAM_MOVE_PUSH))
      return (recording->program->moves[i].flags & LAM_MOVE_PULL) != 0;
  return FALSE;
}

static gboolean start(Builder *builder, const LamModes *first, GError **error) {
  LamPlayer *player = &builder->player;
  LamGcodeState *state = &player->state;
  const LamRecording *scripts = builder->scripts;
  if (!lam_file_start_run(player->program, scripts, builder->base, state, builder->warnings, error))
    return FALSE;
  note_purge(builder, 0);
  memcpy(player->commands, scripts->start_modes.commands, sizeof player->commands);
  state->nozzle = scripts->start_modes.nozzle;
  player->pulled = starts_pulled(scripts);
  /* Whatever the file fed between its script and its first line, the script left to be fed. */
  player->retracted = lam_recording_gap_filament(scripts, 0);

  /* A macro may or may not have heated, and a second wait costs nothing. */
  gboolean cold = (first->nozzle.target > 0 && !state->nozzle.reached) ||
                  (first->bed.target > 0 && !state->bed.reached);
  if (cold) {
    rise_to(builder, PARKING_LIFT);
    lam_player_heat(player, &state->bed, first->bed.target, TRUE);
    lam_player_heat(player, &state->nozzle, first->nozzle.target, TRUE);
  }
  lam_player_retract(player, scripts);
  rise_to(builder, MAX(builder->tallest, scripts->first_z) + FIRST_LIFT);
  lam_program_add_event(player->program, LAM_EVENT_READY, 0, NULL);
  return TRUE;
}

static gboolean pause_print(Builder *builder, GError **error) {
  LamPlayer *player = &builder->player;
  guint first = player->program->n_moves;
  int celsius = player->state.nozzle.target;
  rise_to(builder, builder->tallest + PARKING_LIFT);
  player->state.retracted = (double)player->retracted / LAM_FILAMENT_UNITS_PER_MM;
  if (!lam_script_run(player->program, "pause_script", builder->extent, &player->state, error))
    return FALSE;
  player->retracted = lam_filament_units(player->state.retracted);
  note_purge(builder, first);
  lam_player_heat(player, &player->state.nozzle, celsius, TRUE);
  /* The script may have stopped the fan. */
  if (player->commands[LAM_FAMILY_FAN])
    player->commands[LAM_FAMILY_FAN] = "M107\n";
  lam_program_add_event(player->program, LAM_EVENT_FAN, 0, NULL);
  player->restored = NULL;
  rise_to(builder, builder->tallest + lam_microns(builder->settings->head_clearance));
  return TRUE;
}

static gboolean finish(Builder *builder, GError **error) {
  LamPlayer *player = &builder->player;
  rise_to(builder, builder->tallest + PARKING_LIFT);
  if (!lam_file_end_run(player->program, builder->scripts, &player->state, builder->warnings,
                        error))
    return FALSE;
  lam_player_heat(player, &player->state.nozzle, 0, FALSE);
  lam_player_heat(player, &player->state.bed, 0, FALSE);
  return TRUE;
}

/* These moves stay outside the part's label, so that they are made even if it is cancelled. */
static void approach(Builder *builder, const LamTake *take, gint32 travel_z) {
  LamPlayer *player = &builder->player;
  const LamReplay *replay = lam_replay_of(take->sliced);
  LamPosition to = take->sliced->layers[take->layer].start;
  lam_player_retract(player, replay->recording);
  lam_player_restore(player,
                     lam_recording_modes(replay->recording, replay->layers[take->layer].approach));
  rise_to(builder, travel_z);
  travel(builder,
         (LamPosition){to.x + take->shift.x, to.y + take->shift.y, lam_player_position(player).z},
         MIN(builder->settings->travel_speed, builder->settings->max_speed_xy));

  LamHeater *nozzle = &player->state.nozzle;
  int celsius = opening_modes(take->sliced, take->layer)->nozzle.target;
  if (celsius >= 0 && nozzle->target >= 0 &&
      ABS(celsius - nozzle->target) > (take->layer == 0 ? 0 : SMALL_STEP)) {
    rise_to(builder, to.z + PARKING_LIFT);
    lam_player_heat(player, nozzle, celsius, TRUE);
  } else {
    lam_player_heat(player, nozzle, celsius, FALSE);
  }
  go_to_height(builder, to.z);
}

/* There is one bed for all, so it follows the part that is least far on. */
static void heat_bed(Builder *builder) {
  const LamModes *lowest = NULL;
  gint32 z = G_MAXINT32;
  for (guint i = 0; i < builder->count; i++) {
    const LamSlicedPart *sliced = builder->parts[i].sliced;
    guint next = builder->next[i];
    if (next < sliced->n_layers && (next ? sliced->layers[next].start.z : 0) < z) {
      z = next ? sliced->layers[next].start.z : 0;
      lowest = opening_modes(sliced, next);
    }
  }
  if (lowest)
    lam_player_heat(&builder->player, &builder->player.state.bed, lowest->bed.target, FALSE);
}

static void report_weight(Builder *builder) {
  LamProgram *program = builder->player.program;
  for (; builder->weighed < program->n_moves; builder->weighed++)
    builder->fed += program->moves[builder->weighed].filament;
  double diameter = builder->settings->filament_diameter;
  double mm3 =
      (double)MAX(builder->fed, 0) / LAM_FILAMENT_UNITS_PER_MM * G_PI / 4 * diameter * diameter;
  g_autofree char *code = g_strconcat(
      "M74 W", lam_number(mm3 / 1000 * builder->settings->filament_density, 3).text, NULL);
  lam_program_add_event(program, LAM_EVENT_COMMAND, 0, code);
}

static gboolean play(Builder *builder, const LamTake *take, GError **error) {
  gint32 z = take->sliced->layers[take->layer].start.z;
  if (z != builder->layer_z) {
    lam_program_add_event(builder->player.program, LAM_EVENT_LAYER, builder->layer_z = z, NULL);
    if (builder->scripts->reports_weight)
      report_weight(builder);
  }
  builder->tallest = MAX(builder->tallest, z);
  heat_bed(builder);
  return lam_player_play(&builder->player, take, error);
}

static gboolean print_visit(Builder *builder, const LamVisit *visit, const double *caps,
                            GError **error) {
  LamProgram *program = builder->player.program;
  const LamPlacedPart *part = &builder->parts[visit->part];
  LamTake take = {part->sliced, visit->first, visit->part, shift_of(part)};
  approach(builder, &take, visit->travel_z);
  lam_program_add_event(program, LAM_EVENT_PART_BEGIN, (int)visit->part, NULL);
  for (; take.layer < visit->end; builder->next[visit->part] = ++take.layer) {
    take.fastest = caps[take.layer];
    take.enters = take.layer == visit->first;
    take.exits = take.layer + 1 == visit->end;
    if (!play(builder, &take, error))
      return FALSE;
  }
  lam_program_add_event(program, LAM_EVENT_PART_END, (int)visit->part, NULL);
  return TRUE;
}

/* Whether the skirt, moved by @shift, is on the bed and clear of every part's first layer. A part
 * that has moved with it is as clear as the slicer made it. */
static gboolean skirt_fits(const Builder *builder, const LamSlicedPart *skirt, LamPosition shift) {
  LamPlacement placement = {lam_position_xy(shift)};
  g_autoptr(LamHull) hull = lam_hull_placed(skirt->hull, placement);
  if (!lam_box2_contains(lam_machine_bed(builder->settings), lam_hull_bounds(hull)))
    return FALSE;
  const LamLayer *layer = skirt->layers;
  g_autoptr(LamPaths) lines = lam_paths_new();
  for (guint i = 0; i < layer->n_body; i++) {
    if (lam_move_works(&layer->moves[i])) {
      LamPosition from = i ? layer->moves[i - 1].to : layer->start;
      lam_paths_push(lines, lam_point_from_mm(lam_position_xy(from)));
      lam_paths_push(lines, lam_point_from_mm(lam_position_xy(layer->moves[i].to)));
      lam_paths_end(lines, 2);
    }
  }
  g_autoptr(LamPaths) placed = lam_paths_placed(lines, placement);
  for (const LamPlacedPart *part = builder->parts; part < builder->parts + builder->count; part++) {
    LamPosition offset = lam_replay_offset(part);
    if (lam_replay_of(part->sliced)->recording == builder->scripts && offset.x == shift.x &&
        offset.y == shift.y)
      continue;
    g_autoptr(LamPaths) base = lam_paths_placed(part->sliced->layers[0].area, part->placement);
    g_autoptr(LamPaths) near = lam_region_offset(base, builder->scripts->bead, LAM_JOIN_MITRE);
    g_autoptr(LamPaths) crossing = lam_region_clip_lines(near, placed, TRUE);
    if (crossing->count > 0 || part->sliced->layers[0].start.z < layer->start.z)
      return FALSE;
  }
  return TRUE;
}

static void warn_of_lost_skirts(Builder *builder, gboolean first_kept) {
  g_autoptr(GPtrArray) told = g_ptr_array_new();
  for (guint i = 0; i < builder->count; i++) {
    LamRecording *recording = lam_replay_of(builder->parts[i].sliced)->recording;
    if (recording->skirt->len == 0 || (first_kept && recording == builder->scripts) ||
        g_ptr_array_find(told, recording, NULL))
      continue;
    g_ptr_array_add(told, recording);
    g_ptr_array_add(builder->warnings,
                    g_strdup_printf(_("%s: The skirt around its parts is left out, because it "
                                      "does not fit the new layout."),
                                    recording->name));
  }
}

/* The skirt around several parts stays where it is, or moves with the first of them. Sets the
 * sliced part of @take, which the caller then owns, if either fits. */
static gboolean place_skirt(Builder *builder, LamTake *take, const LamJob *job, GError **error) {
  LamMotionLimits limits = lam_motion_limits(builder->settings);
  LamJob quiet = lam_job_serial(job);
  g_autoptr(LamSlicedPart) skirt = NULL;
  if (builder->scripts->skirt->len > 0 &&
      !(skirt = lam_replay_slice(builder->scripts, LAM_NO_PIECE, &limits, &quiet, error)))
    return FALSE;
  const LamPosition shifts[] = {{0}, lam_replay_offset(builder->parts)};
  for (guint i = 0; skirt && i < G_N_ELEMENTS(shifts); i++) {
    if (!skirt_fits(builder, skirt, shifts[i]))
      continue;
    LamBox2 box = lam_hull_bounds(skirt->hull);
    lam_box2_add(&builder->base, lam_vec2_add(box.min, lam_position_xy(shifts[i])));
    lam_box2_add(&builder->base, lam_vec2_add(box.max, lam_position_xy(shifts[i])));
    *take = (LamTake){g_steal_pointer(&skirt), 0, LAM_NO_PART, shifts[i], INFINITY, TRUE, TRUE};
  }
  warn_of_lost_skirts(builder, take->sliced != NULL);
  return TRUE;
}

static gboolean add_parts(Builder *builder, guint n_visits, GError **error) {
  guint64 n_moves = n_visits * (guint64)8 + builder->scripts->start_moves + 256;
  for (const LamPlacedPart *part = builder->parts; part < builder->parts + builder->count; part++) {
    LamHull *hull = lam_hull_placed(part->sliced->hull, part->placement);
    LamBox2 box = lam_hull_bounds(hull);
    lam_program_add_part(builder->player.program, part->name, hull);
    lam_box3_add(&builder->extent, (LamVec3){box.min.x, box.min.y, 0});
    lam_box3_add(&builder->extent,
                 (LamVec3){box.max.x, box.max.y, lam_sliced_part_top(part->sliced) * 1e-3});
    box = lam_paths_bounds(part->sliced->layers[0].area);
    lam_box2_add(&builder->base, lam_vec2_add(box.min, part->placement.position));
    lam_box2_add(&builder->base, lam_vec2_add(box.max, part->placement.position));
    for (guint i = 0; i < part->sliced->n_layers; i++)
      n_moves += part->sliced->layers[i].n_link + part->sliced->layers[i].n_body;
  }
  if (n_moves > LAM_MAX_MOVES)
    return lam_fail(error, LAM_ERROR_LIMIT, _("the job has more than the limit of %u moves"),
                    LAM_MAX_MOVES);
  lam_program_reserve(builder->player.program, (guint)n_moves);
  return TRUE;
}

LamProgram *lam_replay_program_new(const LamPlacedPart *parts, guint count,
                                   const LamSchedule *schedule, const LamSettings *settings,
                                   GPtrArray *warnings, const LamJob *job, GError **error) {
  g_autoptr(LamProgram) program = lam_program_new(settings);
  g_autofree guint *next = g_new0(guint, count);
  Builder builder = {{program, LAM_GCODE_STATE_INIT},
                     settings,
                     parts,
                     count,
                     lam_replay_of(parts->sliced)->recording,
                     next,
                     LAM_BOX3_EMPTY,
                     LAM_BOX2_EMPTY,
                     .warnings = warnings};
  const LamVisit *visits = &g_array_index(schedule->visits, LamVisit, 0);
  LamTake around = {0};
  if (!add_parts(&builder, schedule->visits->len, error) ||
      !place_skirt(&builder, &around, job, error))
    return NULL;
  g_autoptr(LamSlicedPart) skirt = (LamSlicedPart *)around.sliced;
  if (!start(&builder, opening_modes(skirt ? skirt : parts[visits->part].sliced, 0), error))
    return NULL;
  if (skirt) {
    approach(&builder, &around, 0);
    if (!play(&builder, &around, error))
      return NULL;
    rise_to(&builder, builder.tallest + FIRST_LIFT);
  }

  for (const LamVisit *visit = visits; visit < visits + schedule->visits->len; visit++)
    if (!lam_job_check(job, error) || (visit->pauses && !pause_print(&builder, error)) ||
        !print_visit(&builder, visit, schedule->speed_caps->pdata[visit->part], error))
      return NULL;
  if (!finish(&builder, error))
    return NULL;
  lam_program_finish(program);
  return g_steal_pointer(&program);
}
