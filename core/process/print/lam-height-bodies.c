#include "process/print/lam-height-bodies.h"

#include "base/lam-error.h"
#include "base/lam-number.h"
#include "machine/lam-filament-heights.h"

#include <glib/gi18n-lib.h>

static LamPart *in_filament(const LamPart *part, guint filament) {
  LamPart *copy = lam_part_copy(part);
  copy->filament = filament;
  g_ptr_array_unref(copy->volumes);
  copy->volumes = lam_volumes_new(NULL);
  for (guint i = 0; i < part->volumes->len; i++) {
    const LamVolume *volume = part->volumes->pdata[i];
    LamVolume *own = lam_volume_with_mesh(volume, volume->mesh);
    own->filament = volume->filament == part->filament ? 0 : volume->filament;
    g_ptr_array_add(copy->volumes, own);
  }
  return copy;
}

/* Those changes that give the part another filament, after its own from the bed up. */
static GArray *list_stretches(const LamPart *part, const LamSlicedPart *sliced,
                              const GArray *heights) {
  GArray *stretches = g_array_new(FALSE, FALSE, sizeof(LamFilamentHeight));
  g_array_append_vals(stretches, &(LamFilamentHeight){.filament = part->filament}, 1);
  for (guint i = 0; i < heights->len; i++) {
    LamFilamentHeight height = g_array_index(heights, LamFilamentHeight, i);
    if (height.z < lam_sliced_part_top(sliced) &&
        height.filament != g_array_index(stretches, LamFilamentHeight, stretches->len - 1).filament)
      g_array_append_val(stretches, height);
  }
  return stretches;
}

/* The top of the last layer at or below @z, or 0. */
static gint32 top_below(const LamSlicedPart *sliced, gint32 z) {
  guint count = lam_sliced_part_layers_to(sliced, z);
  return count ? sliced->layers[count - 1].start.z : 0;
}

static void add_stretch(LamSlicedPart *divided, const LamSlicedPart *sliced, LamFilamentHeight from,
                        gint32 to) {
  for (guint i = 0; i < (sliced->bodies ? sliced->bodies->len : 1); i++) {
    LamBody body = sliced->bodies ? g_array_index(sliced->bodies, LamBody, i)
                                  : (LamBody){(LamSlicedPart *)sliced, from.filament - 1};
    guint first = lam_sliced_part_layers_to(body.sliced, from.z),
          end = lam_sliced_part_layers_to(body.sliced, to);
    g_autoptr(LamSlicedPart) range =
        first < end ? lam_sliced_part_new_range(body.sliced, first, end) : NULL;
    if (range)
      lam_sliced_part_add_body(divided, range, body.filament);
  }
}

LamSlicedPart *lam_divide_by_height(const LamPart *part, const LamSlicedPart *sliced,
                                    const GArray *heights, LamSliceFunc slice, gconstpointer data,
                                    GError **error) {
  g_autoptr(GArray) stretches = list_stretches(part, sliced, heights);
  if (stretches->len == 1)
    return lam_sliced_part_ref(sliced);
  g_autoptr(LamSlicedPart) divided = lam_sliced_part_new_divided(sliced);
  for (guint i = 0; i < stretches->len; i++) {
    const LamFilamentHeight *from = &g_array_index(stretches, LamFilamentHeight, i);
    gint32 to = i + 1 < stretches->len ? from[1].z : G_MAXINT32;
    g_autoptr(LamPart) other = i ? in_filament(part, from->filament) : NULL;
    g_autoptr(LamSlicedPart) own = other ? slice(other, data, error) : lam_sliced_part_ref(sliced);
    if (!own)
      return NULL;
    if (top_below(own, from->z) != top_below(sliced, from->z) ||
        top_below(own, to) != top_below(sliced, to)) {
      lam_fail(error, LAM_ERROR_IMPOSSIBLE,
               _("the material of filament %u gives other layers, so it cannot take over at %s mm"),
               from->filament, lam_number(from->z * 1e-3, 3).text);
      return NULL;
    }
    add_stretch(divided, own, *from, to);
  }
  return g_steal_pointer(&divided);
}
