# A fragment's misspelt target is an error in a written catalog, and the file that was probably meant stays. Puppet only warns.
echo old >/srv/access.conf
catalog site.yaml <<'YAML'
- { type: concat_file, title: /srv/access.conf }
- { type: concat_file, title: /srv/unrelated }
- { type: concat_fragment, title: admins, parameters: { target: /srv/access.conf, order: 10, content: "+:admins:ALL\n" } }
- { type: concat_fragment, title: others, parameters: { target: /srv/acess.conf, order: 90, content: "-:ALL:ALL\n" } }
YAML
$TOOL validate site.yaml >"$LOG" 2>&1; echo "validate: exit $?"; said /srv/acess.conf
apply site.yaml; said 'site.yaml:5'; show /srv/{access.conf,unrelated}
echo '{ "classes": [], "resources": [{ "type": "Concat_fragment", "title": "a", "parameters": { "target": "/srv/none", "content": "a" } }] }' >site.json
apply site.json; said Warning
