/* 3MF: the core specification, the production extension, and the volume types of other slicers. */
#pragma once

#include "formats/lam-scene.h"
#include "formats/lam-zip.h"

#define LAM_3MF_ROOT "3D/3dmodel.model"
#define LAM_3MF_NAMESPACE "http://schemas.microsoft.com/3dmanufacturing/core/2015/02"
#define LAM_3MF_START_PART "http://schemas.microsoft.com/3dmanufacturing/2013/01/3dmodel"

gboolean lam_3mf_detect(const LamZip *zip);

/* In millimetres. The objects of the root model have "" as their file. */
LamScene *lam_3mf_parse(LamZip *zip, const LamJob *job, GError **error);
