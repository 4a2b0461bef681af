#include "lam-machine-log.h"

#include <string.h>

typedef struct {
  LamLogged now;
  gboolean relative, relative_e;
  double e;
} Machine;

static double word(const char *line, char letter, double fallback) {
  const char *found = strstr(line, (char[]){' ', letter, '\0'});
  return found ? g_ascii_strtod(found + 2, NULL) : fallback;
}

static double axis(const Machine *machine, const char *line, char letter, double at) {
  return machine->relative ? at + word(line, letter, 0) : word(line, letter, at);
}

static void move(Machine *machine, const char *line, int number, GArray *log) {
  LamLogged *now = &machine->now;
  now->from = now->to;
  now->to = (LamVec3){axis(machine, line, 'X', now->to.x), axis(machine, line, 'Y', now->to.y),
                      axis(machine, line, 'Z', now->to.z)};
  now->kind = MAX(number, 1);
  now->centre = (LamVec2){word(line, 'I', 0), word(line, 'J', 0)};
  now->filament = machine->relative || machine->relative_e
                      ? word(line, 'E', 0)
                      : word(line, 'E', machine->e) - machine->e;
  now->feed = word(line, 'F', now->feed);
  now->prints = now->filament > 0 && (now->to.x != now->from.x || now->to.y != now->from.y);
  g_array_append_val(log, *now);
  machine->e += now->filament;
  now->retracted -= now->prints ? 0 : now->filament;
}

static void run_g(Machine *machine, const char *line, int number, GArray *log) {
  if (number <= 3)
    move(machine, line, number, log);
  else if (number == 10 || number == 11)
    machine->now.retracted += number == 10 ? 100 : -100;
  else if (number == 90 || number == 91)
    machine->relative = number == 91;
  else if (number == 92)
    machine->e = word(line, 'E', machine->e);
}

static void run_m(Machine *machine, const char *line, int number) {
  LamLogged *now = &machine->now;
  if (number == 82 || number == 83) {
    machine->relative_e = number == 83;
  } else if (number == 104 || number == 109) {
    now->nozzle = word(line, 'S', word(line, 'R', -1));
    now->waited = number == 109;
  } else if (number == 140 || number == 190) {
    now->bed = word(line, 'S', -1);
  } else if (number == 106 || number == 107) {
    now->fan = word(line, 'S', 0);
  } else if (number == 204) {
    now->print_accel = word(line, 'P', now->print_accel);
    now->travel_accel = word(line, 'T', now->travel_accel);
  } else if (number == 900) {
    now->advance = word(line, 'K', 0);
  } else if (number == 486) {
    now->part = (int)word(line, 'S', now->part);
  }
}

GArray *lam_machine_log(const char *text) {
  GArray *log = g_array_new(FALSE, FALSE, sizeof(LamLogged));
  Machine machine = {{.part = -1}};
  g_autofree char *copy = g_strdup(text);
  for (char *rest = copy, *line = NULL; (line = strsep(&rest, "\n"));) {
    if (g_str_has_prefix(line, ";TYPE:"))
      machine.now.scripted = g_str_has_prefix(line, ";TYPE:Custom");
    line[strcspn(line, ";\r")] = '\0';
    if (g_str_has_prefix(line, "EXCLUDE_OBJECT_START"))
      machine.now.part = (int)g_ascii_strtoll(strrchr(line, '_') + 1, NULL, 10) - 1;
    else if (g_str_has_prefix(line, "EXCLUDE_OBJECT_END"))
      machine.now.part = -1;
    else if (*line == 'G')
      run_g(&machine, line, (int)g_ascii_strtoll(line + 1, NULL, 10), log);
    else if (*line == 'M')
      run_m(&machine, line, (int)g_ascii_strtoll(line + 1, NULL, 10));
  }
  return log;
}
