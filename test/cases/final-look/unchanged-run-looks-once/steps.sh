# A run that changes nothing asks each guard once, and a changed run says what is not done and a message once.
mkdir /srv/dir
catalog site.yaml <<'YAML'
- { type: service, title: app, parameters: { ensure: running, provider: base, status: /bin/echo asked >>/run/asked, start: /bin/true } }
- { type: file, title: /srv/dir, parameters: { ensure: present, content: text } }
- { type: notify, title: hello }
- { type: exec, title: once, parameters: { command: /usr/bin/touch /srv/done, creates: /srv/done } }
YAML
apply site.yaml; wc -l </run/asked; grep -c 'content is not managed' "$LOG"; grep -c '^Notify' "$LOG"
rm /run/asked; apply site.yaml >/dev/null; wc -l </run/asked
