# The absent group still names its number.
groupadd -g 5000 old
catalog site.yaml <<Y
- { type: user, title: ada, parameters: { ensure: present, gid: 5000 } }
- { type: group, title: new, parameters: { gid: 5000 } }
- { type: group, title: old, parameters: { ensure: absent, gid: 5000 } }
Y
apply site.yaml; id -gn ada
