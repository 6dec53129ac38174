# Resources that share a collector of many are ordered, refreshed, skipped and drawn as if each had named them all.
site() {
  catalog site.yaml <<YAML
- { type: exec, title: [a, b, c], parameters: { command: /bin/true, refreshonly: true, subscribe: { type: file, where: { tag: conf } } } }
- { type: file, title: "/srv/\${{ n }}", for_each: { n: [1, 2, 3, 4, 5, 6, 7, 8] }, parameters: { content: "x\n", tag: conf } }
- { type: file, title: $1, parameters: { content: "x\n", tag: conf, require: [${2:-}] } }
- { type: notify, title: [p, q, r], parameters: { before: { type: file, where: { tag: conf } } } }
YAML
}
site /srv/9
$TOOL apply site.yaml | grep -oE '^(Notify|Exec)\[.\]|^File' | uniq | xargs
echo drift >/srv/4; $TOOL apply site.yaml --verbose | grep -o 'Exec.*refreshed by.*' | tr -d :
$TOOL graph site.yaml >drawn; grep -c subscribe drawn; grep -c before drawn
$TOOL compile site.yaml >named.json; diff <(sort drawn) <($TOOL graph named.json | sort)

site /srv/missing/9; $TOOL apply site.yaml 2>&1 | grep -c 'Exec.*depends on File\[/srv/missing/9\], which failed'
site /srv/9 '"Exec[c]"'; $TOOL validate site.yaml 2>&1 | grep -o 'dependency cycle.*'
