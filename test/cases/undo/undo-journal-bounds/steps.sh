# Journals share the backups' bound, a run that only fails leaves none, and one that cannot be trusted is not used.
JOURNAL=/var/lib/catalog-agent/journal
catalog site.yaml <<'YAML'
- { type: file, title: /srv/f, parameters: { content: x } }
YAML
catalog failing.yaml <<'YAML'
- { type: exec, title: /bin/false }
- { type: file, title: /srv/g, parameters: { content: x, validate_cmd: "/bin/false %" } }
- { type: notify, title: hello }
YAML
apply failing.yaml; ls $JOURNAL
for _ in {1..28}; do rm -f /srv/f; apply site.yaml --backup-total-mib 1; done | uniq; ls $JOURNAL | sort -n | sed -n '1p;$p'
sed -i '2s/"path":"[^"]*"/"path":7/' $JOURNAL/28.jsonl; undo; log ^Error
sed -i '1s/"version":2/"version":3/' $JOURNAL/27.jsonl; undo 27; log ^Error
$TOOL history 2>/dev/null | grep -c '^[0-9]'; show /srv/f
rm -r $JOURNAL /srv/f; touch $JOURNAL; apply site.yaml; said 'cannot be written'; show /srv/f
