# po/update, not Meson's own targets, refreshes the catalogues.
catalogues = i18n.gettext('lamina')[0]
