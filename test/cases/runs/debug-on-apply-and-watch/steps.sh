# --debug shows the options, turns and commands of `apply` and `watch`, but no variable's value.
catalog site.yaml <<<'- { type: Exec, title: hello, parameters: { command: /bin/true } }'
shown() { log 'option (stateDir|var) |Debug: (Exec.*Starting|ran /bin/true)' | sed -E 's/ in [0-9]+ ms$//'; }
apply site.yaml --debug --var token=s3cret
shown; said s3cret
watch_catalog site.yaml --debug
end_watch
shown
