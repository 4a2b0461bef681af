/* AMF (ISO/ASTM 52915), with the additions of Slic3r and PrusaSlicer. Scenes are in millimetres. */
#pragma once

#include "formats/lam-scene.h"
#include "formats/lam-zip.h"

LamScene *lam_amf_parse(GBytes *text, const LamJob *job, GError **error);

/* The entry that is named like an AMF file, or else the only one. */
LamScene *lam_amf_parse_zipped(LamZip *zip, const LamJob *job, GError **error);
