#include "process/replay/lam-recorded-filaments.h"

#include "base/lam-error.h"
#include "process/replay/lam-file-scripts.h"

#include <glib/gi18n-lib.h>

static const char *find_obstacle(const LamRecording *recording, const LamSettings *settings) {
  if (!recording->changer)
    return _("it does not list the settings of its filaments");
  if (recording->own_changes->len > 0 && recording->own_changes->len != recording->n_changes)
    return _("it makes them in more than one way");
  if (recording->travel_style.firmware_retracts)
    return _("it leaves retraction to the firmware");
  return settings->changer == LAM_CHANGER_HAND
             ? _("neither it nor the machine's profile says what kind of changer the printer has. Set “Filament is changed” (changer) and change_script")
             : NULL;
}

/* The start script heats, probes and purges for its own filament. */
static gboolean can_stand_in(const LamSettings *own, const LamSettings *other) {
  return g_str_equal(own->filament_type, other->filament_type) &&
         own->first_layer_nozzle_temperature == other->first_layer_nozzle_temperature &&
         own->first_layer_bed_temperature == other->first_layer_bed_temperature;
}

static LamSettings *settings_of(const LamRecordedFilament *filament, const LamSettings *plate) {
  LamSettings *settings = lam_settings_copy(plate);
  /* The file's own commands are sent again after each change. */
  settings->pressure_advance = 0;
  lam_settings_set(settings, "filament_start_script", "", NULL);
  lam_settings_set(settings, "filament_end_script", "", NULL);
  lam_overrides_apply(filament->settings, settings);
  return settings;
}

LamFilaments *lam_recorded_filaments(const LamRecording *recording, const LamSettings *settings,
                                     GError **error) {
  if (recording->n_changes == 0)
    return NULL;
  const char *obstacle = find_obstacle(recording, settings);
  if (obstacle) {
    lam_fail(error, LAM_ERROR_IMPOSSIBLE, _("%s: Its changes of filament cannot be made anew: %s."),
             recording->name, obstacle);
    return NULL;
  }
  guint count = LAM_MAX_FILAMENTS;
  while (!recording->filaments[count - 1].settings)
    count--;
  g_autoptr(LamFilaments) filaments = lam_filaments_new(count);
  for (guint i = 0; i < count; i++)
    if (recording->filaments[i].settings)
      filaments->settings->pdata[i] = settings_of(&recording->filaments[i], settings);
  /* The colours come after this, so that the purges are the file's and do not follow from them. */
  if (!lam_filaments_finish(filaments, error))
    return NULL;

  const LamSettings *loaded = lam_filament_settings(filaments, (guint)recording->tool);
  gboolean can_swap = lam_file_start_can_swap(recording);
  for (guint i = 0; i < count; i++) {
    const LamSettings *own = lam_filament_settings(filaments, i);
    filaments->colours[i] = own ? recording->filaments[i].colour : LAM_NO_COLOUR;
    if (own != loaded && !(own && can_swap && can_stand_in(loaded, own)))
      filaments->never_first |= G_GUINT64_CONSTANT(1) << i;
  }
  return g_steal_pointer(&filaments);
}

void lam_recorded_set_filament(LamPlacedPart *part, const LamFilaments *filaments) {
  const LamReplay *replay = lam_replay_of(part->sliced);
  part->filaments = filaments;
  part->filament = filaments ? lam_recording_piece(replay->recording, replay->piece)->tool : 0;
}
