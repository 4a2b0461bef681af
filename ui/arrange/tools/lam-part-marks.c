#include "arrange/tools/lam-part-marks.h"

#include "viewport/lam-palette.h"

guint lam_paint_rgb(LamPaintKind kind) {
  static const guint colours[LAM_N_PAINT_KINDS] = {0x1a56e0, 0x30303a, 0xffe93d, 0x6b21a8};
  return colours[kind];
}

guint lam_volume_rgb(LamVolumeKind kind) {
  static const guint colours[LAM_N_VOLUME_KINDS] = {[LAM_VOLUME_NEGATIVE] = 0x77767b,
                                                    [LAM_VOLUME_MODIFIER] = 0x1fb866,
                                                    [LAM_VOLUME_BLOCKER] = 0xe01b24,
                                                    [LAM_VOLUME_ENFORCER] = 0x1a56e0};
  return colours[kind];
}

LamTint lam_volume_tint(const LamVolume *volume, const LamPart *part) {
  /* A negative volume must not hide the hole that it makes. */
  gboolean is_faint = volume->kind == LAM_VOLUME_NEGATIVE;
  return (LamTint){.mesh = volume->mesh,
                   .transform = lam_part_transform(part),
                   .colour = lam_colour(lam_volume_rgb(volume->kind), is_faint ? 0.16 : 0.3),
                   .hidden_alpha = is_faint ? 0.08F : 0.14F};
}

void lam_tints_add_part(LamTints *tints, const LamPart *part) {
  LamTransform to_bed = lam_part_transform(part);
  for (LamPaintKind kind = 0; kind < LAM_N_PAINT_KINDS; kind++)
    if (part->paint.patches[kind])
      lam_tints_add(tints,
                    (LamTint){.mesh = part->paint.patches[kind],
                              .transform = to_bed,
                              .colour = lam_colour(lam_paint_rgb(kind), 1),
                              .dots = lam_colour(kind == LAM_PAINT_SEAM ? 0 : 0xffffff, 0.6)});
  if (part->pose.sink > 0)
    lam_tints_add(tints, (LamTint){.mesh = part->mesh,
                                   .transform = to_bed,
                                   .colour = lam_colour(0x8b8a90, 0.85),
                                   .above.normal = {0, 0, -1}});
  for (guint i = 0; i < part->volumes->len; i++)
    if (((const LamVolume *)part->volumes->pdata[i])->kind != LAM_VOLUME_SOLID)
      lam_tints_add(tints, lam_volume_tint(part->volumes->pdata[i], part));
}
