/* What PrusaSlicer, Bambu Studio and their kin keep beside a 3MF model: the objects' names, and
 * which of their triangles are not to be printed. */
#pragma once

#include "formats/lam-scene.h"
#include "formats/lam-zip.h"

/* Applies it to @scene, if the archive has any. */
gboolean lam_3mf_read_config(LamZip *zip, LamScene *scene, const LamJob *job, GError **error);
