# A file stays secret when the resource that marked it is gone, and so does a copy of it. Other files still show.
catalog first.yaml <<'END'
  - { type: file, title: /srv/db.conf, parameters: { content: !sensitive "password hush-db\n" } }
  - { type: cron, title: dump, parameters: { command: !sensitive /bin/dump -p hush-cron } }
END
apply first.yaml --show-diff; said hush
echo old | tee /srv/copy /srv/joined >/srv/open
catalog second.yaml <<'END'
  - { type: file_line, title: port, parameters: { path: /srv/db.conf, line: port 1 } }
  - { type: file, title: /srv/copy, parameters: { source: /srv/db.conf } }
  - { type: concat_file, title: /srv/joined }
  - { type: concat_fragment, title: db, parameters: { target: /srv/joined, source: /srv/db.conf } }
  - { type: cron, title: dump, parameters: { command: /bin/dump } }
  - { type: file_line, title: open, parameters: { path: /srv/open, line: shown } }
END
apply second.yaml --show-diff --noop; said hush; said +shown
apply second.yaml --show-diff; said hush; said +shown
