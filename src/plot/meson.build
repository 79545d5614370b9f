plot_library = static_library(
  'warpbench-plot',
  files(
    'axis.c',
    'chart.c',
    'draw.c',
    'quality-charts.c',
    'save.c',
  ),
  dependencies: [core, pangocairo],
)

plot = declare_dependency(
  link_with: plot_library,
  include_directories: '..',
  dependencies: [core, pangocairo],
)
