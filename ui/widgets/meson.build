ui_sources += files(
  'lam-charts.c',
  'lam-setting-row.c',
  'lam-settings-list.c',
  'lam-widgets.c',
)
