#include "carve/lam-carve-page.h"

struct _LamCarvePage {
  AdwBin parent_instance;
};

G_DEFINE_FINAL_TYPE(LamCarvePage, lam_carve_page, ADW_TYPE_BIN)

static void lam_carve_page_class_init(LamCarvePageClass *klass) {}

static void lam_carve_page_init(LamCarvePage *self) {
  adw_bin_set_child(ADW_BIN(self), g_object_new(LAM_TYPE_VIEWPORT, NULL));
}

LamViewport *lam_carve_page_bind(LamCarvePage *self, LamWindow *window) {
  return LAM_VIEWPORT(adw_bin_get_child(ADW_BIN(self)));
}
