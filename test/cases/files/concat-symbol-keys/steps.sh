# YAML keys that start with a colon merge like any others.
catalog one.yaml <<'E'
- {type: concat_file, title: /srv/a.yaml, parameters: {format: yaml}}
- {type: concat_fragment, title: a, parameters: {target: /srv/a.yaml, content: ":backends:\n- yaml\n"}}
- {type: concat_fragment, title: b, parameters: {target: /srv/a.yaml, content: ":backends:\n- json\n"}}
E
apply one.yaml
cat /srv/a.yaml
