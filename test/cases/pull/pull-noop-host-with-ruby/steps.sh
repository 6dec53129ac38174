# On a noop host, Ruby too applies only what is marked `noop => false`, and purges nothing.
small_site; pinned
settings 'noop = true'
served_module
mkdir /srv/entries && touch /srv/entries/stray
served_catalog <<'END'
- { type: Entry, title: before, parameters: { ensure: present, value: a } }
- { type: Entry, title: enforced, parameters: { ensure: present, value: b, noop: false } }
- { type: Entry, title: after, parameters: { ensure: present, value: c } }
- { type: Resources, title: entry, parameters: { purge: true } }
END
pull --noop
ls /srv/entries
pull
ls /srv/entries
