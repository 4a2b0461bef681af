core_dependencies += dependency('libarchive', include_type: 'system')
core_sources += files(
  'lam-3mf-config.c',
  'lam-3mf.c',
  'lam-amf.c',
  'lam-model-file.c',
  'lam-model.c',
  'lam-obj.c',
  'lam-scanner.c',
  'lam-scene.c',
  'lam-stl.c',
  'lam-xml-stream.c',
  'lam-zip.c',
)
