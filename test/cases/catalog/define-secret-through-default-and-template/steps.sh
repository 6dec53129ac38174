# A sensitive parameter stays secret through a default, a filter, an inner define and a template.
echo 'url={{ url }}' >conf.liquid
cat >site.yaml <<'YAML'
defines:
  app:
    parameters: { token: {}, url: { default: "https://${{ token | upcase }}@db" } }
    resources: [{ type: conf, title: inner, parameters: { url: "${{ url }}" } }]
  conf:
    parameters: { url: {} }
    resources: [{ type: file, title: /srv/app.conf, parameters: { content: '${{ "conf.liquid" | render }}' } }]
resources:
  - { type: app, title: shop, parameters: { token: newtoken }, sensitive_parameters: token }
YAML
echo url=oldtoken >/srv/app.conf
apply site.yaml --show-diff
said oldtoken; said newtoken
cat /srv/app.conf
