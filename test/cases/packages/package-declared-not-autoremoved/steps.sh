# A declared package that came in as a dependency is not left for autoremove. Marking it restarts nothing.
deb helper 1.0; deb old 1.0; deb mailer 1.0 'Provides: a-mailer'; deb other 1.0; deb suite 1.0 'Depends: helper, old, mailer, other'; publish
apt-get -qq -y install suite >/dev/null 2>&1
deb old 2.0; publish
catalog site.yaml <<'END'
- { type: package, title: helper }
- { type: package, title: a-mailer }
- { type: exec, title: /usr/bin/touch /srv/restarted, parameters: { refreshonly: true, subscribe: "Package[helper]" } }
- { type: package, title: old, parameters: { ensure: latest } }
END
predicts site.yaml; log; show /srv/restarted
dpkg --purge suite >/dev/null 2>&1
apt-get -s autoremove | grep -oE '^Remv (helper|old|mailer|other)\b'
apply site.yaml
