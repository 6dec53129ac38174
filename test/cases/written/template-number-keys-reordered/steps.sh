# A loop over a mapping keeps the order that was written, whole-number keys included, or the run fails.
echo '{% for rule in rules %}{{ rule[1] }} {{ rule[0] }}
{% endfor %}' >rules.liquid
cat >site.yaml <<'YAML'
variables:
  rules: { "8000-8100": deny, 8080: allow, 22: allow }
resources:
  - { type: file, title: /srv/rules, parameters: { content: '${{ "rules.liquid" | render }}' } }
YAML
apply site.yaml; xargs </srv/rules
