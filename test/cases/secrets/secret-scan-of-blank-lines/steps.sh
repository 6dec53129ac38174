# The search for secrets in a diff does not hang on a file of blank lines.
head -c 200000 /dev/zero | tr '\0' '\n' >/srv/blank
catalog one.yaml <<<'- {type: file_line, title: b, parameters: {path: /srv/blank, line: x}}'
LIMIT=15 apply one.yaml --show-diff
