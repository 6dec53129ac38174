# Without systemd, nothing but the catalog can say how to reload.
catalog site.yaml <<'END'
- { type: service, title: app, parameters: { provider: base, on_refresh: reload } }
END
apply site.yaml; said "needs a 'reload' command"
