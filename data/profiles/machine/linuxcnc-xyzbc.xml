<?xml version="1.0" encoding="UTF-8"?>
<lamina-profile format="1" kind="machine" id="linuxcnc-xyzbc" name="LinuxCNC 5-axis mill (XYZBC)">
  <setting key="process">mill</setting>
  <setting key="firmware">linuxcnc</setting>
  <setting key="bed_width">400</setting>
  <setting key="bed_depth">400</setting>
  <setting key="max_height">300</setting>
</lamina-profile>
