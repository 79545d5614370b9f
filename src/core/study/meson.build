core_sources += files(
  'compare.c',
  'robustness.c',
  'search-space.c',
  'study.c',
  'suitability.c',
  'sweep.c',
  'trial.c',
  'tune.c',
)
