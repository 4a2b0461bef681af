/* What the reader and the writer of projects share. docs/file-formats.md has the format. */
#pragma once

#include "base/lam-job.h"
#include "formats/lam-zip.h"
#include "model/lam-project.h"

#define LAM_PROJECT_ENTRY "Metadata/Lamina/project.xml"
#define LAM_ARTWORK_ENTRY "Metadata/Lamina/artwork-%u.bin"
#define LAM_GCODE_ENTRY "Metadata/Lamina/sliced-%u.gcode"
#define LAM_PACKAGE_ENTRY "Metadata/Lamina/package-%u.bin"
#define LAM_MAX_PROJECT_GCODE_BYTES ((size_t)1 << 30)

/* In a <frame>: of the three rows of the transform, and as a fourth row of its offset. */
static inline const char *lam_frame_attribute(guint row, guint column) {
  static const char *const names[4][3] = {
      {"xu", "xv", "xw"}, {"yu", "yv", "yw"}, {"zu", "zv", "zw"}, {"x", "y", "z"}};
  return names[row][column];
}

/* Reads @xml, the archive's LAM_PROJECT_ENTRY. With a NULL @zip it only checks the XML, and the
 * result has stand-ins for meshes, artwork and G-code. */
LamProject *lam_project_decode(GBytes *xml, LamZip *zip, const LamJob *job, GError **error);
