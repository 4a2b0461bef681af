ui_sources += files(
  'lam-edit-actions.c',
  'lam-export-actions.c',
  'lam-import-actions.c',
  'lam-lab-actions.c',
  'lam-view-actions.c',
  'lam-window.c',
)
