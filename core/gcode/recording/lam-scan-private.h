/* What the pass over the text gathers, for the two steps that judge it. */
#pragma once

#include "gcode/recording/lam-change-marks.h"
#include "gcode/recording/lam-scan.h"

/* A line that the start or end script may hold, but not the print between them. */
typedef enum {
  LAM_REMARK_TIMED, /* left out */
  LAM_REMARK_TOOL,
  LAM_REMARK_PAUSE,
  LAM_REMARK_UNKNOWN,
  LAM_REMARK_CALL, /* as unknown, but nothing shows that it moves or heats */
  LAM_REMARK_CUSTOM,
} LamRemarkKind;

typedef struct {
  LamRemarkKind kind;
  guint line;
  LamSpan code;
  guint move; /* the next */
} LamRemark;

/* The modes after a line that changed them. */
typedef struct {
  guint line;
  guint32 modes;
} LamModeChange;

typedef struct {
  LamRecording *recording;
  LamLines lines;
  LamGcodeLine line;
  LamGcodeState state;
  GHashTable *labels, *known_modes;
  LamModes modes;
  guint32 modes_index;
  GArray *remarks, *changes;
  guint first_layer_line; /* the slicer's mark, or 0 */
  gboolean custom, tower; /* what the last type tag names */
  gboolean by_mesh;       /* Cura's labels, which a layer's end closes */
  guint skipping;         /* the depth in Bambu's conditions */
  gboolean wiping;        /* nothing but a wipe has followed the last extrusion */
  guint askew_line;       /* the first extrusion after inches or a shifted origin */
  LamChangeMarks marks;
  guint tower_line;     /* the first of a tower or of a change */
  gboolean after_tower; /* either has come since the last run */
  gboolean has_tower;
} LamScan;

/* The start script ends at the first layer's mark, or after the last line before the first
 * extrusion that the print itself could not hold. */
void lam_scan_find_start(const LamScan *scan);

/* Refuses the recording for what it holds between its scripts, or adds to @notes. */
void lam_scan_judge_remarks(const LamScan *scan, GPtrArray *notes);
