core_sources += files(
  'box.c',
  'geometry.c',
  'mesh.c',
  'points.c',
  'shape.c',
  'ties.c',
  'topology.c',
  'wall-distance.c',
)
