# A resource marked noop sees what the run has really done since another was simulated.
catalog site.yaml <<'END'
- { type: file, title: /srv/f, parameters: { content: "simulated\n", noop: true } }
- { type: ini_setting, title: real, parameters: { path: /srv/f, setting: k, value: 1 } }
- { type: ini_setting, title: again, parameters: { path: /srv/f, setting: k, value: 1, noop: true } }
END
apply site.yaml
said 'Ini_setting[again]'
show /srv/f
