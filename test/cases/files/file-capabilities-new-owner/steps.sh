# New content keeps a file's capabilities for the same owner. A new owner does not get them.
for name in same other; do echo old >/srv/$name; setfattr -n security.capability -v 0sAQAAAgAgAAAAAAAAAAAAAAAAAAA= /srv/$name; done
catalog site.yaml <<'E'
- { type: file, title: /srv/same, parameters: { content: "new\n", mode: "5" } }
- { type: file, title: /srv/other, parameters: { content: "new\n", owner: daemon } }
E
apply site.yaml; stat -c '%n %a' /srv/same
for name in same other; do echo "$name: $(getfattr -m capability /srv/$name 2>/dev/null | grep -c security)"; done
