# A sensitive owner and a sensitive path stay hidden in an undo, the history and the list of copies.
useradd quietone; echo old | tee /srv/{f,key-90210} >/dev/null
catalog site.yaml <<'YAML'
- { type: file, title: /srv/f, parameters: { owner: !sensitive quietone } }
- { type: file, title: key, parameters: { path: !sensitive /srv/key-90210, content: new } }
YAML
apply site.yaml; undo --noop; undo; undo
{ $TOOL history; $TOOL restore --list; } >>/run/all.log
grep -cE 'quietone|90210' /run/all.log; show /srv/{f,key-90210}
