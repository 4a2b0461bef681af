#include "base/lam-error.h"
#include "base/lam-file.h"
#include "base/lam-job.h"
#include "base/lam-pieces.h"
#include "lam-test.h"

#include <unistd.h>

static guint count_files(void) {
  g_autoptr(GDir) folder = g_dir_open(lam_test_path(""), 0, NULL);
  guint count = 0;
  while (g_dir_read_name(folder))
    count++;
  return count;
}

static void test_abandoned_output_leaves_no_trace(void) {
  const char *path = lam_test_write("old.gcode", "old", -1);
  LamOutput *output = lam_output_open(path, NULL);
  lam_output_write(output, "new", 3);
  g_assert_true(lam_output_flush(output, NULL));
  lam_output_free(output);

  g_autofree char *text = lam_test_read(path);
  g_assert_cmpstr(text, ==, "old");
  g_assert_cmpuint(count_files(), ==, 1);
}

static void test_link_stays_a_link(void) {
  const char *target = lam_test_write("target", "old", -1), *link = lam_test_path("link");
  g_assert_cmpint(symlink(target, link), ==, 0);
  g_assert_true(lam_file_write(link, "new", 3, NULL));

  g_autofree char *text = lam_test_read(target);
  g_assert_cmpstr(text, ==, "new");
  g_assert_true(g_file_test(link, G_FILE_TEST_IS_SYMLINK));
}

static void test_errors_name_the_file(void) {
  g_autoptr(GError) error = NULL;
  g_assert_false(lam_file_write(lam_test_path("missing/out.gcode"), "x", 1, &error));
  g_assert_error(error, G_IO_ERROR, G_IO_ERROR_NOT_FOUND);
  lam_assert_contains(error->message, "missing/out.gcode");
}

static void count_call(guint index, gpointer calls) {
  ((int *)calls)[index]++;
}

static void test_loop_visits_each_index_once(void) {
  int calls[1000] = {0};
  g_assert_true(lam_parallel_for(&(LamJob){.threads = 8}, 1000, count_call, calls, NULL));
  for (int i = 0; i < 1000; i++)
    g_assert_cmpint(calls[i], ==, 1);
}

static void cancel_at_ten(guint index, gpointer cancellable) {
  g_assert_cmpuint(index, <=, 10);
  if (index == 10)
    g_cancellable_cancel(cancellable);
}

static void test_loop_stops_when_cancelled(void) {
  g_autoptr(GCancellable) cancellable = g_cancellable_new();
  g_autoptr(GError) error = NULL;
  g_assert_false(
      lam_parallel_for(&(LamJob){cancellable, 1}, 1000, cancel_at_ten, cancellable, &error));
  g_assert_error(error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
}

static void keep_fraction(const char *label, double fraction, gpointer kept) {
  *(double *)kept = fraction;
}

static void test_steps_nest(void) {
  double fraction = -1;
  LamJob job = {.progress = keep_fraction, .progress_data = &fraction};
  LamJob half = lam_job_step(&job, "half", 0.5, 1), inner = lam_job_step(&half, NULL, 0.2, 0.6);
  lam_job_report(&inner, 0.5);
  g_assert_cmpfloat_with_epsilon(fraction, 0.7, 1e-12);
}

static gboolean compose_number(guint index, GString *text, gconstpointer failing, GError **error) {
  /* A slow first piece makes the other threads fill the queue. */
  if (index == 0)
    g_usleep(20000);
  g_string_append_printf(text, "%u ", index);
  return index < *(const guint *)failing || lam_fail(error, LAM_ERROR_LIMIT, "piece %u", index);
}

static void test_pieces_keep_their_order(void) {
  const char *path = lam_test_path("pieces.txt");
  for (guint failing = 0; failing <= 200; failing += 100) {
    g_autoptr(GError) error = NULL;
    g_autoptr(LamOutput) output = lam_output_open(path, NULL);
    g_assert_cmpint(
        lam_pieces_write(output, 200, compose_number, &failing, &(LamJob){.threads = 4}, &error),
        ==, failing == 200);
    g_autofree char *first_error = g_strdup_printf("piece %u", failing);
    g_assert_cmpstr(error ? error->message : "piece 200", ==, first_error);

    g_autoptr(GString) expected = g_string_new(NULL);
    for (guint i = 0; i < failing; i++)
      g_string_append_printf(expected, "%u ", i);
    g_autofree char *text = NULL;
    g_assert_true(lam_output_commit(output, NULL));
    g_assert_true(g_file_get_contents(path, &text, NULL, NULL));
    g_assert_cmpstr(text, ==, expected->str);
  }
}

static void test_large_file_is_read_in_chunks(void) {
  enum { COUNT = 1100000 };
  g_autofree guint32 *numbers = g_new(guint32, COUNT);
  for (guint i = 0; i < COUNT; i++)
    numbers[i] = i;
  g_autoptr(GBytes) written = g_bytes_new_static(numbers, COUNT * sizeof *numbers);
  const char *path = lam_test_write("large", numbers, COUNT * sizeof *numbers);
  g_autoptr(GCancellable) cancellable = g_cancellable_new();
  LamJob job = {.cancellable = cancellable, .threads = 3};
  g_autoptr(GBytes) loaded = lam_file_load(path, G_MAXINT, &job, NULL);
  g_assert_true(g_bytes_equal(loaded, written));

  g_autoptr(GError) error = NULL;
  g_cancellable_cancel(cancellable);
  g_assert_null(lam_file_load(path, G_MAXINT, &job, &error));
  g_assert_error(error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
}

int main(int argc, char **argv) {
  lam_test_init(&argc, &argv);
  g_test_add_func("/output/abandoned-leaves-no-trace", test_abandoned_output_leaves_no_trace);
  g_test_add_func("/output/link-stays-a-link", test_link_stays_a_link);
  g_test_add_func("/output/errors-name-the-file", test_errors_name_the_file);
  g_test_add_func("/job/loop-visits-each-index-once", test_loop_visits_each_index_once);
  g_test_add_func("/job/loop-stops-when-cancelled", test_loop_stops_when_cancelled);
  g_test_add_func("/job/steps-nest", test_steps_nest);
  g_test_add_func("/output/pieces-keep-their-order", test_pieces_keep_their_order);
  g_test_add_func("/file/large-is-read-in-chunks", test_large_file_is_read_in_chunks);
  return g_test_run();
}
