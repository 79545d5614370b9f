version_script = meson.current_source_dir() / 'warpbench.map'
api_library = shared_library(
  'warpbench',
  'deformer.c',
  link_whole: core_library,
  include_directories: '../core',
  dependencies: [gio, openmp, maths],
  # Never unloaded, as GLib and GDAL keep pointers into it.
  link_args: ['-Wl,--version-script=' + version_script, '-Wl,-z,nodelete'],
  link_depends: version_script,
  version: meson.project_version(),
  soversion: 0,
  install: true,
)

api = declare_dependency(link_with: api_library, include_directories: '.')

install_headers('warpbench.h')

# By its flags, so that users do not need the development files of what the core links.
import('pkgconfig').generate(
  name: 'warpbench',
  description: 'Deforms volume meshes to fit terrain or moving walls',
  libraries: ['-L${libdir}', '-lwarpbench'],
)
