# A copy does not wait for the removal of what it copies. One that purges does, and an edit comes before any copy.
mkdir -p /srv/old /srv/mirrored; echo precious | tee /srv/old/data /srv/single /srv/mirrored/stale >/dev/null; echo a=1 >/srv/part
catalog site.yaml <<'END'
- { type: file, title: /srv/new, parameters: { ensure: directory, recurse: true, source: /srv/old } }
- { type: file, title: /srv/old/data, parameters: { ensure: absent } }
- { type: file, title: /srv/moved, parameters: { source: /srv/single } }
- { type: file, title: /srv/single, parameters: { ensure: absent } }
- { type: file, title: /srv/mirror, parameters: { ensure: directory, recurse: true, purge: true, source: /srv/mirrored } }
- { type: file, title: /srv/mirrored/stale, parameters: { ensure: absent } }
- { type: concat_file, title: /srv/whole }
- { type: concat_fragment, title: part, parameters: { target: /srv/whole, source: /srv/part } }
- { type: file_line, title: b, parameters: { path: /srv/part, line: b=2 } }
END
apply site.yaml
show /srv/{new,old}/data /srv/{moved,single} /srv/mirror/stale /srv/whole
