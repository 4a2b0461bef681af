core_sources += files(
  'lam-bead.c',
  'lam-fill-contours.c',
  'lam-fill-zigzag.c',
  'lam-medial.c',
  'lam-monotone.c',
  'lam-raster.c',
  'lam-stock.c',
  'lam-turns.c',
  'lam-voids.c',
  'lam-weave-join.c',
  'lam-weave.c',
  'lam-weld-layer.c',
)
