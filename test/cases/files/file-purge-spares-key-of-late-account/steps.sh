# A command makes an account after one purge has run. A later purge, and a tidy, still spare its declared key.
mkdir /srv/early; touch /srv/early/stale
catalog site.yaml <<YAML
- { type: file, title: /srv/early, parameters: { ensure: directory, recurse: true, purge: true, before: "Exec[accounts]" } }
- type: exec
  title: accounts
  parameters:
    command: for n in ada bob; do useradd -m -d /srv/\$n \$n; install -d -o \$n -m 700 /srv/\$n/.ssh; touch /srv/\$n/.ssh/stale; done
    provider: shell
    path: /usr/sbin:/usr/bin
    creates: /srv/bob
- { type: ssh_authorized_key, title: ada, parameters: { user: ada, key: $A, require: "Exec[accounts]" } }
- { type: ssh_authorized_key, title: bob, parameters: { user: bob, key: $A, require: "Exec[accounts]" } }
- { type: file, title: /srv/ada/.ssh, parameters: { recurse: true, purge: true, require: "Ssh_authorized_key[ada]" } }
- { type: tidy, title: /srv/bob/.ssh, parameters: { recurse: true, require: "Ssh_authorized_key[bob]" } }
YAML
apply site.yaml; log 'file -> absent'
find /srv/early /srv/{ada,bob}/.ssh -type f | sort; apply site.yaml
