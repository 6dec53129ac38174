# Every file that a stray fragment may be meant for is left as it is: all that are equally near, and one of the same base name.
for name in app1 app2 app10 worker other; do echo old >/srv/$name.conf; done
catalog site.yaml <<'END'
- { type: concat_file, title: [/srv/app1.conf, /srv/app2.conf, /srv/app10.conf, /srv/worker.conf, /srv/other.conf] }
- { type: concat_fragment, title: a, parameters: { target: /srv/app3.conf, content: a } }
- { type: concat_fragment, title: b, parameters: { target: worker.conf, content: b } }
END
apply site.yaml; said "did you mean '/srv/worker.conf'"; grep -l old /srv/*
