/* What keeps the window live: no stale plan, and no upload while a slider moves. */
#include "test-widgets.h"

static void test_random_edits(void) {
  LamWindow *window = lam_test_new_window();
  lam_test_edit_at_random(window, 1, 60);
  g_assert_true(lam_test_status_has(window, "report", "''"));
  lam_test_close_window(window);
}

static PFNGLBUFFERDATAPROC real_buffer_data;
static gsize uploaded;

/* libepoxy's first call replaces its own pointer by the driver's function. */
static void count_upload(GLenum target, GLsizeiptr size, const void *data, GLenum usage) {
  uploaded += (gsize)size;
  epoxy_glBufferData = real_buffer_data;
  glBufferData(target, size, data, usage);
  real_buffer_data = epoxy_glBufferData;
  epoxy_glBufferData = count_upload;
}

static gsize bytes_after(LamWindow *window, const char *action, const char *parameter) {
  uploaded = 0;
  lam_test_activate(window, action, parameter);
  lam_test_await_plan(window);
  lam_test_await_frame(window);
  return uploaded;
}

static void test_sliders_upload_no_paths(void) {
  real_buffer_data = epoxy_glBufferData;
  epoxy_glBufferData = count_upload;
  LamWindow *window = lam_test_new_window();
  lam_test_activate_with_path(window, "add-files", lam_test_write_box("box.stl", 60, 3));
  lam_test_await_plan(window);
  lam_test_await_frame(window);
  gsize paths = bytes_after(window, "page", "'preview'");
  g_assert_true(lam_test_status_has(window, "opengl", "true"));
  g_assert_cmpuint(paths, >, 50000);

  g_assert_cmpuint(bytes_after(window, "layer", "uint32 5"), ==, 0);
  g_assert_nonnull(lam_test_find_label(window, "1.00"));
  g_assert_cmpuint(bytes_after(window, "colour-by", "'speed'"), ==, 0);
  /* The outline of the head follows the time. It is the same early and late in the job. */
  gsize head = bytes_after(window, "seek", "(uint32 0, 100.0)");
  g_assert_cmpuint(head, <, paths / 2);
  g_assert_cmpuint(bytes_after(window, "seek", "(uint32 0, 400.0)"), ==, head);
  lam_test_close_window(window);
  epoxy_glBufferData = real_buffer_data;
}

void lam_test_add_live_cases(void) {
  g_test_add_func("/live/random-edits", test_random_edits);
  g_test_add_func("/drawing/sliders-upload-no-paths", test_sliders_upload_no_paths);
}
