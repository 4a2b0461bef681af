core_sources += files(
  'lam-carving.c',
  'lam-part-cut.c',
  'lam-part-volumes.c',
  'lam-part.c',
  'lam-project-filaments.c',
  'lam-project-machine.c',
  'lam-project.c',
  'lam-volume.c',
)
