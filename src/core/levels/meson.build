core_sources += files(
  'adapt.c',
  'balance.c',
  'flat.c',
  'levelled.c',
  'merge.c',
  'rebuild.c',
  'split.c',
  'transfer.c',
)
