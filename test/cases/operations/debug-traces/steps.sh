# CATALOG_AGENT_DEBUG adds a trace that points into the source, under every command; without it there is none.
echo '{' >broken.json
for command in 'apply broken.json' 'validate broken.json' 'compile broken.json' 'graph broken.json' 'restore /srv/none'; do
  with=$(CATALOG_AGENT_DEBUG=1 $TOOL $command 2>&1 | grep -cE '^\s+at .*\.ts:[0-9]+')
  without=$($TOOL $command 2>&1 | grep -cE '^\s+at ')
  echo "$command: traced $((with > 0)), otherwise $without"
done
