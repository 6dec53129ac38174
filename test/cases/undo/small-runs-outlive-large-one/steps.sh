# A run that is over the limit by itself removes no small one, outlasts the next run, and is then the first to go.
for name in a large b c; do
  if [[ $name == large ]]; then truncate -s 2M /srv/$name; else echo old >/srv/$name; fi
  catalog site.yaml <<<"- { type: file, title: /srv/$name, parameters: { ensure: absent } }"
  succeeds site.yaml --backup-total-mib 1 && $TOOL restore --list | grep -o '/srv/.*' | sort | xargs
done
