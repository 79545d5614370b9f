core_sources += files(
  'gmsh.c',
)
