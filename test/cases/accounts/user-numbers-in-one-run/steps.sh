# Automatic numbers avoid those that are declared later, and a declared gid waits for the group that gives it up.
useradd -u 4600 last; groupadd -g 4500 former
catalog site.yaml <<'YAML'
- { type: user, title: automatic, parameters: { ensure: present } }
- { type: group, title: unnumbered, parameters: { ensure: present } }
- { type: group, title: heir, parameters: { gid: 4500, members: [fixed] } }
- { type: user, title: fixed, parameters: { ensure: present, uid: 4601, gid: pinned } }
- { type: group, title: pinned, parameters: { gid: 4602 } }
- { type: group, title: former, parameters: { ensure: absent } }
YAML
predicts site.yaml; id fixed; id -u automatic; getent group former; apply site.yaml
cut -d: -f3 /etc/group | sort | uniq -d
