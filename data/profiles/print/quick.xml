<?xml version="1.0" encoding="UTF-8"?>
<lamina-profile format="1" kind="print" id="quick" name="Quick">
  <source>Standard, with thicker layers wherever they leave no deeper steps, and wider lines where none show.</source>
  <setting key="layer_height">0.2</setting>
  <setting key="first_layer_height">0.2</setting>
  <setting key="wall_count">2</setting>
  <setting key="top_layers">3</setting>
  <setting key="bottom_layers">2</setting>
  <setting key="top_thickness">0.8</setting>
  <setting key="bottom_thickness">0.5</setting>
  <setting key="infill_line_width">175%</setting>
  <setting key="solid_line_width">175%</setting>
  <setting key="top_line_width">112.5%</setting>
  <setting key="shortest_gap_fill">1</setting>
  <setting key="adaptive_layers">true</setting>
  <setting key="surface_error">0</setting>
  <setting key="thickest_layer">80%</setting>
  <setting key="infill_density">15</setting>
  <setting key="infill_every_layers">2</setting>
</lamina-profile>
