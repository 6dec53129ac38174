# With "create_empty_file: false", a file does not keep the content of fragments that have left the catalog.
echo 'contractor ALL=(ALL) ALL' | tee /srv/sudoers >/srv/seeded
catalog site.yaml <<'YAML'
- { type: concat_file, title: /srv/sudoers, parameters: { create_empty_file: false } }
- { type: concat_file, title: /srv/seeded, parameters: { create_empty_file: false, replace: false } }
YAML
apply site.yaml; ls /srv; apply site.yaml
