core_sources += files(
  'cells.c',
  'pending.c',
  'vtu-write.c',
)
