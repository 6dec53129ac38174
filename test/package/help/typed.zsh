# Types a line and a tab at an interactive shell, and prints what the line then holds.
zmodload zsh/zpty
zpty shell zsh -fi
zpty -w shell 'autoload compinit; compinit -uD; say() { print -r "zsh: ${BUFFER% }" >/run/completed; exit }; zle -N say; bindkey "^B" say'
zpty -w -n shell "$1"$'\t\x02'
zpty -r shell >/dev/null
cat /run/completed
