core_sources += files(
  'columns.c',
  'dem.c',
  'ground.c',
  'raster-open.c',
  'raster-read.c',
  'volcano.c',
)
