# A record that is neither described nor there already is a mistake.
catalog site.yaml <<'YAML'
- { type: yumrepo, title: site }
- { type: host, title: db }
- { type: cron, title: report }
- { type: mailalias, title: ops }
- { type: sshkey, title: db }
YAML
apply site.yaml; log ^Error | grep -o '[A-Z][a-z]*\[.*\]: it needs'
