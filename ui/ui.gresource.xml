<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/app/lamina/Lamina">
    <file>style.css</file>
    <file>viewport/lam-viewport.ui</file>
    <file>widgets/lam-script-field.ui</file>
    <file>widgets/lam-settings-list.ui</file>
    <file>shell/lam-manual-window.ui</file>
    <file>arrange/lam-arrange-page.ui</file>
    <file>arrange/lam-orient-popover.ui</file>
    <file>arrange/lam-part-menu.ui</file>
    <file>preview/lam-job-player.ui</file>
    <file>preview/lam-layer-slider.ui</file>
    <file>preview/lam-legend.ui</file>
    <file>arrange/tools/lam-modifier-window.ui</file>
    <file>preview/lam-preview-page.ui</file>
    <file>preview/lam-stepper.ui</file>
    <file>panes/lam-filament-row.ui</file>
    <file>panes/lam-filaments-pane.ui</file>
    <file>panes/lam-head-form.ui</file>
    <file>panes/lam-inspector.ui</file>
    <file>panes/lam-machine-editor.ui</file>
    <file>panes/lam-parts-pane.ui</file>
    <file>panes/lam-scripts-window.ui</file>
    <file>panes/lam-selection-pane.ui</file>
    <file>panes/lam-status-strip.ui</file>
    <file>panes/lam-volume-list.ui</file>
    <file>setup/lam-machine-chooser.ui</file>
    <file>setup/lam-preset-importer.ui</file>
    <file alias="gtk/help-overlay.ui">window/lam-shortcuts.ui</file>
    <file>window/lam-window.ui</file>
    <file alias="icons/scalable/actions/lam-arrange-symbolic.svg">icons/lam-arrange-symbolic.svg</file>
    <file alias="icons/scalable/actions/lam-carve-symbolic.svg">icons/lam-carve-symbolic.svg</file>
    <file alias="icons/scalable/actions/lam-cube-symbolic.svg">icons/lam-cube-symbolic.svg</file>
    <file alias="icons/scalable/actions/lam-measure-symbolic.svg">icons/lam-measure-symbolic.svg</file>
    <file alias="icons/scalable/actions/lam-paint-symbolic.svg">icons/lam-paint-symbolic.svg</file>
    <file alias="icons/scalable/actions/lam-shapes-symbolic.svg">icons/lam-shapes-symbolic.svg</file>
    <file alias="icons/scalable/actions/lam-sink-symbolic.svg">icons/lam-sink-symbolic.svg</file>
    <file alias="icons/scalable/actions/lam-cut-symbolic.svg">icons/lam-cut-symbolic.svg</file>
    <file alias="icons/scalable/actions/lam-layers-symbolic.svg">icons/lam-layers-symbolic.svg</file>
    <file alias="icons/scalable/actions/lam-lay-symbolic.svg">icons/lam-lay-symbolic.svg</file>
    <file alias="icons/scalable/actions/lam-move-symbolic.svg">icons/lam-move-symbolic.svg</file>
    <file alias="icons/scalable/actions/lam-scale-symbolic.svg">icons/lam-scale-symbolic.svg</file>
    <file alias="icons/scalable/actions/lam-turn-symbolic.svg">icons/lam-turn-symbolic.svg</file>
    <file alias="icons/scalable/actions/lam-save-symbolic.svg">icons/lam-save-symbolic.svg</file>
    <file alias="icons/scalable/apps/app.lamina.Lamina.svg">data/desktop/app.lamina.Lamina.svg</file>
    <file>shaders/bead.glsl</file>
    <file>shaders/bed.glsl</file>
    <file>shaders/common.glsl</file>
    <file>shaders/landmark.glsl</file>
    <file>shaders/sketch.glsl</file>
    <file>shaders/solid.glsl</file>
    <file>shaders/travel.glsl</file>
    <file>shaders/tint.glsl</file>
  </gresource>
</gresources>
