ui_sources += files(
  'lam-charts.c',
  'lam-figures.c',
  'lam-message.c',
  'lam-script-field.c',
  'lam-setting-row.c',
  'lam-setting-search.c',
  'lam-settings-list.c',
  'lam-sidebars.c',
  'lam-swap-list.c',
  'lam-widgets.c',
)
