/* lamina-cli route, as a script would call it. */
#include "base/lam-xml.h"
#include "lam-test-mesh.h"
#include "lam-test.h"

static const char *write_diamond(const char *name) {
  return lam_test_write(name, "DIMENSION: 4\nNODE_COORD_SECTION\n1 0 4\n2 6 4\n3 3 0\n4 3 8\n", -1);
}

static char *member_text(const LamTestRun *run, const char *key) {
  g_assert_cmpint(run->status, ==, 0);
  return json_to_string(json_object_get_member(run->json, key), FALSE);
}

static void test_metrics(void) {
  const char *metrics[] = {"distance", "time", "energy"};
  const double costs[] = {20, 16, 28};
  for (gsize i = 0; i < G_N_ELEMENTS(metrics); i++) {
    g_autoptr(LamTestRun) run = lam_test_cli("route", write_diamond("d.tsp"), "--metric",
                                             metrics[i], "--time-limit", "60", "--json");
    g_autofree char *order = member_text(run, "order");
    g_assert_cmpfloat(json_object_get_double_member(run->json, "cost"), ==, costs[i]);
    g_assert_cmpfloat(json_object_get_double_member(run->json, "seconds"), >=, 0);
    g_assert_true(i == 2 || g_str_equal(order, "[0,2,1,3]") || g_str_equal(order, "[0,3,1,2]"));
  }
}

static void test_exports(void) {
  const char *image = lam_test_write("a<&>.pbm", "P1 3 2 1 1 1 1 0 1\n", -1);
  const char *parameters =
      lam_test_write("p.txt", "metric = time\nalgorithm = left-to-right,snake", -1);
  g_autoptr(LamTestRun) run = lam_test_cli(
      "route", image, "--parameters", parameters, "--metric", "energy", "--csv",
      lam_test_path("t.csv"), "--svg", lam_test_path("r.svg"), "--path", lam_test_path("p.csv"));
  g_assert_cmpint(run->status, ==, 0);
  lam_assert_contains(run->out, "5 pixels");

  g_autofree char *table = lam_test_read(lam_test_path("t.csv"));
  lam_assert_contains(table, "\nleft-to-right,energy,7,40,2,");
  lam_assert_contains(table, "\nsnake,energy,5,0,1,");
  g_autofree char *path = lam_test_read(lam_test_path("p.csv"));
  g_assert_cmpstr(path, ==, "x,y,operating\n0,0,0\n1,0,1\n2,0,1\n2,1,1\n0,1,0\n");

  g_autofree char *svg = lam_test_read(lam_test_path("r.svg"));
  g_autoptr(GBytes) bytes = g_bytes_new(svg, strlen(svg));
  g_autoptr(xmlDoc) document = lam_xml_parse(bytes, NULL);
  g_autofree char *title = lam_xml_text(xmlFirstElementChild(xmlDocGetRootElement(document)));
  g_assert_cmpstr(title, ==, "a<&>.pbm");
  lam_assert_contains(svg, "Snake: 5<");
}

static void test_contours(void) {
  const char *tube = lam_test_write_stl("tube.stl", lam_test_tube(5, 10, 4, 16));
  const char *ring = lam_test_write("ring.pbm", "P1 3 3 1 1 1 1 0 1 1 1 1\n", -1);
  g_autoptr(LamTestRun) sliced =
      lam_test_cli("route", tube, "--slice", "2", "--set", "nesting=inner-first", "--json");
  g_autoptr(LamTestRun) traced =
      lam_test_cli("route", ring, "--contours", "--set", "nesting=outer-first", "--json");
  g_autofree char *inner_first = member_text(sliced, "order"),
                  *outer_first = member_text(traced, "order");
  g_autofree char *parents = member_text(sliced, "parents");
  g_assert_cmpstr(inner_first, ==, "[1,0]");
  g_assert_cmpstr(outer_first, ==, "[0,1]");
  g_assert_cmpstr(parents, ==, "[-1,0]");

  g_autoptr(LamTestRun) above = lam_test_cli("route", tube, "--slice", "5");
  g_assert_cmpint(above->status, ==, 1);
  lam_assert_contains(above->err, "tube.stl: the layer is empty");
}

static void test_failures(void) {
  const char *cities = write_diamond("d.tsp"), *kept = lam_test_write("kept.csv", "old", -1);
  const char *wrong[][2] = {{"--algorithm", "best"},  {"--metric", "money"}, {"--time-limit", "-1"},
                            {"--time-limit", "soon"}, {"--set", "seed"},     {"--slice", "top"}};
  for (gsize i = 0; i < G_N_ELEMENTS(wrong); i++) {
    g_autoptr(LamTestRun) run = lam_test_cli("route", cities, wrong[i][0], wrong[i][1]);
    g_assert_cmpint(run->status, ==, 2);
  }
  const char *refused[] = {cities, lam_test_path("no/folder.svg")};
  for (gsize i = 0; i < G_N_ELEMENTS(refused); i++) {
    g_autoptr(LamTestRun) run = lam_test_cli("route", cities, "--csv", kept, "--svg", refused[i]);
    g_autofree char *text = lam_test_read(kept);
    g_assert_cmpint(run->status, ==, 1);
    g_assert_cmpstr(text, ==, "old");
  }
}

static void test_list(void) {
  g_autoptr(LamTestRun) list = lam_test_cli("route", "--list", "--json");
  g_autoptr(LamTestRun) all =
      lam_test_cli("route", write_diamond("d.tsp"), "--algorithm", "all", "--json");
  g_assert_cmpuint(json_array_get_length(json_object_get_array_member(all->json, "results")), ==,
                   json_array_get_length(json_object_get_array_member(list->json, "algorithms")));
  g_autoptr(LamTestRun) text = lam_test_cli("route", "--list");
  lam_assert_contains(text->out, "metric=distance|time|energy");
}

int main(int argc, char **argv) {
  lam_test_init(&argc, &argv);
  g_test_add_func("/route-command/metrics", test_metrics);
  g_test_add_func("/route-command/exports", test_exports);
  g_test_add_func("/route-command/contours", test_contours);
  g_test_add_func("/route-command/failures", test_failures);
  g_test_add_func("/route-command/list", test_list);
  return g_test_run();
}
