#include "project/lam-plan.h"

#include "base/lam-error.h"
#include "carve/mill/lam-ngc-writer.h"
#include "project/lam-process.h"

#include <glib/gi18n-lib.h>

static void free_plate(gpointer data) {
  LamPlate *plate = data;
  for (guint i = 0; i < plate->n_parts; i++) {
    lam_sliced_part_unref((LamSlicedPart *)plate->parts[i].sliced);
    g_free((char *)plate->parts[i].name);
  }
  g_free(plate->parts);
  g_free(plate->part_ids);
  g_clear_pointer(&plate->schedule, lam_schedule_free);
  g_clear_pointer(&plate->program, lam_program_unref);
  g_clear_pointer(&plate->hits, g_array_unref);
  g_ptr_array_unref(plate->carvings);
  g_clear_pointer(&plate->mill_program, lam_program_unref);
  g_clear_pointer(&plate->mill_hits, g_array_unref);
  g_clear_pointer(&plate->weld, lam_weld_program_unref);
  g_clear_pointer(&plate->settings, lam_settings_free);
  g_free(plate);
}

static void clear_problem(gpointer problem) {
  g_free(((LamProblem *)problem)->message);
}

LamPlan *lam_plan_new(LamSettings *settings, const LamHead *head) {
  LamPlan *plan = g_atomic_rc_box_new(LamPlan);
  *plan = (LamPlan){settings, *head, g_ptr_array_new_with_free_func(free_plate),
                    g_array_new(FALSE, FALSE, sizeof(LamProblem))};
  g_array_set_clear_func(plan->problems, clear_problem);
  return plan;
}

LamPlan *lam_plan_ref(const LamPlan *plan) {
  return g_atomic_rc_box_acquire((LamPlan *)plan);
}

static void clear_plan(gpointer data) {
  LamPlan *plan = data;
  lam_settings_free(plan->settings);
  g_ptr_array_unref(plan->plates);
  g_array_unref(plan->problems);
}

void lam_plan_unref(LamPlan *plan) {
  g_atomic_rc_box_release_full(plan, clear_plan);
}

LamPlate *lam_plan_add_plate(LamPlan *plan, guint number, guint capacity) {
  LamPlate *plate = g_new(LamPlate, 1);
  *plate = (LamPlate){number, 0, g_new(LamPlacedPart, capacity), g_new(guint, capacity)};
  plate->carvings = g_ptr_array_new_with_free_func((GDestroyNotify)lam_carve_preview_unref);
  g_ptr_array_add(plan->plates, plate);
  return plate;
}

LamProblem *lam_plan_add_problem(LamPlan *plan, LamSeverity severity, guint plate, guint part_id,
                                 const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  LamProblem problem = {severity, part_id, plate, g_strdup_vprintf(format, arguments), -1};
  va_end(arguments);
  g_array_append_val(plan->problems, problem);
  return &g_array_index(plan->problems, LamProblem, plan->problems->len - 1);
}

const LamPlate *lam_plan_find_plate(const LamPlan *plan, guint number) {
  for (guint i = 0; i < plan->plates->len; i++)
    if (((const LamPlate *)plan->plates->pdata[i])->number == number)
      return plan->plates->pdata[i];
  return NULL;
}

gboolean lam_plan_check(const LamPlan *plan, GError **error) {
  for (guint i = 0; i < plan->problems->len; i++) {
    const LamProblem *problem = &g_array_index(plan->problems, LamProblem, i);
    if (problem->severity == LAM_SEVERITY_ERROR)
      return lam_fail(error, problem->seconds >= 0 ? LAM_ERROR_UNSAFE : LAM_ERROR_IMPOSSIBLE, "%s",
                      problem->message);
  }
  return plan->plates->len > 0 ||
         lam_fail(error, LAM_ERROR_IMPOSSIBLE, _("There is nothing to print."));
}

GStrv lam_plan_export_paths(const LamPlan *plan, const char *path) {
  const char *name = strrchr(path, G_DIR_SEPARATOR);
  name = name ? name + 1 : path;
  const char *extension = strrchr(name, '.');
  if (!extension || extension == name)
    extension = name + strlen(name);

  guint count = plan->plates->len;
  GStrv paths = g_new0(char *, 2 * count + 1);
  for (guint i = 0; i < plan->plates->len; i++) {
    const LamPlate *plate = plan->plates->pdata[i];
    g_autoptr(GString) stem = g_string_new_len(path, extension - path);
    if (plan->plates->len > 1)
      g_string_append_printf(stem, "-%u", plate->number + 1);
    paths[i] = g_strconcat(stem->str, extension, NULL);
    if (plate->mill_program)
      paths[count++] = g_strconcat(stem->str, "-carve.ngc", NULL);
  }
  return paths;
}

gboolean lam_plan_exports_csv(const LamPlan *plan, const char *path) {
  const LamProcessRow *row = lam_process_row(plan->settings->process, NULL);
  const char *dot = strrchr(path, '.');
  return row && row->write_csv && dot && g_ascii_strcasecmp(dot, ".csv") == 0;
}

/* Writes the file at @index of lam_plan_export_paths(). */
static gboolean write_file(const LamPlan *plan, guint index, gboolean csv, LamOutput *output,
                           const LamJob *job, GError **error) {
  const LamProcessRow *row = lam_process_row(plan->settings->process, error);
  if (!row || index < plan->plates->len)
    return row &&
           (csv ? row->write_csv : row->write)(plan->plates->pdata[index], output, job, error);
  const LamProgram *milling = NULL;
  for (guint i = 0, reached = plan->plates->len; reached <= index; i++) {
    milling = ((const LamPlate *)plan->plates->pdata[i])->mill_program;
    reached += milling != NULL;
  }
  return lam_ngc_write(milling, output, job, error);
}

gboolean lam_plan_export(const LamPlan *plan, const char *path, const LamJob *job, GError **error) {
  if (!lam_plan_check(plan, error))
    return FALSE;

  g_auto(GStrv) paths = lam_plan_export_paths(plan, path);
  g_autoptr(GPtrArray) outputs = g_ptr_array_new_with_free_func((GDestroyNotify)lam_output_free);
  double count = g_strv_length(paths);
  for (guint i = 0; paths[i]; i++) {
    LamJob step = lam_job_step(job, _("Writing G-code"), i / count, (i + 1) / count);
    LamOutput *output = lam_output_open(paths[i], error);
    if (!output)
      return FALSE;
    g_ptr_array_add(outputs, output);
    if (!write_file(plan, i, lam_plan_exports_csv(plan, path), output, &step, error) ||
        !lam_output_flush(output, error))
      return FALSE;
  }
  for (guint i = 0; i < outputs->len; i++)
    if (!lam_output_commit(outputs->pdata[i], error))
      return FALSE;
  return TRUE;
}
