#include "process/print/lam-changer.h"

#include "gcode/lam-script-run.h"
#include "machine/lam-machine.h"
#include "process/print/lam-mmu.h"

gboolean lam_changes_by_pause(const LamSettings *settings) {
  return settings->changer == LAM_CHANGER_HAND && settings->firmware == LAM_FIRMWARE_KLIPPER &&
         !*settings->change_script && *settings->pause_script && *settings->filament_heights;
}

LamSettings *lam_settings_for_filaments(const LamFilaments *filaments, guint64 used, guint first) {
  LamSettings *settings = lam_settings_copy(lam_filament_settings(filaments, first));
  for (guint i = 0; i < filaments->count; i++) {
    const LamSettings *own = used >> i & 1 ? lam_filament_settings(filaments, i) : settings;
    settings->bed_temperature = MAX(settings->bed_temperature, own->bed_temperature);
    settings->first_layer_bed_temperature =
        MAX(settings->first_layer_bed_temperature, own->first_layer_bed_temperature);
  }
  return settings;
}

LamChanging lam_changing_begin(LamBuilder *builder, const LamFilaments *filaments, guint64 used,
                               guint first, const LamSchedule *schedule) {
  LamProgram *program = builder->program;
  LamChanging changing = {
      .pen = {.builder = builder, .tower = &schedule->tower, .filament = program->settings},
      .filaments = used != 1 ? filaments : NULL};
  if (!changing.filaments)
    return changing;
  program->filaments = lam_settings_list_new(filaments->count);
  for (guint i = 0; i < filaments->count; i++)
    if (used >> i & 1)
      program->filaments->pdata[i] = lam_settings_copy(lam_filament_settings(filaments, i));
  LamScriptFacts *facts = &builder->facts;
  facts->filaments = program->filaments;
  facts->first_filament = facts->filament = facts->previous_filament = facts->next_filament = first;
  facts->n_changes = schedule->changes;
  lam_program_begin_segment(program, LAM_SEGMENT_PRINT, first);
  if (schedule->tower.rows > 0) {
    LamBox2 base = lam_box2_grow(schedule->tower.box, LAM_TOWER_BRIM);
    lam_box2_add(&facts->first_layer, base.min);
    lam_box2_add(&facts->first_layer, base.max);
    lam_box3_add(&facts->print, (LamVec3){base.min.x, base.min.y, 0});
    lam_box3_add(&facts->print, (LamVec3){base.max.x, base.max.y, 0});
  }
  return changing;
}

/* Unless a script since the event @first has done so. */
static void select_slot(const LamChanging *changing, guint first) {
  LamProgram *program = changing->pen.builder->program;
  g_autofree char *command = g_strdup_printf("T%u", changing->pen.builder->facts.filament);
  g_autofree char *pattern = g_strdup_printf("^\\s*(%s|T[xc])\\b", command);
  for (guint i = first; i < program->events->len; i++) {
    const char *text = g_array_index(program->events, LamEvent, i).text;
    if (text && g_regex_match_simple(pattern, text, G_REGEX_MULTILINE | G_REGEX_RAW, 0))
      return;
  }
  lam_program_add_event(program, LAM_EVENT_COMMAND, 0, command);
}

/* The filament's own script comes last, and so has the last word. */
static gboolean start_filament(const LamChanging *changing, GError **error) {
  const LamSettings *filament = changing->pen.filament;
  if (filament->pressure_advance > 0)
    lam_program_add_event(changing->pen.builder->program, LAM_EVENT_ADVANCE,
                          (int)lround(filament->pressure_advance * 1e6), NULL);
  return lam_builder_run_script_of(changing->pen.builder, filament, "filament_start_script", error);
}

gboolean lam_changing_start(LamChanging *changing, GError **error) {
  if (changing->filaments && changing->pen.filament->changer != LAM_CHANGER_HAND)
    select_slot(changing, 0);
  return start_filament(changing, error);
}

static void go_to_tower(LamChanging *changing) {
  LamBuilder *builder = changing->pen.builder;
  lam_builder_rise_after_script(builder);
  lam_builder_transfer(builder, lam_tower_pen_entry(&changing->pen), 0);
  lam_builder_retract_to(builder, 0, changing->pen.filament->retract_speed, LAM_NO_PART);
  lam_tower_pen_brim(&changing->pen);
}

/* Firmware parks from wherever it is when a change fails, so this happens above everything. */
static gboolean swap(LamChanging *changing, guint to, GError **error) {
  LamBuilder *builder = changing->pen.builder;
  LamProgram *program = builder->program;
  LamScriptFacts *facts = &builder->facts;
  facts->previous_filament = facts->filament;
  facts->next_filament = to;
  facts->purge_mm3 = lam_purge_between(changing->filaments, facts->filament, to);
  facts->change++;
  lam_builder_rise_clear(builder);
  if (!lam_builder_run_script_of(builder, changing->pen.filament, "filament_end_script", error))
    return FALSE;

  lam_builder_rise_clear(builder);
  guint first = program->events->len;
  lam_program_add_event(program, LAM_EVENT_CHANGE, (int)to, NULL);
  const char *key = lam_changes_by_pause(program->settings) ? "pause_script" : "change_script";
  if (!lam_builder_run_script_of(builder, program->settings, key, error))
    return FALSE;
  facts->filament = to;
  changing->pen.filament = program->filaments->pdata[to];
  lam_program_begin_segment(program, LAM_SEGMENT_PRINT, to);
  /* A script that calls a macro, or that waits for the user in its own way, has seen to it. */
  const char *script = g_array_index(program->events, LamEvent, program->events->len - 1).text;
  g_autofree char *macro = script ? lam_gcode_find_macro(script, program->settings) : NULL;
  if (program->settings->changer != LAM_CHANGER_HAND && !macro)
    select_slot(changing, first);
  else if (!script)
    lam_program_add_event(program, LAM_EVENT_COMMAND, 0, "M600");
  return start_filament(changing, error);
}

static gboolean change_by_mmu(LamChanging *changing, const LamVisit *visit, guint to, int celsius,
                              GError **error) {
  LamTowerPen *pen = &changing->pen;
  LamBuilder *builder = pen->builder;
  gboolean waits = celsius > builder->state.nozzle.target + LAM_SMALL_HEAT_STEP;
  go_to_tower(changing);
  lam_mmu_unload(pen, celsius);
  LamVec3 at = lam_position_mm(lam_builder_position(builder));
  if (!swap(changing, to, error))
    return FALSE;
  lam_builder_heat(builder, &builder->state.nozzle, celsius, waits);
  lam_builder_rise_after_script(builder);
  lam_builder_transfer(builder, at, 0);
  lam_mmu_load(pen);
  builder->state.retracted = 0;
  lam_tower_pen_purge(pen, visit->tower.purged);
  lam_mmu_end(pen);
  return TRUE;
}

/* The nozzle is hot enough for both filaments until the old one is out of it. */
static gboolean change_by_firmware(LamChanging *changing, const LamVisit *visit, guint to,
                                   int celsius, GError **error) {
  LamBuilder *builder = changing->pen.builder;
  LamHeater *nozzle = &builder->state.nozzle;
  gboolean purges = visit->tower.purged > visit->tower.first;
  int both = MAX(nozzle->target, celsius);
  lam_builder_rise_clear(builder);
  lam_builder_heat(builder, nozzle, both, both > nozzle->target + LAM_SMALL_HEAT_STEP);
  if (!swap(changing, to, error))
    return FALSE;
  /* Firmware turns an idle nozzle off, and a script may have set any heat. */
  nozzle->reached = FALSE;
  lam_builder_rise_clear(builder);
  lam_builder_heat(builder, nozzle, purges ? both : celsius, TRUE);
  if (purges) {
    go_to_tower(changing);
    lam_tower_pen_purge(&changing->pen, visit->tower.purged);
    lam_builder_heat(builder, nozzle, celsius, FALSE);
  } else {
    builder->program->unseen_waste_g +=
        builder->facts.purge_mm3 * changing->pen.filament->filament_density * 1e-3;
  }
  return TRUE;
}

gboolean lam_changing_prepare(LamChanging *changing, const LamVisit *visit, guint filament,
                              int celsius, GError **error) {
  LamBuilder *builder = changing->pen.builder;
  gboolean changes = changing->filaments && filament != builder->facts.filament;
  if (!changes && visit->tower.end == visit->tower.first)
    return TRUE;
  if (!changes)
    go_to_tower(changing);
  else if (changing->pen.filament->changer == LAM_CHANGER_MMU
               ? !change_by_mmu(changing, visit, filament, celsius, error)
               : !change_by_firmware(changing, visit, filament, celsius, error))
    return FALSE;
  if (visit->tower.end > visit->tower.purged)
    lam_tower_pen_hollow(&changing->pen, visit->tower.end);
  lam_builder_retract_to(builder, changing->pen.filament->retract_length,
                         changing->pen.filament->retract_speed, LAM_NO_PART);
  lam_builder_rise_after_script(builder);
  return TRUE;
}

gint32 lam_changing_travel_z(const LamChanging *changing, gint32 z) {
  const LamSettings *settings = changing->pen.filament;
  gint32 top = lam_tower_pen_top(&changing->pen);
  return top > 0 ? MAX(z, top + lam_microns(settings->head_clearance - settings->z_offset)) : z;
}
