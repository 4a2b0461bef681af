ui_sources += files(
  'lam-arrange-page.c',
  'lam-figures.c',
  'lam-footprints.c',
  'lam-lay-tool.c',
  'lam-legend.c',
  'lam-move-tool.c',
  'lam-orient-popover.c',
  'lam-playhead.c',
  'lam-preview-page.c',
  'lam-weld-overlay.c',
  'lam-weld-sheet.c',
)
