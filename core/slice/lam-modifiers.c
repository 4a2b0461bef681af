#include "slice/lam-modifiers.h"

#include "base/lam-error.h"
#include "base/lam-number.h"
#include "geometry/lam-region.h"
#include "mesh/lam-section.h"
#include "slice/lam-clauses.h"
#include "slice/lam-height-ranges.h"
#include "slice/lam-slice-rules.h"

#include <glib/gi18n-lib.h>

typedef struct {
  LamModifierKind kind;
  const char *name;    /* borrowed while it is being made, as is the next */
  const LamMesh *mesh; /* NULL for a box */
  LamBox3 box;
  LamOverrides *overrides;
  GPtrArray *sections; /* a region for each layer; NULL if it changes nothing */
} Modifier;

struct LamModifiers {
  GArray *all; /* of Modifier, solids first */
};

static void clear_modifier(gpointer data) {
  Modifier *modifier = data;
  lam_overrides_free(modifier->overrides);
  g_clear_pointer(&modifier->sections, g_ptr_array_unref);
}

void lam_modifiers_free(LamModifiers *modifiers) {
  g_array_unref(modifiers->all);
  g_free(modifiers);
}

static void add_volume(GArray *all, const LamModifierVolume *volume, const LamSettings *settings,
                       GPtrArray *warnings) {
  Modifier modifier = {.kind = volume->kind,
                       .name = volume->name,
                       .mesh = volume->mesh,
                       .overrides = lam_overrides_copy(volume->overrides)};
  g_autoptr(LamSettings) own = lam_settings_copy(settings);
  lam_overrides_apply(modifier.overrides, own);
  guint count = 0;
  for (const LamSettingInfo *info = lam_settings_table(&count); count > 0; count--, info++) {
    if (!lam_overrides_get(modifier.overrides, info->key) || lam_setting_varies_in_layer(info))
      continue;
    lam_overrides_unset(modifier.overrides, info->key);
    g_autofree char *asked = lam_settings_format(own, info),
                    *used = lam_settings_format(settings, info);
    if (!g_str_equal(asked, used))
      g_ptr_array_add(
          warnings,
          g_strdup_printf(
              _("One of its volumes sets %s, which only a whole part can have. The part's own is used."),
              info->key));
  }
  g_array_append_val(all, modifier);
}

/* Like "box 0,0,0 10,10,5". */
static gboolean parse_box(const char *text, LamBox3 *box) {
  g_auto(GStrv) words = g_strsplit_set(text + 4, " ,", -1);
  double numbers[6] = {0};
  guint count = 0;
  for (char **word = words; *word; word++)
    if (**word &&
        (count == 6 || !lam_parse_number(*word, &numbers[count]) || fabs(numbers[count++]) > 1e4))
      return FALSE;
  *box = LAM_BOX3_EMPTY;
  lam_box3_add(box, (LamVec3){numbers[0], numbers[1], numbers[2]});
  lam_box3_add(box, (LamVec3){numbers[3], numbers[4], numbers[5]});
  LamVec3 size = lam_box3_size(*box);
  return count == 6 && size.x * size.y * size.z > 0;
}

static gboolean read_kind(const LamClause *clause, LamModifierKind *kind, GError **error) {
  *kind = g_strcmp0(clause->word, "blocker") == 0    ? LAM_MODIFIER_BLOCKER
          : g_strcmp0(clause->word, "enforcer") == 0 ? LAM_MODIFIER_ENFORCER
                                                     : LAM_MODIFIER_SETTINGS;
  if (clause->word &&
      (*kind == LAM_MODIFIER_SETTINGS || !lam_overrides_is_empty(clause->overrides)))
    return lam_fail(error, LAM_ERROR_INVALID_SETTING,
                    _("“%s” needs either settings like KEY=VALUE, or the word blocker or enforcer"),
                    clause->where);
  guint count = 0;
  for (const LamSettingInfo *info = lam_settings_table(&count); count > 0; count--, info++)
    if (lam_overrides_get(clause->overrides, info->key) && !lam_setting_varies_in_layer(info))
      return lam_fail(error, LAM_ERROR_INVALID_SETTING, _("%s cannot change within a layer"),
                      info->key);
  return TRUE;
}

static gboolean add_clause(GArray *all, guint n_volumes, const LamClause *clause,
                           GPtrArray *warnings, GError **error) {
  Modifier added = {.name = ""};
  if (!read_kind(clause, &added.kind, error))
    return FALSE;
  guint before = all->len;
  for (guint i = 0; i < n_volumes; i++) {
    if (!*clause->where || !g_str_equal(g_array_index(all, Modifier, i).name, clause->where))
      continue;
    added.mesh = g_array_index(all, Modifier, i).mesh;
    added.overrides = lam_overrides_copy(clause->overrides);
    g_array_append_val(all, added);
  }
  if (all->len > before)
    return TRUE;
  if (!g_str_has_prefix(clause->where, "box ")) {
    g_ptr_array_add(warnings,
                    g_strdup_printf(_("It has no volume named “%s” to modify."), clause->where));
    return TRUE;
  }
  if (!parse_box(clause->where, &added.box))
    return lam_fail(error, LAM_ERROR_INVALID_SETTING,
                    _("“%s” is not a box between two corners, like “box -5,-5,0 5,5,20”"),
                    clause->where);
  added.overrides = lam_overrides_copy(clause->overrides);
  g_array_append_val(all, added);
  return TRUE;
}

static gboolean add_clauses(GArray *all, const char *text, GPtrArray *warnings, GError **error) {
  g_autoptr(GPtrArray) clauses = lam_clauses_parse(text, error);
  guint n_volumes = all->len;
  for (guint i = 0; clauses && i < clauses->len; i++)
    if (!add_clause(all, n_volumes, clauses->pdata[i], warnings, error))
      return FALSE;
  return clauses != NULL;
}

static gboolean check_all(const GArray *all, const GArray *ranges, GError **error) {
  for (guint i = 0; i < all->len; i++) {
    const LamOverrides *overrides = g_array_index(all, Modifier, i).overrides;
    for (guint k = 0; k < ranges->len && !lam_overrides_is_empty(overrides); k++) {
      g_autoptr(LamSettings) own =
          lam_settings_copy(g_array_index(ranges, LamHeightRange, k).settings);
      lam_overrides_apply(overrides, own);
      if (!lam_slice_check_variation(own, error))
        return FALSE;
    }
  }
  return TRUE;
}

static GPtrArray *cut_box(LamBox3 box, const double *heights, guint count) {
  GPtrArray *sections = lam_paths_array_new();
  for (guint i = 0; i < count; i++) {
    LamPaths *section = lam_paths_new();
    if (heights[i] >= box.min.z && heights[i] < box.max.z)
      lam_paths_add_box(section, (LamBox2){{box.min.x, box.min.y}, {box.max.x, box.max.y}});
    g_ptr_array_add(sections, section);
  }
  return sections;
}

static gboolean is_in_reach(LamBox3 box) {
  return lam_vec3_length(box.min) < 1e4 && lam_vec3_length(box.max) < 1e4;
}

static gboolean cut_all(GArray *all, const LamTransform *pose, const LamLayerStack *stack,
                        const LamJob *job, GError **error) {
  g_autofree double *heights = lam_layer_stack_middles(stack);
  gboolean solids_differ = FALSE;
  for (guint i = 0; i < all->len; i++) {
    Modifier *modifier = &g_array_index(all, Modifier, i);
    gboolean sets = !lam_overrides_is_empty(modifier->overrides);
    solids_differ |= sets;
    if (modifier->kind == LAM_MODIFIER_SOLID ? !solids_differ
                                             : modifier->kind == LAM_MODIFIER_SETTINGS && !sets)
      continue;
    if (modifier->mesh && !is_in_reach(lam_mesh_bounds(modifier->mesh, pose)))
      return lam_fail(error, LAM_ERROR_LIMIT, _("one of its volumes reaches more than 10 m away"));
    modifier->sections =
        modifier->mesh ? lam_mesh_sections(modifier->mesh, pose, heights, stack->count, job, error)
                       : cut_box(modifier->box, heights, stack->count);
    if (!modifier->sections)
      return FALSE;
  }
  return TRUE;
}

LamModifiers *lam_modifiers_new(const GArray *volumes, const LamTransform *pose,
                                const GArray *ranges, const LamLayerStack *stack,
                                GPtrArray *warnings, const LamJob *job, GError **error) {
  const LamSettings *settings = lam_height_range_at(ranges, 0)->settings;
  g_autoptr(LamModifiers) modifiers = g_new(LamModifiers, 1);
  GArray *all = modifiers->all = g_array_new(FALSE, FALSE, sizeof(Modifier));
  g_array_set_clear_func(all, clear_modifier);
  for (int solids = 1; volumes && solids >= 0; solids--)
    for (guint i = 0; i < volumes->len; i++)
      if ((g_array_index(volumes, LamModifierVolume, i).kind == LAM_MODIFIER_SOLID) == solids)
        add_volume(all, &g_array_index(volumes, LamModifierVolume, i), settings, warnings);
  if (!add_clauses(all, settings->modifiers, warnings, error) || !check_all(all, ranges, error)) {
    g_prefix_error(error, "modifiers: ");
    return NULL;
  }
  return cut_all(all, pose, stack, job, error) ? g_steal_pointer(&modifiers) : NULL;
}

void lam_modifiers_add(LamModifiers *modifiers, LamModifierKind kind, GPtrArray *sections) {
  Modifier added = {.kind = kind, .overrides = lam_overrides_new(), .sections = sections};
  g_array_append_val(modifiers->all, added);
}

gboolean lam_modifiers_have(const LamModifiers *modifiers, LamModifierKind kind) {
  for (guint i = 0; i < modifiers->all->len; i++)
    if (g_array_index(modifiers->all, Modifier, i).kind == kind)
      return TRUE;
  return FALSE;
}

LamPaths *lam_modifiers_under(const LamModifiers *modifiers, LamModifierKind kind, guint layer) {
  g_autoptr(LamPaths) loops = lam_paths_new();
  for (guint i = 0; i < modifiers->all->len; i++) {
    const Modifier *modifier = &g_array_index(modifiers->all, Modifier, i);
    for (guint k = layer - MIN(layer, 1);
         modifier->kind == kind && modifier->sections && k <= layer; k++)
      lam_paths_add_all(loops, modifier->sections->pdata[k]);
  }
  return loops->count ? lam_region_from_loops(loops, LAM_FILL_NONZERO) : g_steal_pointer(&loops);
}

static void clear_zone(gpointer data) {
  LamZone *zone = data;
  lam_paths_free(zone->region);
  lam_settings_free(zone->settings);
}

static GArray *whole_zone(const LamPaths *outline, const LamSettings *settings) {
  GArray *zones = g_array_new(FALSE, FALSE, sizeof(LamZone));
  g_array_set_clear_func(zones, clear_zone);
  LamZone whole = {lam_paths_new(), lam_settings_copy(settings)};
  lam_paths_add_box(whole.region, lam_box2_grow(lam_paths_bounds(outline), 1));
  return g_array_append_val(zones, whole);
}

static gboolean holds_some(const LamPaths *region, const LamPaths *outline) {
  static const double SPECK = 0.05; /* mm² */
  g_autoptr(LamPaths) held = lam_region_intersect(outline, region);
  return lam_paths_area(held) > SPECK;
}

static void split_zone(GArray *zones, guint index, const Modifier *modifier,
                       const LamPaths *section, const LamPaths *outline,
                       const LamSettings *settings) {
  LamZone *zone = &g_array_index(zones, LamZone, index);
  g_autoptr(LamPaths) inside = lam_region_intersect(zone->region, section);
  if (!holds_some(inside, outline))
    return;
  LamSettings *own =
      lam_settings_copy(modifier->kind == LAM_MODIFIER_SOLID ? settings : zone->settings);
  lam_overrides_apply(modifier->overrides, own);
  if (lam_settings_agree(own, zone->settings, LAM_STAGE_SLICE)) {
    lam_settings_free(own);
    return;
  }
  g_autoptr(LamPaths) outside = lam_region_subtract(zone->region, section);
  if (zones->len == G_MAXUINT8 || !holds_some(outside, outline)) {
    lam_settings_free(zone->settings);
    zone->settings = own;
    return;
  }
  lam_paths_free(zone->region);
  zone->region = g_steal_pointer(&outside);
  /* Places with the same settings are one zone, with no border between them. */
  for (LamZone *like = &g_array_index(zones, LamZone, 0); like < zone - index + zones->len;
       like++) {
    if (!lam_settings_agree(own, like->settings, LAM_STAGE_SLICE))
      continue;
    g_autoptr(LamPaths) smaller = like->region;
    like->region = lam_region_union(smaller, inside);
    lam_settings_free(own);
    return;
  }
  g_array_append_vals(zones, &(LamZone){lam_paths_copy(inside), own}, 1);
}

GArray *lam_modifiers_zones(const LamModifiers *modifiers, guint layer, const LamPaths *outline,
                            const LamSettings *settings) {
  GArray *zones = NULL;
  for (guint i = 0; i < modifiers->all->len && outline->count > 0; i++) {
    const Modifier *modifier = &g_array_index(modifiers->all, Modifier, i);
    const LamPaths *section = modifier->sections ? modifier->sections->pdata[layer] : NULL;
    if (modifier->kind > LAM_MODIFIER_SETTINGS || !section || section->count == 0)
      continue;
    if (!zones)
      zones = whole_zone(outline, settings);
    for (guint k = zones->len; k-- > 0;)
      split_zone(zones, k, modifier, section, outline, settings);
  }
  return zones;
}
