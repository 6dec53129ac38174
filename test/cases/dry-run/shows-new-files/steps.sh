# A new file shows its owner, mode and content, unless that is secret. The real run says what the dry one did.
install -d -m 2775 -g adm /srv/team
echo 'dan ALL=(ALL) NOPASSWD: ALL' >/srv/rule
ln -s elsewhere /srv/was-link
echo 'root:hunter2hunter2' >/srv/shadow
catalog site.yaml <<'END'
  - { type: file, title: /srv/sudoers, parameters: { mode: 0440, content: "dan ALL=(ALL) NOPASSWD: ALL\n" } }
  - { type: file, title: /srv/copy, parameters: { source: /srv/rule, owner: daemon } }
  - { type: file, title: /srv/team/notes, parameters: { ensure: directory } }
  - { type: file, title: /srv/team/empty, parameters: { ensure: file } }
  - { type: file, title: /srv/link, parameters: { ensure: link, target: copy } }
  - { type: file, title: /srv/was-link, parameters: { ensure: file, content: "plain\n" } }
  - { type: ini_setting, title: port, parameters: { path: /srv/app.ini, setting: port, value: "80" } }
  - { type: file, title: /srv/token, parameters: { content: !sensitive "abc" } }
  - { type: file, title: /srv/token-copy, parameters: { source: /srv/token } }
  - { type: file, title: /srv/quiet, parameters: { content: "hush\n", show_diff: false } }
  - { type: file, title: /srv/accounts, parameters: { source: /srv/shadow } }
  - { type: file, title: /srv/tls, parameters: { content: "-----BEGIN PRIVATE KEY-----\nMIIE\n" } }
END
apply site.yaml --noop --show-diff
log | sed 's/ (noop)$//' | tee /run/dry
apply site.yaml --show-diff --report /run/report.json
log | diff /run/dry -
jq -c '.changes[0] | [.what, .from, .to, .properties]' /run/report.json
grep -c NOPASSWD /run/report.json
