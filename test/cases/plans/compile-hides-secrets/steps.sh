# `compile` prints no secret unless it is asked to, and what it prints without them cannot be applied.
cat >site.yaml <<'END'
variables: { token: !sensitive s3cret-token, hash: $6$saltsalt$s3cret.hash.of.a.password }
defines:
  app:
    parameters: { word: }
    resources:
      - { type: file, title: /srv/quiet, parameters: { content: "word=${{ word }}", show_diff: false } }
resources:
  - { type: app, title: shop, parameters: { word: s3cret-word } }
  - { type: file, title: /srv/token, parameters: { content: "token=${{ token }}" } }
  - { type: user, title: ada, parameters: { password: "${{ hash }}" } }
  - { type: file, title: /srv/plain, parameters: { content: ordinary } }
END
$TOOL compile site.yaml | tee hidden.json >"$LOG"; said s3cret; said ordinary
apply hidden.json; said --show-secrets
apply hidden.json --skip-unsupported; show /srv/plain
for name in token hash; do $TOOL compile site.yaml --explain $name | head -n 1; done
$TOOL compile site.yaml --explain token --show-secrets | head -n 1
$TOOL compile site.yaml --show-secrets >whole.json; apply whole.json; cat /srv/token; echo
