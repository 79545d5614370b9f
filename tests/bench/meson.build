executable('time-topogrid', 'time-topogrid.c', dependencies: support)
