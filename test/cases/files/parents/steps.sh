# `parents` makes what is missing, after mounts and declared ancestors. A purge spares it, and an undo takes it back.
install -d -m 2770 -g daemon /srv/old; install -d /srv/away
catalog site.yaml <<'END'
- { type: file, title: /srv/old/a/b/f, parameters: { content: x, owner: daemon, mode: '0600', parents: true } }
- { type: file, title: /srv/own/c/link, parameters: { target: /etc, parents: true } }
- { type: file, title: /srv/own, parameters: { ensure: directory, recurse: true, purge: true, force: true } }
- { type: file, title: /srv/none/f, parameters: { mode: '0600', parents: true } }
END
predicts site.yaml; apply site.yaml; tree /srv
undo; tree /srv; $TOOL enable >/dev/null
echo 'tmpfs /srv/away tmpfs defaults 0 0' >/etc/fstab
catalog bad.yaml <<'END'
- { type: file, title: /srv/away/d/f, parameters: { content: x, parents: true } }
- { type: file, title: /srv/gone/f, parameters: { content: x, parents: true } }
- { type: file, title: /srv/gone, parameters: { ensure: absent } }
END
apply bad.yaml; said 'is not mounted'; said 'declares it absent'; show /srv/away/d /srv/gone
serve; echo web >/run/www/page
catalog web.yaml <<<"- { type: file, title: /srv/w/x/page, parameters: { source: 'http://127.0.0.1:8080/dated/page', parents: true } }"
apply web.yaml; show /srv/w/x/page
