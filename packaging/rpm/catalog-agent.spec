# The files are in the build root already, and are packed as they are.
%global __os_install_post %{nil}
%global _build_id_links none
%global debug_package %{nil}
%global _buildhost localhost
%global use_source_date_epoch_as_buildtime 1
%global clamp_mtime_to_source_date_epoch 1
%global source_date_epoch_from_changelog 0

Name: catalog-agent
Version: @version@
Release: @revision@
Summary: Brings a host to the state that a catalog declares
License: NOASSERTION
Packager: @maintainer@
AutoReqProv: no
Requires: @needs@
# SUSE's name for the shadow tools is the second.
Requires: coreutils, util-linux, (shadow-utils or shadow)

%description
The agent applies catalogs that Puppet compiled, and catalogs written by hand.
It can take the place of Puppet's agent, with the same server and certificates.

Installing the package starts nothing.

%post
# Nothing is started or restarted: it may be a run of the agent that is installing this.
if [ -d /run/systemd/system ]; then systemctl daemon-reload || true; fi

%preun
# A run that is under way finishes. The watcher is not waited for, since it may be what is removing this.
if [ "$1" = 0 ] && command -v systemctl >/dev/null; then
  systemctl --quiet disable catalog-agent.timer catalog-agent-pull.timer catalog-agent-watch.service || true
  if [ -d /run/systemd/system ]; then systemctl stop catalog-agent.timer catalog-agent-pull.timer || true; fi
  if [ -d /run/systemd/system ]; then systemctl --no-block stop catalog-agent-watch.service || true; fi
fi

%postun
if [ -d /run/systemd/system ]; then systemctl daemon-reload || true; fi

%files
%defattr(-,root,root,-)
/usr/bin/*
/usr/lib/catalog-agent
/usr/lib/systemd/system/*
/usr/share/bash-completion/completions/*
/usr/share/fish/vendor_completions.d/*
/usr/share/zsh/site-functions/*
%doc /usr/share/man/man8/*
%dir /usr/share/doc/catalog-agent
%license /usr/share/doc/catalog-agent/THIRD-PARTY-NOTICES.txt
%doc /usr/share/doc/catalog-agent/*.md
%doc /usr/share/doc/catalog-agent/docs
%doc /usr/share/doc/catalog-agent/examples
%doc /usr/share/doc/catalog-agent/packaging
