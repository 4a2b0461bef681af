#include "formats/lam-project-format.h"

#include "base/lam-error.h"
#include "base/lam-limits.h"
#include "base/lam-number.h"
#include "base/lam-text.h"
#include "formats/lam-3mf.h"
#include "formats/lam-project-file.h"
#include "formats/lam-recorded-changer.h"
#include "gcode/recording/lam-recording.h"
#include "model/lam-project-filaments.h"

#include <glib/gi18n-lib.h>

#define EACH_ELEMENT(node, parent)                                                                 \
  for (const xmlNode *(node) = xmlFirstElementChild((xmlNode *)(parent)); (node);                  \
       (node) = xmlNextElementSibling((xmlNode *)(node)))

typedef struct {
  LamZip *zip; /* both NULL when only the XML is checked */
  LamScene *scene;
  GHashTable *meshes, *artworks, *recordings; /* by number, so that copies share them */
  const LamJob *job;
  LamProject *project;
  GHashTable *adopted; /* for each piece that was found by its place, the saved mesh over it */
  GPtrArray *further;  /* of LamPart: pieces that were saved as one part with another */
} Reader;

static gboolean read_ranged(const xmlNode *node, const char *name, double min, double max,
                            double *value, GError **error) {
  return lam_xml_number(node, name, value, error) &&
         ((*value >= min && *value <= max) ||
          lam_fail(error, LAM_ERROR_INVALID_FILE, _("line %ld: “%s” must be from %s to %s"),
                   xmlGetLineNo(node), name, lam_number(min, 0).text, lam_number(max, 0).text));
}

static gboolean read_real(const xmlNode *node, const char *name, double *value, GError **error) {
  return read_ranged(node, name, -LAM_MAX_COORDINATE, LAM_MAX_COORDINATE, value, error);
}

static gboolean read_whole(const xmlNode *node, const char *name, guint min, guint max,
                           guint *whole, GError **error) {
  double value = 0;
  if (!read_ranged(node, name, min, max, &value, error))
    return FALSE;
  *whole = (guint)value;
  return *whole == value ||
         lam_fail(error, LAM_ERROR_INVALID_FILE, _("line %ld: “%s” must be a whole number"),
                  xmlGetLineNo(node), name);
}

/* The setting must have every flag of @needed. */
static gboolean read_setting(const xmlNode *node, LamSettingFlags needed, LamOverrides *values,
                             GError **error) {
  if (!lam_xml_is(node, "setting"))
    return lam_xml_fail_unexpected(node, error);
  g_autofree char *key = lam_xml_attribute(node, "key");
  const LamSettingInfo *info = key ? lam_setting_find(key, NULL) : NULL;
  if (info && (info->flags & needed) != needed)
    return lam_fail(error, LAM_ERROR_INVALID_SETTING,
                    _("line %ld: %s can be set only for the whole project"), xmlGetLineNo(node),
                    key);
  return lam_overrides_read_xml(values, node, error);
}

/* Keeps those that differ from today's. A default of a setting that this release lacks is skipped:
 * nobody chose it. */
static gboolean read_defaults(const xmlNode *element, LamOverrides *defaults, GError **error) {
  g_autoptr(LamSettings) today = lam_settings_new();
  EACH_ELEMENT(node, element) {
    g_autofree char *key = lam_xml_attribute(node, "key");
    const LamSettingInfo *info = key ? lam_setting_find(key, NULL) : NULL;
    if (!info)
      continue;
    if (!read_setting(node, 0, defaults, error))
      return FALSE;
    g_autofree char *value = lam_settings_format(today, info);
    if (g_str_equal(value, lam_overrides_get(defaults, key)))
      lam_overrides_unset(defaults, key);
  }
  return TRUE;
}

static LamMesh *copy_mesh(const LamObject *object) {
  gboolean sound = object && object->triangles->len > 0;
  for (guint i = 0; sound && i < object->triangles->len; i++)
    sound = !lam_triangle_is_collapsed(g_array_index(object->triangles, LamTriangle, i));
  if (!sound)
    return NULL;
  const GArray *vertices = object->vertices, *triangles = object->triangles;
  return lam_mesh_new_take(
      g_memdup2(vertices->data, vertices->len * sizeof(LamVec3)), vertices->len,
      g_memdup2(triangles->data, triangles->len * sizeof(LamTriangle)), triangles->len);
}

/* Exactly as it was saved: mending it again could change the plan. */
static const LamMesh *find_mesh(Reader *reader, const xmlNode *part, GError **error) {
  static const LamVec3 stand_in[] = {{0, 0, 0}, {1, 0, 0}, {0, 1, 1}};
  guint id = 0;
  if (!read_whole(part, "object", 1, G_MAXINT, &id, error))
    return NULL;
  LamMesh *mesh = g_hash_table_lookup(reader->meshes, GUINT_TO_POINTER(id));
  if (mesh)
    return mesh;
  mesh = reader->scene ? copy_mesh(lam_scene_find(reader->scene, "", lam_number(id, 0).text))
                       : lam_mesh_new_compact(stand_in, 3, &(LamTriangle){{0, 1, 2}}, 1);
  if (mesh)
    g_hash_table_insert(reader->meshes, GUINT_TO_POINTER(id), mesh);
  else
    lam_fail(error, LAM_ERROR_INVALID_FILE,
             _("line %ld: the mesh of object %u is missing or damaged"), xmlGetLineNo(part), id);
  return mesh;
}

static GBytes *find_artwork(Reader *reader, const xmlNode *carving, GError **error) {
  guint number = 0;
  if (!read_whole(carving, "artwork", 1, G_MAXINT, &number, error))
    return NULL;
  GBytes *artwork = g_hash_table_lookup(reader->artworks, GUINT_TO_POINTER(number));
  if (artwork)
    return artwork;
  g_autofree char *name = g_strdup_printf(LAM_ARTWORK_ENTRY, number);
  artwork = reader->zip ? lam_zip_extract(reader->zip, name, LAM_MAX_PROJECT_ARTWORK_BYTES, error)
                        : g_bytes_new(NULL, 0);
  if (artwork)
    g_hash_table_insert(reader->artworks, GUINT_TO_POINTER(number), artwork);
  return artwork;
}

static const xmlNode *find_child(const xmlNode *parent, const char *name) {
  EACH_ELEMENT(node, parent) {
    if (lam_xml_is(node, name))
      return node;
  }
  return NULL;
}

static const xmlNode *require_child(const xmlNode *parent, const char *name, GError **error) {
  const xmlNode *child = find_child(parent, name);
  if (!child)
    lam_fail(error, LAM_ERROR_INVALID_FILE, _("line %ld: <%s> needs a <%s>"), xmlGetLineNo(parent),
             (const char *)parent->name, name);
  return child;
}

static gboolean read_carving(Reader *reader, const xmlNode *element, LamPart *part,
                             GError **error) {
  LamVec3 centre = {0};
  const xmlNode *text_node = find_child(element, "text");
  GBytes *artwork = NULL;
  if (!read_real(element, "x", &centre.x, error) || !read_real(element, "y", &centre.y, error) ||
      !read_real(element, "z", &centre.z, error) ||
      (!text_node && !(artwork = find_artwork(reader, element, error))))
    return FALSE;

  g_autofree char *name = lam_xml_attribute(element, "name");
  g_autofree char *text = text_node ? lam_xml_text(text_node) : NULL;
  LamCarving *carving = lam_carving_new(name ? name : "", artwork, text, centre);
  g_ptr_array_add(part->carvings, carving);
  EACH_ELEMENT(node, element) {
    if (node != text_node &&
        !read_setting(node, LAM_SETTING_PER_CARVING, carving->overrides, error))
      return FALSE;
  }
  return TRUE;
}

static gboolean read_pose(const xmlNode *node, LamPart *part, GError **error) {
  LamPose pose = LAM_POSE_IDENTITY;
  if (!read_real(node, "scale-x", &pose.scale.x, error) ||
      !read_real(node, "scale-y", &pose.scale.y, error) ||
      !read_real(node, "scale-z", &pose.scale.z, error) ||
      !read_real(node, "tilt-x", &pose.tilt.x, error) ||
      !read_real(node, "tilt-y", &pose.tilt.y, error) ||
      (xmlHasProp(node, (const xmlChar *)"sink") &&
       !read_ranged(node, "sink", 0, LAM_MAX_COORDINATE, &pose.sink, error)))
    return FALSE;
  if (pose.scale.x * pose.scale.y * pose.scale.z == 0)
    return lam_fail(error, LAM_ERROR_INVALID_FILE, _("line %ld: a scale cannot be zero"),
                    xmlGetLineNo(node));
  if (!lam_pose_equal(&pose, &part->pose))
    lam_part_set_pose(part, pose);
  return TRUE;
}

static gboolean read_frame(const xmlNode *node, LamTransform *frame, GError **error) {
  LamVec3 *vectors[] = {&frame->rows[0], &frame->rows[1], &frame->rows[2], &frame->offset};
  for (guint i = 0; i < G_N_ELEMENTS(vectors); i++)
    if (!read_real(node, lam_frame_attribute(i, 0), &vectors[i]->x, error) ||
        !read_real(node, lam_frame_attribute(i, 1), &vectors[i]->y, error) ||
        !read_real(node, lam_frame_attribute(i, 2), &vectors[i]->z, error))
      return FALSE;
  return TRUE;
}

static gboolean read_paint(Reader *reader, const xmlNode *element, LamPaint *paint,
                           GError **error) {
  g_autofree char *id = lam_xml_attribute(element, "kind");
  LamPaintKind kind = 0;
  while (kind < LAM_N_PAINT_KINDS && g_strcmp0(id, lam_paint_kind_id(kind)) != 0)
    kind++;
  if (kind == LAM_N_PAINT_KINDS || paint->patches[kind])
    return lam_xml_fail_unexpected(element, error);
  const LamMesh *mesh = find_mesh(reader, element, error);
  if (mesh)
    lam_paint_set(paint, kind, lam_mesh_ref(mesh));
  return mesh != NULL;
}

static gboolean read_volume(Reader *reader, const xmlNode *element, GPtrArray *volumes,
                            GError **error) {
  g_autofree char *id = lam_xml_attribute(element, "kind"),
                  *name = lam_xml_attribute(element, "name");
  LamVolumeKind kind = 0;
  while (kind < LAM_N_VOLUME_KINDS && g_strcmp0(id, lam_volume_kind_id(kind)) != 0)
    kind++;
  if (kind == LAM_N_VOLUME_KINDS)
    return lam_xml_fail_unexpected(element, error);
  const LamMesh *mesh = find_mesh(reader, element, error);
  if (!mesh)
    return FALSE;
  LamVolume *volume = lam_volume_new(kind, mesh);
  g_ptr_array_add(volumes, volume);
  lam_volume_set_name(volume, name ? name : "");
  EACH_ELEMENT(node, element) {
    if (lam_xml_is(node, "frame")
            ? !read_frame(node, &volume->frame, error)
            : !read_setting(node, LAM_SETTING_PER_PART, volume->overrides, error))
      return FALSE;
  }
  return read_whole(element, "filament", 0, LAM_MAX_FILAMENTS, &volume->filament, error);
}

static gboolean read_part_children(Reader *reader, const xmlNode *element, LamPart *part,
                                   GError **error) {
  const xmlNode *pose = require_child(element, "pose", error);
  const xmlNode *placement = pose ? require_child(element, "placement", error) : NULL;
  if (!placement || !read_pose(pose, part, error) ||
      !read_real(placement, "x", &part->placement.position.x, error) ||
      !read_real(placement, "y", &part->placement.position.y, error) ||
      !read_real(placement, "turn", &part->placement.degrees, error))
    return FALSE;

  if (find_child(element, "volume"))
    g_ptr_array_set_size(part->volumes, 0);
  g_autoptr(GStrvBuilder) notes = g_strv_builder_new();
  EACH_ELEMENT(node, element) {
    if (lam_xml_is(node, "note")) {
      g_autofree char *text = lam_xml_text(node);
      g_autofree char *line = lam_text_one_line(text);
      g_strv_builder_add(notes, line);
    } else if (lam_xml_is(node, "volume")) {
      if (!read_volume(reader, node, part->volumes, error))
        return FALSE;
    } else if (lam_xml_is(node, "paint")) {
      if (!read_paint(reader, node, &part->paint, error))
        return FALSE;
    } else if (lam_xml_is(node, "carving")) {
      if (!read_carving(reader, node, part, error))
        return FALSE;
    } else if (node != pose && node != placement &&
               !read_setting(node, LAM_SETTING_PER_PART, part->overrides, error)) {
      return FALSE;
    }
  }
  part->notes = find_child(element, "note") ? g_strv_builder_end(notes) : NULL;
  return TRUE;
}

static const LamRecording *find_recording(Reader *reader, const xmlNode *part, const char *source,
                                          GError **error) {
  guint number = 0;
  if (!read_whole(part, "gcode", 1, G_MAXINT, &number, error))
    return NULL;
  LamRecording *recording = g_hash_table_lookup(reader->recordings, GUINT_TO_POINTER(number));
  if (recording)
    return recording;
  g_autofree char *name = g_strdup_printf(LAM_GCODE_ENTRY, number);
  g_autoptr(GBytes) text = lam_zip_extract(reader->zip, name, LAM_MAX_PROJECT_GCODE_BYTES, error);
  LamJob quiet = lam_job_serial(reader->job);
  if (text && !(recording = lam_recording_parse(text, source, &quiet, error)))
    lam_zip_prefix_error(error, name);
  if (!recording)
    return NULL;
  lam_recording_import_changer(recording);
  g_hash_table_insert(reader->recordings, GUINT_TO_POINTER(number), recording);
  g_autofree char *package = g_strdup_printf(LAM_PACKAGE_ENTRY, number);
  if (lam_zip_has(reader->zip, package) &&
      !(recording->package =
            lam_zip_extract(reader->zip, package, LAM_MAX_PROJECT_GCODE_BYTES, error)))
    return NULL;
  return recording;
}

/* Another release may draw a piece's likeness, and so its origin, a little differently. What counts
 * is how far the part has been moved from where its file has it. */
static void become_piece(LamPart *part, const LamRecording *recording, guint piece) {
  const LamMesh *likeness = lam_recording_piece(recording, piece)->mesh;
  LamVec3 drift =
      lam_vec3_sub(lam_box3_centre(likeness->bounds), lam_box3_centre(part->mesh->bounds));
  part->placement.position = lam_vec2_add(part->placement.position, (LamVec2){drift.x, drift.y});
  lam_mesh_unref(part->mesh);
  part->mesh = lam_mesh_ref(likeness);
  g_ptr_array_unref(part->volumes);
  part->volumes = lam_volumes_new(likeness);
  part->recording = lam_recording_ref(recording);
  part->piece = piece;
  lam_part_set_pose(part, part->pose);
}

static LamBox2 footprint(const LamMesh *mesh) {
  return (LamBox2){{mesh->bounds.min.x, mesh->bounds.min.y},
                   {mesh->bounds.max.x, mesh->bounds.max.y}};
}

static gboolean is_same_piece(const LamMesh *saved, const LamMesh *likeness) {
  static const double SLACK = 3; /* mm */
  return lam_box2_contains(lam_box2_grow(footprint(saved), SLACK), footprint(likeness)) &&
         lam_box2_contains(lam_box2_grow(footprint(likeness), SLACK), footprint(saved));
}

/* The release that saved @part divided the file in another way. It stands for every piece under it
 * that no other part has taken. Returns how many there are under it. */
static guint adopt_pieces(Reader *reader, const LamPart *part, const LamRecording *recording) {
  guint found = 0;
  for (guint i = 0; i < recording->pieces->len; i++) {
    const LamRecordedPiece *piece = lam_recording_piece(recording, i);
    if (!lam_box2_overlaps(footprint(part->mesh), footprint(piece->mesh)))
      continue;
    found++;
    const LamMesh *taken_by = g_hash_table_lookup(reader->adopted, piece);
    if (taken_by && taken_by != part->mesh)
      continue;
    g_hash_table_insert(reader->adopted, (gpointer)piece, part->mesh);
    LamPart *own = lam_part_copy(part);
    g_free(own->name);
    own->name = g_strdup(piece->name);
    become_piece(own, recording, i);
    g_ptr_array_add(reader->further, own);
  }
  return found;
}

/* Clears @part where others take its place. */
static gboolean read_piece(Reader *reader, const xmlNode *element, LamPart **part, GError **error) {
  guint line = 0;
  if (!xmlHasProp(element, (const xmlChar *)"gcode") || !reader->zip)
    return TRUE;
  const LamRecording *recording = find_recording(reader, element, (*part)->source, error);
  if (!recording || !read_whole(element, "line", 1, G_MAXUINT, &line, error))
    return FALSE;
  for (guint i = 0; i < recording->pieces->len; i++) {
    const LamRecordedPiece *piece = lam_recording_piece(recording, i);
    if (lam_recording_piece_line(recording, i) == line &&
        is_same_piece((*part)->mesh, piece->mesh) &&
        !g_hash_table_contains(reader->adopted, piece)) {
      become_piece(*part, recording, i);
      return TRUE;
    }
  }
  if (adopt_pieces(reader, *part, recording) == 0)
    return lam_fail(error, LAM_ERROR_INVALID_FILE,
                    _("line %ld: the project's G-code does not hold the part “%s”"),
                    xmlGetLineNo(element), (*part)->name);
  g_clear_pointer(part, lam_part_free);
  return TRUE;
}

static char *read_line(const xmlNode *node, const char *name) {
  g_autofree char *text = lam_xml_attribute(node, name);
  return text ? lam_text_one_line(text) : NULL;
}

static gboolean read_origin(const xmlNode *element, LamPart *part, GError **error) {
  part->saved_path = read_line(element, "source-path");
  part->source_object = read_line(element, "source-object");
  return !xmlHasProp(element, (const xmlChar *)"source-number") ||
         read_whole(element, "source-number", 1, G_MAXINT, &part->source_number, error);
}

static gboolean read_part(Reader *reader, const xmlNode *element, GError **error) {
  const LamMesh *mesh = find_mesh(reader, element, error);
  if (!mesh)
    return FALSE;
  g_autofree char *name = lam_xml_attribute(element, "name");
  g_autofree char *source = read_line(element, "source");
  /* Only a file that the user has named has folders in a part's source. */
  const char *folder_end = source ? strrchr(source, G_DIR_SEPARATOR) : NULL;
  const char *file = folder_end ? folder_end + 1 : source;
  g_autoptr(LamPart) part = lam_part_new(name ? name : "", file ? file : "", mesh);
  guint id = 0, pinned = 0;
  if (!read_whole(element, "id", 1, G_MAXINT, &id, error) ||
      !read_whole(element, "plate", 0, 10 * LAM_MAX_PARTS, &part->plate, error) ||
      !read_whole(element, "pinned", 0, 1, &pinned, error) ||
      (xmlHasProp(element, (const xmlChar *)"filament") &&
       !read_whole(element, "filament", 1, LAM_MAX_FILAMENTS, &part->filament, error)) ||
      !read_origin(element, part, error) || !read_part_children(reader, element, part, error))
    return FALSE;
  part->pinned = pinned != 0;
  if (!read_piece(reader, element, &part, error))
    return FALSE;
  if (!part)
    return TRUE;

  LamProject *project = reader->project;
  if (lam_project_find(project, id))
    return lam_fail(error, LAM_ERROR_INVALID_FILE, _("line %ld: two parts have the id %u"),
                    xmlGetLineNo(element), id);
  guint last_id = MAX(project->last_id, id);
  project->last_id = id - 1;
  gboolean added = lam_project_add(project, g_steal_pointer(&part), error);
  project->last_id = last_id;
  return added;
}

/* A NULL @slot leaves @profile alone. */
static gboolean read_profile(const xmlNode *slot, LamScope kind, LamProfile **profile,
                             GError **error) {
  if (!slot)
    return TRUE;
  const xmlNode *element = require_child(slot, "lamina-profile", error);
  if (!element || !(*profile = lam_profile_from_xml(element, error)))
    return FALSE;
  return (*profile)->kind == kind ||
         lam_fail(error, LAM_ERROR_INVALID_FILE,
                  _("the profile's kind is “%s”, where “%s” is needed"),
                  lam_profile_kind_name((*profile)->kind), lam_profile_kind_name(kind));
}

static gboolean read_overrides(const xmlNode *element, LamOverrides *overrides, GError **error) {
  EACH_ELEMENT(node, element) {
    if (!read_setting(node, 0, overrides, error))
      return FALSE;
  }
  return TRUE;
}

static gboolean read_filament(const xmlNode *node, LamProject *project, GError **error) {
  guint number = 0;
  g_autofree char *colour = lam_xml_attribute(node, "colour");
  g_autoptr(LamProfile) material = NULL;
  LamFilament filament = {.colour = LAM_NO_COLOUR};
  if (!read_whole(node, "number", 1, LAM_MAX_FILAMENTS, &number, error) ||
      (find_child(node, "lamina-profile") &&
       !read_profile(node, LAM_SCOPE_MATERIAL, &material, error)))
    return FALSE;
  if (colour && !lam_colour_parse(colour, &filament.colour))
    return lam_fail(error, LAM_ERROR_INVALID_FILE, _("line %ld: a colour is written like #FF8000"),
                    xmlGetLineNo(node));
  filament.material = material;
  lam_project_set_filament(project, number, filament);
  return TRUE;
}

static gboolean read_project(Reader *reader, const xmlNode *root, const LamJob *job,
                             GError **error) {
  const xmlNode *machine_slot = require_child(root, "machine", error);
  const xmlNode *material_slot = machine_slot ? require_child(root, "material", error) : NULL;
  g_autoptr(LamProfile) machine = NULL;
  g_autoptr(LamProfile) material = NULL;
  if (!material_slot || !read_profile(machine_slot, LAM_SCOPE_MACHINE, &machine, error) ||
      !read_profile(material_slot, LAM_SCOPE_MATERIAL, &material, error))
    return FALSE;

  LamProject *project = reader->project = lam_project_new(machine, material);
  EACH_ELEMENT(node, root) {
    gboolean read = TRUE;
    if (lam_xml_is(node, "part"))
      read = read_part(reader, node, error);
    else if (lam_xml_is(node, "quality") && !project->quality)
      read = read_profile(node, LAM_SCOPE_PRINT, &project->quality, error);
    else if (lam_xml_is(node, "mill") && !project->mill)
      read = read_profile(node, LAM_SCOPE_MACHINE, &project->mill, error);
    else if (lam_xml_is(node, "filament"))
      read = read_filament(node, project, error);
    else if (lam_xml_is(node, "overrides"))
      read = read_overrides(node, project->overrides, error);
    else if (lam_xml_is(node, "defaults"))
      read = read_defaults(node, project->defaults, error);
    else if (node != machine_slot && node != material_slot)
      read = lam_xml_fail_unexpected(node, error);
    if (!read || !lam_job_check(job, error))
      return FALSE;
  }
  for (guint i = 0; i < reader->further->len; i++)
    if (!lam_project_add(project, lam_part_copy(reader->further->pdata[i]), error))
      return FALSE;
  return TRUE;
}

static gboolean check_format(const xmlNode *root, const char *saved_by, GError **error) {
  guint format = 0;
  if (!lam_xml_is(root, "lamina-project"))
    return lam_xml_fail_unexpected(root, error);
  return read_whole(root, "format", 1, G_MAXINT, &format, error) &&
         (format <= LAM_PROJECT_FORMAT ||
          lam_fail(error, LAM_ERROR_INVALID_FILE,
                   _("the project has the newer format %u (saved by Lamina %s), and this version "
                     "reads up to format %d; update Lamina to open it"),
                   format, saved_by, LAM_PROJECT_FORMAT));
}

LamProject *lam_project_decode(GBytes *xml, LamZip *zip, const LamJob *job, GError **error) {
  g_autoptr(xmlDoc) document = lam_xml_parse(xml, error);
  if (!document) {
    lam_zip_prefix_error(error, LAM_PROJECT_ENTRY);
    return NULL;
  }
  const xmlNode *root = xmlDocGetRootElement(document);
  g_autofree char *version = lam_xml_attribute(root, "saved-by");
  g_autofree char *saved_by = version ? lam_text_excerpt(version, strlen(version)) : g_strdup("?");
  g_autoptr(LamScene) scene = NULL;
  if (!check_format(root, saved_by, error) || (zip && !(scene = lam_3mf_parse(zip, job, error))))
    return NULL;

  g_autoptr(GHashTable) meshes =
      g_hash_table_new_full(NULL, NULL, NULL, (GDestroyNotify)lam_mesh_unref);
  g_autoptr(GHashTable) artworks =
      g_hash_table_new_full(NULL, NULL, NULL, (GDestroyNotify)g_bytes_unref);
  g_autoptr(GHashTable) recordings =
      g_hash_table_new_full(NULL, NULL, NULL, (GDestroyNotify)lam_recording_unref);
  g_autoptr(GHashTable) adopted = g_hash_table_new(NULL, NULL);
  g_autoptr(GPtrArray) further = g_ptr_array_new_with_free_func((GDestroyNotify)lam_part_free);
  Reader reader = {.zip = zip,
                   .scene = scene,
                   .meshes = meshes,
                   .artworks = artworks,
                   .recordings = recordings,
                   .job = job,
                   .adopted = adopted,
                   .further = further};
  if (read_project(&reader, root, job, error))
    return reader.project;

  g_clear_pointer(&reader.project, lam_project_free);
  lam_zip_prefix_error(error, LAM_PROJECT_ENTRY);
  /* A later release may have added a setting without changing the format. */
  if (version && strverscmp(version, LAM_VERSION) > 0 && !lam_job_is_cancelled(job))
    g_prefix_error(error, _("it was saved by the newer Lamina %s: "), saved_by);
  return NULL;
}
