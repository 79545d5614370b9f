core_sources = files(
  'base/error.c',
  'base/job.c',
  'base/memory.c',
  'base/number.c',
  'io/foam/dictionary.c',
  'io/foam/locate.c',
  'io/foam/macro.c',
  'io/foam/parse.c',
  'io/foam/read-mesh.c',
  'io/foam/stream.c',
  'io/foam/token.c',
  'io/foam/write-case.c',
  'io/foam/write-mesh.c',
  'io/format.c',
  'io/reader.c',
  'io/staging.c',
  'io/writer.c',
  'methods/method.c',
  'methods/topogrid.c',
  'motion/motion.c',
  'motion/terrain.c',
  'motion/transect.c',
  'numerics/blocks.c',
  'numerics/point-tree.c',
  'numerics/source-sum.c',
  'numerics/source-tree.c',
  'numerics/sum-kernel.c',
  'pipeline/pipeline.c',
  'pipeline/placement.c',
  'pipeline/project.c',
  'pipeline/result.c',
  'quality/coupling.c',
  'quality/jacobian.c',
  'quality/measure.c',
  'quality/quality.c',
  'quality/statistics.c',
  'quality/survey-cells.c',
  'quality/survey-faces.c',
  'settings/flags.c',
  'settings/keys.c',
  'settings/settings.c',
)

subdir('io/gmsh')
subdir('io/stl')
subdir('io/vtk')
subdir('mesh')
subdir('terrain')

core_library = static_library(
  'warpbench',
  core_sources,
  examples_resource,
  dependencies: [gio, gdal, zlib, expat, openmp, maths],
)

core = declare_dependency(
  link_with: core_library,
  include_directories: '.',
  dependencies: [gio, openmp, maths],
)
