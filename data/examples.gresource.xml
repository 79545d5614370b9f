<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/io/github/warpbench/Warpbench">
    <file>examples/five-methods.warpbench</file>
    <file>examples/volcano.warpbench</file>
  </gresource>
</gresources>
