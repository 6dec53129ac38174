# Virtual users, realized by name, twice over, or collected by group.
defaults:
  user: { ensure: present, managehome: true }
resources:
  - { type: user, title: auditor, virtual: true, parameters: { groups: [adm] } }
  - { type: user, title: oncall, virtual: true, parameters: { groups: [adm, staff] } }
  - { type: user, title: editor, virtual: true, parameters: { groups: [staff] } }
  - { type: user, title: visitor, virtual: true, parameters: { groups: [users] } }
realize:
  - User[editor]
  - User[oncall]
collect:
  - type: user
    where: { groups: adm }
    set: { shell: /bin/bash }
