# A setting that may not make its section goes in once a later resource has made it.
catalog site.yaml <<E
- {type: ini_setting, title: waits, parameters: {path: /srv/f, section: a, setting: k, value: "1", force_new_section_creation: false}}
- {type: ini_setting, title: stays out, parameters: {path: /srv/f, section: b, setting: k, value: "2", force_new_section_creation: false}}
- {type: ini_setting, title: makes, parameters: {path: /srv/f, section: a, setting: j, value: "3"}}
E
apply site.yaml --noop; said 'Ini_setting[waits]'
apply site.yaml; grep . /srv/f; apply site.yaml
