# An archive that is broken, or that would write outside its directory, leaves nothing.
mkdir -p /run/src/{d,linked} /srv/{in,out,small} && cd /run/src
echo x | tee a d/f linked/f >/dev/null && head -c 300000 /dev/urandom >big && head -c 2M /dev/zero >zeros
ln -s /srv/out /srv/in/linked && ln -s /srv/out link
tar -czf whole.tgz a big && head -c 100000 whole.tgz >cut.tgz
tar -cPf dots.tar --transform 's,^d,../out,' a d/f
tar -cf through.tar --transform 's,^d,link,' a link d/f
tar -cf host-link.tar a linked/f
tar -cf lacking.tar d
tar -czf full.tgz a zeros && mount -t tmpfs -o size=1M,mode=755 none /srv/small
(cd d && zip -q ../dots.zip f ../a)
for name in cut.tgz dots.tar through.tar host-link.tar lacking.tar dots.zip full.tgz; do
  [[ $name == full.tgz ]] && to=/srv/small || to=/srv/in
  echo "  - { type: archive, title: /srv/$name, parameters: { source: $name, extract: true, extract_path: $to, creates: $to/a } }"
done | catalog site.yaml
apply site.yaml
said '7 failed'
said 'leads out of /srv/in'
said 'does not make /srv/in/a'
find /srv | sort
