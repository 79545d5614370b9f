core_sources += files(
  'stl-write.c',
)
