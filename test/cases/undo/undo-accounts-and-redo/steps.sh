# Every kind of change to accounts is taken back as the dry undo says, and made again by an undo of that. No hash shows.
groupadd -g 3100 old; groupadd -g 3200 ops; groupadd -g 3300 moved; groupadd -g 3400 cy
useradd -m -u 2002 -G ops,old -p '$6$two$second' eve; chage -d 200 eve; install -o eve -g ops /dev/null /home/eve/shared
useradd -m -u 2001 -G adm,old -c 'Ada L' -e 2099-01-01 -f 9 -p '$6$one$first' ada; chage -d 100 -M 400 -m 2 ada
useradd -u 2004 -g moved -G ops dan
state() { sort /etc/{passwd,shadow,group,gshadow,subuid,subgid}; find /home /srv -printf '%p %y %U:%G %m\n' | sort; }
state >/run/before
catalog site.yaml <<'YAML'
- { type: user, title: ada, parameters: { ensure: absent, managehome: true } }
- { type: group, title: old, parameters: { ensure: absent } }
- { type: group, title: moved, parameters: { gid: 3301 } }
- { type: group, title: team, parameters: { members: [dan, bob] } }
- { type: group, title: ops, parameters: { members: [eve, bob], auth_membership: true } }
- { type: user, title: bob, parameters: { home: /srv/homes/bob, managehome: true, groups: [adm], password: $6$3$third, expiry: 2098-01-01 } }
- { type: user, title: cy }
- type: user
  title: eve
  parameters: { uid: 2012, gid: ops, home: /srv/eve, managehome: true, comment: Eve, shell: /bin/bash, groups: [sudo],
                password: $6$4$fourth, password_max_age: 30, expiry: 2097-01-01 }
YAML
apply site.yaml; state >/run/after
steps() { log '^(User|Group)' | sed 's/ (noop)$//'; }
undo --noop; steps >/run/predicted; state | diff /run/after -
undo; steps | diff /run/predicted -; state | diff /run/before -
undo 1; steps
undo 2; state | diff /run/after -
for run in 1 2 3; do $TOOL history $run --json; done | cat - /run/all.log | grep -cF '$6$'
