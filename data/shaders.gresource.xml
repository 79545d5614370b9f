<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/io/github/warpbench/Warpbench">
    <file>shaders/surface.frag</file>
    <file>shaders/surface.vert</file>
  </gresource>
</gresources>
