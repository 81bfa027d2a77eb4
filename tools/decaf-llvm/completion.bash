# Bash completion for decaf-llvm.

_decaf_llvm() {
  local word=${COMP_WORDS[COMP_CWORD]} option=${COMP_WORDS[COMP_CWORD - 1]} choices=
  # Bash makes three words of --option=value.
  if [[ $word == = ]]; then
    word=
  elif [[ $option == = ]]; then
    option=${COMP_WORDS[COMP_CWORD - 2]}
  fi

  case $option in
    --emit) choices='tokens ast irgen llvm bc asm obj exe cfg html lm tpl' ;;
    --lang) choices='mit2025 mit2024 mit2019 mit sharif minic spl llvm' ;;
    --color) choices='auto always never' ;;
    --diagnostics-format) choices='text json' ;;
    -march) choices='native x86-64 x86-64-v2 x86-64-v3 x86-64-v4' ;;
    -t | -target | --target) choices='scan parse inter lowir assembly' ;;
    -opt | --opt) choices='all none' ;;
    *)
      [[ $word == -* ]] && choices='
        --run --interpret --strict --check --fix --emit= -o -S -c -emit-llvm
        --lang= -O0 -O1 -O2 -O3 -march= --passes= -g -mllvm -I -l -L
        --explain --remarks --print-changed -ftime-report
        -Wall -Werror -w --diagnostics-format= --color= -v
        --vm --trace --count -target -opt -debug --help --version --print-runtime'
      ;;
  esac

  # With no reply, bash completes file names.
  mapfile -t COMPREPLY < <(compgen -W "$choices" -- "$word")
  if [[ ${#COMPREPLY[@]} == 1 && ${COMPREPLY[0]} == *= ]]; then
    compopt -o nospace
  fi
}

complete -o default -F _decaf_llvm decaf-llvm
