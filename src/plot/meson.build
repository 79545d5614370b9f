plot_library = static_library(
  'warpbench-plot',
  files(
    'axis.c',
    'chart.c',
    'draw.c',
    'field-charts.c',
    'lesson-charts.c',
    'quality-charts.c',
    'ranking.c',
    'save.c',
    'study-charts.c',
    'typeset.c',
  ),
  dependencies: [core, pangocairo],
)

plot = declare_dependency(
  link_with: plot_library,
  include_directories: '..',
  dependencies: [core, pangocairo],
)
