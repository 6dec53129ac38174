# New packages share a call though each is followed by its config file, and each file still refreshes its subscriber.
deb alpha 1.0; deb beta 1.0; deb gamma 1.0; publish
stand_in apt-get <<<'echo "call: $*" | sed -E "s/ .* install//" >>/run/calls; exec /usr/bin/apt-get "$@"'
catalog site.yaml <<'YAML'
- { type: package, title: alpha }
- { type: file, title: /etc/alpha.conf, parameters: { content: "ours\n", require: "Package[alpha]" } }
- { type: package, title: beta }
- { type: file, title: /etc/beta.conf, parameters: { content: "ours\n", notify: "Exec[/bin/touch /srv/told]" } }
- { type: package, title: gamma, parameters: { ensure: "1.0" } }
- { type: exec, title: /bin/touch /srv/told, parameters: { refreshonly: true } }
YAML
apply site.yaml --noop; log | cut -d' ' -f1 | xargs
apply site.yaml; cat /run/calls /etc/{alpha,beta}.conf; ls /srv/told; apply site.yaml
