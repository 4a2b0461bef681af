<?xml version="1.0" encoding="UTF-8"?>
<lamina-profile format="1" kind="machine" id="linuxcnc-xyzbc" name="LinuxCNC 5-axis mill (XYZBC)">
  <source>LinuxCNC's xyzbc-trt kinematics in tool-tip mode with conventional-directions on; with that pin off, reverse B and C. The range of C is that of LinuxCNC's xyzac-trt simulation. Assumed: the travels, the range of B, speeds, the holder, the spindle, and a fixture that lifts the part 60 mm off the table. Not tried on a machine.</source>
  <setting key="process">mill</setting>
  <setting key="firmware">linuxcnc</setting>
  <setting key="bed_width">400</setting>
  <setting key="bed_depth">400</setting>
  <setting key="max_height">300</setting>
  <setting key="max_speed_xy">60</setting>
  <setting key="max_speed_z">40</setting>
  <setting key="max_accel_xy">500</setting>
  <setting key="max_accel_z">500</setting>
  <setting key="mill_axes">xyzbc-tip</setting>
  <setting key="b_min">-110</setting>
  <setting key="b_max">110</setting>
  <setting key="c_min">-36000</setting>
  <setting key="c_max">36000</setting>
  <setting key="max_rotary_speed">90</setting>
  <setting key="max_spindle_speed">24000</setting>
  <setting key="holder_diameter">12</setting>
  <setting key="holder_length">40</setting>
  <setting key="spindle_diameter">52</setting>
  <setting key="fixture_height">60</setting>
</lamina-profile>
