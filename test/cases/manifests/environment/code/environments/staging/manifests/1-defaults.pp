File { mode => '0640' }
