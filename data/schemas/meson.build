schema = files(app_id + '.gschema.xml')

# For a window that runs from the build folder.
compiled_schemas = gnome.compile_schemas(depend_files: schema)

install_data(schema, install_dir: get_option('datadir') / 'glib-2.0' / 'schemas')
gnome.post_install(glib_compile_schemas: true)
