subdir('cli')

lamina_cli = executable('lamina-cli', cli_sources,
  include_directories: include_directories('.'),
  dependencies: [core_dep, dependency('json-glib-1.0', include_type: 'system')],
  install: true,
)

if get_option('window')
  lamina = executable('lamina', 'main.c', compiled_schemas, dependencies: ui_dep, install: true)
endif
