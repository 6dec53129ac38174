# What has changed in an account since the run stays and is named, and the rest of that account is taken back.
useradd -u 2001 -s /bin/sh -p '$6$1$first' ada; useradd -u 2002 bob; useradd -u 2003 cy; groupadd ops
catalog site.yaml <<'YAML'
- { type: group, title: team }
- { type: user, title: ada, parameters: { shell: /bin/bash, comment: Ada, password: $6$2$second, groups: [sudo] } }
- { type: user, title: bob, parameters: { ensure: absent } }
YAML
apply site.yaml
echo 'ada:$6$3$hers' | chpasswd -e; usermod -s /bin/dash -aG ops ada; gpasswd -a cy team >/dev/null; useradd -u 2002 heir
undo; log '^Error' | sed 's/^Error: undo of run 1: //'
account ada; getent shadow ada | cut -d: -f2; account bob
