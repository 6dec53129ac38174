# Where a user and a group disagree on a membership, the run fails and the membership stays as it is.
useradd ada; useradd -G sudo eve; useradd bob; groupadd ops; useradd -G ops cy; useradd dan
catalog site.yaml <<'YAML'
- { type: group, title: sudo, parameters: { members: [ada], auth_membership: true } }
- { type: user, title: [eve, bob, new], parameters: { groups: [sudo] } }
- { type: group, title: ops, parameters: { members: [cy, dan] } }
- { type: user, title: [cy, dan], parameters: { groups: [users], membership: inclusive } }
YAML
apply site.yaml; log ^Error | cut -d' ' -f3- | sort
for name in ada eve bob new cy dan; do id -nG $name; done
apply site.yaml
