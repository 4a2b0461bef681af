ui_sources += files(
  'lam-autosave.c',
  'lam-editor.c',
  'lam-edits.c',
  'lam-example.c',
  'lam-import.c',
  'lam-planning.c',
  'lam-preferences.c',
  'lam-presets.c',
  'lam-shape-edits.c',
  'lam-worker.c',
)
