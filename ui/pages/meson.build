ui_sources += files(
  'lam-arrange-page.c',
  'lam-footprints.c',
  'lam-legend.c',
  'lam-move-tool.c',
  'lam-preview-page.c',
)
