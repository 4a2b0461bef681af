core_sources += files(
  'lam-interior.c',
  'lam-island.c',
  'lam-layer-route.c',
  'lam-pen.c',
  'lam-sliced-part.c',
  'lam-slicer.c',
  'lam-zigzag.c',
)
