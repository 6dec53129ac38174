concat_file { '/srv/app.yaml': format => 'yaml', force => true }
concat_fragment { 'y1': target => '/srv/app.yaml', order => 1, content => @(END) }
  ports: { 443: tls, 80: plain }
  root: /var/www
  mode: "0644"
  answer: "no"
  enabled: yes
  unset:
  hosts: [a, b]
  motd: "two\nlines\n"
  | END
concat_fragment { 'y2': target => '/srv/app.yaml', order => 2, content => @(END) }
  unset: later
  hosts: [b, "*.example.test", { name: c, tags: [] }]
  about: a sentence that is long enough to be folded, since it runs well past the eightieth column of its line
  limit: 1.0e+20
  | END
concat_file { '/srv/app.json': format => 'json-pretty' }
concat_fragment { 'j1': target => '/srv/app.json', content => '{"b": 1.50, "10": [], "2": {}, "list": [1, 1.0]}' }
concat_fragment { 'j2': target => '/srv/app.json', content => '{"list": [1, 18446744073709551616], /* note */ "e": 1E2}' }
