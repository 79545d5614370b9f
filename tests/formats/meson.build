subdir('foam')
subdir('gmsh')
subdir('terrain')
