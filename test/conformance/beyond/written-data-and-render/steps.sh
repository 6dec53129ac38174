# Layered data, a lookup by a variable, and a template, for two hosts; then a mistake in the template.
mkdir -p /srv/catalog/nodes; cd /srv/catalog
echo 'db: { pool: 5, replicas: [r1, r2] }' >defaults.yaml; echo 'db: { pool: 50 }' >nodes/big.yaml
printf '{%% for name in db.replicas %%}{{ name }}={{ db.pool }};{%% endfor %%}\n' >db.liquid
cat >site.yaml <<'YAML'
data: ["nodes/${{ facts.hostname }}.yaml", "families/${{ facts.os.family }}.yaml", defaults.yaml]
variables: { tier: gold, quotas: { gold: 9, tin: 2 } }
resources:
  - { type: file, title: /srv/db, parameters: { content: '${{ "db.liquid" | render }}${{ quotas[tier] }} ${{ note | default: "-" }}' } }
YAML
hostname big; apply site.yaml; show /srv/db
hostname small; apply site.yaml --var tier=tin; log; show /srv/db
printf 'ok\n{{ db.pol }}\n' >db.liquid; apply site.yaml; log; show /srv/db
