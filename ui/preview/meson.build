ui_sources += files(
  'lam-job-player.c',
  'lam-layer-slider.c',
  'lam-legend-rows.c',
  'lam-legend.c',
  'lam-listing-view.c',
  'lam-playhead.c',
  'lam-preview-page.c',
  'lam-print-stops.c',
  'lam-stepper.c',
  'lam-stop-menu.c',
  'lam-weld-overlay.c',
  'lam-weld-sheet.c',
)
