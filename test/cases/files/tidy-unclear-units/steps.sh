# A unit that Puppet would read by its first letter alone dooms that tidy, and the rest is applied.
for name in {a..f}; do mkdir /srv/$name; head -c 2000 /dev/zero >/srv/$name/file; touch -d '30 hours ago' /srv/$name/file; done
catalog site.yaml <<'YAML'
- { type: tidy, title: /srv/a, parameters: { recurse: true, type: mtime, age: 3M } }
- { type: tidy, title: /srv/b, parameters: { recurse: true, type: mtime, age: 1d12h } }
- { type: tidy, title: /srv/c, parameters: { recurse: true, type: mtime, age: 1decade } }
- { type: tidy, title: /srv/d, parameters: { recurse: true, size: 100blocks } }
- { type: tidy, title: /srv/e, parameters: { recurse: true, type: mtime, age: 90minutes } }
- { type: tidy, title: /srv/f, parameters: { recurse: true, size: 1KiB } }
YAML
apply site.yaml; grep -c 'unit is unclear' "$LOG"; ls /srv/*/file
