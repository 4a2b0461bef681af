#include "machine/lam-profile.h"

#include "base/lam-error.h"
#include "base/lam-number.h"
#include "base/lam-text.h"

#include <glib/gi18n-lib.h>

static const char *const kind_names[] = {"print", "material", "machine"};
static const char *const piece_elements[] = {"box", "beam-x", "beam-y"};

LamProfile *lam_profile_new(LamScope kind, const char *id, const char *name) {
  LamProfile *profile = g_atomic_rc_box_new0(LamProfile);
  profile->kind = kind;
  profile->id = lam_text_one_line(id);
  profile->name = lam_text_one_line(name);
  profile->source = g_strdup("");
  profile->values = lam_overrides_new();
  return profile;
}

LamProfile *lam_profile_copy(const LamProfile *profile) {
  LamProfile *copy = lam_profile_new(profile->kind, profile->id, profile->name);
  g_free(copy->source);
  copy->source = g_strdup(profile->source);
  lam_overrides_merge(copy->values, profile->values);
  copy->head = profile->head;
  return copy;
}

LamProfile *lam_profile_ref(const LamProfile *profile) {
  return g_atomic_rc_box_acquire((LamProfile *)profile);
}

static void clear_profile(gpointer data) {
  LamProfile *profile = data;
  g_free(profile->id);
  g_free(profile->name);
  g_free(profile->source);
  lam_overrides_free(profile->values);
}

void lam_profile_unref(LamProfile *profile) {
  g_atomic_rc_box_release_full(profile, clear_profile);
}

const char *lam_profile_label(const LamProfile *profile) {
  return g_dpgettext2(GETTEXT_PACKAGE, "profile", profile->name);
}

const char *lam_profile_kind_name(LamScope kind) {
  return kind_names[kind];
}

static gboolean read_piece(LamHead *head, const xmlNode *node, GError **error) {
  guint shape = 0;
  while (shape < G_N_ELEMENTS(piece_elements) && !lam_xml_is(node, piece_elements[shape]))
    shape++;
  if (shape == G_N_ELEMENTS(piece_elements))
    return lam_xml_fail_unexpected(node, error);
  if (head->count == LAM_MAX_HEAD_PIECES)
    return lam_fail(error, LAM_ERROR_LIMIT, _("a head can have at most %d pieces"),
                    LAM_MAX_HEAD_PIECES);

  LamHeadPiece *piece = &head->pieces[head->count++];
  g_autofree char *name = lam_xml_attribute(node, "name");
  lam_head_piece_set_name(piece, name ? name : piece_elements[shape]);
  piece->shape = (LamPieceShape)shape;
  LamBox2 *box = &piece->outline;
  return lam_xml_number(node, "above", &piece->above, error) &&
         (shape == LAM_PIECE_BEAM_X || (lam_xml_number(node, "x-min", &box->min.x, error) &&
                                        lam_xml_number(node, "x-max", &box->max.x, error))) &&
         (shape == LAM_PIECE_BEAM_Y || (lam_xml_number(node, "y-min", &box->min.y, error) &&
                                        lam_xml_number(node, "y-max", &box->max.y, error)));
}

static gboolean read_child(LamProfile *profile, const xmlNode *node, GError **error) {
  if (lam_xml_is(node, "setting"))
    return lam_overrides_read_xml(profile->values, node, error);
  if (lam_xml_is(node, "source")) {
    g_free(profile->source);
    profile->source = g_strstrip(lam_xml_text(node));
    return TRUE;
  }
  if (!lam_xml_is(node, "head") || profile->kind != LAM_SCOPE_MACHINE)
    return lam_xml_fail_unexpected(node, error);
  for (const xmlNode *piece = node->children; piece; piece = piece->next)
    if (piece->type == XML_ELEMENT_NODE && !read_piece(&profile->head, piece, error))
      return FALSE;
  return TRUE;
}

static gboolean read_kind(const xmlNode *element, LamScope *kind, GError **error) {
  double format = 0;
  if (!lam_xml_is(element, "lamina-profile"))
    return lam_fail(error, LAM_ERROR_INVALID_FILE, _("the file is not a Lamina profile"));
  if (!lam_xml_number(element, "format", &format, error))
    return FALSE;
  if (format != LAM_PROFILE_FORMAT)
    return lam_fail(error, LAM_ERROR_INVALID_FILE,
                    _("the profile has format %s, and this version of Lamina reads format %d"),
                    lam_number(format, 2).text, LAM_PROFILE_FORMAT);

  g_autofree char *name = lam_xml_attribute(element, "kind");
  for (guint i = 0; i < G_N_ELEMENTS(kind_names); i++) {
    if (g_strcmp0(name, kind_names[i]) == 0) {
      *kind = (LamScope)i;
      return TRUE;
    }
  }
  return lam_fail(error, LAM_ERROR_INVALID_FILE,
                  _("a profile's kind must be print, material or machine"));
}

LamProfile *lam_profile_from_xml(const xmlNode *element, GError **error) {
  LamScope kind = LAM_SCOPE_PRINT;
  if (!read_kind(element, &kind, error))
    return NULL;

  g_autofree char *given_id = lam_xml_attribute(element, "id");
  g_autofree char *name = lam_xml_attribute(element, "name");
  const char *id = given_id ? given_id : "custom";
  g_autoptr(LamProfile) profile = lam_profile_new(kind, id, name ? name : id);
  for (const xmlNode *node = element->children; node; node = node->next)
    if (node->type == XML_ELEMENT_NODE && !read_child(profile, node, error))
      return NULL;
  if (profile->head.count > 0 && !lam_head_validate(&profile->head, error))
    return NULL;
  return g_steal_pointer(&profile);
}

LamProfile *lam_profile_parse(GBytes *bytes, GError **error) {
  g_autoptr(xmlDoc) document = lam_xml_parse(bytes, error);
  return document ? lam_profile_from_xml(xmlDocGetRootElement(document), error) : NULL;
}

static void append_piece(const LamHeadPiece *piece, GString *xml, int indent) {
  g_string_append_printf(xml, "%*s<%s", indent, "", piece_elements[piece->shape]);
  lam_xml_append_attribute(xml, "name", piece->name);
  lam_xml_append_number(xml, "above", piece->above);
  if (piece->shape != LAM_PIECE_BEAM_X) {
    lam_xml_append_number(xml, "x-min", piece->outline.min.x);
    lam_xml_append_number(xml, "x-max", piece->outline.max.x);
  }
  if (piece->shape != LAM_PIECE_BEAM_Y) {
    lam_xml_append_number(xml, "y-min", piece->outline.min.y);
    lam_xml_append_number(xml, "y-max", piece->outline.max.y);
  }
  g_string_append(xml, "/>\n");
}

void lam_profile_append_xml(const LamProfile *profile, GString *xml, int indent) {
  g_string_append_printf(xml, "%*s<lamina-profile format=\"%d\" kind=\"%s\"", indent, "",
                         LAM_PROFILE_FORMAT, kind_names[profile->kind]);
  lam_xml_append_attribute(xml, "id", profile->id);
  lam_xml_append_attribute(xml, "name", profile->name);
  g_string_append(xml, ">\n");
  if (*profile->source) {
    g_string_append_printf(xml, "%*s<source>", indent + 2, "");
    lam_xml_append_text(xml, profile->source);
    g_string_append(xml, "</source>\n");
  }
  lam_overrides_append_xml(profile->values, xml, indent + 2);
  if (profile->head.count > 0) {
    g_string_append_printf(xml, "%*s<head>\n", indent + 2, "");
    for (guint i = 0; i < profile->head.count; i++)
      append_piece(&profile->head.pieces[i], xml, indent + 4);
    g_string_append_printf(xml, "%*s</head>\n", indent + 2, "");
  }
  g_string_append_printf(xml, "%*s</lamina-profile>\n", indent, "");
}
