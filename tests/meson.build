subdir('support')

test_environment = {
  'G_TEST_SRCDIR': meson.current_source_dir(),
  'G_TEST_BUILDDIR': meson.current_build_dir(),
  'G_DEBUG': 'gc-friendly,fatal-warnings',
  'LAMINA_CLI': lamina_cli.full_path(),
  'LC_ALL': 'C.UTF-8',
  'LSAN_OPTIONS': 'print_suppressions=0:suppressions=@0@/support/leaks.supp'.format(
    meson.current_source_dir()),
  # GCC 12's leak check crashes on the thread-local storage of a module that GIO has loaded.
  'ASAN_OPTIONS': 'intercept_tls_get_addr=0',
}

# Each folder adds programs that need no display, as name: sources.
core_tests = {}
subdir('base')
subdir('slice')
subdir('plate')
subdir('formats')
subdir('route')
subdir('carve')
subdir('weld')
subdir('resequence')
subdir('stream')
subdir('jobs')
subdir('profiles')
subdir('layout')
subdir('part-tools')

foreach name, sources : core_tests
  test(name, executable('test-' + name, sources, dependencies: test_support_dep),
    env: test_environment,
    depends: lamina_cli,
    protocol: 'tap',
    suite: 'core',
    timeout: 120,
  )
endforeach

if get_option('window')
  subdir('window')
  subdir('carve-window')
  subdir('weld-window')
  subdir('gcode-window')
  subdir('lab')
  subdir('packaging')
endif
