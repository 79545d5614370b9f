<?xml version="1.0" encoding="UTF-8"?>
<schemalist>
  <schema id="io.github.warpbench.Warpbench" path="/io/github/warpbench/Warpbench/">
    <key name="window-size" type="(ii)">
      <default>(0, 0)</default>
      <summary>The window's width and height</summary>
      <description>As it was last closed. Zero leaves the size to the program.</description>
    </key>
    <key name="window-maximized" type="b">
      <default>false</default>
      <summary>Whether the window is maximised</summary>
    </key>
  </schema>
</schemalist>
