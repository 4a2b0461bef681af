core_sources += files(
  'lam-model-file.c',
  'lam-stl.c',
)
