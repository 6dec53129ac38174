# However many files a run creates, keys, secrets and programs are synced before they get their names, wherever they lie.
# A new setting in /etc comes after the sync of the files that it may name.
unwritten 0; mkdir /srv/.ssh
printf '# Ada\nrestrict ssh-ed25519 %s ada\n' "$A" >/run/keys
{
  for n in {10..49}; do echo "- { type: file, title: /srv/f$n, parameters: { content: x } }"; done
  cat <<END
- { type: file, title: /srv/root, parameters: { content: ssh-rsa $R } }
- { type: file, title: /srv/ada, parameters: { source: /run/keys } }
- { type: file, title: /srv/word, parameters: { content: opensesame }, sensitive_parameters: [content] }
- { type: file, title: /srv/tls, parameters: { content: '-----BEGIN PRIVATE KEY-----' } }
- { type: file, title: /srv/.ssh/config, parameters: { content: x } }
- { type: file, title: /usr/local/bin/tool, parameters: { content: x } }
- { type: file, title: /srv/named, parameters: { content: x } }
- { type: file, title: /etc/naming, parameters: { content: include /srv/named } }
END
} | catalog site.yaml
WRAP='strace -qqy -o /run/trace -e trace=fsync,/^rename' apply site.yaml
sed -nE -e '1,/f49"/d; s/^fsync.*\/\.catalog-agent.*/sync/p; s/^fsync.*(\/srv\/named)>.*/late sync of \1/p' \
  -e 's/^rename.*\.catalog-agent.*"(.*)".*/new \1/p' /run/trace
