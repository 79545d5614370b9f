ui_resource = gnome.compile_resources(
  'ui-resource',
  'ui.gresource.xml',
  source_dir: '../data/icons',
  c_name: 'wb_ui',
  extra_args: '--manual-register',
)
