# A shell that is missing is given to nobody, unless it is nologin or the run brings it.
useradd -s /bin/sh ada
shells() { grep -E '^(ada|bob|svc):' /etc/passwd | cut -d: -f1,5,7; }
catalog site.yaml <<'END'
- { type: user, title: ada, parameters: { shell: /srv/zsh, comment: Ada } }
- { type: user, title: bob, parameters: { shell: /srv/zsh } }
- { type: user, title: svc, parameters: { shell: /srv/nologin } }
END
apply site.yaml; said 'the shell /srv/zsh does not exist'; shells
echo '- { type: exec, title: /bin/cp /bin/sh /srv/zsh, parameters: { creates: /srv/zsh } }' >>site.yaml
apply site.yaml --noop >/dev/null; said 'may change'
apply site.yaml; shells
