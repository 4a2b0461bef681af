<?xml version="1.0" encoding="UTF-8"?>
<!-- A profile of format 1, which every release must read. Never change this file. -->
<lamina-profile format="1" kind="machine" id="crossed-rods" name="Crossed &#38; rods">
  <source>Made up for a test.</source>
  <setting key="firmware">klipper</setting>
  <setting key="bed_width">223.5</setting>
  <setting key="start_script">G28
M117 a &#60; b</setting>
  <head>
    <box name="nozzle" above="0" x-min="-4" x-max="5" y-min="-6" y-max="7"/>
    <beam-x name="X rod" above="50" y-min="-3" y-max="8"/>
    <beam-y name="Y rod" above="55.5" x-min="-9" x-max="2"/>
  </head>
</lamina-profile>
