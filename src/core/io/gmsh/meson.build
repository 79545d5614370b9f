core_sources += files(
  'build.c',
  'listing.c',
  'read-fields.c',
  'read-groups.c',
  'read-mesh.c',
  'read.c',
  'scan.c',
  'tags.c',
  'write.c',
)
