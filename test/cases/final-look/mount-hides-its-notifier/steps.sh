# A mount subscribes to a file beneath it, and so hides it. The file is made again on the mount, in the same run.
mkdir /srv/data
catalog site.yaml <<'YAML'
- { type: file, title: /srv/data/ready, parameters: { content: "yes\n" } }
- { type: mount, title: /srv/data, parameters: { ensure: mounted, device: tmpfs, fstype: tmpfs, subscribe: "File[/srv/data/ready]" } }
YAML
apply site.yaml; cat /srv/data/ready; apply site.yaml
