# A daemon that is declared stopped does not count as stopped because its status command has gone. A pattern finds it.
cp /bin/sleep /srv/legacyd; /srv/legacyd 100 >/dev/null 2>&1 &
await pgrep -x legacyd
site() {
  catalog site.yaml <<<"- { type: service, title: billing, parameters: { ensure: stopped, provider: base, status: /opt/ctl status, stop: kill $!, $1 } }"
}
site; apply site.yaml; said "give a 'pattern'"; pgrep -c -x -r S,R legacyd
site 'pattern: ^/srv/legacyd'; apply site.yaml; pgrep -c -x -r S,R legacyd
apply site.yaml
