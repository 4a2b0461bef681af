install_man('lamina-cli.1')
install_data('lamina-cli.bash', rename: 'lamina-cli',
  install_dir: datadir / 'bash-completion/completions',
)
