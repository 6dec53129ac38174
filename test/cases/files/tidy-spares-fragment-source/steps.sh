mkdir /srv/parts
echo header >/srv/parts/header
echo junk >/srv/parts/junk
catalog site.yaml <<'END'
  - { type: concat_file, title: /srv/whole }
  - { type: concat_fragment, title: header, parameters: { target: /srv/whole, source: /srv/parts/header } }
  - { type: tidy, title: /srv/parts, parameters: { recurse: true } }
END
apply site.yaml
tree /srv
apply site.yaml
