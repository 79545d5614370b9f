core_sources += files(
  'boundary-data.c',
  'folder.c',
  'lattice.c',
  'local-fit.c',
  'planar.c',
  'plane.c',
  'sampling.c',
  'scatter.c',
  'time-blend.c',
)
