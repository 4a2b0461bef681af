# These need no display, and also run under the sanitizers.
foreach name, source : {
  'logic': 'document',
  'edits': 'edits',
  'scene': 'scene',
  'handles': 'handles',
  'selection': 'selection',
  'parts': 'parts',
  'preview': 'preview',
}
  test('window-' + name,
    executable('test-window-' + name, 'test-@0@.c'.format(source),
      dependencies: [test_support_dep, ui_dep],
    ),
    env: test_environment,
    protocol: 'tap',
    suite: ['window', 'window-logic'],
    timeout: 120,
  )
endforeach

# The window in the test's own process, where its widgets can be read.
widget_support_dep = declare_dependency(
  link_with: static_library('test-widget-support', 'lam-test-widgets.c', 'lam-random-edits.c',
    dependencies: [test_support_dep, ui_dep.partial_dependency(compile_args: true, includes: true)],
  ),
  dependencies: [test_support_dep, ui_dep],
)
widget_tests = executable('test-window-widgets',
  'test-widgets-frame.c', 'test-widgets-manual.c', 'test-widgets-search.c', 'test-widgets-wording.c',
  'test-widgets-handles.c', 'lam-random-input.c',
  'test-widgets-part-tools.c',
  'test-widgets.c', 'test-widgets-access.c', 'test-widgets-files.c', 'test-widgets-live.c',
  'test-widgets-tools.c', 'test-widgets-input.c', 'test-widgets-filaments.c', 'lam-test-input.c',
  'test-widgets-parts.c',
  'test-widgets-preview.c',
  'test-widgets-setup.c', '../profiles/lam-test-presets.c',
  dependencies: widget_support_dep,
)
drag_source = executable('drag-source', 'drag-source.c', dependencies: ui_dependencies)
# OpenGL is slow in software, so only the cases that draw have it.
foreach name, selector : {'widgets': '--skip-prefix', 'drawing': '--run-prefix'}
  test('window-' + name, find_program('on-desktop'),
    args: [widget_tests, selector, '/drawing'],
    env: test_environment + {
      'GDK_DEBUG': name == 'drawing' ? 'gl-gles' : 'gl-disable',
      'GSETTINGS_SCHEMA_DIR': meson.project_build_root() / 'data' / 'schemas',
      'GSK_RENDERER': 'cairo',
    },
    depends: [compiled_schemas, catalogues, drag_source],
    protocol: 'tap',
    suite: 'window',
    timeout: 300,
  )
endforeach

executable('time-window', 'time-window.c', 'lam-test-input.c', compiled_schemas,
  dependencies: widget_support_dep,
)
executable('random-input', 'random-input.c', 'lam-random-input.c', 'lam-test-input.c',
  compiled_schemas,
  dependencies: widget_support_dep,
)
executable('time-cancel', 'time-cancel.c', dependencies: core_dep)


# Programs that drive the real window, each on a desktop of its own, as name: sources.
window_tests = {'window': files('test-window.c'), 'window-restart': files('test-restart.c')}

foreach name, sources : window_tests
  test(name, find_program('on-desktop'),
    args: executable('test-' + name, sources, 'lam-test-window.c', dependencies: test_support_dep),
    env: test_environment + {'LAMINA': lamina.full_path(), 'DRAG_SOURCE': drag_source.full_path()},
    depends: [lamina, drag_source],
    protocol: 'tap',
    suite: 'window',
    timeout: 600,
  )
endforeach
