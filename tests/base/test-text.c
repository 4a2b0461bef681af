#include "base/lam-number.h"
#include "base/lam-text.h"
#include "lam-test.h"

static void test_numbers_are_short(void) {
  g_assert_cmpstr(lam_number(1.5, 3).text, ==, "1.5");
  g_assert_cmpstr(lam_number(-0.025, 3).text, ==, "-0.025");
  g_assert_cmpstr(lam_number(-0.0001, 3).text, ==, "0");
  g_assert_cmpstr(lam_number(120, 2).text, ==, "120");
  g_assert_cmpstr(lam_number(0.9996, 3).text, ==, "1");
  g_assert_cmpstr(lam_number_exact(0.2).text, ==, "0.2");
  g_assert_cmpstr(lam_duration(3723.4).text, ==, "1h 2m 3s");
  g_assert_cmpstr(lam_duration(90061).text, ==, "1d 1h 1m 1s");
}

static void test_numbers_read_back(void) {
  g_autoptr(GRand) random = g_rand_new_with_seed(1);
  for (int i = 0; i < 2000; i++) {
    double value = g_rand_double_range(random, -1, 1) * pow(10, g_rand_int_range(random, -6, 7));
    double read = 0;
    g_assert_true(lam_parse_number(lam_number_exact(value).text, &read));
    g_assert_cmpfloat(read, ==, value);
    g_assert_true(lam_parse_number(lam_number(value, 5).text, &read));
    g_assert_cmpfloat_with_epsilon(read, value, 5.1e-6);
  }
}

static void test_only_finite_decimals_parse(void) {
  static const char *const wrong[] = {"", " ", "nan", "inf", "1e999", "0x10", "1,5", "2 3", "4mm"};
  double value = 7;
  for (guint i = 0; i < G_N_ELEMENTS(wrong); i++)
    g_assert_false(lam_parse_number(wrong[i], &value));
  g_assert_cmpfloat(value, ==, 7);
}

static void test_one_line(void) {
  g_autofree char *line = lam_text_one_line("a\r\nb\xE2\x80\xA8零件");
  g_assert_cmpstr(line, ==, "a  b 零件");
  g_autofree char *mended = lam_text_one_line("caf\xE9");
  g_assert_true(g_utf8_validate(mended, -1, NULL));
}

int main(int argc, char **argv) {
  lam_test_init(&argc, &argv);
  g_test_add_func("/text/numbers-are-short", test_numbers_are_short);
  g_test_add_func("/text/numbers-read-back", test_numbers_read_back);
  g_test_add_func("/text/only-finite-decimals-parse", test_only_finite_decimals_parse);
  g_test_add_func("/text/one-line", test_one_line);
  return g_test_run();
}
