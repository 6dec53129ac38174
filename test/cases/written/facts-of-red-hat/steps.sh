# The facts name Red Hat, imitated on this host, and its family.
become() { rm /etc/os-release; printf '%s\n' "NAME=\"$1\"" "ID=$2" "ID_LIKE=\"$3\"" >/etc/os-release; }
become 'Red Hat Enterprise Linux' rhel fedora
catalog facts.yaml <<<'- { type: notify, title: "${{ facts.os.name }} ${{ facts.os.family }}" }'; apply facts.yaml; said 'RedHat RedHat'
