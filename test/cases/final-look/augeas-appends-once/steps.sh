# Two scripts that append to one file each do so once.
echo '127.0.0.1 localhost' >/etc/hosts
catalog site.yaml <<'YAML'
- { type: augeas, title: a, parameters: { incl: /etc/hosts, lens: Hosts.lns, changes: "set 1/alias[last()+1] a" } }
- { type: augeas, title: b, parameters: { incl: /etc/hosts, lens: Hosts.lns, changes: "set 1/alias[last()+1] b" } }
YAML
apply site.yaml; cat /etc/hosts
