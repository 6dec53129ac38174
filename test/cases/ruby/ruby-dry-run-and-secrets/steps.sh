# A dry run writes nothing, whatever `noop` says and though a refresh is due. No secret shows, even in part.
catalog site.yaml <<'YAML'
- { type: file, title: /srv/entries, parameters: { ensure: directory } }
- { type: entry, title: forced, parameters: { value: one, noop: false, subscribe: "File[/srv/entries]" } }
- { type: entry, title: held, parameters: { value: one, noop: true, subscribe: "File[/srv/entries]" } }
- { type: entry, title: secret, parameters: { value: !sensitive "hush-hush" } }
- { type: entry, title: refused, parameters: { value: !sensitive "pa\"ss\\w0rd#{x}" } }
- { type: gadget, title: nowhere }
- { type: file, title: /srv/first, parameters: { ensure: file, owner: daemon } }
- { type: trouble, title: adds a user }
- { type: file, title: /srv/owned, parameters: { ensure: file, owner: newcomer } }
YAML
with_ruby missing.yaml >/dev/null; touch /run/began
with_ruby site.yaml --noop; log Gadget
find /run/written -cnewer /run/began ! -type d ! -name facter.conf
mkdir /srv/entries; echo -n former-secret >/srv/entries/secret
WRAP='strace -f --seccomp-bpf -qq -v -s 4096 -e trace=execve -o /run/trace' with_ruby site.yaml --show-diff; log 'Entry|Gadget|owned'
cat /srv/entries/secret; echo; show /srv/entries/held /srv/refreshed
cat /run/{trace,all.log} /var/lib/catalog-agent/*.json | grep -cE 'hush|w0rd|former'
