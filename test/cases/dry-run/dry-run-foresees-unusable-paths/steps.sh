# A source that the run turns into a directory, and a bind of a directory that has been removed.
mkdir -p /srv/gone /srv/bound; mount --bind /srv/gone /srv/bound; rmdir /srv/gone; echo part >/srv/part; echo old >/srv/whole
catalog site.yaml <<'END'
- { type: file, title: /srv/bound/f, parameters: { content: new } }
- { type: file, title: /srv/part, parameters: { ensure: directory } }
- { type: concat_file, title: /srv/whole }
- { type: concat_fragment, title: part, parameters: { target: /srv/whole, source: /srv/part } }
END
apply site.yaml --noop
said 'has been removed'
said '/srv/part is not a regular file'
