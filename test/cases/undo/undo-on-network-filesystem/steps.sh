# Files and directories that a daemon serves are copied and put back by the child process, times included.
mkdir -p /run/export/d /srv/share; echo old | tee /run/export/{f,d/g} >/dev/null; touch -d @1600000000 /run/export/d/g
bindfs /run/export /srv/share
catalog site.yaml <<'YAML'
- { type: file, title: /srv/share/f, parameters: { content: new } }
- { type: file, title: /srv/share/d, parameters: { ensure: absent, force: true } }
YAML
apply site.yaml; undo; tree /run/export; stat -c %Y /run/export/d/g
