<?xml version="1.0" encoding="UTF-8"?>
<lamina-profile format="1" kind="machine" id="grbl-3axis" name="GRBL 3-axis mill">
  <source>The dialect is Grbl 1.1's. Every figure is assumed, for a desktop router with a raised gantry and a 52 mm spindle on an ER8 collet extension: measure your own. Not tried on a machine.</source>
  <setting key="process">mill</setting>
  <setting key="firmware">grbl</setting>
  <setting key="bed_width">300</setting>
  <setting key="bed_depth">300</setting>
  <setting key="max_height">150</setting>
  <setting key="max_speed_xy">30</setting>
  <setting key="max_speed_z">10</setting>
  <setting key="max_accel_xy">200</setting>
  <setting key="max_accel_z">100</setting>
  <setting key="mill_axes">xyz</setting>
  <setting key="max_spindle_speed">12000</setting>
  <setting key="holder_diameter">12</setting>
  <setting key="holder_length">40</setting>
  <setting key="spindle_diameter">52</setting>
</lamina-profile>
