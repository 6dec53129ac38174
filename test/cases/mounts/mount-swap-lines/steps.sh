# A swap line is found through a link to its device. Of several with one name, none is replaced or removed by guess.
touch /srv/{a,b,c}.swap; ln -s a.swap /srv/link.swap
printf '%s\n' '/srv/a.swap swap swap sw 0 0' '/srv/b.swap swap swap sw 0 0' >/etc/fstab
swap() { catalog site.yaml <<<"- {type: mount, title: swap, parameters: {ensure: $1, device: $2, fstype: swap, options: pri=5}}"; }
swap present /srv/link.swap; apply site.yaml
swap present /srv/c.swap; apply site.yaml
swap absent /srv/b.swap; apply site.yaml; apply site.yaml; fstab; verified
