render_library = static_library(
  'warpbench-render',
  files(
    'camera.c',
    'colormap.c',
    'colouring.c',
    'extract.c',
    'probe.c',
    'program.c',
    'relief.c',
    'renderer.c',
    'scene-colours.c',
    'scene-frames.c',
    'scene.c',
    'shot.c',
    'surface.c',
    'sweep.c',
    'view.c',
  ),
  shaders_resource,
  dependencies: [core, epoxy, cglm],
)

render = declare_dependency(
  link_with: render_library,
  include_directories: '..',
  dependencies: [core, epoxy, cglm],
)
