#include "program/lam-gcode-labels.h"

#include "base/lam-number.h"
#include "base/lam-text.h"

static char *span_text(LamSpan span) {
  g_autofree char *raw = g_strndup(span.text, span.length);
  return lam_text_one_line(raw);
}

static guint16 find_part(LamProgram *program, GHashTable *labels, LamSpan span) {
  g_autofree char *label = span_text(span);
  gpointer found = NULL;
  if (g_hash_table_lookup_extended(labels, label, NULL, &found))
    return (guint16)GPOINTER_TO_UINT(found);
  if (program->parts->len == LAM_NO_PART)
    return LAM_NO_PART;
  guint part = lam_program_add_part(program, label, NULL);
  g_hash_table_insert(labels, g_steal_pointer(&label), GUINT_TO_POINTER(part));
  return (guint16)part;
}

static void rename_part(LamProgram *program, guint part, LamSpan name) {
  if (part == LAM_NO_PART)
    return;
  LamProgramPart *named = &g_array_index(program->parts, LamProgramPart, part);
  g_free(named->name);
  named->name = span_text(name);
}

static void read_size(LamSpan span, guint16 *microns) {
  g_autofree char *text = g_strndup(span.text, span.length);
  double mm = 0;
  if (lam_parse_number(text, &mm) && mm > 0 && mm < 60)
    *microns = (guint16)lam_microns(mm);
}

static LamFeature find_feature(LamSpan span) {
  for (LamFeature feature = LAM_FEATURE_OUTER_WALL; feature < LAM_FEATURE_OTHER; feature++) {
    LamSpan rest = span;
    if (lam_span_skip(&rest, lam_feature_tag(feature)) && rest.length == 0)
      return feature;
  }
  return LAM_FEATURE_OTHER;
}

static void read_comment(LamProgram *program, GHashTable *labels, LamSpan text, LamMove *style) {
  if (lam_span_skip(&text, "TYPE:"))
    style->feature = (guint8)find_feature(text);
  else if (lam_span_skip(&text, "WIDTH:"))
    read_size(text, &style->width);
  else if (lam_span_skip(&text, "HEIGHT:"))
    read_size(text, &style->height);
  else if (lam_span_skip(&text, "stop printing object") || lam_span_skip(&text, "MESH:NONMESH"))
    style->part = LAM_NO_PART;
  else if (lam_span_skip(&text, "printing object ") || lam_span_skip(&text, "MESH:"))
    style->part = find_part(program, labels, text);
  else if (lam_span_skip(&text, "part: "))
    rename_part(program, style->part, text);
}

gboolean lam_gcode_read_label(LamProgram *program, GHashTable *labels, const LamGcodeLine *line,
                              LamMove *style) {
  LamSpan code = line->code;
  if (code.length == 0) {
    read_comment(program, labels, line->comment, style);
  } else if (lam_span_skip(&code, "M486 A")) {
    rename_part(program, style->part, code);
  } else if (line->letter == 'M' && line->number == 486 && lam_gcode_line_has(line, 'S')) {
    double index = lam_gcode_line_get(line, 'S', -1);
    LamNumberText label = lam_number(index, 0);
    style->part = index < 0 ? LAM_NO_PART
                            : find_part(program, labels, (LamSpan){label.text, strlen(label.text)});
  } else if (lam_span_skip(&code, "EXCLUDE_OBJECT_START")) {
    lam_span_skip(&code, "NAME=");
    style->part = find_part(program, labels, code);
  } else if (lam_span_skip(&code, "EXCLUDE_OBJECT_END")) {
    style->part = LAM_NO_PART;
  } else {
    return FALSE;
  }
  return TRUE;
}
