# shellcheck shell=bash
# Everything offered is asked of the program, so that it cannot go out of date.
_lamina_cli() {
  local program=$1 word=$2 previous=$3 command=${COMP_WORDS[1]} words=
  # Bash splits --option=value at the sign.
  [[ $previous == = ]] && previous=${COMP_WORDS[COMP_CWORD - 2]}
  [[ $word == = ]] && word=
  _lamina_ask() { LC_ALL=C.UTF-8 LANGUAGE='' "$program" "$@" 2>/dev/null; }

  if ((COMP_CWORD == 1)); then
    words="$(_lamina_ask --list-commands) --help --version"
  elif [[ $word == -* ]]; then
    words=$(_lamina_ask "$command" --help | grep -oE '^  (-[a-z], )?--[a-z-]+' | grep -oE -- '--.*')
  else
    case $previous in
      --machine | -m | --mill) words=$(_lamina_ask profiles | awk '$1 == "machine" { print $2 }') ;;
      --material) words=$(_lamina_ask profiles | awk '$1 == "material" { print $2 }') ;;
      --settings) words=$(_lamina_ask profiles | awk '$1 == "print" { print $2 }') ;;
      --set | -s)
        words=$(_lamina_ask settings | awk -F '`' '/^\| `/ { print $2 "=" }')
        compopt -o nospace 2>/dev/null
        ;;
      --*) words=$(_lamina_ask "$command" --help | grep -oE -- "$previous=[a-z]+(\|[a-z-]+)+" | cut -d= -f2 | tr '|' ' ') ;;
    esac
  fi
  unset -f _lamina_ask
  mapfile -t COMPREPLY < <(compgen -W "$words" -- "$word")
}
complete -o default -F _lamina_cli lamina-cli
