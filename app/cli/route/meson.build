cli_commands += 'route'
cli_sources += files('lam-route-command.c', 'lam-route-report.c')
