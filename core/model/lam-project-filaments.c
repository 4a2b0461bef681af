#include "model/lam-project-filaments.h"

#include "base/lam-limits.h"
#include "base/lam-number.h"
#include "machine/lam-filament-heights.h"

G_STATIC_ASSERT(LAM_MAX_FILAMENTS <= 64);

LamFilament lam_project_filament(const LamProject *project, guint number) {
  return number >= 1 && number <= project->filaments->len
             ? g_array_index(project->filaments, LamFilament, number - 1)
             : (LamFilament){.colour = LAM_NO_COLOUR};
}

const LamProfile *lam_project_material_of(const LamProject *project, guint number) {
  const LamProfile *own = lam_project_filament(project, number).material;
  return own ? own : project->material;
}

void lam_project_set_filament(LamProject *project, guint number, LamFilament filament) {
  g_return_if_fail(number >= 1 && number <= LAM_MAX_FILAMENTS);
  while (project->filaments->len < number)
    g_array_append_vals(project->filaments, &(LamFilament){.colour = LAM_NO_COLOUR}, 1);
  if (number == 1 && filament.material)
    lam_project_set_profile(project, g_steal_pointer(&filament.material));
  LamFilament *slot = &g_array_index(project->filaments, LamFilament, number - 1);
  g_autoptr(LamProfile) replaced = slot->material;
  *slot = (LamFilament){.material = filament.material ? lam_profile_ref(filament.material) : NULL,
                        .colour = filament.colour};
}

static guint renumbered(guint number, guint removed) {
  return number == removed ? 1 : number - (number > removed);
}

static void renumber_supports(LamOverrides *overrides, guint removed) {
  const char *text = lam_overrides_get(overrides, "support_filament");
  double number = 0;
  if (text && lam_parse_number(text, &number) && number >= removed)
    lam_overrides_set(overrides, "support_filament",
                      lam_number(number == removed ? 0 : number - 1, 0).text, NULL);
}

static void renumber_volumes(LamPart *part, guint removed) {
  g_autoptr(GPtrArray) shared = part->volumes;
  part->volumes = lam_volumes_new(NULL);
  for (guint i = 0; i < shared->len; i++) {
    const LamVolume *volume = shared->pdata[i];
    LamVolume *copy = lam_volume_with_mesh(volume, volume->mesh);
    copy->filament = renumbered(volume->filament, removed);
    g_ptr_array_add(part->volumes, copy);
  }
}

static void renumber_inlays(const LamPart *part, guint removed) {
  for (guint i = 0; i < part->carvings->len; i++) {
    LamOverrides *overrides = ((LamCarving *)part->carvings->pdata[i])->overrides;
    const char *text = lam_overrides_get(overrides, "relief_filament");
    double number = 0;
    if (text && lam_parse_number(text, &number))
      lam_overrides_set(overrides, "relief_filament",
                        lam_number(renumbered((guint)number, removed), 0).text, NULL);
  }
}

/* Entries go by number, like "1>2=200". One that cannot be read stays, for the plan to refuse. */
static void renumber_purges(LamProject *project, guint removed) {
  g_autoptr(LamSettings) settings = lam_project_settings(project, NULL);
  g_auto(GStrv) words = g_strsplit_set(settings->purge_volumes, " ,;", -1);
  g_autoptr(GString) kept = g_string_new(NULL);
  for (guint i = 0; words[i]; i++) {
    g_auto(GStrv) fields =
        g_regex_split_simple("^(\\d{1,3})>(\\d{1,3})=", words[i], G_REGEX_RAW, 0);
    double from = 0, to = 0;
    if (g_strv_length(fields) != 4 || !lam_parse_number(fields[1], &from) ||
        !lam_parse_number(fields[2], &to))
      g_string_append_printf(kept, "%s%s", words[i], *words[i] ? " " : "");
    else if (from != removed && to != removed)
      g_string_append_printf(kept, "%u>%u=%s ", renumbered((guint)from, removed),
                             renumbered((guint)to, removed), fields[3]);
  }
  lam_overrides_unset(project->overrides, "purge_volumes");
  g_autoptr(LamSettings) inherited = lam_project_settings(project, NULL);
  if (!g_str_equal(g_strchomp(kept->str), inherited->purge_volumes))
    lam_overrides_set(project->overrides, "purge_volumes", kept->str, NULL);
}

/* A change to the removed filament goes with it. */
static void renumber_heights(LamOverrides *overrides, guint removed) {
  const char *text = lam_overrides_get(overrides, "filament_heights");
  g_autoptr(GArray) heights = text ? lam_filament_heights_parse(text, NULL) : NULL;
  if (!heights)
    return;
  for (guint i = heights->len; i-- > 0;) {
    guint *filament = &g_array_index(heights, LamFilamentHeight, i).filament;
    if (*filament == removed)
      g_array_remove_index(heights, i);
    else
      *filament = renumbered(*filament, removed);
  }
  g_autofree char *kept = lam_filament_heights_format(heights);
  lam_overrides_set(overrides, "filament_heights", kept, NULL);
}

void lam_project_remove_filament(LamProject *project, guint number) {
  g_return_if_fail(number > 1);
  if (number <= project->filaments->len)
    g_array_remove_index(project->filaments, number - 1);
  renumber_supports(project->overrides, number);
  renumber_purges(project, number);
  renumber_heights(project->overrides, number);
  for (guint i = 0; i < project->parts->len; i++) {
    LamPart *part = lam_project_part(project, i);
    part->filament = renumbered(part->filament, number);
    renumber_supports(part->overrides, number);
    renumber_volumes(part, number);
    renumber_inlays(part, number);
  }
}

guint32 lam_project_shade(const LamProject *project, guint number) {
  return lam_filament_shade(lam_project_filament(project, number).colour, number - 1);
}

static guint64 bit_of(guint number) {
  return number > 0 ? G_GUINT64_CONSTANT(1) << (number - 1) : 0;
}

guint64 lam_part_filaments_with(const LamPart *part, guint support) {
  double usual = support;
  const char *own = lam_overrides_get(part->overrides, "support_filament");
  if (own)
    lam_parse_number(own, &usual);
  guint64 used = bit_of(part->filament) | bit_of((guint)usual);
  for (guint i = 0; i < part->volumes->len; i++)
    used |= bit_of(((const LamVolume *)part->volumes->pdata[i])->filament);
  return used;
}

/* Artwork is printed unless a mill carves it. */
static guint64 inlay_filaments(const LamProject *project, const LamPart *part) {
  guint64 used = 0;
  for (guint i = 0; !project->mill && i < part->carvings->len; i++) {
    g_autoptr(LamSettings) settings = lam_project_settings(project, NULL);
    lam_overrides_apply(((const LamCarving *)part->carvings->pdata[i])->overrides, settings);
    used |=
        settings->relief_mode == LAM_RELIEF_INLAY ? bit_of((guint)settings->relief_filament) : 0;
  }
  return used;
}

guint64 lam_part_filaments(const LamProject *project, const LamPart *part) {
  g_autoptr(LamSettings) settings = lam_project_settings(project, NULL);
  return lam_part_filaments_with(part, (guint)settings->support_filament) |
         inlay_filaments(project, part) | lam_filament_heights_used(settings->filament_heights);
}

static guint64 all_asked_for(const LamProject *project) {
  g_autoptr(LamSettings) settings = lam_project_settings(project, NULL);
  guint64 used = 1 | lam_filament_heights_used(settings->filament_heights);
  for (guint i = 0; i < project->parts->len; i++)
    used |=
        lam_part_filaments_with(lam_project_part(project, i), (guint)settings->support_filament) |
        inlay_filaments(project, lam_project_part(project, i));
  return used;
}

static guint count_up_to_last(guint64 used) {
  guint count = 0;
  for (; used; used >>= 1)
    count++;
  return count;
}

guint lam_project_count_filaments(const LamProject *project) {
  guint asked = count_up_to_last(all_asked_for(project));
  return MAX(asked, project->filaments->len);
}

LamFilaments *lam_project_filaments(const LamProject *project, GError **error) {
  g_autoptr(LamSettings) settings = lam_project_settings(project, NULL);
  g_autoptr(GArray) heights = lam_filament_heights_parse(settings->filament_heights, error);
  guint64 used = all_asked_for(project);
  if (!heights || used == 1)
    return NULL;
  g_autoptr(LamFilaments) filaments = lam_filaments_new(count_up_to_last(used));
  for (guint i = 0; i < filaments->count; i++) {
    filaments->colours[i] = lam_project_filament(project, i + 1).colour;
    if (used & bit_of(i + 1))
      filaments->settings->pdata[i] = lam_project_filament_settings(project, i + 1);
  }
  return lam_filaments_finish(filaments, error) ? g_steal_pointer(&filaments) : NULL;
}
