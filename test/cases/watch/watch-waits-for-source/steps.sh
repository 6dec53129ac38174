# Half a source is copied to no file, tree or concat_file. They follow as soon as it is closed.
mkdir /run/source; { echo one; await test -e /run/go; echo two; } >/run/source/f &
catalog site.yaml <<'END'
- { type: file, title: /srv/copy, parameters: { source: /run/source/f } }
- { type: file, title: /srv/tree, parameters: { source: /run/source, recurse: true } }
- { type: concat_file, title: /srv/joined }
- { type: concat_fragment, title: part, parameters: { target: /srv/joined, source: /run/source/f } }
END
await test -s /run/source/f; watch_catalog site.yaml; show /srv/copy /srv/tree/f /srv/joined
touch /run/go; await test -e /srv/copy -a -e /srv/tree/f -a -e /srv/joined; show /srv/copy /srv/tree/f /srv/joined
end_watch
