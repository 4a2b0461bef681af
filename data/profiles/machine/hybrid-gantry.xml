<?xml version="1.0" encoding="UTF-8"?>
<lamina-profile format="1" kind="machine" id="hybrid-gantry" name="Hybrid gantry">
  <source>Travels, the tip's offsets and the spindle's top speed: Tseng's thesis on hybrid printing (2017), section 5.2.1. Everything else is assumed: LinuxCNC with trivial kinematics, the extruder on A, heaters and fan on analog outputs 0 to 2, “temperature reached” on digital inputs 0 and 1, digital output 0 handing Z from the nozzle's slide to the spindle's, the pivot 200 mm right of the nozzle, rotary ranges, speeds, the skin allowance, the print head, the holder and the spindle. Not tried on a machine.</source>
  <setting key="process">hybrid</setting>
  <setting key="firmware">linuxcnc</setting>
  <setting key="bed_width">1500</setting>
  <setting key="bed_depth">1800</setting>
  <setting key="max_height">360</setting>
  <setting key="max_speed_xy">200</setting>
  <setting key="max_speed_z">30</setting>
  <setting key="max_accel_xy">1000</setting>
  <setting key="max_accel_z">300</setting>
  <setting key="start_script">
M65 P0
G91
G28 Z0
G28 X0 Y0 ; a bare G28 would move the extruder too
G90
G1 Z5 F600
</setting>
  <setting key="end_script"></setting>
  <setting key="pause_script">M0</setting>
  <setting key="skin_allowance">0.05</setting>
  <setting key="mill_axes">xyzbc-head</setting>
  <setting key="tip_offset_x">0</setting>
  <setting key="tip_offset_y">100</setting>
  <setting key="tip_offset_z">120</setting>
  <setting key="pivot_offset_x">200</setting>
  <setting key="b_min">-110</setting>
  <setting key="b_max">110</setting>
  <setting key="c_min">-360</setting>
  <setting key="c_max">360</setting>
  <setting key="max_spindle_speed">12000</setting>
  <setting key="holder_diameter">12</setting>
  <setting key="holder_length">40</setting>
  <setting key="spindle_diameter">40</setting>
  <setting key="carve_start_script">M64 P0</setting>
  <setting key="carve_end_script"></setting>
  <head>
    <box name="nozzle" above="0" x-min="-5" x-max="5" y-min="-5" y-max="5"/>
    <box name="shroud" above="3" x-min="-30" x-max="30" y-min="-30" y-max="30"/>
    <box name="slide" above="60" x-min="-60" x-max="60" y-min="-60" y-max="60"/>
  </head>
</lamina-profile>
