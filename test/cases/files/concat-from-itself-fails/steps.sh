# A file that is one of its own fragments would grow on every run, so it fails and stays as it is.
echo old >/srv/f
catalog site.yaml <<'YAML'
- { type: concat_file, title: /srv/f }
- { type: concat_fragment, title: itself, parameters: { target: /srv/f, source: /srv/f } }
- { type: concat_fragment, title: more, parameters: { target: /srv/f, content: more } }
YAML
apply site.yaml; said 'Concat_fragment[itself] is the file itself'; cat /srv/f
