# No package passes a file that may bear on it. Each of these comes after a file that stops it for another reason.
deb base 1.0; deb middle 1.0 'Depends: base' 'Provides: engine'; deb needs 1.0 'Depends: engine'
for name in repo dropin kept named ordered last; do deb $name 1.0; done; publish
stand_in apt-get <<<'echo "call: $*" | sed -E "s/ .* install//" >>/run/calls; exec /usr/bin/apt-get "$@"'
catalog site.yaml <<'YAML'
- { type: package, title: base }
- { type: file, title: /etc/base.conf, parameters: { content: "ours\n", require: "Package[base]" } }
- { type: package, title: needs }
- { type: file, title: /etc/apt/apt.conf.d/needs, parameters: { content: "\n", require: "Package[needs]" } }
- { type: package, title: dropin }
- { type: file, title: /etc/dropin.d/x, parameters: { content: "ours\n", require: "Package[dropin]" } }
- { type: package, title: kept }
- { type: file, title: /etc/kept/x, parameters: { content: "ours\n", replace: false, require: "Package[kept]" } }
- { type: package, title: repo }
- { type: file, title: /etc/repo/named.conf, parameters: { content: "ours\n", require: "Package[repo]" } }
- { type: package, title: named }
- { type: file, title: /etc/named.conf, parameters: { content: "ours\n", before: "Package[ordered]" } }
- { type: package, title: ordered }
- { type: exec, title: /bin/true, parameters: { require: "Package[ordered]" } }
- { type: package, title: last }
YAML
mkdir /etc/{dropin.d,kept,repo}
apply site.yaml; cat /run/calls
