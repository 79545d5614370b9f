app_library = static_library(
  'warpbench-app',
  files(
    'analyst.c',
    'annotations.c',
    'application.c',
    'cell-card.c',
    'chart-card.c',
    'chooser.c',
    'export-dialog.c',
    'file-row.c',
    'history.c',
    'key-row.c',
    'navigator.c',
    'opening.c',
    'preview.c',
    'quality-panel.c',
    'quality-table.c',
    'recent.c',
    'session.c',
    'sidebar.c',
    'status-pill.c',
    'view-binding.c',
    'view-pane.c',
    'viewport.c',
    'welcome.c',
    'widgets.c',
    'window-actions.c',
    'window-files.c',
    'window.c',
    'worker.c',
  ),
  ui_resource,
  dependencies: [render, plot, adwaita],
)

app = declare_dependency(
  link_with: app_library,
  include_directories: '..',
  dependencies: [render, plot, adwaita],
)

window = executable('warpbench', 'main.c', dependencies: app, install: true)
