# Catalogs that give a job of one name to different users leave each other's alone.
useradd ada; useradd bob
jobs() { grep -r /srv/report /var/spool/cron/crontabs | sed 's|.*/crontabs/||' | sort; }
declared() { catalog "$1" <<<"- { type: cron, title: report, parameters: { command: /srv/report, minute: 0, user: $2 } }"; }
declared one.yaml ada; declared two.yaml bob
for _ in 1 2; do apply one.yaml; apply two.yaml; done; jobs
declared one.yaml bob; apply one.yaml; declared one.yaml root; apply one.yaml; jobs
