examples_resource = gnome.compile_resources(
  'examples-resource',
  'examples.gresource.xml',
  c_name: 'wb_examples',
)

shaders_resource = gnome.compile_resources(
  'shaders-resource',
  'shaders.gresource.xml',
  c_name: 'wb_shaders',
)

application_id = 'io.github.warpbench.Warpbench'
datadir = get_option('datadir')
install_data(application_id + '.desktop', install_dir: datadir / 'applications')
install_data(application_id + '.metainfo.xml', install_dir: datadir / 'metainfo')
install_data(application_id + '.gschema.xml', install_dir: datadir / 'glib-2.0/schemas')
install_data('icons' / application_id + '.svg', install_dir: datadir / 'icons/hicolor/scalable/apps')
install_data(
  application_id + '.mime.xml',
  rename: application_id + '.xml',
  install_dir: datadir / 'mime/packages',
)

gnome.post_install(
  glib_compile_schemas: true,
  gtk_update_icon_cache: true,
  update_desktop_database: true,
  update_mime_database: true,
)
