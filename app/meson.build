subdir('cli')

locale_dir = get_option('prefix') / get_option('localedir')
relocatable = get_option('bindir') == 'bin' and not get_option('localedir').startswith('/')
locale_library = static_library('lamina-locale', 'lam-locale.c',
  c_args: [
    '-DLAM_LOCALE_DIR="@0@"'.format(locale_dir),
    '-DLAM_LOCALE_DIR_FROM_BIN="@0@"'.format(relocatable ? '..' / get_option('localedir') : locale_dir),
  ],
  dependencies: dependency('glib-2.0', include_type: 'system'),
)

lamina_cli = executable('lamina-cli', cli_sources,
  include_directories: include_directories('.'),
  dependencies: [core_dep, dependency('json-glib-1.0', include_type: 'system')],
  link_with: locale_library,
  install: true,
)

if get_option('window')
  lamina = executable('lamina', 'main.c', compiled_schemas,
    dependencies: ui_dep,
    link_with: locale_library,
    install: true,
  )
endif
