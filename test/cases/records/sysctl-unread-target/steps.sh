# Boot reads only the names that end in .conf.
catalog site.yaml <<'END'
- { type: sysctl, title: vm.swappiness, parameters: { value: 10, apply: false, target: /etc/sysctl.d/10-tuning } }
END
apply site.yaml; said '/etc/sysctl.d/10-tuning is not read at boot'
