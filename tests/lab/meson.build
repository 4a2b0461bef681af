lab_test = executable('test-lab-window', 'test-lab-window.c',
  dependencies: [ui_dep, test_support_dep],
)
xvfb_run = find_program('xvfb-run', required: false, disabler: true)
dbus_run_session = find_program('dbus-run-session', required: false, disabler: true)

test('lab-window', xvfb_run,
  args: ['-a', '-s', '-screen 0 1400x1000x24 -nolisten tcp', dbus_run_session.full_path(), '--', lab_test],
  env: test_environment + {
    'GDK_BACKEND': 'x11',
    'GSETTINGS_BACKEND': 'memory',
    'GSK_RENDERER': 'cairo',
    'GTK_A11Y': 'none',
    'ADW_DISABLE_PORTAL': '1',
    'GIO_USE_VFS': 'local',
  },
  is_parallel: false,
  suite: 'window',
  timeout: 120,
)
