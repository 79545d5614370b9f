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
