# The timer outlives a run that is killed. A confirmation that comes after it fails, and the catalog is refused.
catalog site.yaml <<'END'
- { type: file, title: /srv/a, parameters: { content: a } }
- { type: exec, title: crash, parameters: { command: "/bin/kill -KILL $PPID" } }
END
apply site.yaml --confirm 1s 2>/dev/null
await settled; show /srv/a
confirm; said 'too late'
status; apply site.yaml
