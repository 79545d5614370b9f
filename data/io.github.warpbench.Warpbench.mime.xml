<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-warpbench">
    <comment>Warpbench project</comment>
    <sub-class-of type="text/plain"/>
    <icon name="io.github.warpbench.Warpbench"/>
    <glob pattern="*.warpbench"/>
  </mime-type>
</mime-info>
