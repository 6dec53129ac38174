# An undo removes what the run installed, with its dependencies and in one call, and leaves the stock config file.
deb old 1.0; deb lib 1.0; deb app 1.0 'Depends: lib, old'; deb tool 1.0; publish
dpkg -i /srv/repo/old_1.0.deb >/dev/null
catalog site.yaml <<'END'
- { type: package, title: [app, tool] }
- { type: file, title: /etc/app.conf, parameters: { content: "ours\n" } }
END
apply site.yaml
undo --noop; log ' ensure: ' | sed 's/ (noop)$//' | tee /run/predicted; installed app
stand_in dpkg <<<'[[ $* != *--remove* || $* == *--no-act* ]] || echo "dpkg removes" >>/run/calls; exec /usr/bin/dpkg "$@"'
undo; log ' ensure: ' | diff /run/predicted -; cat /run/calls
installed app lib tool old; show /etc/app.conf
echo '# The next run installs and configures it again'
$TOOL enable >/dev/null; apply site.yaml; installed app lib; show /etc/app.conf
