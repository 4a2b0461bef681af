ui_sources += files('lam-carve-page.c')
