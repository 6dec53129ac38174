# A new mount waits for a retired one beneath it to go, and hides no declared one. One that is hidden already is no success.
for name in a b c; do mkdir -p /srv/$name/inner; mount -t tmpfs tmpfs /srv/$name/inner; done; mount -t tmpfs tmpfs /srv/c
two() { catalog site.yaml <<E
- { type: mount, title: /srv/$1, parameters: { ensure: mounted, device: tmpfs, fstype: tmpfs } }
- { type: mount, title: /srv/$1/inner, parameters: { device: tmpfs, fstype: tmpfs, $2 } }
E
}
two a 'ensure: absent'; predicts site.yaml; grep -c /srv/a/inner /proc/mounts
two b 'ensure: mounted, noop: true'; apply site.yaml; said 'which Mount[/srv/b/inner] declares'; mounted /srv/b
two c 'ensure: absent'; apply site.yaml; said 'stays mounted, hidden by a mount above it'
