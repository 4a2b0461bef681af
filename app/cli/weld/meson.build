cli_commands += 'weld'
cli_sources += files('lam-weld-command.c', 'lam-weld-report.c')
