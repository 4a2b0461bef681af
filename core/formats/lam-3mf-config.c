#include "formats/lam-3mf-config.h"

#include "base/lam-error.h"
#include "formats/lam-xml-stream.h"

#include <glib/gi18n-lib.h>

typedef struct {
  LamScene *scene;
  LamObject *object; /* the one being described, or NULL */
  guint n_parts;     /* of it so far */
  LamVolume volume;
} Reader;

/* Bambu Studio's parts are components, normally listed in the same order. */
static void read_part(Reader *reader, const LamXmlElement *element) {
  g_autofree char *id = lam_element_dup(element, "id");
  g_autofree char *type = lam_element_dup(element, "subtype");
  GArray *components = reader->object->components;
  guint first = reader->n_parts++;
  for (guint i = 0; type && first < components->len && i < components->len; i++) {
    LamComponent *part = &g_array_index(components, LamComponent, (first + i) % components->len);
    if (!part->has_role && g_strcmp0(part->object->id, id) == 0) {
      part->has_role = TRUE;
      part->role = lam_role_from_name(type);
      return;
    }
  }
}

/* PrusaSlicer's volumes are runs of an object's triangles. */
static gboolean start_volume(Reader *reader, const LamXmlElement *element, GError **error) {
  guint32 first = 0, last = 0;
  if (!lam_element_index(element, "firstid", &first, error) ||
      !lam_element_index(element, "lastid", &last, error))
    return FALSE;
  reader->volume = (LamVolume){first, last + 1 - first, LAM_ROLE_SOLID};
  return TRUE;
}

static gboolean end_volume(Reader *reader, GError **error) {
  GArray *volumes = reader->object->volumes;
  LamVolume volume = reader->volume, before = {0};
  if (volumes->len > 0)
    before = g_array_index(volumes, LamVolume, volumes->len - 1);
  if (volume.count == 0 || volume.first < before.first + before.count ||
      (guint64)volume.first + volume.count > reader->object->triangles->len)
    return lam_fail(error, LAM_ERROR_INVALID_FILE, _("a volume does not match its object's mesh"));
  g_array_append_val(volumes, volume);
  return TRUE;
}

static void read_metadata(Reader *reader, const LamXmlElement *element) {
  g_autofree char *key = lam_element_dup(element, "key");
  g_autofree char *value = lam_element_dup(element, "value");
  if (!key || !value)
    return;
  if (g_str_equal(element->parent, "object") && g_str_equal(key, "name")) {
    g_free(reader->object->name);
    reader->object->name = g_steal_pointer(&value);
  } else if (g_str_equal(key, "volume_type")) {
    reader->volume.role = lam_role_from_name(value);
  } else if (g_str_equal(key, "modifier") && g_str_equal(value, "1") && !reader->volume.role) {
    reader->volume.role = LAM_ROLE_HELPER;
  }
}

static gboolean on_start(const LamXmlElement *element, gpointer data, GError **error) {
  Reader *reader = data;
  if (element->depth == 1) {
    g_autofree char *id = lam_element_dup(element, "id");
    gboolean is_object = g_str_equal(element->name, "object");
    *reader = (Reader){reader->scene, is_object ? lam_scene_find(reader->scene, "", id) : NULL};
  }
  if (!reader->object)
    return TRUE;
  if (g_str_equal(element->name, "metadata"))
    read_metadata(reader, element);
  else if (lam_element_is(element, "object", "part"))
    read_part(reader, element);
  return !lam_element_is(element, "object", "volume") || start_volume(reader, element, error);
}

static gboolean on_end(const LamXmlElement *element, gpointer data, GError **error) {
  Reader *reader = data;
  return !reader->object || !lam_element_is(element, "object", "volume") ||
         reader->volume.role == LAM_ROLE_SOLID || end_volume(reader, error);
}

gboolean lam_3mf_read_config(LamZip *zip, LamScene *scene, const LamJob *job, GError **error) {
  static const char *const entries[] = {"Metadata/model_settings.config",
                                        "Metadata/Slic3r_PE_model.config"};
  Reader reader = {scene};
  for (guint i = 0; i < G_N_ELEMENTS(entries); i++)
    if (lam_zip_has(zip, entries[i]))
      return lam_xml_stream_entry(zip, entries[i], (LamXmlHandlers){on_start, on_end, &reader}, job,
                                  error);
  return TRUE;
}
