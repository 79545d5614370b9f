core_sources += files(
  'collated.c',
  'layout.c',
  'read-conditions.c',
  'read-parts.c',
  'write-parts.c',
  'write-stores.c',
)
