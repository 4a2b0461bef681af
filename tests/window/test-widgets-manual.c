/* The manual in the window. */

#include "test-widgets.h"

#include "lam-test-input.h"
#include "shell/lam-manual-view.h"

static void check_block(const GPtrArray *pages, guint index, const LamTextBlock *block) {
  const LamManualPage *page = pages->pdata[index];
  for (guint i = 0; i < block->links->len; i++) {
    const char *link = block->links->pdata[i];
    if (!g_uri_peek_scheme(link) &&
        !lam_manual_follow(pages, link, &(LamManualPlace){.page = index})) {
      g_test_message("%s links to %s", page->name, link);
      g_test_fail();
    }
  }
  if (block->kind == LAM_BLOCK_PICTURE) {
    g_autofree char *path = g_build_filename(page->folder, block->target, NULL);
    g_assert_nonnull(gdk_pixbuf_get_file_info(path, NULL, NULL));
  }
  /* A label warns of bad markup. */
  g_autoptr(GtkWidget) label = g_object_ref_sink(gtk_label_new(NULL));
  for (guint i = 0; i < block->cells->len; i++)
    gtk_label_set_markup(GTK_LABEL(label), block->cells->pdata[i]);
}

static void test_links_and_pictures(void) {
  g_autoptr(GPtrArray) pages = lam_manual_load(NULL);
  g_assert_cmpuint(pages->len, >, 15);
  g_assert_cmpstr(((LamManualPage *)pages->pdata[0])->name, ==, "first-print.md");
  for (guint i = 0; i < pages->len; i++) {
    const LamManualPage *page = pages->pdata[i];
    for (guint k = 0; k < page->blocks->len; k++)
      check_block(pages, i, page->blocks->pdata[k]);
  }
}

static void test_markdown(void) {
  static const char *const expected[] = {"0 2 - a-b-c-d A, <tt>b</tt> c-d",
                                         "1 0 - - <b>1</b> &lt;b&gt; <a href=\"x.md#y\">two</a>",
                                         "1 1 3. - one up",
                                         "1 2 • - inner",
                                         "1 1 4. - two",
                                         "3 0 - p.png P",
                                         "4 0 - - H|",
                                         "5 0 - - a|b",
                                         "2 0 - - x &amp; y"};
  g_autoptr(GPtrArray) blocks = lam_markdown_parse(
      "## A, `b` c-d\n**1** <b>\n[two](x.md#y)\n\n3. one [up](../A.md)\n   - inner\n4. two\n\n"
      "![P](p.png)\n\n| H | |\n|---|---|\n| a | b |\n\n    x & y\n");
  g_assert_cmpuint(blocks->len, ==, G_N_ELEMENTS(expected));
  for (guint i = 0; i < blocks->len; i++) {
    const LamTextBlock *block = blocks->pdata[i];
    g_autoptr(GString) text = g_string_new(NULL);
    g_string_printf(text, "%u %u %s %s", block->kind, block->level,
                    block->bullet ? block->bullet : "-", block->target ? block->target : "-");
    for (guint k = 0; k < block->cells->len; k++)
      g_string_append_printf(text, "%c%s", k ? '|' : ' ', (char *)block->cells->pdata[k]);
    g_assert_cmpstr(text->str, ==, expected[i]);
  }
}

static gboolean shows_at_top(GtkWidget *view, const char *heading) {
  g_autoptr(GPtrArray) widgets = lam_test_widgets_on_show(view);
  graphene_rect_t box;
  for (guint i = 0; i < widgets->len; i++)
    if (GTK_IS_LABEL(widgets->pdata[i]) &&
        g_str_equal(gtk_label_get_text(widgets->pdata[i]), heading) &&
        gtk_widget_compute_bounds(widgets->pdata[i], view, &box) && box.size.height > 0 &&
        box.origin.y >= 0 && box.origin.y < 60)
      return TRUE;
  return FALSE;
}

static void click_words(GtkWidget *label, const char *words) {
  const char *text = gtk_label_get_text(GTK_LABEL(label));
  PangoRectangle place;
  pango_layout_index_to_pos(gtk_label_get_layout(GTK_LABEL(label)),
                            (int)(strstr(text, words) - text), &place);
  lam_test_point_at(label, PANGO_PIXELS(place.x) + 3, PANGO_PIXELS(place.y + place.height / 2));
  lam_test_input("click 1");
}

static void test_read(void) {
  LamWindow *window = lam_test_new_window();
  lam_test_keys(window, "F1");
  GtkWindow *manual = lam_test_toplevel("Manual");
  lam_test_await_frame(manual);
  GtkWidget *view = lam_test_find_widget(manual, LAM_TYPE_MANUAL_VIEW, 0);
  LAM_TEST_RUN_UNTIL(shows_at_top(view, "The window"));
  GtkWidget *picture = lam_test_find_widget(view, GTK_TYPE_PICTURE, 0);
  LAM_TEST_RUN_UNTIL(gtk_widget_get_height(picture) > 200);

  lam_test_keys(manual, "Next");
  LAM_TEST_RUN_UNTIL(!shows_at_top(view, "The window"));
  lam_test_keys(manual, "Prior");
  LAM_TEST_RUN_UNTIL(shows_at_top(view, "The window"));

  click_words(lam_test_find_label(view, "G-code"), "G-code");
  LAM_TEST_RUN_UNTIL(shows_at_top(view, "In the window"));
  lam_test_keys(manual, "alt+Left");
  LAM_TEST_RUN_UNTIL(shows_at_top(view, "The window"));

  lam_test_keys(manual, "ctrl+f m e a s u r i n g space t h e space h e a d Return");
  LAM_TEST_RUN_UNTIL(shows_at_top(view, "Measuring the head"));
  lam_test_keys(manual, "x y z");
  LAM_TEST_RUN_UNTIL(lam_test_find_label(manual, "No page matches"));
  lam_test_close_window(window);
}

void lam_test_add_manual_cases(void) {
  g_test_add_func("/manual/markdown", test_markdown);
  g_test_add_func("/manual/links-and-pictures", test_links_and_pictures);
  g_test_add_func("/manual/read", test_read);
}
