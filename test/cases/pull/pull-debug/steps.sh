# --debug shows settings, requests, commands and turns, and no secret.
small_site; pinned
settings 'http_proxy_password = s3cret-proxy' 'http_extra_headers = X-Token:s3cret-header'
served_catalog <<'END'
- { type: Exec, title: plain, parameters: { command: /bin/true, unless: "/bin/false https://me:s3cret-url@example.test/" } }
- { type: Exec, title: hidden, parameters: { command: "/bin/echo s3cret-word" }, sensitive_parameters: [command] }
END
pull --debug --runtimeout 5m
log 'setting (server|runtimeout|key_type) |/v3/(catalog|report)|Debug: (Exec|ran (/bin/(true|false)|\[))' | sed -E 's/ in [0-9.]+ (ms|seconds)$//'
said s3cret
echo "in the report: $(grep -c 'Starting to' $SITE/report.json)"
