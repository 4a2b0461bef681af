#include "formats/lam-project-format.h"

#include "base/lam-error.h"
#include "base/lam-limits.h"
#include "formats/lam-3mf-writer.h"
#include "formats/lam-project-file.h"
#include "gcode/recording/lam-recording.h"

#include <glib/gi18n-lib.h>

static void append_profile(GString *xml, const char *slot, const LamProfile *profile) {
  if (!profile)
    return;
  g_string_append_printf(xml, "  <%s>\n", slot);
  lam_profile_append_xml(profile, xml, 4);
  g_string_append_printf(xml, "  </%s>\n", slot);
}

static void append_filament(GString *xml, guint number, const LamFilament *filament) {
  g_string_append_printf(xml, "  <filament number=\"%u\"", number);
  if (filament->colour != LAM_NO_COLOUR)
    g_string_append_printf(xml, " colour=\"#%06X\"", filament->colour);
  g_string_append(xml, ">\n");
  if (filament->material)
    lam_profile_append_xml(filament->material, xml, 4);
  g_string_append(xml, "  </filament>\n");
}

static void append_settings(GString *xml, const char *element, const LamOverrides *values) {
  g_string_append_printf(xml, "  <%s>\n", element);
  lam_overrides_append_xml(values, xml, 4);
  g_string_append_printf(xml, "  </%s>\n", element);
}

/* Every default, so that a later release which changes one still plans this project the same. */
static void append_defaults(GString *xml, const LamProject *project) {
  g_autoptr(LamSettings) settings = lam_settings_new();
  g_autoptr(LamOverrides) defaults = lam_overrides_new();
  guint count = 0;
  for (const LamSettingInfo *info = lam_settings_table(&count); count > 0; count--, info++) {
    g_autofree char *value = lam_settings_format(settings, info);
    lam_overrides_set(defaults, info->key, value, NULL);
  }
  lam_overrides_merge(defaults, project->defaults);
  append_settings(xml, "defaults", defaults);
}

static void append_line(GString *xml, int indent, const char *element, const char *text) {
  g_string_append_printf(xml, "%*s<%s>", indent, "", element);
  lam_xml_append_text(xml, text);
  g_string_append_printf(xml, "</%s>\n", element);
}

static void append_carving(GString *xml, const LamCarving *carving, GPtrArray *artworks) {
  g_string_append(xml, "    <carving");
  lam_xml_append_attribute(xml, "name", carving->name);
  lam_xml_append_number(xml, "x", carving->centre.x);
  lam_xml_append_number(xml, "y", carving->centre.y);
  lam_xml_append_number(xml, "z", carving->centre.z);
  if (carving->artwork) {
    guint index = artworks->len;
    if (!g_ptr_array_find_with_equal_func(artworks, carving->artwork, g_bytes_equal, &index))
      g_ptr_array_add(artworks, carving->artwork);
    lam_xml_append_number(xml, "artwork", index + 1);
  }
  g_string_append(xml, ">\n");
  if (!carving->artwork)
    append_line(xml, 6, "text", carving->text);
  lam_overrides_append_xml(carving->overrides, xml, 6);
  g_string_append(xml, "    </carving>\n");
}

/* The same file read twice stays two, as it is in the project. */
static void append_piece(GString *xml, const LamPart *part, GPtrArray *recordings) {
  guint index = recordings->len;
  if (!g_ptr_array_find(recordings, part->recording, &index))
    g_ptr_array_add(recordings, part->recording);
  lam_xml_append_number(xml, "gcode", index + 1);
  lam_xml_append_number(xml, "line", lam_recording_piece_line(part->recording, part->piece));
}

static guint count_saved_volumes(const LamPart *part) {
  return lam_volumes_are_plain(part->volumes, part->mesh) || !lam_part_can_reshape(part)
             ? 0
             : part->volumes->len;
}

/* Anything else follows from the volume's mesh. */
static gboolean has_own_frame(const LamVolume *volume) {
  return lam_transform_determinant(&volume->frame) != 0;
}

static void append_frame(GString *xml, const LamTransform *frame) {
  const LamVec3 vectors[] = {frame->rows[0], frame->rows[1], frame->rows[2], frame->offset};
  g_string_append(xml, "      <frame");
  for (guint i = 0; i < G_N_ELEMENTS(vectors); i++) {
    const double values[] = {vectors[i].x, vectors[i].y, vectors[i].z};
    for (guint k = 0; k < 3; k++)
      lam_xml_append_number(xml, lam_frame_attribute(i, k), values[k]);
  }
  g_string_append(xml, "/>\n");
}

static void append_volume(GString *xml, const LamVolume *volume, guint object_id) {
  g_string_append_printf(xml, "    <volume kind=\"%s\" object=\"%u\" filament=\"%u\"",
                         lam_volume_kind_id(volume->kind), object_id, volume->filament);
  lam_xml_append_attribute(xml, "name", volume->name);
  g_string_append(xml, ">\n");
  if (has_own_frame(volume))
    append_frame(xml, &volume->frame);
  lam_overrides_append_xml(volume->overrides, xml, 6);
  g_string_append(xml, "    </volume>\n");
}

/* The name of the user's home folder stays out of a file that may be shared. */
static char *path_to_save(const LamPart *part) {
  if (!part->source || !g_path_is_absolute(part->source))
    return g_strdup(part->saved_path);
  g_autofree char *home = g_build_filename(g_get_home_dir(), G_DIR_SEPARATOR_S, NULL);
  return g_str_has_prefix(part->source, home)
             ? g_build_filename("~", part->source + strlen(home), NULL)
             : g_strdup(part->source);
}

static void append_origin(GString *xml, const LamPart *part) {
  if (!part->source_object || !lam_part_can_reshape(part))
    return;
  g_autofree char *path = path_to_save(part);
  if (path && g_utf8_validate(path, -1, NULL))
    lam_xml_append_attribute(xml, "source-path", path);
  lam_xml_append_attribute(xml, "source-object", part->source_object);
  if (part->source_number > 0)
    lam_xml_append_number(xml, "source-number", part->source_number);
}

/* @items has the part's, then one for each of its saved volumes and for each kind of paint that it
 * has. Returns the item after them. */
static const Lam3mfItem *append_part(GString *xml, const LamPart *part, const Lam3mfItem *items,
                                     GPtrArray *artworks, GPtrArray *recordings) {
  g_autofree char *source = g_filename_display_basename(part->source ? part->source : part->name);
  g_string_append_printf(xml, "  <part id=\"%u\" object=\"%u\" plate=\"%u\" pinned=\"%d\"",
                         part->id, items->object_id, part->plate, part->pinned != FALSE);
  lam_xml_append_attribute(xml, "name", part->name);
  lam_xml_append_attribute(xml, "source", source);
  append_origin(xml, part);
  if (part->filament != 1)
    lam_xml_append_number(xml, "filament", part->filament);
  if (part->recording)
    append_piece(xml, part, recordings);
  g_string_append(xml, ">\n    <pose");
  lam_xml_append_number(xml, "scale-x", part->pose.scale.x);
  lam_xml_append_number(xml, "scale-y", part->pose.scale.y);
  lam_xml_append_number(xml, "scale-z", part->pose.scale.z);
  lam_xml_append_number(xml, "tilt-x", part->pose.tilt.x);
  lam_xml_append_number(xml, "tilt-y", part->pose.tilt.y);
  if (part->pose.sink > 0)
    lam_xml_append_number(xml, "sink", part->pose.sink);
  g_string_append(xml, "/>\n    <placement");
  lam_xml_append_number(xml, "x", part->placement.position.x);
  lam_xml_append_number(xml, "y", part->placement.position.y);
  lam_xml_append_number(xml, "turn", part->placement.degrees);
  g_string_append(xml, "/>\n");

  lam_overrides_append_xml(part->overrides, xml, 4);
  for (guint i = 0; part->notes && part->notes[i]; i++)
    append_line(xml, 4, "note", part->notes[i]);
  for (guint i = 0; i < count_saved_volumes(part); i++)
    append_volume(xml, part->volumes->pdata[i], (++items)->object_id);
  for (LamPaintKind kind = 0; kind < LAM_N_PAINT_KINDS; kind++)
    if (part->paint.patches[kind])
      g_string_append_printf(xml, "    <paint kind=\"%s\" object=\"%u\"/>\n",
                             lam_paint_kind_id(kind), (++items)->object_id);
  for (guint i = 0; i < part->carvings->len; i++)
    append_carving(xml, part->carvings->pdata[i], artworks);
  g_string_append(xml, "  </part>\n");
  return items + 1;
}

static gboolean has_paint_or_frame(const LamPart *part) {
  for (guint i = 0; i < count_saved_volumes(part); i++)
    if (has_own_frame(part->volumes->pdata[i]))
      return TRUE;
  return !lam_paint_is_empty(&part->paint);
}

static int format_for(const LamProject *project) {
  int format = 1;
  for (guint i = 0; i < project->parts->len; i++)
    if (has_paint_or_frame(lam_project_part(project, i)))
      return 5;
  if (project->filaments->len > 0)
    return 4;
  for (guint i = 0; i < project->parts->len; i++) {
    const LamPart *part = lam_project_part(project, i);
    if (count_saved_volumes(part) > 0 || part->filament != 1 || part->pose.sink > 0 ||
        lam_overrides_get(part->overrides, "layer_height"))
      return 3;
    format = part->recording ? 2 : format;
  }
  return format;
}

/* The arrays receive each different piece of artwork and each recording, borrowed. */
static GBytes *describe(const LamProject *project, const Lam3mfItem *items, GPtrArray *artworks,
                        GPtrArray *recordings) {
  GString *xml = g_string_new("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n");
  g_string_append_printf(xml, "<lamina-project format=\"%d\" saved-by=\"%s\">\n",
                         format_for(project), LAM_VERSION);
  append_profile(xml, "machine", project->machine);
  append_profile(xml, "material", project->material);
  append_profile(xml, "quality", project->quality);
  append_profile(xml, "mill", project->mill);
  for (guint i = 0; i < project->filaments->len; i++)
    append_filament(xml, i + 1, &g_array_index(project->filaments, LamFilament, i));
  append_settings(xml, "overrides", project->overrides);
  for (guint i = 0; i < project->parts->len; i++)
    items = append_part(xml, lam_project_part(project, i), items, artworks, recordings);
  append_defaults(xml, project);
  g_string_append(xml, "</lamina-project>\n");
  return g_string_free_to_bytes(xml);
}

/* Other slicers have one bed, so for them further plates stand to its right. */
static GArray *list_items(const LamProject *project) {
  g_autoptr(LamSettings) settings = lam_project_settings(project, NULL);
  GArray *items = g_array_new(TRUE, TRUE, sizeof(Lam3mfItem));
  for (guint i = 0; i < project->parts->len; i++) {
    const LamPart *part = lam_project_part(project, i);
    Lam3mfItem item = {
        .name = part->name, .mesh = part->mesh, .transform = lam_part_transform(part)};
    item.transform.offset.x += part->plate * 1.2 * settings->bed_width;
    g_array_append_val(items, item);
    for (guint k = 0; k < count_saved_volumes(part); k++) {
      const LamVolume *volume = part->volumes->pdata[k];
      item = (Lam3mfItem){.name = volume->name, .mesh = volume->mesh, .is_unplaced = TRUE};
      g_array_append_val(items, item);
    }
    for (LamPaintKind kind = 0; kind < LAM_N_PAINT_KINDS; kind++) {
      item = (Lam3mfItem){.name = lam_paint_kind_id(kind),
                          .mesh = part->paint.patches[kind],
                          .is_unplaced = TRUE,
                          .is_surface = TRUE};
      if (item.mesh)
        g_array_append_val(items, item);
    }
  }
  return items;
}

static gboolean add_entry(LamZipWriter *zip, const char *name, GBytes *bytes, gsize max_bytes,
                          GError **error) {
  gsize size = 0;
  const void *data = g_bytes_get_data(bytes, &size);
  if (size > max_bytes)
    return lam_fail(error, LAM_ERROR_LIMIT, _("%s would be larger than the limit of %u MiB"), name,
                    (guint)(max_bytes >> 20));
  lam_zip_writer_add(zip, name, data, size);
  return TRUE;
}

GBytes *lam_project_encode(const LamProject *project, const LamJob *job, GError **error) {
  g_autoptr(GArray) list = list_items(project);
  Lam3mfItem *items = &g_array_index(list, Lam3mfItem, 0);
  g_autoptr(LamZipWriter) zip = lam_3mf_write(items, list->len, job, error);
  if (!zip)
    return NULL;

  g_autoptr(GPtrArray) artworks = g_ptr_array_new();
  g_autoptr(GPtrArray) recordings = g_ptr_array_new();
  g_autoptr(GBytes) xml = describe(project, items, artworks, recordings);
  g_autoptr(LamProject) trial = lam_project_decode(xml, NULL, job, error);
  if (!trial || !add_entry(zip, LAM_PROJECT_ENTRY, xml, LAM_MAX_PROJECT_XML_BYTES, error))
    return NULL;
  if (artworks->len > LAM_MAX_ZIP_ENTRIES / 2) {
    lam_fail(error, LAM_ERROR_LIMIT, _("a project can have at most %u pieces of artwork"),
             LAM_MAX_ZIP_ENTRIES / 2);
    return NULL;
  }
  for (guint i = 0; i < artworks->len; i++) {
    g_autofree char *name = g_strdup_printf(LAM_ARTWORK_ENTRY, i + 1);
    if (!add_entry(zip, name, artworks->pdata[i], LAM_MAX_PROJECT_ARTWORK_BYTES, error))
      return NULL;
  }
  for (guint i = 0; i < recordings->len; i++) {
    g_autofree char *name = g_strdup_printf(LAM_GCODE_ENTRY, i + 1);
    if (!add_entry(zip, name, ((const LamRecording *)recordings->pdata[i])->text,
                   LAM_MAX_PROJECT_GCODE_BYTES, error))
      return NULL;
    GBytes *package = ((const LamRecording *)recordings->pdata[i])->package;
    g_autofree char *package_name = g_strdup_printf(LAM_PACKAGE_ENTRY, i + 1);
    if (package && !add_entry(zip, package_name, package, LAM_MAX_PROJECT_GCODE_BYTES, error))
      return NULL;
  }
  return lam_zip_writer_finish(zip, error);
}
