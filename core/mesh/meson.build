core_sources += files(
  'lam-mesh-builder.c',
  'lam-mesh.c',
  'lam-section.c',
  'lam-stitch.c',
)
