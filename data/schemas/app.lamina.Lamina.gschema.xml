<?xml version="1.0" encoding="UTF-8"?>
<schemalist gettext-domain="lamina">
  <schema id="app.lamina.Lamina" path="/app/lamina/Lamina/">
    <key name="window-size" type="(ii)">
      <default>(1280, 800)</default>
      <summary>Width and height of the window when it is not maximized</summary>
    </key>
    <key name="window-maximized" type="b">
      <default>false</default>
      <summary>Whether the window is maximized</summary>
    </key>
    <key name="show-parts" type="b">
      <default>true</default>
      <summary>Whether the list of parts is shown where there is room for it</summary>
    </key>
    <key name="show-settings" type="b">
      <default>true</default>
      <summary>Whether the settings are shown where there is room for them</summary>
    </key>
    <key name="parts-width" type="i">
      <range min="0" max="900"/>
      <default>240</default>
      <summary>Width of the list of parts</summary>
    </key>
    <key name="settings-width" type="i">
      <range min="0" max="900"/>
      <default>340</default>
      <summary>Width of the settings</summary>
    </key>
    <key name="orthographic" type="b">
      <default>false</default>
      <summary>Whether the 3D views are without perspective</summary>
    </key>
    <key name="machine" type="s">
      <default>''</default>
      <summary>Id of the machine that the window starts with</summary>
    </key>
    <key name="asked-for-machine" type="b">
      <default>false</default>
      <summary>Whether the first start has asked for a machine. It asks again until one is chosen</summary>
    </key>
    <key name="material" type="s">
      <default>''</default>
      <summary>Id of the material that the window starts with</summary>
    </key>
    <key name="quality" type="s">
      <default>''</default>
      <summary>Id of the quality preset that the window starts with</summary>
    </key>
    <key name="recent-projects" type="as">
      <default>[]</default>
      <summary>URIs of the projects that were opened or saved, newest first</summary>
    </key>
  <key name="accepted-machines" type="as">
      <default>[]</default>
      <summary>Checksums of the machines in projects that the user has saved or agreed to, newest first</summary>
    </key>
  </schema>
</schemalist>
