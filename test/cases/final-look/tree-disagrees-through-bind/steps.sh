# A tree's mode would open a private file that is declared under a bind's name for it. The tree fails, and names that file.
mkdir -p /srv/{open,view}; mount --bind /srv/open /srv/view
catalog site.yaml <<'YAML'
- { type: file, title: /srv/open, parameters: { ensure: directory, recurse: true, mode: "0644" } }
- { type: file, title: /srv/view/private, parameters: { content: secret, mode: "0600" } }
YAML
apply site.yaml; said 'File[/srv/open]: File[/srv/view/private] undoes it'; stat -c %a /srv/open/private
