core_sources += files(
  'body.c',
  'condition.c',
  'function.c',
  'moving-case.c',
  'script.c',
  'surface.c',
)
