Augeas { lens => 'Shellvars.lns' }
augeas { 'removal': incl => '/srv/removal', changes => 'rm k' }
augeas { 'guarded': incl => '/srv/guarded', changes => 'rm k', onlyif => 'match k size < 9' }
augeas { 'no match': incl => '/srv/no-match', changes => 'setm k[. = "old"] . new' }
augeas { 'touched': incl => '/srv/touched', changes => 'touch /files/srv/touched' }
augeas { 'set': incl => '/srv/set', changes => 'set k new' }
augeas { 'undone': incl => '/srv/undone', changes => ['set k new', 'rm k'] }
