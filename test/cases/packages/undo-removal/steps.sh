# What the run removed comes back at its earlier version, with its dependents and marks. A purge has lost its config file.
deb lib 1.0; deb app 1.0 'Depends: lib'; deb gone 1.0; publish
apt-get -qq -y install app gone >/dev/null 2>&1
echo mine | tee /etc/lib.conf >/etc/gone.conf; deb lib 2.0; publish
catalog site.yaml <<'END'
- { type: package, title: lib, parameters: { ensure: absent } }
- { type: package, title: gone, parameters: { ensure: purged } }
END
apply site.yaml --noop --rollback; log ^Warning | grep -o 'Package.*'
apply site.yaml; undo; log ^Error | grep -o 'gone was.*'
installed app lib gone; apt-mark showauto app lib gone; cat /etc/{lib,gone}.conf
