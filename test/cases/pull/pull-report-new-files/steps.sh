# A report has the content of a new file only if every user will be able to read it.
small_site; pinned
mkdir -m 700 /srv/closed; mkdir /srv/closing
echo new >/srv/closed/source
served_catalog <<'END'
- { type: File, title: /srv/open, parameters: { content: "new\n" } }
- { type: File, title: /srv/private, parameters: { content: "new\n", mode: "0440" } }
- { type: File, title: /srv/closed/inner, parameters: { content: "new\n" } }
- { type: File, title: /srv/made, parameters: { ensure: directory, mode: "0750" } }
- { type: File, title: /srv/made/inner, parameters: { content: "new\n" } }
- { type: File, title: /srv/copy, parameters: { source: /srv/closed/source } }
- { type: File, title: /srv/closing/inner, parameters: { content: "new\n", before: "File[/srv/closing]" } }
- { type: File, title: /srv/closing, parameters: { mode: "0700" } }
- { type: Host, title: new, parameters: { ip: 10.0.0.1, target: /srv/hosts, before: "File[/srv/hosts]" } }
- { type: File, title: /srv/hosts, parameters: { mode: "0600" } }
END
settings 'show_diff = true'
diffs() { jq -c '.logs[].message | select(startswith("\n"))' $SITE/report.json; }
pull --noop; diffs
pull; diffs
