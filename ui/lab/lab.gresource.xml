<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/app/lamina/Lamina/lab">
    <file>lam-lab-settings.ui</file>
    <file>lam-lab-view.ui</file>
    <file>lam-lab-window.ui</file>
  </gresource>
</gresources>
