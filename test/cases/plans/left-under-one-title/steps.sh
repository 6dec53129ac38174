# A resource that keeps its title and manages something else is named as it was, once. A new spelling is not.
site() { catalog site.yaml <<END
- { type: user, title: oncall, parameters: { name: $1, managehome: true } }
- { type: user, title: dan, parameters: { name: $2, managehome: true } }
- { type: ssh_authorized_key, title: bob, parameters: { user: $1, key: $A } }
- { type: ssh_authorized_key, title: same, parameters: { user: root, key: $B $3 } }
- { type: file, title: sudo, parameters: { path: /srv/sudo-$1, content: x } }
END
}
site alice dan; apply site.yaml
site carol eve ', target: /root/.ssh/authorized_keys'
apply site.yaml --noop; grep -c 'has left' "$LOG"
apply site.yaml; log 'has left' | sed 's/ has left.*//'
echo '# edited' >>site.yaml; apply site.yaml; said 'has left'
