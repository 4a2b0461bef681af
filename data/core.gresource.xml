<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/app/lamina/Lamina">
    <file>profiles/machine/ender3.xml</file>
    <file>profiles/machine/generic-klipper.xml</file>
    <file>profiles/machine/generic-marlin.xml</file>
    <file>profiles/machine/generic-reprap.xml</file>
    <file>profiles/machine/grbl-3axis.xml</file>
    <file>profiles/machine/hybrid-gantry.xml</file>
    <file>profiles/machine/linuxcnc-weld.xml</file>
    <file>profiles/machine/linuxcnc-xyzbc.xml</file>
    <file>profiles/machine/prusa-mini.xml</file>
    <file>profiles/machine/prusa-mk3s.xml</file>
    <file>profiles/machine/prusa-mk4.xml</file>
    <file>profiles/machine/snapmaker-a350-cnc.xml</file>
    <file>profiles/machine/snapmaker-a350.xml</file>
    <file>profiles/machine/voron-350.xml</file>
    <file>profiles/material/abs.xml</file>
    <file>profiles/material/petg.xml</file>
    <file>profiles/material/pla.xml</file>
    <file>profiles/print/draft.xml</file>
    <file>profiles/print/fine.xml</file>
    <file>profiles/print/standard.xml</file>
  </gresource>
</gresources>
