<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/app/lamina/Lamina/carve">
    <file>carve.css</file>
    <file>lam-carve-controls.ui</file>
    <file>lam-carve-legend.ui</file>
    <file>lam-carve-page.ui</file>
    <file>lam-cutter-window.ui</file>
  </gresource>
  <gresource prefix="/app/lamina/Lamina">
    <file>shaders/decal.glsl</file>
    <file>shaders/dot.glsl</file>
    <file>shaders/hatching.glsl</file>
  </gresource>
</gresources>
