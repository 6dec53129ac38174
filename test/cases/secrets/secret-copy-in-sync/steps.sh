# A copy of a secret file is secret even if it is in place already.
printf 'password=hunter2hunter2\nport=1\n' | tee /srv/master /srv/copy >/srv/joined
catalog one.yaml <<'E'
- {type: file, title: /srv/master, parameters: {content: !sensitive "password=hunter2hunter2\nport=1\n"}}
- {type: file, title: /srv/copy, parameters: {source: /srv/master}}
- {type: concat_file, title: /srv/joined}
- {type: concat_fragment, title: a, parameters: {target: /srv/joined, source: /srv/master}}
E
apply one.yaml --show-diff
for name in copy joined; do
  catalog two.yaml <<E
- {type: file_line, title: port, parameters: {path: /srv/$name, line: "port=2", match: "^port="}}
E
  apply two.yaml --show-diff
  said hunter2
done
