# Nested and stacked mounts go from the inside out; removal without a Mount stops at one.
mkdir -p /srv/top/a /srv/other/kept; mount -t tmpfs a /srv/top/a; mkdir /srv/top/a/b
mount -t tmpfs b /srv/top/a/b; mount -t tmpfs stacked /srv/top/a/b; mount -t tmpfs kept /srv/other/kept; touch /srv/other/kept/data
printf '%s\n' 'a /srv/top/a tmpfs defaults 0 0' 'b /srv/top/a/b tmpfs defaults 0 0' 'b /srv/top/a/b/ tmpfs ro 0 0' >/etc/fstab
catalog site.yaml <<'YAML'
- { type: file, title: /srv/top, parameters: { ensure: absent, force: true } }
- { type: mount, title: [/srv/top/a, /srv/top/a/b], parameters: { ensure: absent } }
YAML
predicts site.yaml; log; fstab; apply site.yaml
catalog other.yaml <<<'- { type: file, title: [/srv/other, /srv/other/kept], parameters: { ensure: absent, force: true } }'
apply other.yaml; log ^Error; ls /srv/other/kept
