# What is applied is what was approved: an edit of the catalog has no effect, and a changed source means a new question.
echo one >/run/source
catalog site.yaml <<'YAML'
- { type: file, title: /srv/a, parameters: { content: approved } }
- { type: file, title: /srv/b, parameters: { source: /run/source, show_diff: false } }
- { type: file, title: /srv/c, parameters: { source: /run/missing, tag: broken } }
YAML
on_terminal "$TOOL apply site.yaml --ask --rollback"; asked; said 'the plan has 1 failure'
press 'yes\n'; ended 'taken back'; ls /srv
$TOOL enable >/dev/null
on_terminal "$TOOL apply site.yaml --ask --skip-tags broken --check 'test -e /srv/a'"; asked
sed -i s/approved/edited/ site.yaml; echo two >/run/source
press 'yes\n'; asked 2; said 'has changed meanwhile'; ls /srv
press 'yes\n'; ended 'asked twice'; show /srv/a /srv/b
