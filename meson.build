project('lamina', 'c', 'cpp',
  version: '0.2.0',
  license: 'GPL-3.0-or-later',
  meson_version: '>= 1.0.0',
  default_options: ['c_std=c11', 'cpp_std=c++17', 'warning_level=2', 'buildtype=debugoptimized'],
)

gnome = import('gnome')
i18n = import('i18n')
cc = meson.get_compiler('c')
app_id = 'app.lamina.Lamina'
datadir = get_option('datadir')

add_project_arguments(
  '-D_GNU_SOURCE',
  '-DG_LOG_DOMAIN="Lamina"',
  '-DGETTEXT_PACKAGE="lamina"',
  '-DLAM_APP_ID="@0@"'.format(app_id),
  '-DLAM_VERSION="@0@"'.format(meson.project_version()),
  '-DGLIB_VERSION_MIN_REQUIRED=GLIB_VERSION_2_74',
  '-DGLIB_VERSION_MAX_ALLOWED=GLIB_VERSION_2_74',
  # Fused multiply-add would make toolpaths differ between processors.
  '-ffp-contract=off',
  '-fno-math-errno',
  language: ['c', 'cpp'],
)
add_project_arguments(cc.get_supported_arguments(
  '-Wconversion',
  '-Wformat=2',
  '-Wimplicit-fallthrough',
  '-Wmissing-prototypes',
  '-Wold-style-definition',
  '-Wpointer-arith',
  '-Wshadow',
  '-Wstrict-prototypes',
  '-Wundef',
  '-Wvla',
  '-Wwrite-strings',
  '-Werror=implicit-function-declaration',
  '-Werror=incompatible-pointer-types',
  '-Werror=int-conversion',
  # GLib's idiom: callbacks of fixed shape, tables ended by {NULL}, and guint beside int.
  '-Wno-unused-parameter',
  '-Wno-missing-field-initializers',
  '-Wno-sign-conversion',
), language: 'c')

subdir('po')
subdir('data')
subdir('core')
if get_option('window')
  subdir('ui')
endif
subdir('app')
if get_option('tests')
  subdir('tests')
endif
