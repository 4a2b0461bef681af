#include "panes/lam-head-drawing.h"

#include "viewport/lam-palette.h"
#include "widgets/lam-widgets.h"

#include <glib/gi18n.h>

/* Anything longer, as a beam or a cable is, runs off the drawing. In mm. */
static const double FARTHEST_FRAMED = 110;

static LamBox2 seen(const LamHeadPiece *piece, LamHeadView view) {
  LamBox2 box = lam_head_piece_box(piece);
  if (view == LAM_HEAD_FROM_FRONT)
    return (LamBox2){{box.min.x, piece->above}, {box.max.x, LAM_BEAM_REACH}};
  if (view == LAM_HEAD_FROM_RIGHT)
    return (LamBox2){{box.min.y, piece->above}, {box.max.y, LAM_BEAM_REACH}};
  return box;
}

static double framed(double mm) {
  return fabs(mm) > FARTHEST_FRAMED ? 0 : mm;
}

void lam_draw_head(GtkWidget *widget, cairo_t *cr, const LamHead *head, LamHeadView view,
                   guint emphasised) {
  double width = gtk_widget_get_width(widget), height = gtk_widget_get_height(widget);
  LamBox2 frame = {{-10, 0}, {10, 10}};
  for (guint i = 0; i < head->count; i++) {
    LamBox2 box = seen(&head->pieces[i], view);
    lam_box2_add(&frame, (LamVec2){framed(box.min.x), framed(box.min.y)});
    lam_box2_add(&frame, (LamVec2){framed(box.max.x), framed(box.max.y)});
  }
  LamVec2 size = lam_box2_size(lam_box2_grow(frame, 6)), centre = lam_box2_centre(frame);
  double scale = MIN((width - 40) / size.x, (height - 36) / size.y);
  LamVec2 tip = {round(width / 2 - centre.x * scale) + 0.5,
                 round(height / 2 + centre.y * scale) + 0.5};

  for (guint i = 0; i < head->count; i++) {
    LamBox2 box = seen(&head->pieces[i], view);
    double left = MAX(tip.x + box.min.x * scale, -4),
           right = MIN(tip.x + box.max.x * scale, width + 4);
    double top = MAX(tip.y - box.max.y * scale, -4),
           bottom = MIN(tip.y - box.min.y * scale, height + 4);
    GdkRGBA fill = lam_piece_colour(i, i == emphasised ? 0.45 : 0.13),
            edge = lam_piece_colour(i, 1);
    cairo_rectangle(cr, left, top, right - left, bottom - top);
    gdk_cairo_set_source_rgba(cr, &fill);
    cairo_fill_preserve(cr);
    gdk_cairo_set_source_rgba(cr, &edge);
    cairo_set_line_width(cr, i == emphasised ? 2.5 : 1);
    cairo_stroke(cr);
  }

  lam_set_source_ink(cr, 0.3);
  cairo_rectangle(cr, 0, tip.y - 0.5, width, 1);
  cairo_rectangle(cr, tip.x - 0.5, 0, 1, height);
  cairo_fill(cr);
  lam_set_source_ink(cr, 0.85);
  cairo_arc(cr, tip.x, tip.y, 3, 0, 2 * G_PI);
  cairo_rectangle(cr, width - 10 - 10 * scale, height - 10, 10 * scale, 2);
  cairo_fill(cr);
  const char *const titles[] = {_("From above"), _("From the front"), _("From the right")};
  lam_draw_text(widget, cr, titles[view], 10, height - 11, 0);
  lam_draw_text(widget, cr, _("10 mm"), width - 16 - 10 * scale, height - 11, 1);
  lam_draw_text(widget, cr, view == LAM_HEAD_FROM_RIGHT ? _("+Y back") : _("+X right"), width - 8,
                tip.y - 10, 1);
  if (view == LAM_HEAD_FROM_ABOVE)
    lam_draw_text(widget, cr, _("+Y back"), tip.x + 5, 11, 0);
}
