executable('time-data', 'time-data.c', dependencies: support)
executable('time-preview', 'time-preview.c', dependencies: support)
executable('time-topogrid', 'time-topogrid.c', dependencies: support)
executable('time-window', 'time-window.c', dependencies: driver)
if has_cluster
  executable('time-multigrid', 'time-multigrid.c', dependencies: cluster)
endif
