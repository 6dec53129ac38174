# A rollback takes away a new account though the run locked its password, and leaves a leaver and that leaver's home removed.
useradd -m ada; useradd -p '$6$1$first' eve
catalog site.yaml <<'YAML'
- { type: user, title: bob, parameters: { managehome: true, password: "*", expiry: 2001-01-01 } }
- { type: user, title: ada, parameters: { ensure: absent, managehome: true } }
- { type: user, title: eve, parameters: { groups: [sudo] } }
YAML
apply site.yaml --rollback --check /bin/false >/dev/null; log '^Error.*User'
account bob; account ada; id -nG eve; show /home/{ada,bob}
