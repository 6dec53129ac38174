# A token in a URL counts as a password, in a file that another repository made too. Removing a password hides nothing.
mkdir -p /etc/yum.repos.d
catalog site.yaml <<'YAML'
- { type: yumrepo, title: free, parameters: { target: vendor, baseurl: "https://repo.example.test/free" } }
- { type: yumrepo, title: paid, parameters: { target: vendor, baseurl: "https://t0ken@repo.example.test/paid" } }
- { type: yumrepo, title: proxied, parameters: { baseurl: "https://repo.example.test/p", proxy_password: hunter2 } }
- { type: yumrepo, title: open, parameters: { baseurl: "https://repo.example.test/o", password: absent } }
YAML
predicts site.yaml; apply site.yaml; (cd /etc/yum.repos.d && stat -c '%n %a' {vendor,proxied,open}.repo)
