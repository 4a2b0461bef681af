#include "program/lam-builder.h"

#include "machine/lam-machine.h"

/* How far the nozzle rises for a script, or to wait for a temperature. */
enum { PARKING_LIFT = 5000 };

static LamVec3 position(const LamBuilder *builder) {
  return builder->carriage->position(builder->tool ? builder->tool : builder);
}

static void travel(LamBuilder *builder, LamVec3 to, LamLeg leg) {
  builder->carriage->travel(builder->tool ? builder->tool : builder, to, leg);
}

static LamVec3 nozzle_position(gconstpointer builder) {
  return lam_position_mm(lam_builder_position(builder));
}

static void nozzle_travel(gpointer data, LamVec3 to, LamLeg leg) {
  LamBuilder *builder = data;
  const LamSettings *settings = builder->program->settings;
  LamPosition end = lam_position((LamVec2){to.x, to.y}, lam_microns(to.z));
  double speed = leg == LAM_LEG_ACROSS ? MIN(settings->travel_speed, settings->max_speed_xy)
                                       : settings->max_speed_z;
  if (!lam_builder_is_at(builder, end))
    lam_program_add(builder->program,
                    (LamMove){.to = end, .feed = lam_feed(speed), .part = LAM_NO_PART});
}

LamBuilder lam_builder_for_nozzle(LamProgram *program, LamScriptFunc run_script) {
  static const LamCarriage nozzle = {.position = nozzle_position, .travel = nozzle_travel};
  return (LamBuilder){.program = program,
                      .carriage = &nozzle,
                      .run_script = run_script,
                      .state = LAM_GCODE_STATE_INIT,
                      .facts = {.settings = program->settings,
                                .print = LAM_BOX3_EMPTY,
                                .first_layer = LAM_BOX2_EMPTY}};
}

LamBuilder lam_builder_for_tool(LamProgram *program, LamSegmentKind kind,
                                const LamCarriage *carriage, gpointer tool) {
  g_assert(tool && kind != LAM_SEGMENT_PRINT);
  lam_program_begin_segment(program, kind, 0);
  return (LamBuilder){.program = program, .carriage = carriage, .tool = tool};
}

void lam_builder_lift(LamBuilder *builder, double z) {
  LamVec3 at = position(builder);
  if (z > at.z)
    travel(builder, (LamVec3){at.x, at.y, z}, LAM_LEG_UP);
}

static void cross_to(LamBuilder *builder, LamVec3 to) {
  travel(builder, (LamVec3){to.x, to.y, position(builder).z}, LAM_LEG_ACROSS);
}

static void lower_to(LamBuilder *builder, double z) {
  LamVec3 at = position(builder);
  travel(builder, (LamVec3){at.x, at.y, z}, LAM_LEG_DOWN);
}

void lam_builder_transfer(LamBuilder *builder, LamVec3 to, double z) {
  lam_builder_lift(builder, MAX(z, to.z));
  cross_to(builder, to);
  lower_to(builder, to.z);
}

void lam_builder_rise_to(LamBuilder *builder, gint32 z) {
  lam_builder_lift(builder, MIN(z, lam_microns(builder->program->settings->max_height)) * 1e-3);
}

void lam_builder_rise_clear(LamBuilder *builder) {
  lam_builder_rise_to(builder, builder->tallest + PARKING_LIFT);
}

void lam_builder_rise_after_script(LamBuilder *builder) {
  lam_builder_rise_to(builder,
                      builder->tallest + lam_microns(builder->program->settings->head_clearance));
}

void lam_builder_retract_to(LamBuilder *builder, double mm, double speed, guint part) {
  gint32 filament = lam_filament_units(builder->state.retracted - mm);
  builder->state.retracted = mm;
  if (filament != 0)
    lam_program_add(builder->program, (LamMove){.to = lam_builder_position(builder),
                                                .filament = filament,
                                                .feed = lam_feed(speed),
                                                .part = (guint16)part});
}

void lam_builder_heat(LamBuilder *builder, LamHeater *heater, int target, gboolean waits) {
  LamGcodeState *state = &builder->state;
  g_return_if_fail(heater == &state->nozzle || heater == &state->bed);
  if (target < 0 || (heater->target == target && (heater->reached || !waits)))
    return;
  *heater = (LamHeater){.target = target, .reached = waits};
  waits &= target > 0;
  gboolean is_bed = heater == &state->bed;
  int *hottest = is_bed ? &state->hottest.bed : &state->hottest.nozzle;
  *hottest = MAX(*hottest, target);
  lam_program_add_event(builder->program,
                        is_bed  ? (waits ? LAM_EVENT_BED_WAIT : LAM_EVENT_BED)
                        : waits ? LAM_EVENT_NOZZLE_WAIT
                                : LAM_EVENT_NOZZLE,
                        target, NULL);
}

void lam_builder_heat_up(LamBuilder *builder, int nozzle, int bed) {
  LamGcodeState *state = &builder->state;
  /* A macro may or may not have heated, and a second wait costs nothing. */
  if (!state->bed.reached || !state->nozzle.reached)
    lam_builder_rise_to(builder, PARKING_LIFT);
  lam_builder_heat(builder, &state->bed, bed, TRUE);
  lam_builder_heat(builder, &state->nozzle, nozzle, TRUE);
}

void lam_builder_note_script(LamBuilder *builder, guint first) {
  const LamProgram *program = builder->program;
  for (guint i = first; i < program->n_moves; i++)
    if (lam_move_works(&program->moves[i]))
      builder->tallest = MAX(builder->tallest, program->moves[i].to.z);
}

static gboolean run_script(LamBuilder *builder, const LamSettings *owner, const char *key,
                           GError **error) {
  const LamProgram *program = builder->program;
  LamScriptFacts *facts = &builder->facts;
  for (; builder->counted < program->n_moves; builder->counted++)
    if (lam_move_works(&program->moves[builder->counted]))
      facts->filament_mm += program->moves[builder->counted].filament / LAM_FILAMENT_UNITS_PER_MM;
  facts->position = position(builder);
  facts->retracted = builder->state.retracted;
  facts->tallest = builder->tallest * 1e-3;
  /* Scripts take this for a height that is clear of the print, so in bands it is the tallest. */
  facts->layer_z = g_str_equal(key, "layer_script") ? builder->layer_z * 1e-3 : facts->tallest;
  if (!builder->run_script(builder, owner, key, error))
    return FALSE;
  lam_builder_note_script(builder, builder->counted);
  return TRUE;
}

gboolean lam_builder_run_script(LamBuilder *builder, const char *key, GError **error) {
  return run_script(builder, builder->program->settings, key, error);
}

gboolean lam_builder_run_script_of(LamBuilder *builder, const LamSettings *owner, const char *key,
                                   GError **error) {
  g_autofree char *script = lam_settings_format(owner, lam_setting_find(key, NULL));
  return !*script || run_script(builder, owner, key, error);
}

gboolean lam_builder_pause(LamBuilder *builder, int celsius, GError **error) {
  lam_builder_rise_clear(builder);
  if (!lam_builder_run_script(builder, "pause_script", error))
    return FALSE;
  /* Firmware turns an idle nozzle off, and not all of it heats again. */
  builder->state.nozzle.reached = FALSE;
  lam_builder_heat(builder, &builder->state.nozzle, celsius, TRUE);
  return TRUE;
}

gboolean lam_builder_begin_layer(LamBuilder *builder, gint32 z) {
  builder->tallest = MAX(builder->tallest, z);
  builder->highest_layer_z = MAX(builder->highest_layer_z, z);
  if (z == builder->layer_z)
    return FALSE;
  builder->facts.layer++;
  lam_program_add_event(builder->program, LAM_EVENT_LAYER, builder->layer_z = z, NULL);
  return TRUE;
}

/* @sign is 1 to return the filament, and -1 to pull it back again. */
static void feed(LamBuilder *builder, const LamApproach *approach, int sign) {
  if (approach->firmware_retracts)
    lam_program_add_event(builder->program, LAM_EVENT_COMMAND, 0, sign > 0 ? "G11" : "G10");
  if (approach->retracted != 0)
    lam_program_add(builder->program,
                    (LamMove){.to = lam_builder_position(builder),
                              .filament = sign * approach->retracted,
                              .feed = lam_feed(builder->program->settings->retract_speed),
                              .part = LAM_NO_PART});
}

static void lay_prime_line(LamBuilder *builder, const LamApproach *approach) {
  const LamPrimeLine *prime = approach->prime;
  const LamSettings *settings = builder->program->settings;
  gint32 z = prime->z + lam_microns(settings->z_offset);
  double width = lam_vec2_length(prime->step);
  double filament_per_mm = width * prime->z * 1e-3 / lam_filament_area(settings);
  double speed = MIN(LAM_PRIME_SPEED, settings->max_flow / (width * prime->z * 1e-3));

  lower_to(builder, z * 1e-3);
  feed(builder, approach, 1);
  LamVec2 at = prime->from;
  for (guint i = 0; i + 1 < 2 * prime->passes; i++) {
    LamVec2 way = i % 2 ? prime->step : lam_vec2_scale(prime->along, i % 4 ? -1 : 1);
    at = lam_vec2_add(at, way);
    lam_program_add(builder->program, (LamMove){.to = lam_position(at, z),
                                                .filament = lam_filament_units(
                                                    lam_vec2_length(way) * filament_per_mm),
                                                .feed = lam_feed(speed),
                                                .width = (guint16)lam_microns(width),
                                                .height = (guint16)prime->z,
                                                .part = LAM_NO_PART,
                                                .feature = LAM_FEATURE_BRIM});
  }
  feed(builder, approach, -1);
  lam_builder_rise_to(
      builder, approach->to.z + lam_microns(MAX(settings->retract_lift, settings->head_clearance)));
}

/* A nozzle that waits runs empty. So a part that starts late waits over a line that primes it
 * again, and without room for one it waits only if it must. */
void lam_builder_approach(LamBuilder *builder, const LamApproach *approach) {
  LamHeater *nozzle = &builder->state.nozzle;
  int step =
      approach->celsius >= 0 && nozzle->target >= 0 ? ABS(approach->celsius - nozzle->target) : 0;
  const LamPrimeLine *prime = approach->starts_part && step > 0 ? approach->prime : NULL;
  gboolean waits = prime || step > LAM_SMALL_HEAT_STEP;
  gint32 z_offset = lam_microns(builder->program->settings->z_offset);

  if (!waits && approach->starts_part)
    lam_builder_heat(builder, nozzle, approach->celsius, FALSE);
  lam_builder_rise_to(builder, (prime ? prime->travel_z : approach->travel_z) + z_offset);
  cross_to(builder, lam_position_mm(prime ? lam_position(prime->from, 0) : approach->to));
  if (waits)
    lam_builder_rise_to(builder, approach->to.z + PARKING_LIFT);
  lam_builder_heat(builder, nozzle, approach->celsius, waits);
  if (prime) {
    lay_prime_line(builder, approach);
    cross_to(builder, lam_position_mm(approach->to));
  }
  lower_to(builder, approach->to.z * 1e-3);
}

void lam_builder_switch_off(LamBuilder *builder) {
  lam_builder_heat(builder, &builder->state.nozzle, 0, FALSE);
  lam_builder_heat(builder, &builder->state.bed, 0, FALSE);
}
