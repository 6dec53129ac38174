# No output, log or report holds a secret, however it is marked and whatever prints it.
cat >site.json <<'JSON'
{"catalog_format": 2, "resources": [
 {"type": "File", "title": "/srv/a", "parameters": {"content": "hunter2-file\n"}, "sensitive_parameters": ["content"]},
 {"type": "File", "title": "/srv/binary", "parameters": {"content": {"__ptype": "Binary", "__pvalue": "AP8K"}}},
 {"type": "Exec", "title": "hidden", "parameters": {"command": {"__ptype": "Sensitive", "__pvalue": "/bin/echo hunter2-command; exit 1"}}},
 {"type": "Exec", "title": "nested", "parameters": {"command": "/usr/bin/env", "logoutput": true,
   "environment": ["A=b", {"__ptype": "Sensitive", "__pvalue": "TOKEN=hunter2-env"}]}},
 {"type": "Exec", "title": "leaks", "parameters": {"command": "/bin/cat /srv/a", "logoutput": true}},
 {"type": "Notify", "title": "told", "parameters": {"message": {"__ptype": "Sensitive", "__pvalue": "x"}}},
 {"type": "Concat_file", "title": "/srv/joined"},
 {"type": "Concat_fragment", "title": "part", "parameters": {"target": "/srv/joined", "content": {"__ptype": "Sensitive", "__pvalue": "hunter2-part"}}},
 {"type": "User", "title": "ada", "parameters": {"password": "$6$hunter2$hash"}}
]}
JSON
echo hunter2-old | tee /srv/a >/srv/joined
apply site.json --show_diff --verbose; log; od -An -tx1 /srv/binary
apply site.json --log-format json --report /run/report.json
jq -r .event "$LOG" | sort -u | xargs
cat /run/all.log /run/report.json /var/lib/catalog-agent/*.* | grep -c hunter2
