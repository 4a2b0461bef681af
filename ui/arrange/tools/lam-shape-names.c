#include "arrange/tools/lam-shape-names.h"

#include <glib/gi18n.h>

static const char *const primitive_ids[LAM_N_PRIMITIVES] = {"box", "cylinder", "sphere"};

const char *lam_primitive_label(LamPrimitive primitive) {
  const char *const labels[LAM_N_PRIMITIVES] = {C_("shape", "Box"), C_("shape", "Cylinder"),
                                                C_("shape", "Sphere")};
  return labels[primitive];
}

static const char *kind_label(LamVolumeKind kind) {
  const char *const labels[LAM_N_VOLUME_KINDS] = {[LAM_VOLUME_NEGATIVE] = _("Negative Volume"),
                                                  [LAM_VOLUME_MODIFIER] = _("Modifier"),
                                                  [LAM_VOLUME_BLOCKER] = _("Support Blocker"),
                                                  [LAM_VOLUME_ENFORCER] = _("Support Enforcer")};
  return labels[kind];
}

char *lam_volume_describe(const LamVolume *volume) {
  return *volume->name ? g_strdup_printf("%s · %s", kind_label(volume->kind), volume->name)
                       : g_strdup(kind_label(volume->kind));
}

GMenu *lam_shape_menu_new(void) {
  static const LamVolumeKind kinds[] = {LAM_VOLUME_MODIFIER, LAM_VOLUME_BLOCKER,
                                        LAM_VOLUME_ENFORCER, LAM_VOLUME_NEGATIVE};
  GMenu *menu = g_menu_new();
  for (guint i = 0; i < G_N_ELEMENTS(kinds); i++) {
    g_autoptr(GMenu) shapes = g_menu_new();
    for (LamPrimitive primitive = 0; primitive < LAM_N_PRIMITIVES; primitive++) {
      g_autoptr(GMenuItem) item = g_menu_item_new(lam_primitive_label(primitive), NULL);
      g_menu_item_set_action_and_target(item, "win.add-shape", "(ss)", lam_volume_kind_id(kinds[i]),
                                        primitive_ids[primitive]);
      g_menu_append_item(shapes, item);
    }
    g_menu_append_submenu(menu, kind_label(kinds[i]), G_MENU_MODEL(shapes));
  }
  return menu;
}

gboolean lam_shape_parse(GVariant *parameter, LamVolumeKind *kind, LamPrimitive *primitive) {
  const char *kind_id = NULL, *primitive_id = NULL;
  g_variant_get(parameter, "(&s&s)", &kind_id, &primitive_id);
  *kind = LAM_VOLUME_NEGATIVE;
  while (*kind < LAM_N_VOLUME_KINDS && !g_str_equal(kind_id, lam_volume_kind_id(*kind)))
    ++*kind;
  *primitive = 0;
  while (*primitive < LAM_N_PRIMITIVES && !g_str_equal(primitive_id, primitive_ids[*primitive]))
    ++*primitive;
  return *kind < LAM_N_VOLUME_KINDS && *primitive < LAM_N_PRIMITIVES;
}
