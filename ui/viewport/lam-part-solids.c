#include "viewport/lam-part-solids.h"

#include "document/lam-copies.h"
#include "document/lam-filament-edits.h"
#include "gcode/recording/lam-recording.h"
#include "viewport/lam-palette.h"

gboolean lam_project_shows_filaments(const LamProject *project) {
  return lam_project_offered_filaments(project) > 1;
}

guint lam_part_shown_filament(const LamPart *part, gboolean several) {
  if (lam_part_can_reshape(part))
    return several ? part->filament : 0;
  return part->recording->n_changes > 0 && !lam_part_refusal(part)
             ? lam_recording_piece(part->recording, part->piece)->tool % LAM_MAX_FILAMENTS + 1
             : 0;
}

static guint32 shade_of(const LamProject *project, const LamPart *part, guint number) {
  if (lam_part_can_reshape(part))
    return lam_project_shade(project, number);
  const LamRecordedFilament *recorded = &part->recording->filaments[number - 1];
  return lam_filament_shade(recorded->settings ? recorded->colour : LAM_NO_COLOUR, number - 1);
}

GdkRGBA lam_part_shown_colour(const LamProject *project, const LamPart *part, gboolean several) {
  guint number = lam_part_shown_filament(part, several);
  return number ? lam_colour(shade_of(project, part, number), 1)
                : lam_part_colour(lam_project_first_copy(project, part)->id);
}

static gboolean boxes_meet(LamBox3 a, LamBox3 b) {
  return a.min.x < b.max.x && b.min.x < a.max.x && a.min.y < b.max.y && b.min.y < a.max.y &&
         a.min.z < b.max.z && b.min.z < a.max.z;
}

static gboolean keeps_its_surface(const GPtrArray *volumes, guint index) {
  const LamVolume *volume = volumes->pdata[index];
  for (guint i = index + 1; i < volumes->len; i++) {
    const LamVolume *later = volumes->pdata[i];
    if (later->kind == LAM_VOLUME_NEGATIVE && boxes_meet(later->mesh->bounds, volume->mesh->bounds))
      return FALSE;
  }
  return volume->kind == LAM_VOLUME_SOLID;
}

static LamVec3 corner_of(LamBox3 box, guint corner, const LamTransform *transform) {
  return lam_transform_point(transform, (LamVec3){corner & 1 ? box.max.x : box.min.x,
                                                  corner & 2 ? box.max.y : box.min.y,
                                                  corner & 4 ? box.max.z : box.min.z});
}

static void sketch_box(LamSketch *marks, const LamSolid *solid) {
  for (guint corner = 0; corner < 8; corner++)
    for (guint axis = 1; axis < 8; axis <<= 1)
      if (!(corner & axis))
        lam_sketch_line(marks, corner_of(solid->mesh->bounds, corner, &solid->transform),
                        corner_of(solid->mesh->bounds, corner | axis, &solid->transform),
                        (LamLineStyle){.colour = solid->colour, .pixels = 2.5F});
}

void lam_solids_add_part(LamSolids *solids, LamSketch *marks, const LamProject *project,
                         const LamPart *part, gboolean several, LamSolid look) {
  guint own = lam_part_shown_filament(part, several);
  look.mesh = part->mesh;
  look.transform = lam_part_transform(part);
  look.colour = own ? lam_filament_colour(shade_of(project, part, own))
                    : lam_part_shown_colour(project, part, several);
  lam_solids_add(solids, look);
  for (guint i = 0; several && i < part->volumes->len; i++) {
    const LamVolume *volume = part->volumes->pdata[i];
    guint number = volume->filament ? volume->filament : part->filament;
    if (!lam_volume_takes_filament(volume))
      continue;
    look.mesh = volume->mesh;
    look.colour = lam_filament_colour(lam_project_shade(project, number));
    if (!keeps_its_surface(part->volumes, i)) {
      if (number != part->filament)
        sketch_box(marks, &look);
    } else if (number != part->filament || look.coat > 0) {
      look.coat++;
      lam_solids_add(solids, look);
    }
  }
}
