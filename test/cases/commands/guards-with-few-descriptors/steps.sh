# Pipes that are made ahead do not take the descriptors that a command needs.
for i in {1..30}; do echo "- { type: exec, title: e$i, parameters: { command: /bin/false, unless: /bin/true } }"; done | catalog site.yaml
WRAP='prlimit --nofile=100' apply site.yaml
