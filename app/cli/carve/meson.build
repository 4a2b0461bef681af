foreach name : ['flatten', 'carve']
  cli_commands += name
  cli_sources += files('lam-@0@-command.c'.format(name))
endforeach
cli_sources += files('lam-carve-report.c')
