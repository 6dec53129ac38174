# The ids of a removed user, of a removed group and of a renumbered user go to no account of a later run.
useradd -M ada; useradd -M cy; groupadd audit
install -o ada -g ada /dev/null /srv/a; install -o cy /dev/null /srv/c; install -g audit /dev/null /srv/g
catalog first.yaml <<'YAML'
- { type: user, title: ada, parameters: { ensure: absent } }
- { type: user, title: cy, parameters: { uid: 870 } }
- { type: group, title: audit, parameters: { ensure: absent } }
YAML
catalog later.yaml <<'YAML'
- { type: user, title: [bob, dora], parameters: { ensure: present } }
- { type: group, title: [ops, dev], parameters: { ensure: present } }
YAML
apply first.yaml; predicts later.yaml; stat -c '%n %U:%G' /srv/{a,c,g}
