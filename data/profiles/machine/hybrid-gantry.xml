<?xml version="1.0" encoding="UTF-8"?>
<lamina-profile format="1" kind="machine" id="hybrid-gantry" name="Hybrid gantry">
  <setting key="process">hybrid</setting>
  <setting key="firmware">linuxcnc</setting>
  <setting key="bed_width">1500</setting>
  <setting key="bed_depth">1800</setting>
  <setting key="max_height">360</setting>
</lamina-profile>
