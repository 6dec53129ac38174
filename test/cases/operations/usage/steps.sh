# The version, the help, and the answer to a flag that is misspelt or empty.
catalog site.yaml <<<'- { type: notify, title: hello }'
$TOOL --version | grep -cE '^[0-9]+\.[0-9]+\.[0-9]+$'; $TOOL apply --help | grep -c ^Examples
apply site.yaml --nop; log; apply site.yaml --tags ''
