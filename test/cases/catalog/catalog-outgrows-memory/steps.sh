# Changes take memory that no estimate knows of. The run ends with an error and its report, where Node would abort.
node -e '
  const file = (n) => ({ type: "File", title: `/srv/${"name".repeat(25)}${n}`, file: "site.pp", parameters: { content: `${n}` } });
  console.log(JSON.stringify({ edges: [], resources: Array.from({ length: 40000 }, (_, n) => file(n)) }));' >site.json
export NODE_OPTIONS=--max-old-space-size=80 LIMIT=200
apply site.json --noop --report report.json; said 'memory is running out'
jq -r .status report.json
