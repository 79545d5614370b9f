subdir('foam')
subdir('vtk')
subdir('gmsh')
subdir('terrain')
