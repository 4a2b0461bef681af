<?xml version="1.0" encoding="UTF-8"?>
<lamina-profile format="1" kind="machine" id="linuxcnc-weld" name="LinuxCNC welder">
  <setting key="process">weld</setting>
  <setting key="firmware">linuxcnc</setting>
  <setting key="bed_width">600</setting>
  <setting key="bed_depth">600</setting>
  <setting key="max_height">400</setting>
</lamina-profile>
