<?xml version="1.0" encoding="UTF-8"?>
<lamina-profile format="1" kind="machine" id="grbl-3axis" name="GRBL 3-axis mill">
  <setting key="process">mill</setting>
  <setting key="firmware">grbl</setting>
  <setting key="bed_width">300</setting>
  <setting key="bed_depth">180</setting>
  <setting key="max_height">80</setting>
</lamina-profile>
