# No plan, report or compiled catalog shows a token in a URL. An ordinary query survives compiling.
mkdir -p /etc/yum.repos.d
catalog site.yaml <<'YAML'
- { type: yumrepo, title: r, parameters: { mirrorlist: "https://h.invalid/m?arch=x", gpgkey: "https://h.invalid/k?token=s3cret" } }
YAML
catalog web.yaml <<'YAML'
- { type: file, title: /srv/a, parameters: { source: "http://s3cret@h.invalid/a" } }
YAML
$TOOL apply site.yaml --noop --report report.json >out; echo "dry run: exit $?"
$TOOL compile site.yaml >>out; $TOOL compile web.yaml >>out
grep -c s3cret out report.json; grep -o 'm?arch=x' out
