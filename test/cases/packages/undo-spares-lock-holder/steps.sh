# What another program installed while the run waited for the lock is not the run's.
deb app 1.0; deb theirs 1.0; publish
stand_in apt-get <<'END'
[[ -e /etc/theirs.conf ]] && exec /usr/bin/apt-get "$@"
dpkg -i /srv/repo/theirs_1.0.deb; echo 'E: Could not get lock' >&2; exit 100
END
catalog site.yaml <<<'- { type: package, title: app }'
apply site.yaml; undo; installed app theirs
