#include "widgets/lam-setting-search.h"

#include "formats/import/lam-preset-import.h"

#include <glib/gi18n.h>

/* What the windows of PrusaSlicer, OrcaSlicer and Cura call a setting, where the importer's keys
 * do not tell. They stay in English, which makers use in every language. */
static const struct {
  const char *key, *phrases;
} synonyms[] = {
    {"wall_count", "perimeters, shells, wall loops, wall line count"},
    {"line_width", "extrusion width"},
    {"outline_compensation", "xy size compensation, xy contour compensation, horizontal expansion"},
    {"hole_compensation", "xy hole compensation"},
    {"widest_closed_slit", "slice gap closing radius"},
    {"spiral_vase", "vase mode, spiralize"},
    {"adaptive_layers", "variable layer height"},
    {"infill_density", "fill density"},
    {"infill_every_layers", "combine infill, infill combination"},
    {"support_style", "organic, support type"},
    {"support_angle", "overhang threshold"},
    {"support_filament", "support extruder"},
    {"elephant_foot", "elephant foot compensation"},
    {"brim_width", "bed adhesion"},
    {"skirt_loops", "skirts"},
    {"retract_length", "retraction length, retraction distance, stringing"},
    {"retract_speed", "retraction speed"},
    {"retract_min_travel", "retract before travel, retraction minimum travel"},
    {"retract_lift", "z hop, zhop, lift z"},
    {"max_inside_travel", "avoid crossing perimeters, avoid crossing walls, combing"},
    {"wipe_length", "wipe distance, wipe while retracting"},
    {"strategy",
     "sequential printing, complete individual objects, print sequence, by object, one at a time"},
    {"pause_heights", "pause print, color change, colour change"},
    {"part_gap", "object spacing, distance between objects"},
    {"purge_volumes", "flushing volumes, wiping volumes"},
    {"purge_into_infill", "wipe into infill, flush into infill"},
    {"tower_width", "wipe tower, prime tower"},
    {"changer", "mmu, ams, multi material"},
    {"change_script", "tool change gcode, color change gcode, change filament gcode"},
    {"nozzle_temperature", "hotend temperature, extruder temperature, printing temperature"},
    {"first_layer_nozzle_temperature", "first layer temperature, initial layer temperature"},
    {"bed_temperature", "build plate temperature, heatbed"},
    {"flow", "extrusion multiplier, flow ratio"},
    {"max_flow", "max volumetric speed"},
    {"pressure_advance", "linear advance, k factor"},
    {"firmware", "gcode flavor, gcode flavour"},
    {"max_height", "max print height, printable height"},
    {"keep_out_zones", "bed exclude area"},
    {"max_speed_xy", "machine limits, max feedrate"},
    {"corner_speed", "jerk, square corner velocity"},
    {"start_script", "start gcode"},
    {"end_script", "end gcode"},
    {"pause_script", "pause print gcode"},
    {"layer_script", "layer change gcode"},
    {"filament_start_script", "filament start gcode"},
    {"filament_end_script", "filament end gcode"},
};

/* Each holds the words of those before it too, so that a query may mix them. */
enum { IN_LABEL, IN_NAMES, IN_KEYS, IN_GROUP, IN_HELP, N_PLACES };

typedef struct {
  const LamSettingInfo *info;
  char *words[N_PLACES];
} Entry;

struct LamSettingSearch {
  GArray *entries;
};

/* Lower case without accents or hyphens, and a space before each word. A comma, which ends a
 * name, is a word of its own. */
static char *simplify(const char *text) {
  g_autofree char *folded = g_utf8_casefold(text, -1);
  g_autofree char *plain = g_utf8_normalize(folded, -1, G_NORMALIZE_ALL);
  GString *words = g_string_new(" ");
  for (const char *at = plain; at && *at; at = g_utf8_next_char(at)) {
    gunichar character = g_utf8_get_char(at);
    if (g_unichar_isalnum(character))
      g_string_append_unichar(words, character);
    else if (character != '-' && !g_unichar_ismark(character) && words->str[words->len - 1] != ' ')
      g_string_append_c(words, ' ');
    if (character == ',')
      g_string_append(words, ", ");
  }
  return g_string_free(words, FALSE);
}

static Entry entry_new(const LamSettingInfo *info) {
  Entry entry = {.info = info};
  g_autoptr(GString) text = g_string_new(NULL);
  g_string_append_printf(text, ",%s,", _(info->label));
  entry.words[IN_LABEL] = simplify(text->str);
  g_string_append_printf(text, "%s,", info->label);
  for (const LamOption *option = info->options; option && option->id; option++)
    g_string_append_printf(text, "%s,%s,%s,", _(option->label), option->label, option->id);
  for (guint i = 0; i < G_N_ELEMENTS(synonyms); i++)
    if (g_str_equal(synonyms[i].key, info->key))
      g_string_append_printf(text, "%s,", synonyms[i].phrases);
  entry.words[IN_NAMES] = simplify(text->str);
  g_autofree char *imported = lam_imported_keys(info->key);
  g_string_append_printf(text, "%s%s,", info->key, g_strdelimit(imported, " ", ','));
  entry.words[IN_KEYS] = simplify(text->str);
  g_string_append_printf(text, "%s ", _(lam_group_info(info->group)->title));
  entry.words[IN_GROUP] = simplify(text->str);
  g_autofree char *help = g_strdelimit(g_strdup(_(info->help)), ",", ' ');
  entry.words[IN_HELP] = simplify(g_string_append(text, help)->str);
  return entry;
}

static void entry_clear(gpointer data) {
  const Entry *entry = data;
  for (guint i = 0; i < N_PLACES; i++)
    g_free(entry->words[i]);
}

LamSettingSearch *lam_setting_search_new(const GPtrArray *listed) {
  LamSettingSearch *search = g_new(LamSettingSearch, 1);
  search->entries = g_array_new(FALSE, FALSE, sizeof(Entry));
  g_array_set_clear_func(search->entries, entry_clear);
  for (guint i = 0; i < listed->len; i++) {
    Entry entry = entry_new(listed->pdata[i]);
    g_array_append_val(search->entries, entry);
  }
  return search;
}

void lam_setting_search_free(LamSettingSearch *search) {
  g_array_unref(search->entries);
  g_free(search);
}

/* Each with a space before it, and without the "s" of a plural. */
static GPtrArray *split_query(const char *simple) {
  GPtrArray *stems = g_ptr_array_new_with_free_func(g_free);
  g_auto(GStrv) words = g_strsplit_set(simple, " ,", -1);
  for (guint i = 0; words[i]; i++) {
    int length = (int)strlen(words[i]);
    if (length > 0)
      g_ptr_array_add(
          stems,
          g_strdup_printf(" %.*s", length - (length > 3 && words[i][length - 1] == 's'), words[i]));
  }
  return stems;
}

/* German and Chinese join their words, so a match @inside one counts too, though for less. */
static gboolean has_all(const char *words, const GPtrArray *stems, gboolean inside) {
  for (guint i = 0; i < stems->len; i++)
    if (!strstr(words, (const char *)stems->pdata[i] + (inside ? 1 : 0)))
      return FALSE;
  return TRUE;
}

static gboolean has_whole_name(const char *words, const char *simple) {
  g_autofree char *bare = g_strstrip(g_strdup(simple));
  g_autofree char *one = g_strdup_printf(", %s ,", bare), *many = g_strdup_printf(", %ss ,", bare);
  return strstr(words, one) || strstr(words, many);
}

/* G_MAXUINT for no match. */
static guint rank_entry(const Entry *entry, const char *simple, const GPtrArray *stems) {
  if (!has_all(entry->words[IN_HELP], stems, TRUE))
    return G_MAXUINT;
  if (has_whole_name(entry->words[IN_KEYS], simple))
    return has_whole_name(entry->words[IN_LABEL], simple) ? 0 : 1;
  guint place = IN_LABEL;
  while (!has_all(entry->words[place], stems, TRUE))
    place++;
  return 2 + 2 * place + (has_all(entry->words[place], stems, FALSE) ? 0 : 5);
}

static const LamOption *find_option(const LamSettingInfo *info, const GPtrArray *stems) {
  for (const LamOption *option = info->options; option && option->id; option++) {
    g_autofree char *names = g_strjoin(" ", _(option->label), option->label, option->id, NULL);
    g_autofree char *words = simplify(names);
    if (has_all(words, stems, FALSE))
      return option;
  }
  return NULL;
}

/* Among equals the common settings come first, and then the table's order. */
static int compare_found(gconstpointer first, gconstpointer second) {
  const LamFoundSetting *a = first, *b = second;
  if (a->rank != b->rank)
    return a->rank < b->rank ? -1 : 1;
  return (int)(b->info->flags & LAM_SETTING_COMMON) - (int)(a->info->flags & LAM_SETTING_COMMON);
}

GArray *lam_setting_search_find(const LamSettingSearch *search, const char *query) {
  g_autofree char *simple = simplify(query);
  g_autoptr(GPtrArray) stems = split_query(simple);
  GArray *found = g_array_new(FALSE, FALSE, sizeof(LamFoundSetting));
  for (guint i = 0; stems->len > 0 && i < search->entries->len; i++) {
    const Entry *entry = &g_array_index(search->entries, Entry, i);
    LamFoundSetting match = {.info = entry->info, .rank = rank_entry(entry, simple, stems)};
    if (match.rank == G_MAXUINT)
      continue;
    match.option = find_option(entry->info, stems);
    g_array_append_val(found, match);
  }
  g_array_sort(found, compare_found);
  return found;
}
