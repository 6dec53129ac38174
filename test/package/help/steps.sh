# The manual, and the man page and the completions as man and the shells read them.
dpkg --path-include '/usr/share/*' --install "$PACKAGES"/first/*.deb >/dev/null
node ../../manual/dead-links.mjs /usr/share/doc/catalog-agent; echo "the links were followed: exit $?"
mandoc -T lint -W warning /usr/share/man/man8/agent.8.gz && echo 'mandoc accepts the page'
MANWIDTH=200 man catalog-agent >/run/page
for command in $(agent --help | sed -n '/^Commands:/,/^$/s/^  \([a-z]*\) .*/\1/p' | grep -vx help); do
  for flag in $(agent "$command" --help | grep -oP '^  (-., )?\K--[\w-]+'); do
    grep -qF -- "$flag" /run/page && echo 'in the page' || echo "missing: $command $flag"
  done
done | sort -u

lines=('agent res' 'catalog-agent apply --noo' 'agent graph --format m')
. /usr/share/bash-completion/completions/agent
for line in "${lines[@]}"; do
  read -ra COMP_WORDS <<<"$line"; COMP_CWORD=$((${#COMP_WORDS[@]} - 1)); _catalog_agent
  echo "bash: $(printf '%s\n' "${COMPREPLY[@]}" | sort | xargs)"
done
for line in "${lines[@]}" 'agent apply ste'; do echo "fish: $(fish -c "complete -C '$line'" | cut -f1 | sort | xargs)"; done
for line in 'agent rest' "${lines[@]:1}" 'agent apply ste'; do timeout 60 zsh typed.zsh "$line"; done
