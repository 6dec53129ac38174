# A script that adds a line each time adds one in a run, though a later command makes the run look again.
echo '127.0.0.1 localhost' >/srv/hosts; echo A=1 >/srv/vars
catalog site.yaml <<'YAML'
- { type: augeas, title: adds, parameters: { incl: /srv/hosts, lens: Hosts.lns, changes: "set 1/alias[last()+1] more" } }
- { type: augeas, title: undone, parameters: { incl: /srv/vars, lens: Shellvars.lns, changes: set A 2 } }
- { type: exec, title: "/bin/echo A=3 >/srv/vars", parameters: { provider: shell, require: ["Augeas[adds]", "Augeas[undone]"] } }
YAML
apply site.yaml; cat /srv/hosts /srv/vars
