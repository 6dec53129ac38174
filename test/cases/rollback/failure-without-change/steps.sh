# A run that changed nothing takes nothing back, not the run before either, and is tried again.
echo '- { type: file, title: /srv/a, parameters: { content: a } }' | catalog site.yaml
apply site.yaml --rollback
apply site.yaml --rollback --check /bin/false
show /srv/a
apply site.yaml --rollback; status
