# Members, renumbering, removal after the last user, and a purge that spares system and used groups.
groupadd -g 4800 old; groupadd -g 4801 stray; groupadd -g 4802 moved; groupadd -g 4803 team; useradd -g old ada; useradd -g moved -G team bob
catalog site.yaml <<'YAML'
- { type: group, title: old, parameters: { ensure: absent } }
- { type: group, title: moved, parameters: { gid: 4812 } }
- { type: group, title: team, parameters: { members: [cyd], auth_membership: true } }
- { type: user, title: ada, parameters: { ensure: absent } }
- { type: user, title: bob, parameters: { gid: moved } }
- { type: user, title: cyd, parameters: { gid: team, comment: "-x $(y)" } }
- { type: resources, title: group, parameters: { purge: true, unless_system_user: 4799 } }
YAML
predicts site.yaml; log; getent passwd cyd | cut -d: -f5; apply site.yaml
