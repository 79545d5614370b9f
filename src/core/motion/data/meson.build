core_sources += files(
  'boundary-data.c',
  'folder.c',
  'lattice.c',
  'planar.c',
  'plane.c',
  'sampling.c',
  'scatter.c',
  'time-blend.c',
)
