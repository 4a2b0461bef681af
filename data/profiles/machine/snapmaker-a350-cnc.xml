<?xml version="1.0" encoding="UTF-8"?>
<lamina-profile format="1" kind="machine" id="snapmaker-a350-cnc" name="Snapmaker A350 (carving)">
  <source>For the 50 W CNC module. The spindle's command and the motion limits are from Snapmaker's controller firmware, and the bed is that of the printing profile. Assumed: the height, the spindle's top speed, and the sizes of the collet and of the module, which is taken as a cylinder. Not tried on a machine.</source>
  <setting key="process">mill</setting>
  <setting key="firmware">snapmaker-cnc</setting>
  <setting key="bed_width">320</setting>
  <setting key="bed_depth">350</setting>
  <setting key="max_height">240</setting>
  <setting key="max_speed_xy">50</setting>
  <setting key="max_speed_z">20</setting>
  <setting key="max_accel_xy">1000</setting>
  <setting key="max_accel_z">100</setting>
  <setting key="mill_axes">xyz</setting>
  <setting key="max_spindle_speed">12000</setting>
  <setting key="holder_diameter">19</setting>
  <setting key="holder_length">20</setting>
  <setting key="spindle_diameter">110</setting>
</lamina-profile>
