# One catalog serves many hosts: layered data, filters and a template.
hostname web01; mkdir -p /srv/site/hosts; cd /srv/site
printf 'app: { port: 80, peers: [a, b] }\nadmins: [ada, bob]\n' >common.yaml
echo 'app: { port: 8080 }' >hosts/web01.yaml
printf '{%% for peer in app.peers %%}peer {{ peer }}:{{ app.port }}\n{%% endfor %%}' >app.conf.liquid
cat >site.yaml <<'END'
data: ["hosts/${{ facts.hostname }}.yaml", "os/${{ facts.os.family }}.yaml", common.yaml]
variables: { stage: prod, sizes: { prod: 8, test: 1 } }
resources:
  - { type: file, title: /srv/app.conf, parameters: { content: '${{ "app.conf.liquid" | render }}' } }
  - { type: file, title: /srv/line, parameters: { content: '${{ admins | join: "," }} ${{ motto | default: "none" }} ${{ sizes[stage] }}' } }
END
apply site.yaml; show /srv/app.conf /srv/line
hostname web02; apply site.yaml --var stage=test; show /srv/app.conf /srv/line
echo '{{ app.prot }}' >app.conf.liquid; apply site.yaml; said app.conf.liquid:1; said prot
log
